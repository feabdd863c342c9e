import stackroute
from stackroute import Progress, Result
from stackroute.control import StopToken
from stackroute.solving.history import History


def test_the_history_of_a_solve_leads_to_its_result():
    seen = []
    result = stackroute.solve(stackroute.read("R00", requests=5), progress=seen.append)
    costs = [milestone.cost for milestone in result.history if milestone.cost is not None]
    assert costs == sorted(costs, reverse=True)
    assert {progress.cost for progress in seen} - {None} <= set(costs)
    assert result.history[-1] == stackroute.Milestone(result.seconds, result.cost, 1, result.bound)


def test_a_long_history_is_thinned_and_keeps_its_ends():
    history = History(StopToken(), None, vehicles_first=False)
    history(Progress("any", bound=1))
    for cost in range(5000, 1, -1):
        history(Progress("any", cost, 1))
    milestones = history.added_to(Result("unknown")).history
    assert 100 < len(milestones) <= 300
    assert [(m.cost, m.bound) for m in (milestones[0], milestones[-1])] == [(None, 1), (2, 1)]


def test_a_solvers_odd_figures_do_not_cost_the_plan():
    history = History(StopToken(), None, vehicles_first=False)
    for cost in (float("inf"), float("nan"), -1e-15):
        history(Progress("any", cost, 1))
    assert [milestone.cost for milestone in history.added_to(Result("unknown")).history] == [0]
