"""The heuristic after an exact method that has not finished."""

import pytest

from stackroute import inspect_plan
from stackroute.control import Outcome, Run, Settings, StopToken
from stackroute.solving.warm_start import with_heuristic_finish
from tests.support.plans import on_a_line, plan


@pytest.mark.parametrize(("objective", "bound"), [("cost", 5), ("vehicles-then-cost", None)])
def test_the_heuristic_improves_the_plan_and_a_bound_stays_only_where_it_holds(objective, bound):
    problem, limits = on_a_line(objective=objective), []

    def gives_up(problem, run):
        limits.append(run.stop.remaining())
        return Outcome(plan("A -A", "B -B"), bound=5, stopped_by="time_limit")

    outcome = with_heuristic_finish(gives_up)(problem, Run(Settings(iterations=20), StopToken(1e6)))
    assert limits == [pytest.approx(0.8e6, rel=1e-3)]
    assert (inspect_plan(problem, outcome.plan).cost, outcome.bound, outcome.proved) == (8, bound, False)


def test_a_proof_is_returned_as_it_is():
    proof = Outcome(plan("A B -A -B"), proved=True, bound=8)
    assert with_heuristic_finish(lambda problem, run: proof)(on_a_line(), Run(stop=StopToken(1e6))) is proof
