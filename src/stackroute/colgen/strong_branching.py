"""Choosing a split by trying several."""

from collections.abc import Sequence

from stackroute.colgen.branching import Split
from stackroute.colgen.fleet import Graphs
from stackroute.colgen.master import Master
from stackroute.colgen.rows import ArcRow
from stackroute.colgen.trials import LpTrial, StepTrial
from stackroute.colgen.workshop import Workshop
from stackroute.problem.travel import Floats

_FINALISTS, _PRICING_ROUNDS = 3, 2


def strongest(
    workshop: Workshop,
    master: Master,
    graphs: Graphs,
    candidates: Sequence[Split],
    cutoff: float,
    centre: Floats | None = None,
) -> Split:
    """All are tried on the routes at hand, and the best again with some pricing. The master is used up.

    Given the best duals as `centre`, a step of the bundle method from there stands in for each LP.
    """
    set_sides = master.add_trial_rows([candidate.row for candidate in candidates])
    price_list = workshop.price_list(master)
    trial: LpTrial | StepTrial = LpTrial(master, workshop.stop)
    if centre is not None and workshop.settings.uses("bundle"):
        trial = StepTrial(master, centre, workshop.stop)
    objective = trial.solve()[0]

    def rise(index: int, side: ArcRow, rounds: int) -> float:
        set_sides(index, side)
        value, duals = trial.solve()
        for _ in range(rounds):
            found = workshop.pricing.price(graphs, price_list.at(duals), 0)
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
