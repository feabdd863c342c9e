"""The features that a problem uses, and the table of which components of the solver support each.

A feature is a field of a record that differs from its default, a choice of such a field, or a property of
the whole problem. A feature without a row in the table is supported by nothing.
"""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from enum import Flag, auto
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple, get_origin

from stackroute.errors import UnsupportedError
from stackroute.problem.problem import Problem
from stackroute.problem.record import Record


class Component(Flag):
    """A part of the solver that is right only for the features that list it."""

    # Methods.
    HEURISTIC = auto()
    GENETIC = auto()
    BRANCH_AND_PRICE = auto()
    BRANCH_AND_CUT = auto()
    THREE_INDEX = auto()
    DYNAMIC_PROGRAMMING = auto()
    DOUBLE_TOUR = auto()
    # Cuts for one vehicle.
    PDTSP_CUTS = auto()
    ROUNDED_CUTS = auto()
    LIFO_CUTS = auto()
    CONFLICT_CUTS = auto()
    # Cuts of branch-and-price.
    SUBSET_ROW_CUTS = auto()
    TWO_PATH_CUTS = auto()
    ROUNDED_CAPACITY_CUTS = auto()
    INFEASIBLE_PATH_CUTS = auto()
    VEHICLE_BOUND = auto()
    # Preprocessing of branch-and-price.
    WINDOW_TIGHTENING = auto()
    ARC_ELIMINATION = auto()
    HOLD_REDUCTION = auto()
    FIXED_COSTS_FIRST = auto()
    # Proofs of infeasibility.
    UNSERVABLE_REQUESTS = auto()
    FLEET_CAPACITY = auto()
    INCOMPATIBILITY_CLIQUE = auto()
    CONFLICT_SEARCH = auto()
    # The proof of how many requests can be served.
    DUMMY_VEHICLES = auto()


C = Component

METHOD_NAMES = {
    C.BRANCH_AND_PRICE: "branch-and-price",
    C.HEURISTIC: "the heuristic",
    C.GENETIC: "the genetic search",
    C.BRANCH_AND_CUT: "branch-and-cut",
    C.THREE_INDEX: "the three-index model",
    C.DYNAMIC_PROGRAMMING: "enumeration by dynamic programming",
    C.DOUBLE_TOUR: "the enumeration of double tours",
}

# The methods for one vehicle without deadlines, and their cuts.
_TOUR_CUTS = C.PDTSP_CUTS | C.ROUNDED_CUTS | C.LIFO_CUTS | C.CONFLICT_CUTS
_ONE_VEHICLE = C.BRANCH_AND_CUT | C.DYNAMIC_PROGRAMMING | C.DOUBLE_TOUR | _TOUR_CUTS
# These only ever conclude that something is impossible, so they stay right when a rule forbids more routes.
_RELAXATIONS = (
    (C.SUBSET_ROW_CUTS | C.TWO_PATH_CUTS | C.ROUNDED_CAPACITY_CUTS | C.INFEASIBLE_PATH_CUTS | C.VEHICLE_BOUND)
    | (C.WINDOW_TIGHTENING | C.ARC_ELIMINATION | C.HOLD_REDUCTION)
    | (C.UNSERVABLE_REQUESTS | C.FLEET_CAPACITY | C.INCOMPATIBILITY_CLIQUE | C.CONFLICT_SEARCH)
)
# The components that support route rules, and those that support a resource such as max_distance.
_GENERAL_PATH = C.HEURISTIC | C.GENETIC | C.BRANCH_AND_PRICE | C.DUMMY_VEHICLES | _RELAXATIONS
_RESOURCE = _GENERAL_PATH | C.FIXED_COSTS_FIRST
_FLEETS = _RESOURCE | C.THREE_INDEX
_ALL = _FLEETS | _ONE_VEHICLE
# The rules of a working day take the general path too, but a dummy vehicle cannot follow them.
_WORKING_DAY = _GENERAL_PATH & ~C.DUMMY_VEHICLES


class Feature(NamedTuple):
    """A row of the table.

    Attributes:
        keys: The fields that it stands for, as `Record.field` or `Record.field=choice`, separated by spaces.
        words: Its name in messages and in the manual.
        supported_by: The components that are right for problems that have it.
        test: For a property of the whole problem, whether a problem has it. `keys` is then just a name.
    """

    keys: str
    words: str
    supported_by: Component
    test: Callable[[Problem], bool] | None = None


