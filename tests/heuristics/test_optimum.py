import pytest

from stackroute.checker import inspect_plan
from stackroute.control import Run, Settings
from stackroute.heuristics import ruin_and_recreate
from tests.support.exhaustive import exhaustive_optimum
from tests.support.random_problems import mixed_problem


@pytest.mark.parametrize("seed", range(100))
def test_reaches_the_exhaustive_optimum(seed):
    problem = mixed_problem(seed)
    outcome = ruin_and_recreate(problem, Run(Settings(iterations=3000)))
    optimum = exhaustive_optimum(problem)
    if optimum is None:
        assert outcome.plan is None
    else:
        verdict = inspect_plan(problem, outcome.plan)
        assert not verdict.violations
        assert verdict.cost == pytest.approx(optimum.cost)
