"""The population of the genetic search, with survivor selection by biased fitness."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stackroute._core import CompactSolution
from stackroute.control.incumbent import Rank

SMALLEST, LARGEST = 30, 50
# The share of the population that similarity cannot push out.
_ELITE = 0.1


@dataclass(frozen=True, eq=False)
class Member:
    """A solution with its rank, and its arcs, by which it is compared with others."""

    solution: CompactSolution
    rank: Rank
    arcs: frozenset[tuple[int, int]]


class Population:
    """Distinct solutions. When there are `LARGEST`, survivor selection leaves `SMALLEST`."""

    def __init__(self, rank: Callable[[CompactSolution], Rank]) -> None:
        self._rank = rank
        self.members: list[Member] = []

    def add(self, solution: CompactSolution) -> None:
        """Add a solution, unless one with the same arcs is there."""
        paths = ([~route.vehicle, *route.nodes, ~route.vehicle] for route in solution.routes)
        arcs = frozenset(arc for path in paths for arc in itertools.pairwise(path))
        if all(member.arcs != arcs for member in self.members):
            self.members.append(Member(solution, self._rank(solution), arcs))
        if len(self.members) >= LARGEST:
            self._select_survivors()

    def _select_survivors(self) -> None:
        """Drop the worst biased fitness: the rank by cost plus the rank by arcs shared with the others."""
        members = sorted(self.members, key=lambda member: member.rank)
        shared = np.array([[len(one.arcs & other.arcs) for other in members] for one in members])
        np.fill_diagonal(shared, 0)
        alive = list(range(len(members)))
        while len(alive) > SMALLEST:
            similarity = shared[np.ix_(alive, alive)].sum(axis=1)
            by_similarity = np.argsort(np.argsort(similarity, kind="stable"))
            del alive[int(np.argmax(np.arange(len(alive)) + (1 - _ELITE) * by_similarity))]
        self.members = [members[index] for index in alive]
