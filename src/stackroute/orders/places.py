"""The locations of orders and vehicles, which come as names, as coordinates or as both."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from stackroute.errors import InputError
from stackroute.input_warnings import warn
from stackroute.orders.sheet import OrderSheet
from stackroute.parsing.source import NUMBER, quoted
from stackroute.parsing.spelling import Names, suggestion
from stackroute.problem import Location
from stackroute.tables.grid import warn_of

Coordinates = dict[str, float]
_AXES = (("x", "y"), ("lat", "lon"))


class Places:
    """The locations of a problem, gathered as they are met. One without a name is called by its coordinates.

    Attributes:
        known: The coordinates of each location, by its id. They may be empty.
        first_use: The order and the column that first name each location.
    """

    def __init__(self, listed: Sequence[Location]) -> None:
        self.known: dict[str, Coordinates] = {
            place.id: {axis: v for pair in _AXES for axis in pair if (v := getattr(place, axis)) is not None}
            for place in listed
        }
        self._listed = Names(self.known)
        self.first_use: dict[str, tuple[int, str]] = {}

    def of_orders(self, sheet: OrderSheet, end: str) -> list[str | None]:
        """Return the id of each order's location at one end, `pickup` or `delivery`, if it has that stop."""
        axes = [axis for pair in _AXES for axis in pair if sheet.has(f"{end}_{axis}")]
        column = sheet.place_column(end)
        columns = [sheet.coordinates(f"{end}_{axis}") for axis in axes]
        ids: list[str | None] = []
        at_sea = []
        for order, (name, *values) in enumerate(zip(sheet.labels(f"{end}_location"), *columns, strict=True)):
            if order in sheet.without[end]:
                ids.append(None)
                continue
            point = {axis: value for axis, value in zip(axes, values, strict=True) if value is not None}
            if len(point) < len(axes):
                for one, other in _AXES:
                    if (one in point) != (other in point):
                        raise sheet.error(order, f"{end}_{other if one in point else one}", "is empty")
            name = _called(point) if name is None else self._listed.find(name) or name
            earlier = self.known.setdefault(name, {})
            if any(earlier.setdefault(axis, value) != value for axis, value in point.items()):
                raise sheet.error(order, column, f"{quoted(name)} is at {_called(earlier)} elsewhere")
            self.first_use.setdefault(name, (order, column))
            ids.append(name)
            if point.get("lat") == point.get("lon") == 0:
                at_sea.append(order)
        if at_sea:
            reason = "and its longitude are 0, as after a failed address search; enter the true coordinates"
            warn_of(sheet.error(at_sea[0], f"{end}_lat", reason), len(at_sea))
        return ids

    def of_vehicle(self, given: Any, what: str, *, has_matrix: bool) -> str:
        """Return the id of a vehicle's start or end, given as a name or as a point."""
        if isinstance(given, str | int) and (name := self._names.find(str(given).strip())):
            return name
        values = _point(given)
        if values is None:
            if has_matrix and isinstance(given, str | int) and str(given).strip():
                return self._add(str(given).strip(), {})
            hint = suggestion(str(given), self.known)
            raise InputError(f"{what} must be X,Y or LAT,LON or a known location (got {given!r}){hint}")
        is_planar = not any("lat" in point and "x" not in point for point in self.known.values())
        point = dict(zip(_AXES[0 if is_planar else 1], values, strict=True))
        try:
            Location(what, **point)
        except InputError as error:
            raise InputError(error.reason.replace(f"location {what!r}", what)) from None
        if not is_planar and self._is_far(*values) and not self._is_far(*reversed(values)):
            warn(
                f"{what} {_called(point)} is far from all the orders, but near them if read as LON,LAT; "
                "give it as LAT,LON"
            )
        depot = self.known.get("depot")
        name = (
            "depot" if depot is None or depot == point or (not depot and what == "depot") else _called(point)
        )
        return self._add(name, point)

    def _is_far(self, lat: float, lon: float) -> bool:
        """Return whether a point is over ten degrees from every place that is known."""
        points = (point for point in self.known.values() if "lat" in point)
        return all(abs(point["lat"] - lat) + abs(point["lon"] - lon) > 10 for point in points)

    @cached_property
    def _names(self) -> Names:
        """The names of all places. It is first used for the vehicles, once all the orders are read."""
        return Names(self.known)

    def _add(self, name: str, point: Coordinates) -> str:
        self.known[name] = point
        self._names.add(name)
        return name


def _called(point: Coordinates) -> str:
    return ", ".join([f"{value + 0.0:.15g}" for value in point.values()])


def _point(given: Any) -> list[float] | None:
    if isinstance(given, str):
        text = given.strip().strip("()[]").replace("−", "-")
        parts = text.replace(",", ".").split(";") if ";" in text else re.split(r"\s*,\s*|\s+", text.strip())
    else:
        parts = [str(part) for part in given] if hasattr(given, "__len__") else []
    is_point = len(parts) == 2 and all(NUMBER.fullmatch(part.strip()) for part in parts)
    return [float(part) for part in parts] if is_point else None
