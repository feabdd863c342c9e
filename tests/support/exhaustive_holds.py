"""The reference for loading: every way to put an item into a hold, and to take it out."""

import functools
import itertools
from typing import NamedTuple

from stackroute.problem import with_tolerance


class Hold(NamedTuple):
    aboard: frozenset
    levels: tuple  # for each compartment, its levels from the bottom up; a level is a frozenset of requests
    walls: tuple


class Holds:
    def __init__(self, problem, vehicle):
        self.vehicle, self.requests = vehicle, problem.requests
        most = sum(with_tolerance(compartment.capacity) for compartment in vehicle.hold)
        self.walls_matter = vehicle.capacity is not None and vehicle.capacity < most - 1e-6
        self.clashes = {(a, b) for pair in problem.incompatible for a, b in (pair, pair[::-1])}
        self.empty = Hold(
            frozenset(), ((),) * len(vehicle.hold), tuple(part.min_capacity for part in vehicle.hold)
        )

    def loadings(self, hold, item, only=None):
        """Each hold that picking `item` up can lead to. `only` names its compartment, if that is given."""
        request = self.requests[item]
        weight = request.weight + sum(self.requests[other].weight for other in hold.aboard)
        if weight > with_tolerance(self.vehicle.max_weight):
            return
        for index, (compartment, levels) in enumerate(zip(self.vehicle.hold, hold.levels, strict=True)):
            if only not in (None, index):
                continue
            inside = [self.requests[other] for level in levels for other in level]
            load = request.size + sum(other.size for other in inside)
            walls = replaced(hold.walls, index, max(hold.walls[index], load))
            if load > with_tolerance(compartment.capacity) or sum(walls) > with_tolerance(
                self.vehicle.capacity
            ):
                continue
            if compartment.accepts is not None and request.goods not in compartment.accepts:
                continue
            if any((request.goods, other.goods) in self.clashes for other in inside):
                continue
            if compartment.access == "free":
                loaded = (frozenset({item}).union(*levels),)
            else:
                loaded = (*levels, frozenset({item}))
            kept_walls = walls if self.walls_matter else hold.walls
            yield Hold(hold.aboard | {item}, replaced(hold.levels, index, loaded), kept_walls)

    def unloadings(self, hold, item):
        """Each hold that delivering `item` can lead to, with the size that is rehandled."""
        index = next(i for i, levels in enumerate(hold.levels) if any(item in level for level in levels))
        for moved, left in ways_out(self.vehicle.hold[index].access, hold.levels[index], item):
            size = sum(self.requests[other].size for other in moved)
            yield Hold(hold.aboard - {item}, replaced(hold.levels, index, left), hold.walls), size


@functools.lru_cache(maxsize=50_000)
def ways_out(access, levels, item):
    """For each way to unload `item`, what is rehandled and the levels that are left."""
    return [
        (moved, tuple(filter(None, [*(level - moved - {item} for level in levels), moved])))
        for moved in rehandling_choices(access, levels, item)
    ]


def rehandling_choices(access, levels, item):
    height = {other: index for index, level in enumerate(levels) for other in level}
    own_height = height.pop(item)
    above = frozenset(other for other in height if height[other] > own_height)
    if access == "fifo":
        return [] if own_height else [frozenset()]
    assert access in ("free", "lifo", "rehandle", "rehandle-preventive")
    if access != "rehandle-preventive":
        return [] if access == "lifo" and above else [above]
    optional = sorted(set(height) - above)
    subsets = (
        above.union(extra) for k in range(len(optional) + 1) for extra in itertools.combinations(optional, k)
    )
    return [
        moved for moved in subsets if all(b in moved for a in moved for b in height if height[b] > height[a])
    ]


def replaced(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
