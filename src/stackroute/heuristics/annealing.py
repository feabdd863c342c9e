"""Ruin and recreate: rounds of route elimination and annealing."""

from stackroute._core import RouteSearch
from stackroute.control import Outcome, Progress, Run
from stackroute.heuristics.budget import Budget
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.matrices import travel_matrices
from stackroute.problem import Plan, Problem


def ruin_and_recreate(problem: Problem, run: Run) -> Outcome:
    if not problem.requests:
        return Outcome(Plan())
    matrices = travel_matrices(problem, run.stop)
    if matrices is None:
        return Outcome(run.start, stopped_by=run.stop.reason())
    encoding = Encoding(problem, matrices)
    size = encoding.requests
    budget = Budget(run.settings.iterations, run.stop)
    search = RouteSearch(encoding.instance, run.settings.seed)
    best = encoding.encode(run.start) if run.start else search.best()
    improved_at = rounds = 0
    while True:
        search.load(best.tours if rounds == 0 else [])
        search.construct(size, run.stop)
        search.serve_absent(size, *budget.left(search.iterations).at_most(100 * size * size), run.stop)
        while encoding.vehicles_first and not (found := search.best()).absent and found.vehicles > 1:
            search.drop_route()
            effort = budget.left(search.iterations).part(0.2).at_most(10 * size * size)
            if search.serve_absent(found.vehicles - 1, *effort, run.stop):
                break
        if not (found := search.best()).absent:
            search.load(found.tours)
            leg = encoding.mean_leg(found)
            search.anneal(
                leg, 0.05 * leg, *budget.left(search.iterations).at_most(20 * size * size), run.stop
            )
        rounds += 1
        if encoding.rank(found := search.best()) < encoding.rank(best):
            best, improved_at = found, search.iterations
            if not best.absent:
                run.report(Progress("heuristic", best.cost, best.vehicles))
        stalled = not budget.counted and search.iterations - improved_at > 5000 + 40 * size**3
        if stalled or budget.spent(search.iterations):
            break
    stopped_by = run.stop.reason() or ("iterations" if budget.counted else None)
    plan = None if best.absent else encoding.decode(best)
    return Outcome(
        plan, stopped_by=stopped_by, statistics={"iterations": search.iterations, "rounds": rounds}
    )
