"""Strong branching: choosing among candidates by trying their children."""

from collections.abc import Sequence

from stackroute.colgen.context import SearchContext
from stackroute.colgen.master.restricted_master import RestrictedMaster
from stackroute.colgen.master.rows import ArcRow
from stackroute.colgen.pricing.subproblems import Graphs
from stackroute.colgen.tree.branching import BranchingCandidate
from stackroute.colgen.tree.trials import BundleTrial, LpTrial
from stackroute.problem.travel import Floats

_FINALISTS, _PRICING_ROUNDS = 3, 2


def strong_branching_choice(
    context: SearchContext,
    master: RestrictedMaster,
    graphs: Graphs,
    candidates: Sequence[BranchingCandidate],
    cutoff: float,
    centre: Floats | None = None,
) -> BranchingCandidate:
    """Return the candidate whose children raise the bound most. The master is of no use afterwards.

    All are tried on the routes at hand, and the best again with some pricing. Given the best duals as
    `centre`, a step of the bundle method from there stands in for each LP.
    """
    set_sides = master.add_trial_rows([candidate.row for candidate in candidates])
    dual_mapping = context.dual_mapping(master)
    trial: LpTrial | BundleTrial = LpTrial(master, context.stop)
    if centre is not None and context.settings.uses("bundle"):
        trial = BundleTrial(master, centre, context.stop)
    objective = trial.solve()[0]

    def rise(index: int, side: ArcRow, rounds: int) -> float:
        set_sides(index, side)
        value, duals = trial.solve()
        for _ in range(rounds):
            found = context.pricing.price(graphs, dual_mapping.at(duals), 0)
            if not trial.add(found.routes, duals):
                break
            value, duals = trial.solve()
        set_sides(index, candidates[index].row)
        return max(min(value - objective, 2 * (cutoff - objective)), 1e-4)

    def ranked(indices: Sequence[int], rounds: int) -> list[int]:
        def score(index: int) -> float:
            down, up = (rise(index, side, rounds) for side in candidates[index].sides)
            return down * up

        return sorted(indices, key=score, reverse=True)

    finalists = ranked(range(len(candidates)), 0)[:_FINALISTS]
    return candidates[(ranked(finalists, _PRICING_ROUNDS) if len(finalists) > 1 else finalists)[0]]
