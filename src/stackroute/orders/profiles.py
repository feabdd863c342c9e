"""The matrices of a fleet and of its profiles."""

from collections.abc import Callable
from typing import Any

from stackroute.errors import InputError
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.options import OrderOptions
from stackroute.orders.unit_scales import Amounts, ProblemUnits, UnitScale
from stackroute.problem.travel import Floats

_ROLES = ("distances", "durations")


def tables_of(file: FleetFile, options: OrderOptions, *, has_speed_flag: bool) -> dict[str, Any]:
    """Return the tables of the problem's own `distances` and `durations`, as far as it has any.

    Where every vehicle's profile has a table, the problem needs none, and takes that of the first vehicle.
    """
    tables = file.tables(file.fleet)
    profiles = {profile.id: file.tables(profile) for profile in file.fleet.profiles}
    in_use = [profiles.get(str(vehicle.get("profile")), {}) for vehicle in file.fleet.vehicles]
    for role in _ROLES:
        if (
            in_use
            and all(role in own for own in in_use)
            and (role == "distances" or file.fleet.speed is None)
        ):
            tables.setdefault(role, in_use[0][role])
    if has_speed_flag:
        tables.pop("durations", None)
    return tables | {role: getattr(options, role) for role in _ROLES if getattr(options, role) is not None}


def read_profiles(
    file: FleetFile,
    read: Callable[[Any, str], Amounts],
    units: ProblemUnits,
    matrices: dict[str, Amounts],
    *,
    minimises_time: bool,
) -> list[dict[str, Any]]:
    """Return the fields of the fleet's profiles, in the problem's units.

    Args:
        file: The fleet.
        read: Reads a table, given its role.
        units: The problem's units.
        matrices: The problem's own matrices.
        minimises_time: Whether the problem's durations stand in for its distances.
    """
    scales = {"distances": units.scales["distance"], "durations": units.scales["time"]}
    profiles = []
    for index, profile in enumerate(file.fleet.profiles):
        own = {role: read(table, role) for role, table in file.tables(profile).items()}
        if "distances" in own and "durations" not in own and "durations" in matrices:
            reason = (
                f"profile {profile.id!r} has distances, and so needs durations too, since there is no speed"
            )
            raise file.placed(InputError(reason, path=("profiles", index)))
        fields = {
            role: _in_unit_of(scales[role], matrix, f"{profile.id} {role}") for role, matrix in own.items()
        }
        if minimises_time and "durations" in own and "distances" not in own:
            unit = matrices["durations"].unit or scales["durations"].unit
            factor = (
                float(scales["durations"].unit.size / unit.size) if unit and scales["durations"].unit else 1
            )
            fields["distances"] = fields["durations"] * factor
        profiles.append({"id": profile.id, **fields})
    return profiles


def _in_unit_of(scale: UnitScale, matrix: Amounts, topic: str) -> Floats:
    factor = scale.factor(matrix.unit, matrix.error_at, topic)
    values: Floats = matrix.values
    return values if factor == 1 else values * float(factor.numerator) / factor.denominator
