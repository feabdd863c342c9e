"""The kinds of goods of an indexed problem: the groups of requests that may ride in the same places."""

from typing import NamedTuple

import numpy as np

from stackroute.problem.problem import Problem
from stackroute.problem.request import Request
from stackroute.problem.travel import Flags, Indices
from stackroute.problem.vehicle import Compartment, Vehicle


class GoodsKind(NamedTuple):
    """What decides where a request may ride: its goods, its vehicles, and its place if it is on board."""

    goods: str | None
    vehicles: frozenset[str] | None
    place: tuple[str, str | None] | None

    def may_ride_in(self, vehicle: Vehicle, compartment: Compartment) -> bool:
        """Return whether requests of this kind may ride in a compartment of a vehicle."""
        return (
            (compartment.accepts is None or self.goods in compartment.accepts)
            and (self.vehicles is None or vehicle.id in self.vehicles)
            and self.place in (None, (vehicle.id, compartment.id))
        )


def number_goods(problem: Problem) -> tuple[list[GoodsKind], Indices, Flags]:
    """Return the kinds, each request's kind, and for two kinds whether they may not share a compartment."""
    vehicles = problem.available_vehicles
    places = {
        item.request: (vehicle.id, item.compartment) for vehicle in vehicles for item in vehicle.on_board
    }
    named = {goods for pair in problem.incompatible for goods in pair}
    named.update(goods for vehicle in vehicles for part in vehicle.hold for goods in part.accepts or ())

    def kind_of(request: Request) -> GoodsKind:
        allowed = None if request.vehicles is None else frozenset(request.vehicles)
        return GoodsKind(request.goods if request.goods in named else None, allowed, places.get(request.id))

    kinds = {GoodsKind(None, None, None): 0}
    numbers = [kinds.setdefault(kind_of(request), len(kinds)) for request in problem.requests]
    codes = {name: code for code, name in enumerate(dict.fromkeys(kind.goods for kind in kinds))}
    table = np.zeros((len(codes), len(codes)), dtype=bool)
    for one, other in problem.incompatible:
        if one in codes and other in codes:
            table[[codes[one], codes[other]], [codes[other], codes[one]]] = True
    rows = [codes[kind.goods] for kind in kinds]
    return list(kinds), np.array(numbers, np.intp), table[np.ix_(rows, rows)]
