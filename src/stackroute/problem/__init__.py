"""The data model: problems, plans and results, as immutable records that are validated when built."""

from stackroute.aliases import old_names
from stackroute.problem.clock import Clock
from stackroute.problem.plan import Action, Plan, Route, Stop
from stackroute.problem.problem import Objective, Problem
from stackroute.problem.request import Location, Request, Visit
from stackroute.problem.result import Milestone, Result, Status, StoppedBy
from stackroute.problem.route_rules import RouteRule
from stackroute.problem.tolerance import with_tolerance
from stackroute.problem.travel import Profile
from stackroute.problem.vehicle import Access, Break, Compartment, LoadedItem, Vehicle

__all__ = [
    "Access",
    "Action",
    "Break",
    "Clock",
    "Compartment",
    "LoadedItem",
    "Location",
    "Milestone",
    "Objective",
    "Plan",
    "Problem",
    "Profile",
    "Request",
    "Result",
    "Route",
    "RouteRule",
    "Status",
    "Stop",
    "StoppedBy",
    "Vehicle",
    "Visit",
    "widened",
    "with_tolerance",
]

__getattr__ = old_names(__name__)
