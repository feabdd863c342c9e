"""The rounds of cut separation at a node, and the rule that ends them when they tail off."""

from collections.abc import Container, Iterable

from stackroute.colgen.context import SearchContext
from stackroute.colgen.cuts.infeasible_path import infeasible_path_cuts
from stackroute.colgen.cuts.lifo_neighbours import lifo_neighbour_cuts
from stackroute.colgen.cuts.rounded_capacity import rounded_capacity_cuts
from stackroute.colgen.cuts.stop_sets import low_outflow_sets
from stackroute.colgen.cuts.subset_row import subset_row_cuts
from stackroute.colgen.cuts.two_path import two_path_cuts
from stackroute.colgen.master.paths import Support, arc_flows
from stackroute.colgen.master.restricted_master import MasterSolution, RestrictedMaster
from stackroute.colgen.master.rows import MasterRow, SubsetRow, identity
from stackroute.problem.features import Component, supports

_VIOLATION, _LOADING_VIOLATION = 0.05, 0.01
_SUBSET_ROWS_A_ROUND, _FULL_SUBSET_ROWS_A_ROUND = 70, 50
_MOST_LABELS_FOR_SUBSET_ROWS = 300_000
# Cutting ends when so many rounds have closed less than this share of the gap.
_ROOT_PATIENCE, _ROOT_PROGRESS = 2, 0.1
_PATIENCE, _PROGRESS = 1, 0.15
_LARGEST_GAP = 0.01


class CutRounds:
    """The rounds of separation at one node.

    Args:
        context: The search's context.
        master: The node's master.
        depth: The node's depth.
        objectives: The master's objective before each round so far, which this adds to.

    Attributes:
        spared: The identities of cuts that are kept, whatever the LP's duals say.
    """

    def __init__(
        self, context: SearchContext, master: RestrictedMaster, depth: int, objectives: list[float]
    ) -> None:
        self._context, self._master, self._depth = context, master, depth
        self._objectives = objectives
        self.spared: Container[object] = ()

    def enforce_loading(self, solution: MasterSolution) -> bool:
        """Add the cuts that enforce LIFO where pricing relaxes it. Return whether any were added."""
        subproblems = self._context.subproblems
        if not subproblems.relaxed:
            return False
        flows = arc_flows(subproblems.indexed, solution.support)
        if subproblems.one_stack and self._add(
            lifo_neighbour_cuts(subproblems.indexed, flows, _LOADING_VIOLATION)
        ):
            return True
        return self._add(infeasible_path_cuts(subproblems, solution.support, flows, _LOADING_VIOLATION))

    def tighten(self, solution: MasterSolution, cutoff: float) -> bool:
        """Forbid cycles and add cuts, unless they tail off. Return whether the master has changed."""
        grown = self._forbid_cycles(solution.support)
        self._objectives.append(solution.objective)
        if not self._context.settings.cuts or self._tailing_off(cutoff):
            return grown
        with self._context.statistics.timing("separation"):
            cuts = self._separate(solution.support)
        if set(cuts) <= set(self._master.rows):
            return grown
        self.drop_idle_cuts(solution)
        return self._add(cuts)

    def drop_idle_cuts(self, solution: MasterSolution) -> None:
        """Remove the optional cuts whose duals are 0."""
        duals = solution.duals[self._context.indexed.requests :]
        rows = enumerate(zip(self._master.rows, duals, strict=True))
        idle = [(index, row) for index, (row, dual) in rows if row.optional and dual == 0]
        self._master.remove_rows([index for index, row in idle if identity(row) not in self.spared])

    def _forbid_cycles(self, support: Support) -> bool:
        settings, neighbourhoods = self._context.settings, self._context.neighbourhoods
        if (
            settings.paths != "ng"
            or not settings.uses("ng-growth")
            or not neighbourhoods.forbid_cycles(support)
        ):
            return False
        self._master.remove_routes([path for path in self._master.routes if not neighbourhoods.allows(path)])
        return True

    def _tailing_off(self, cutoff: float) -> bool:
        patience, progress = (_PATIENCE, _PROGRESS) if self._depth else (_ROOT_PATIENCE, _ROOT_PROGRESS)
        if len(self._objectives) <= patience:
            return False
        before, now = self._objectives[-patience - 1], self._objectives[-1]
        return now - before <= max(progress * min(cutoff - before, _LARGEST_GAP * before), 1e-3)

    def _separate(self, support: Support) -> list[MasterRow]:
        context = self._context
        subproblems, indexed = context.subproblems, context.indexed
        sets = low_outflow_sets(arc_flows(indexed, support), indexed.stops)
        cuts: list[MasterRow] = []
        if supports(Component.ROUNDED_CAPACITY_CUTS, indexed.problem):
            cuts += rounded_capacity_cuts(subproblems, sets, _VIOLATION)
        if supports(Component.TWO_PATH_CUTS, indexed.problem):
            cuts += two_path_cuts(subproblems, sets, _VIOLATION)
        limited = context.settings.uses("limited-memory")
        # Subset rows with full memory slow the labeling, so they are added only in the first two levels of
        # the tree, and only when no other cut is violated.
        affordable = context.pricing.labels < _MOST_LABELS_FOR_SUBSET_ROWS and (
            limited or (not cuts and self._depth < 2)
        )
        if affordable and supports(Component.SUBSET_ROW_CUTS, indexed.problem):
            most = _SUBSET_ROWS_A_ROUND if limited else _FULL_SUBSET_ROWS_A_ROUND
            cuts += subset_row_cuts(indexed, support, _VIOLATION, most, limited=limited)
        return cuts

    def _add(self, cuts: Iterable[MasterRow]) -> bool:
        """Add cuts. A subset row that is there already gains the new one's memory."""
        master = self._master
        places = {identity(row): index for index, row in enumerate(master.rows)}
        new, outdated = [], []
        for cut in dict.fromkeys(cuts):
            place = places.get(identity(cut))
            if place is None:
                new.append(cut)
            elif isinstance(cut, SubsetRow) and isinstance(old := master.rows[place], SubsetRow):
                new.append(SubsetRow(cut.members, tuple(sorted({*cut.remembered, *old.remembered}))))
                outdated.append(place)
        master.remove_rows(outdated)
        master.add_rows(new)
        self._context.statistics.cuts.update(cut.family for cut in new)
        return bool(new)