# A refusal names the first row that stands in the way.
FEATURES = (
    Feature("no-vehicle", "a fleet without vehicles", _RESOURCE, lambda p: not p.available_vehicles),
    Feature("vehicle-types", "several kinds of vehicle", _FLEETS, lambda p: len(p.available_vehicles) > 1),
    Feature("deadlines", "time windows", _FLEETS, lambda p: p.has_deadlines_for(p.available_vehicles)),
    Feature(
        "vehicles",
        "more than one vehicle (--max-vehicles 1 allows just one)",
        _FLEETS,
        lambda p: any(vehicle.count != 1 for vehicle in p.available_vehicles),
    ),
    Feature("Problem.pickups_first", "pickups_first", _ALL & ~C.DYNAMIC_PROGRAMMING),
    Feature(
        "mixed-order", "deliveries between the pickups", _ALL & ~C.DOUBLE_TOUR, lambda p: not p.pickups_first
    ),
    Feature(
        "movable-walls",
        "movable walls",
        _ALL & ~C.DYNAMIC_PROGRAMMING,
        lambda p: any(vehicle.has_movable_walls for vehicle in p.available_vehicles),
    ),
    Feature(
        "Compartment.access=rehandle Compartment.access=rehandle-preventive",
        "rehandling",
        _ALL & ~C.THREE_INDEX,
    ),
    Feature("Vehicle.max_distance", "max_distance", _RESOURCE),
    Feature("Vehicle.max_stops", "max_stops", _RESOURCE),
    Feature("Problem.route_rules", "route rules", _GENERAL_PATH),
    Feature(
        "no-pickup",
        "requests without a pickup",
        _WORKING_DAY,
        lambda p: any(r.pickup is None for r in p.requests),
    ),
    Feature(
        "no-delivery",
        "requests without a delivery",
        _WORKING_DAY,
        lambda p: any(r.delivery is None for r in p.requests),
    ),
    Feature("Vehicle.on_board LoadedItem.request LoadedItem.compartment", "goods on board", _WORKING_DAY),
    Feature("Request.vehicles", "allowed vehicles", _WORKING_DAY),
    Feature("Request.penalty", "penalties", _WORKING_DAY),
    Feature("Request.max_ride_time", "max_ride_time", _WORKING_DAY),
    Feature("Request.amounts Vehicle.limits", "amounts and limits", _WORKING_DAY),
    Feature("Request.returns", "returns", _WORKING_DAY),
    Feature("Visit.windows", "several windows", _WORKING_DAY),
    Feature("Visit.setup Visit.setup_by_vehicle", "setup times", _WORKING_DAY),
    Feature("Visit.service_by_vehicle", "service times by vehicle", _WORKING_DAY),
    Feature("Vehicle.max_duration", "max_duration", _WORKING_DAY),
    Feature("Vehicle.max_driving", "max_driving", _WORKING_DAY),
    Feature("Vehicle.breaks Break.window Break.windows Break.duration Break.limits", "breaks", _WORKING_DAY),
    Feature("Vehicle.speed_factor Vehicle.profile", "speed factors and profiles", _WORKING_DAY),
    Feature(
        "Vehicle.cost_per_distance Vehicle.cost_per_driving "
        "Vehicle.cost_per_duration Vehicle.cost_per_service",
        "cost rates",
        _WORKING_DAY,
    ),
    Feature("Vehicle.rehandle_cost", "rehandle_cost", _WORKING_DAY),
    Feature("Compartment.access=fifo", "FIFO", _WORKING_DAY),
    Feature("Request.notes Visit.notes Vehicle.notes Break.notes Problem.remarks", "notes", _ALL),
    Feature("Problem.profiles Profile.id Profile.distances Profile.durations", "unused profiles", _ALL),
    Feature("Problem.starting_plan", "a starting plan", _ALL),
    Feature("Compartment.access=lifo", "LIFO stacks", _ALL),
    Feature("Vehicle.compartments Compartment.capacity Compartment.min_capacity", "compartments", _ALL),
    Feature("Request.goods Compartment.accepts Problem.incompatible", "rules on goods", _ALL),
    Feature("Request.size Vehicle.capacity", "sizes and capacities", _ALL),
    Feature("Request.weight Vehicle.max_weight", "weights", _ALL),
    Feature("Vehicle.fixed_cost Problem.objective=vehicles-then-cost", "fixed costs, vehicles first", _ALL),
    Feature("Vehicle.start Vehicle.end Vehicle.count", "depots and open routes", _ALL),
    # Times matter only where some window closes, which has its own row.
    Feature(
        "Visit.window Visit.service Vehicle.window Vehicle.rehandle_time Problem.durations Problem.speed",
        "times without deadlines",
        _ALL,
    ),
    Feature(
        "Problem.locations Problem.distances Location.x Location.y Location.lat Location.lon",
        "coordinates and matrices",
        _ALL,
    ),
    Feature(
        "Problem.requests Problem.vehicles Request.pickup Request.delivery Visit.location", "requests", _ALL
    ),
    Feature(
        "Location.id Request.id Vehicle.id Compartment.id Problem.name Problem.warnings Problem.clock",
        "labels",
        _ALL,
    ),
)


