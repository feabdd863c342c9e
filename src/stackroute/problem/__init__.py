"""Immutable data, validated once."""

from stackroute.problem.clock import Clock
from stackroute.problem.plan import Action, Plan, Route, Stop
from stackroute.problem.problem import Objective, Problem
from stackroute.problem.request import Location, Request, Visit
from stackroute.problem.result import Milestone, Result, Status, StoppedBy
from stackroute.problem.tolerance import widened
from stackroute.problem.vehicle import Access, Compartment, Vehicle

__all__ = [
    "Access",
    "Action",
    "Clock",
    "Compartment",
    "Location",
    "Milestone",
    "Objective",
    "Plan",
    "Problem",
    "Request",
    "Result",
    "Route",
    "Status",
    "Stop",
    "StoppedBy",
    "Vehicle",
    "Visit",
    "widened",
]
