"""The pool of solutions, thinned out by biased fitness."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stackroute._core import Snapshot
from stackroute.heuristics.encoding import Rank

SMALLEST, LARGEST = 30, 50
# The share of the population that similarity cannot push out.
_ELITE = 0.1


@dataclass(frozen=True, eq=False)
class Member:
    solution: Snapshot
    rank: Rank
    arcs: frozenset[tuple[int, int]]


class Population:
    def __init__(self, rank: Callable[[Snapshot], Rank]) -> None:
        self._rank = rank
        self.members: list[Member] = []

    def add(self, solution: Snapshot) -> None:
        """A solution that is already there is dropped."""
        paths = ([~tour.vehicle, *tour.nodes, ~tour.vehicle] for tour in solution.tours)
        arcs = frozenset(arc for path in paths for arc in itertools.pairwise(path))
        if all(member.arcs != arcs for member in self.members):
            self.members.append(Member(solution, self._rank(solution), arcs))
        if len(self.members) >= LARGEST:
            self._thin_out()

    def _thin_out(self) -> None:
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