def features_of(problem: Problem) -> frozenset[str]:
    """Return the keys of the features that a problem uses. Vehicles with a count of 0 add none."""
    # A problem is immutable, and its features are looked up many times in a solve.
    if "_features" not in vars(problem):
        properties = (row.keys for row in FEATURES if row.test and row.test(problem))
        vars(problem)["_features"] = frozenset((*_fields_in_use([problem]), *properties))
    return frozenset(vars(problem)["_features"])


def is_working_day(problem: Problem) -> bool:
    """Return whether the problem uses any rule of a working day that only the methods for fleets know."""
    used = features_of(problem)
    return any(row.supported_by == _WORKING_DAY and not used.isdisjoint(row.keys.split()) for row in FEATURES)


def unsupported_feature(component: Component, problem: Problem) -> str | None:
    """Return the name of a feature of the problem for which the component is not right, or `None`."""
    return _first_obstacle(component, features_of(problem), FEATURES)


@lru_cache(maxsize=256)
def _first_obstacle(component: Component, features: frozenset[str], table: tuple[Feature, ...]) -> str | None:
    used = set(features)
    for row in table:
        keys = row.keys.split()
        if component not in row.supported_by and not used.isdisjoint(keys):
            return row.words
        used.difference_update(keys)
    return min(used, default=None)


def supports(component: Component, problem: Problem) -> bool:
    """Return whether the component is right for every feature of the problem."""
    return unsupported_feature(component, problem) is None


def require_support(method: Component, problem: Problem) -> None:
    """Refuse a problem that has a feature for which the method is not right.

    Raises:
        UnsupportedError: It names the feature, and a method that can solve the problem.
    """
    if feature := unsupported_feature(method, problem):
        raise refusal(METHOD_NAMES[method], feature, problem)


def refusal(method: str, feature: str, problem: Problem) -> UnsupportedError:
    """Return the error by which a method refuses a feature. It names a method that can solve the problem."""
    able = (name for other, name in METHOD_NAMES.items() if supports(other, problem))
    return UnsupportedError(f"{method} cannot handle {feature}; {next(able, 'no other method')} can")


@cache
def _keyed_fields(kind: Any) -> list[tuple[str, dataclasses.Field[Any]]]:
    """Return a record's fields with their keys. A subclass has the keys of the record that it extends."""
    owners = {name: base for base in kind.__mro__ for name in getattr(base, "__dataclass_fields__", ())}
    return [(f"{owners[field.name].__name__}.{field.name}", field) for field in dataclasses.fields(kind)]


def _fields_in_use(records: Sequence[Any]) -> Iterator[str]:
    """Yield the keys of the fields that differ from their defaults, in these records or within them."""
    for kind in set(map(type, records)):
        own = [record for record in records if type(record) is kind]
        for key, field in _keyed_fields(kind):
            name = "available_vehicles" if key == "Problem.vehicles" else field.name
            default = (
                field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            )
            values = [getattr(record, name) for record in own]
            values = [
                value for value in values if value is not default and (default is None or value != default)
            ]
            if get_origin(field.type) is Literal:
                yield from {f"{key}={value}" for value in values}
            elif values:
                yield key
            inner = [item for value in values for item in (value if isinstance(value, tuple) else [value])]
            # A clock only says how times are written, and a plan is no part of the model.
            if (
                inner
                and isinstance(inner[0], Record)
                and key not in ("Problem.clock", "Problem.starting_plan")
            ):
                yield from _fields_in_use(inner)
