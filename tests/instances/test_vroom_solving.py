import json

import pytest

from benchmarks.vroom_inputs.inputs import random_input
from benchmarks.vroom_inputs.replay import IllegalSolutionError, replay
from stackroute import InputWarning, read, solve
from stackroute.instances import vroom_json
from tests.support.vroom_files import job, read_vroom, van


@pytest.mark.parametrize("seed", range(40))
def test_the_plan_for_a_random_input_survives_a_replay_of_that_input(tmp_path, seed):
    document = random_input(seed, 4, 12)
    document["vehicles"][0].pop("steps", None)
    (tmp_path / "input.json").write_text(json.dumps(document))
    problem = read(tmp_path / "input.json", strict=True)
    result = solve(problem, method="heuristic", iterations=30)
    output = json.loads(vroom_json(problem, result))
    rank = replay(document, output)
    assert float(rank.cost) == pytest.approx(result.cost - result.cost_parts.get("penalties", 0), abs=0.01)
    assert output["summary"]["priority"] == -rank.minus_priority
    # VROOM cuts off the fraction of each time that it reports.
    assert output["summary"]["cost"] == pytest.approx(rank.cost, abs=2 * len(problem.requests) + 2)


@pytest.mark.parametrize(
    ("vehicle", "task", "rule"),
    [
        ({"capacity": [1]}, {"amount": [2]}, "load"),
        ({}, {"time_windows": [[0, 4]]}, "time windows"),
        ({"time_window": [0, 9]}, {}, "vehicle's time window"),
        ({"breaks": [{"id": 1}]}, {}, "all breaks"),
        ({}, {"skills": [1]}, "skills"),
    ],
)
def test_the_replay_sees_a_broken_rule(vehicle, task, rule):
    document = {"vehicles": [van(**vehicle)], "jobs": [job(1, 1, **task)], "matrix": [[0, 5], [5, 0]]}
    steps = [{"type": "start"}, {"type": "job", "id": 1}, {"type": "end"}]
    with pytest.raises(IllegalSolutionError, match=rule):
        replay(document, {"routes": [{"vehicle": 1, "steps": steps}], "unassigned": []})


def steps(*jobs):
    return [{"type": "job", "id": number} for number in jobs]


@pytest.mark.parametrize("order", [(1, 2, 3), (3, 2, 1), (2, 3, 1)])
def test_the_search_starts_from_the_steps_and_so_keeps_an_optimal_order(tmp_path, order):
    problem = read_vroom(tmp_path, [van(steps=steps(*order))], [job(place, place) for place in (1, 2, 3)])
    (route,) = solve(problem, method="heuristic", iterations=5).routes
    assert tuple(int(stop.request) for stop in route.stops if stop.action == "delivery") == order


def test_illegal_steps_get_a_warning_and_the_rest_is_solved(tmp_path):
    fleet = [van(max_tasks=1, steps=steps(1, 2)), van(id=2, max_tasks=1, steps=steps(3))]
    problem = read_vroom(tmp_path, fleet, [job(place, place) for place in (1, 2, 3)])
    with pytest.warns(InputWarning, match="illegal routes of the problem's starting plan are passed over"):
        result = solve(problem)
    assert (result.status, result.unserved, len(result.warnings)) == ("optimal", ("3",), 1)
    assert result.cost - result.cost_parts["penalties"] == 600
