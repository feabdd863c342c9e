"""From VROOM's input to a problem."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from stackroute.errors import FieldPath, InputError
from stackroute.input_warnings import warn
from stackroute.instances.vroom import labels, plain_shipments
from stackroute.instances.vroom.fleet import Kinds, fleet_fields, kinds_of, named_amounts
from stackroute.instances.vroom.metres_limit import with_metres_limit
from stackroute.instances.vroom.network import Network
from stackroute.instances.vroom.ranking import with_ranking_penalties
from stackroute.instances.vroom.schema import Job, Shipment, VroomInput, VroomTask, without_unknown_keys
from stackroute.instances.vroom.solution_file import plan_of_steps
from stackroute.instances.vroom.validation import require_consistent
from stackroute.orders.unit_scales import ProblemUnits
from stackroute.parsing.json_input import build, load_object, placed
from stackroute.parsing.source import NUMBER, Source
from stackroute.problem import Problem
from stackroute.tables.units import parse_unit

_ASSUMED_SPEED = 50
_DISTANCE_REMARKS = {
    "seconds": "Where the file has only durations, a distance is a sum of their seconds.",
    "costs": "Where the file has a matrix of costs, a distance is a sum of those costs.",
}


def parse(source: Source, has_speed: bool = False) -> Problem:
    """Return the problem in a file, which `completed` must finish once the flags have shaped it.

    Args:
        source: The file.
        has_speed: Whether the caller will set a speed, so that a file without matrices needs no warning.

    Raises:
        InputError: If VROOM itself would refuse the file.
    """

    def doubt(reason: str, path: FieldPath) -> None:
        warn(reason, file=source.file, line=placed(source, InputError(reason, path=path)).line)

    fields = load_object(source, ("matrix", "durations", "distances", "costs"))
    try:
        document = build(source, VroomInput, without_unknown_keys(fields, doubt))
        require_consistent(document)
        network = Network(document)
        problem = _problem(document, network, source.name)
    except InputError as error:
        located = error if error.file else placed(source, error)
        raise InputError(
            f"VROOM problem: {error.reason}", path=error.path, file=source.file, line=located.line
        ) from None
    for index, job in enumerate(document.jobs):
        if job.amount not in (None, job.delivered):
            reason = f"job {job.id}: amount is passed over beside a pickup or a delivery, as VROOM does"
            doubt(reason, ("jobs", index, "amount"))
            break
    if not network.has_matrices and not has_speed:
        warn(
            "there is no matrix, and no routing server is asked, so all vehicles travel along great circles "
            f"at {_ASSUMED_SPEED} km/h; give matrices for real roads, or --speed in km/h",
            file=source.file,
        )
    return problem


def units_of(problem: Problem) -> ProblemUnits:
    """Return the units for the flags: seconds, and metres unless some distances are times or costs."""
    units = ProblemUnits.of(problem)
    units.scales["time"].unit = parse_unit("s", ("time",))
    if not any(labels.DISTANCE_UNIT in (vehicle.notes or {}) for vehicle in problem.vehicles):
        units.scales["distance"].unit = parse_unit("m", ("length",))
    return units


def in_km_per_hour(speed: float | str | None) -> str | None:
    """Return the speed for a file without matrices with the unit that it is taken in, if it has none."""
    return f"{speed} km/h" if NUMBER.fullmatch(str(speed)) else None


def completed(problem: Problem) -> Problem:
    """Return the problem with the rules that depend on its final shape."""
    if plain_shipments.ranks_by_allow_unserved(problem):
        return problem
    return with_ranking_penalties(with_metres_limit(problem))


def _problem(document: VroomInput, network: Network, name: str) -> Problem:
    kinds, dimensions = kinds_of(document), _named_dimensions(document)
    requests = _Requests(document, network, kinds, dimensions)
    fields = fleet_fields(document, kinds, network, dimensions)
    fields |= {"locations": network.locations, "requests": requests.all, "name": name}
    units = {vehicle["notes"].get(labels.DISTANCE_UNIT) for vehicle in fields["vehicles"]}
    fields["remarks"] = [remark for unit, remark in _DISTANCE_REMARKS.items() if unit in units]
    if network.has_matrices and plain_shipments.are_plain_shipments(document):
        plain_shipments.restate(fields, document, kinds, network)
    problem = Problem(**fields, speed=None if network.has_matrices else _ASSUMED_SPEED / 3.6)
    routes = [(kind, vehicle.steps) for kind, group in kinds.items() for vehicle in group]
    plan = plan_of_steps(problem, routes)
    return problem.replace(starting_plan=plan) if plan.routes else problem


def _named_dimensions(document: VroomInput) -> list[int]:
    """Return the entries of the amounts that size and weight cannot state, since returns and breaks pass."""
    returned = [job.pickup for job in document.jobs if job.pickup and any(job.delivered or ())]
    named = {at for amount in returned for at, entry in enumerate(amount) if entry}
    for vehicle in document.vehicles:
        for rest in vehicle.breaks:
            named |= {at for at, entry in enumerate(rest.max_load or ()) if entry < vehicle.capacity[at]}
    return sorted(named | set(range(2, len(document.vehicles[0].capacity))))


class _Requests:
    """The fields of the request for each shipment and each job."""

    def __init__(self, document: VroomInput, network: Network, kinds: Kinds, dimensions: list[int]) -> None:
        self._network, self._kinds, self._dimensions = network, kinds, dimensions
        self._vehicles_with = cache(self._able_kinds)
        taken = {shipment.pickup.id for shipment in document.shipments}
        self.all = [self._shipment(shipment) for shipment in document.shipments]
        self.all += [
            self._job(job, f"job {job.id}" if job.id in taken else str(job.id)) for job in document.jobs
        ]

    def _shipment(self, shipment: Shipment) -> dict[str, Any]:
        name = str(shipment.pickup.id)
        ends = {
            "pickup": self._visit(shipment.pickup, name),
            "delivery": self._visit(shipment.delivery, name),
        }
        return self._request(name, shipment, shipment.amount) | ends

    def _job(self, job: Job, name: str) -> dict[str, Any]:
        visit = self._visit(job, name)
        if any(job.pickup or ()) and not any(job.delivered or ()):
            return self._request(name, job, job.pickup) | {"pickup": visit}
        returns = {key: entry for key, entry in named_amounts(job.pickup, self._dimensions).items() if entry}
        return self._request(name, job, job.delivered) | {"delivery": visit, "returns": returns}

    def _request(self, name: str, given: Job | Shipment, amount: Sequence[int] | None) -> dict[str, Any]:
        size, weight = (*(amount or ()), 0, 0)[:2]
        return {
            "id": name,
            "size": size,
            "weight": weight,
            "amounts": {
                key: entry for key, entry in named_amounts(amount, self._dimensions).items() if entry
            },
            "vehicles": self._vehicles_with(given.skills),
            "notes": {labels.PRIORITY: str(given.priority)} if given.priority else None,
        }

    def _able_kinds(self, skills: frozenset[int]) -> list[str] | None:
        able = [name for name, group in self._kinds.items() if skills <= group[0].skills]
        return able if len(able) < len(self._kinds) else None

    def _visit(self, task: VroomTask, request: str) -> dict[str, Any]:
        notes = {
            labels.ID: "" if str(task.id) == request else str(task.id),
            labels.DESCRIPTION: task.description,
        }
        return {
            "location": self._network.location(task.location_index, task.location),
            "windows": task.time_windows,
            "setup": task.setup,
            "service": task.service,
            "setup_by_vehicle": self._by_kind(task.setup_per_type),
            "service_by_vehicle": self._by_kind(task.service_per_type),
            "notes": {key: text for key, text in notes.items() if text},
        }

    def _by_kind(self, per_type: dict[str, int] | None) -> dict[str, int] | None:
        if not per_type:
            return None
        return {
            name: per_type[group[0].type] for name, group in self._kinds.items() if group[0].type in per_type
        }
