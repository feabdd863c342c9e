"""Choosing a split by trying several."""

from collections.abc import Sequence

from stackroute.colgen.branching import Split
from stackroute.colgen.fleet import Graphs
from stackroute.colgen.master import Master
from stackroute.colgen.rows import ArcRow
from stackroute.colgen.workshop import Workshop

_FINALISTS, _PRICING_ROUNDS = 3, 2


def strongest(
    workshop: Workshop, master: Master, graphs: Graphs, candidates: Sequence[Split], cutoff: float
) -> Split:
    """All are tried on the routes at hand, and the best again with some pricing. The master is used up."""
    objective = master.solve(workshop.stop).objective
    set_sides = master.add_trial_rows([candidate.row for candidate in candidates])
    price_list = workshop.price_list(master)

    def rise(index: int, side: ArcRow, rounds: int) -> float:
        set_sides(index, side)
        solution = master.solve(workshop.stop)
        for _ in range(rounds):
            found = workshop.pricing.price(graphs, price_list.at(solution.duals), 0)
            if not master.add_routes(found.routes, improving_on=solution.duals):
                break
            solution = master.solve(workshop.stop)
        set_sides(index, candidates[index].row)
        return max(min(solution.objective - objective, 2 * (cutoff - objective)), 1e-4)

    def ranked(indices: Sequence[int], rounds: int) -> list[int]:
        def score(index: int) -> float:
            down, up = (rise(index, side, rounds) for side in candidates[index].sides)
            return down * up

        return sorted(indices, key=score, reverse=True)

    finalists = ranked(range(len(candidates)), 0)[:_FINALISTS]
    return candidates[(ranked(finalists, _PRICING_ROUNDS) if len(finalists) > 1 else finalists)[0]]
