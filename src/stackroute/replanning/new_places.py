"""A problem with further locations, and its matrices extended to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.orders.fleet_file import FleetFile
from stackroute.orders.matrix_file import read_matrix
from stackroute.orders.options import OrderOptions
from stackroute.orders.profiles import tables_of
from stackroute.orders.unit_scales import ProblemUnits
from stackroute.problem import Location, Problem, Profile
from stackroute.problem.travel import Floats

_MEASURES = {"distances": "distance", "durations": "time"}


@dataclass
class MatrixTables:
    """The labelled matrices that the flags and the fleet file name, read in a problem's units."""

    problem: Problem
    file: FleetFile
    options: OrderOptions
    encoding: str | None
    units: ProblemUnits

    def of_profile(self, name: str | None) -> dict[str, Any]:
        """Return the tables of a profile, or with `None` those of the problem, by their roles."""
        if name is None:
            return tables_of(self.file, self.options, has_speed_flag=self.problem.durations is None)
        return next((self.file.tables(own) for own in self.file.fleet.profiles if own.id == name), {})

    def matrix(self, profile: str | None, role: str, places: Sequence[str]) -> Floats | None:
        """Return the `distances` or `durations` between these places, or `None` if no table has them."""
        tables = self.of_profile(profile)
        # Without distances, a problem from orders takes its durations for them.
        source = role if role in tables or role == "durations" else "durations"
        if source not in tables:
            return None
        found = read_matrix(tables[source], source, places, self.options.decimal, self.encoding)
        factor = (
            self.units.scales[_MEASURES[role]].factor(found.unit, found.error_at, role)
            if source == role
            else 1
        )
        values: Floats = found.values * float(factor)
        return values


def with_locations(
    problem: Problem, locations: Sequence[Location], source: Problem | None, tables: MatrixTables
) -> Problem:
    """Return the problem with those of these locations that are new.

    Args:
        problem: The problem.
        locations: The locations of new orders.
        source: The problem in which they came, whose matrices serve if they cover the old locations too.
        tables: The matrices that serve otherwise.

    Raises:
        InputError: If a known location has other coordinates, or a matrix cannot be extended.
    """
    new = [place for place in dict.fromkeys(locations) if place.id not in problem.location_index]
    for place in (place for place in locations if place.id in problem.location_index):
        known = problem.locations[problem.location_index[place.id]]
        pairs = ((getattr(place, axis), getattr(known, axis)) for axis in ("x", "y", "lat", "lon"))
        if any(None not in pair and pair[0] != pair[1] for pair in pairs):
            raise InputError(
                f"the location {place.id!r} has other coordinates in the problem; give it a new id"
            )
    if not new:
        return problem
    names = [place.id for place in (*problem.locations, *new)]

    def extended(owner: Problem | Profile) -> dict[str, Floats]:
        profile = owner.id if isinstance(owner, Profile) else None
        matrices = {}
        for role in _MEASURES:
            if (old := getattr(owner, role)) is None:
                continue
            what = role if profile is None else f"{role} of profile {profile!r}"
            matrix = _matrix_of(source, profile, role, names)
            matrix = tables.matrix(profile, role, names) if matrix is None else matrix
            if matrix is None:
                flag = f"--{role}" if profile is None else "a --fleet file"
                raise InputError(
                    f"the location {new[0].id!r} is new, and the problem's {what} are a matrix; give one "
                    f"for the old and the new locations, with {flag} or in a JSON problem of new orders"
                )
            if not np.allclose(matrix[: len(old), : len(old)], old, rtol=1e-6):
                warn(f"the new {what} differ from the problem's between its own locations; those are kept")
            matrix[: len(old), : len(old)] = old
            matrices[role] = matrix
        return matrices

    if problem.distances is None:
        axis, pair = ("x", "x and y") if problem.geometry.planar else ("lat", "lat and lon")
        for place in (place for place in new if getattr(place, axis) is None):
            raise InputError(f"the new location {place.id!r} needs {pair}, as the problem's have")
    profiles = [profile.replace(**extended(profile)) for profile in problem.profiles]
    return problem.replace(locations=[*problem.locations, *new], profiles=profiles, **extended(problem))


def _matrix_of(source: Problem | None, profile: str | None, role: str, names: Sequence[str]) -> Floats | None:
    if source is None or not all(name in source.location_index for name in names):
        return None
    owner = source if profile is None else next((own for own in source.profiles if own.id == profile), None)
    matrix: Floats | None = getattr(owner, role, None)
    order = [source.location_index[name] for name in names]
    return None if matrix is None else matrix[np.ix_(order, order)]
