"""Which problems the formulations can state."""

from stackroute._core import MAX_NODES
from stackroute.errors import UnsupportedError
from stackroute.problem import Problem, Vehicle

MAX_REQUESTS = (MAX_NODES - 3) // 2
# The three-index model grows with the cube of the requests, and has half a million variables here.
_THREE_INDEX_REQUESTS = 75


def available_vehicles(problem: Problem) -> list[Vehicle]:
    return [vehicle for vehicle in problem.vehicles if vehicle.count != 0]


def unsupported_feature(problem: Problem) -> str | None:
    """Words for a feature that branch-and-cut cannot honour, or `None` if it can solve the problem."""
    vehicles = available_vehicles(problem)
    if len(vehicles) != 1:
        return "several kinds of vehicle" if vehicles else "a fleet without vehicles"
    windows = [visit.window for request in problem.requests for visit in (request.pickup, request.delivery)]
    if any(window and window[1] < float("inf") for window in (*windows, vehicles[0].window)):
        return "time windows"
    if vehicles[0].count != 1:
        return "more than one vehicle (--max-vehicles 1 allows just one)"
    if len(problem.requests) > MAX_REQUESTS:
        return f"more than {MAX_REQUESTS} requests"
    return None


def require_supported(problem: Problem) -> None:
    if feature := unsupported_feature(problem):
        raise UnsupportedError(f"branch-and-cut cannot handle {feature}; the heuristic can")


def three_index_unsupported(problem: Problem) -> str | None:
    """Words for a feature that the three-index model cannot honour, or `None`."""
    vehicles = available_vehicles(problem)
    if not vehicles:
        return "a fleet without vehicles"
    if any(part.access not in ("free", "lifo") for vehicle in vehicles for part in vehicle.hold):
        return "rehandling"
    if len(problem.requests) > _THREE_INDEX_REQUESTS:
        return f"more than {_THREE_INDEX_REQUESTS} requests"
    return None


def require_three_index(problem: Problem) -> None:
    if feature := three_index_unsupported(problem):
        raise UnsupportedError(f"the three-index model cannot handle {feature}; branch-and-price can")
