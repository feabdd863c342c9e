"""The types of vehicle of an indexed problem, and their compartments."""

from dataclasses import dataclass

from stackroute.problem.limits import LoadLimit, RouteLimit
from stackroute.problem.schedule_rules import ScheduleRules
from stackroute.problem.travel import Travel
from stackroute.problem.vehicle import Access, Compartment, Vehicle


@dataclass(frozen=True)
class IndexedCompartment:
    """A compartment with its usable capacity.

    Attributes:
        record: The compartment as it was given.
        capacity: The most that it can hold when the others are at their least, with the tolerance.
        min_capacity: The room that it takes when it is empty.
        access: Its access rule.
        accepts: Whether it takes each kind of goods.
        group: A number that it shares with the vehicle's other compartments that could swap contents with it.
    """

    record: Compartment
    capacity: float
    min_capacity: float
    access: Access
    accepts: tuple[bool, ...]
    group: int


@dataclass(frozen=True)
class VehicleType:
    """A type of vehicle with its nodes and its usable capacity.

    Attributes:
        record: The vehicle as it was given.
        start: The node at which its routes start.
        end: The node at which they end.
        count: How many a plan can use, which is at most the number of requests.
        fixed_cost: The cost of using one.
        rehandle_time: The time to rehandle one unit of size.
        capacity: The most size on board, with the tolerance.
        compartments: The parts of its hold; there is at least one.
        movable_walls: Whether the compartments compete for the capacity.
        load_limits: Its limits on other measures of the load.
        route_limits: Its limits over a whole route.
        most_requests: The most requests that its route limits allow on one route.
        has_deadlines: Whether its own window or that of any stop closes.
        travel: Its distances and travel times between locations.
        cost_per_distance: The cost of a unit of distance.
        cost_per_driving: The cost of a unit of travel time.
        schedule: Its rules that need the whole order of a route, if it has any.
    """

    record: Vehicle
    start: int
    end: int
    count: int
    fixed_cost: float
    rehandle_time: float
    capacity: float
    compartments: tuple[IndexedCompartment, ...]
    movable_walls: bool
    load_limits: tuple[LoadLimit, ...]
    route_limits: tuple[RouteLimit, ...]
    most_requests: int
    has_deadlines: bool
    travel: Travel
    cost_per_distance: float
    cost_per_driving: float
    schedule: ScheduleRules | None
