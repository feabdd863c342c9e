import json
import pickle

import pytest

from stackroute import InputError, InputWarning, Location, Plan, Route, Stop, Visit, check, inspect_plan, read
from stackroute.instances import problem_json, write_problem
from tests.support.exhaustive import exhaustive_optimum
from tests.support.samples import SAMPLES, edited_sample
from tests.support.vroom_files import LINE, job, read_vroom, shipment, van


def test_shipments_vehicles_and_the_matrix_are_read():
    problem = read(SAMPLES / "vroom.json")
    skilled, plain = problem.requests
    assert (skilled.id, skilled.size, skilled.weight) == ("10", 1, 200)
    assert skilled.pickup == Visit("1", None, 60)
    assert skilled.delivery == Visit("2", (600, 1800), notes={"id": "11"})
    assert plain.pickup.notes == {"description": "Zürich"}
    assert problem.locations[1] == Location("1", lat=47.25, lon=8.5)
    assert (problem.distance(1, 0), problem.duration(0, 1)) == (320, 300)
    assert ["cost of travel" in remark for remark in problem.remarks] == [True]
    big, small = problem.vehicles
    assert (big.end, big.capacity, big.max_weight, big.window) == ("0", 4, 900, (0, 9000))
    assert (small.id, small.count, small.end, small.fixed_cost) == ("2, 3", 2, None, 50)
    assert (skilled.goods, big.compartments, small.hold[0].accepts) == ("skills 7", (), (plain.goods,))


def test_beside_a_job_skills_are_allowed_vehicles(tmp_path):
    problem = read_vroom(tmp_path, [van(skills=[7]), van(id=2)], [job(1, 1, skills=[7]), job(2, 1)])
    assert [request.vehicles for request in problem.requests] == [("1",), None]
    assert ["only durations" in remark for remark in problem.remarks] == [True]


def test_a_job_delivers_collects_does_both_or_neither(tmp_path):
    amounts = [{"delivery": [2]}, {"pickup": [3]}, {"delivery": [1], "pickup": [4]}, {}, {"amount": [5]}]
    jobs = [job(number, 1, **given) for number, given in enumerate(amounts)]
    problem = read_vroom(tmp_path, [van(capacity=[9])], jobs, [shipment(0, 1, 2, amount=[1])])
    assert [(r.id, bool(r.pickup), bool(r.delivery), r.size, r.returns) for r in problem.requests] == [
        ("0", True, True, 1, None),
        ("job 0", False, True, 2, None),
        ("1", True, False, 3, None),
        ("2", False, True, 1, {"amount 1": 4}),
        ("3", False, True, 0, None),
        ("4", False, True, 5, None),
    ]
    assert problem.vehicles[0].limits == {"amount 1": 9}
    assert problem.requests[2].amounts == {"amount 1": 3}


def cost_of_one_job(folder, vehicle, task=(), **matrices):
    problem = read_vroom(folder, [van(**vehicle)], [job(7, 2, **dict(task))], **matrices)
    verdict = inspect_plan(
        problem, Plan([Route("1", [Stop("7", "delivery" if problem.requests[0].delivery else "pickup")])])
    )
    return None if verdict.violations else verdict.cost


METRES = [[10 * entry for entry in row] for row in LINE]
COSTS = [[7 * (row != column) for column in range(4)] for row in range(4)]
TIMES = {"setup": 10, "service": 20, "setup_per_type": {"old": 30}, "service_per_type": {"new": 5}}
REST = {"id": 1, "service": 100, "time_windows": [[50, 60]]}
EMPTY_REST = {"id": 1, "service": 100, "max_load": [0]}


@pytest.mark.parametrize(
    ("vehicle", "task", "matrices", "cost"),
    [
        ({"costs": {"fixed": 9, "per_hour": 1800}}, {}, {}, 209),
        ({"costs": {"per_km": 5}}, {}, {"distances": METRES}, 420),
        ({"costs": {"per_km": 5}, "speed_factor": 2}, {}, {"distances": METRES, "costs": COSTS}, 14),
        ({"costs": {"per_task_hour": 3600}}, TIMES, {}, 430),
        ({"costs": {"per_task_hour": 3600}, "type": "old"}, TIMES, {}, 450),
        ({"costs": {"per_task_hour": 3600}, "type": "new"}, TIMES, {}, 415),
        ({"costs": {"per_task_hour": 1800}, "breaks": [REST]}, {}, {}, 450),
        # Travel times are multiplied by 0.63, and so are the costs once there is a window.
        ({"speed_factor": 1.6}, {}, {}, 250),
        ({"speed_factor": 1.6, "time_window": [0, 252]}, {}, {}, 252),
        ({"speed_factor": 1.6, "time_window": [0, 251]}, {}, {}, None),
        ({"speed_factor": 1.6, "max_travel_time": 251}, {}, {}, None),
        ({"max_tasks": 0}, {}, {}, None),
        ({"max_distance": 4000}, {}, {"distances": METRES}, 400),
        ({"max_distance": 3999}, {}, {"distances": METRES}, None),
        ({"max_distance": 4000}, {}, {"distances": METRES, "costs": COSTS}, 14),
        ({"max_distance": 3999}, {}, {"distances": METRES, "costs": COSTS}, None),
        ({"max_distance": 3999}, {}, {"distances": METRES, "costs": LINE}, None),
        ({"start_index": None}, {}, {}, 200),
        ({"end_index": None}, {}, {}, 200),
        ({"capacity": [1, 1, 1]}, {"delivery": [1, 1, 2]}, {}, None),
        ({"capacity": [1]}, {"delivery": [1], "pickup": [2]}, {}, None),
        ({"skills": [1]}, {"skills": [1, 2]}, {}, None),
        ({}, {"time_windows": [[300, 400], [0, 199]]}, {}, 400),
        # The load also bounds a break before the departure and after the end.
        (
            {"capacity": [1], "breaks": [EMPTY_REST | {"time_windows": [[0, 199]]}]},
            {"delivery": [1]},
            {},
            None,
        ),
        (
            {"capacity": [1], "breaks": [EMPTY_REST | {"time_windows": [[0, 200]]}]},
            {"delivery": [1]},
            {},
            400,
        ),
        ({"capacity": [1], "breaks": [EMPTY_REST]}, {"pickup": [1], "time_windows": [[0, 299]]}, {}, None),
        ({"capacity": [1], "breaks": [EMPTY_REST]}, {"pickup": [1], "time_windows": [[0, 300]]}, {}, 400),
        # A break after the route's end must still end within the shift.
        ({"time_window": [0, 500], "breaks": [REST | {"time_windows": [[400, 900]]}]}, {}, {}, 400),
        ({"time_window": [0, 499], "breaks": [REST | {"time_windows": [[399, 900]]}]}, {}, {}, None),
    ],
)
def test_a_route_has_the_cost_and_the_limits_that_vroom_gives_it(tmp_path, vehicle, task, matrices, cost):
    assert cost_of_one_job(tmp_path, vehicle, task, **matrices) == pytest.approx(cost)


def test_vehicles_travel_by_their_profiles(tmp_path):
    bike = {"durations": [[3 * entry for entry in row] for row in LINE]}
    fleet = [van(), van(id=2, profile="bike")]
    problem = read_vroom(tmp_path, fleet, [job(1, 3)], matrices={"car": {"durations": LINE}, "bike": bike})
    assert [problem.travel(vehicle).duration(0, 1) for vehicle in problem.vehicles] == [300, 900]


def test_the_deprecated_matrix_holds_the_durations(tmp_path):
    assert read_vroom(tmp_path, [van()], [job(1, 3)], matrices=None, matrix=LINE).duration(0, 1) == 300


def test_breaks_are_taken_in_the_order_of_their_windows(tmp_path):
    late = {"id": 2, "service": 7, "time_windows": [[500, 600]]}
    (vehicle,) = read_vroom(tmp_path, [van(breaks=[late, REST])], [job(1, 1)]).vehicles
    assert [rest.duration for rest in vehicle.breaks] == [100, 7]


def test_vehicles_differ_by_their_type_only_if_a_task_names_it(tmp_path):
    fleet = [van(id=1, type="a"), van(id=2, type="b", description="red"), van(id=3, type="c")]
    problem = read_vroom(tmp_path, fleet, [job(1, 1, service_per_type={"c": 5})])
    assert [vehicle.id for vehicle in problem.vehicles] == ["1, 2", "3"]


def test_a_limit_on_metres_beside_a_matrix_of_costs_is_a_route_rule(tmp_path):
    problem = read_vroom(
        tmp_path, [van(max_distance=9)], [job(1, 1), job(2, 2)], distances=METRES, costs=COSTS
    )
    plan = Plan([Route("1", [Stop("1", "delivery")])])
    assert check(pickle.loads(pickle.dumps(problem)), plan)
    with pytest.raises(InputError, match="route_rules"):
        problem_json(problem)


ON_THE_EQUATOR = {
    "vehicles": [{"id": 1, "end": [0, 0]}],
    "jobs": [{"id": 1, "location": [1, 0]}, {"id": 2, "location": [1, 0]}],
}


def test_without_a_matrix_vehicles_follow_great_circles(tmp_path):
    (tmp_path / "day.json").write_text(json.dumps(ON_THE_EQUATOR))
    with pytest.warns(InputWarning, match="great circles at 50 km/h"):
        problem = read(tmp_path / "day.json")
    assert len(problem.locations) == 3
    assert (problem.distance(0, 1), problem.duration(0, 1)) == (111195, pytest.approx(111.195 / 50 * 3600))
    faster = read(tmp_path / "day.json", speed=100, strict=True)
    assert faster.duration(0, 1) == pytest.approx(111.195 / 100 * 3600)
    shaped = read(tmp_path / "day.json", speed="10 mph", max_duration="9h", max_distance="2km", strict=True)
    (vehicle,) = shaped.vehicles
    assert (shaped.speed, vehicle.max_duration, vehicle.max_distance) == (pytest.approx(4.4704), 32400, 2000)


@pytest.mark.parametrize(
    ("jobs", "shipments", "unserved", "cost"),
    [
        # The dearer of two tasks has the higher priority.
        ([job(1, 1, priority=1), job(2, 3, priority=2), job(3, 1, priority=2)], [], {"1"}, 600),
        # A shipment's priority counts for both of its tasks.
        ([job(1, 1, priority=3), job(2, 1)], [shipment(5, 2, 3, priority=2)], {"1", "2"}, 600),
        # Then two tasks beat one, and only then the cost decides.
        ([job(1, 1, priority=2)], [shipment(5, 2, 3, priority=1)], {"1"}, 600),
        ([job(1, 1), job(2, 3), job(3, 2)], [], {"2"}, 400),
    ],
)
def test_plans_rank_by_priority_then_tasks_then_cost(tmp_path, jobs, shipments, unserved, cost):
    problem = read_vroom(tmp_path, [van(max_tasks=2, costs={"fixed": 5000})], jobs, shipments)
    penalties = sum(request.penalty for request in problem.requests if request.id in unserved)
    assert exhaustive_optimum(problem)[-1] == 5000 + cost + penalties


def test_one_step_of_priority_outweighs_all_other_tasks(tmp_path):
    jobs = [job(0, 3, priority=1, delivery=[4]), *(job(number, 1, delivery=[1]) for number in range(1, 5))]
    first, *others = read_vroom(tmp_path, [van(capacity=[4])], jobs).requests
    assert first.penalty >= sum(request.penalty for request in others) + 600


def test_there_are_no_penalties_where_they_cannot_matter_or_are_not_wanted(tmp_path):
    def penalties(room, **shape):
        jobs = [job(1, 1, delivery=[2]), job(2, 2, pickup=[2])]
        problem = read_vroom(tmp_path, [van(capacity=[room])], jobs, shape=shape)
        return {request.penalty for request in problem.requests}

    assert penalties(4) == penalties(1, objective="vehicles-then-cost") == {None}
    assert penalties(1) == penalties(4, capacity=1) == {100 + 200 + 200 + 1}
    assert penalties(1, fixed_cost=1000) == {1501}


def test_steps_are_a_starting_plan_which_a_problem_file_keeps(tmp_path):
    steps = [{"type": "start"}, {"type": "pickup", "id": 5}, {"type": "job", "id": 1, "arrival": 9}]
    steps += [{"type": "break", "id": 1}, {"type": "delivery", "id": 105, "service_at": 3}]
    fleet = [van(id=8, breaks=[REST]), van(id=9, breaks=[REST], steps=steps)]
    problem = read_vroom(tmp_path, fleet, [job(1, 1), job(2, 2)], [shipment(5, 2, 3)], shape={"strict": True})
    stops = [Stop("5", "pickup"), Stop("1", "delivery"), Stop("5", "delivery")]
    assert problem.starting_plan == Plan([Route("8, 9", stops)], ["2"])
    write_problem(problem, tmp_path / "converted.json")
    assert read(tmp_path / "converted.json") == problem


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"service"', '"servise"', "line 9: the key 'servise' is passed over.*did you mean 'service'"),
        (
            '"shipments"',
            '"jobs": [{"id": 5, "location_index": 1, "amount": [1, 1], "pickup": [0, 0]}], "shipments"',
            "line 7: job 5: amount is passed over",
        ),
    ],
)
def test_what_vroom_passes_over_gets_a_warning(tmp_path, old, new, message):
    with pytest.warns(InputWarning, match=message):
        read(edited_sample(tmp_path, "vroom.json", old, new))


def with_breaks(*breaks):
    return f'"id": 1, "breaks": {json.dumps(breaks)},'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"id": 1,', '"id": 1, "profile": "bike",', "line 3: .*matrices.bike.durations is missing"),
        ('"car"', '"bike"', "matrices.car.durations is missing"),
        ('21, "location_index": 1', '21, "location_index": 3', "line 13: .*location_index .*3 rows"),
        ('21, "location_index": 1', '21, "location": [8, 47]', "line 13: .*location_index .*3 rows"),
        ("[2, 300]", "[2]", "line 11: .*same number of entries"),
        ('"id": 2, "start_index": 0,', '"id": 2,', "line 4: .*needs a start_index or an end_index"),
        ('"id": 21', '"id": 11', "line 13: .*delivery id 11 is used twice"),
        ('"id": 20', '"id": 10', "line 12: .*pickup id 10 is used twice"),
        ('"id": 21', '"id": 21.0', "id must be a valid integer"),
        ('"priority": 0', '"priority": 0.0', "priority must be a valid integer"),
        ('"priority": 0', '"priority": 101', "priority must be less than or equal to 100"),
        ('"service": 60', '"service": 0.5', "service must be a valid integer"),
        ("[2, 300]", "[2, 0.5]", r"amount\[1\] must be a valid integer"),
        ("[2, 300]", "[]", "same number of entries"),
        ("[[600, 1800]]", "[]", "time_windows must have at least 1 item"),
        ("[[600, 1800]]", "[[600, null]]", "must be a valid integer"),
        ("[[600, 1800]]", "[[600, 1800], [0, 600]]", "line 10: .*must not overlap or touch"),
        ("[[600, 1800]]", "[[600, 4294967296]]", "less than or equal to 4294967295"),
        ("[0, 9000]", "null", "'time_window' must not be null"),
        ('"Zürich"', "8001", "description must be a valid string"),
        ("320", "320.5", r"line 15: .*durations\[1\]\[0\] must be a whole number"),
        ("320", "4000000000", "too high for VROOM"),
        ('"car": {', '"bike": {"durations": [[0]], "distances": [[0]]}, "car": {', "needs matrices.car.dist"),
        ('"id": 1,', '"id": 1, "costs": {"per_km": 1},', "line 3: .*per_km needs matrices.car.distances"),
        ('"id": 1,', '"id": 1, "max_distance": 5,', "max_distance needs matrices.car.distances"),
        ('"id": 1,', '"id": 1, "speed_factor": 5.5,', "speed_factor must be less than or equal to 5"),
        ('"id": 1,', with_breaks(REST, REST), "break id 1 is used twice"),
        ('"id": 1,', with_breaks(REST, REST | {"id": 2}), "line 3: .*break 2 fits neither"),
        ('"id": 1,', with_breaks(REST | {"time_windows": [[8950, 9500]]}), "break 1 fits neither"),
        ('"id": 1,', with_breaks(REST | {"max_load": [1]}), "this max_load has 1"),
        ('"id": 1,', '"id": 1, "steps": [{"type": "job", "id": 10}],', "line 3: .*unknown job 10"),
        ('"id": 1,', '"id": 1, "steps": [{"type": "pickup"}],', r"steps\[0\].id is missing"),
        ('"id": 1,', f'"id": 1, "steps": {json.dumps([{"type": "pickup", "id": 10}] * 2)},', "in two steps"),
    ],
)
def test_what_vroom_refuses_is_refused(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(edited_sample(tmp_path, "vroom.json", old, new))


def test_a_rate_per_hour_contradicts_a_matrix_of_costs(tmp_path):
    with pytest.raises(InputError, match="per_hour cannot be given together with a matrix of costs"):
        read_vroom(tmp_path, [van(costs={"per_hour": 7200})], [job(1, 1)], costs=COSTS)


def test_a_file_without_tasks_is_refused(tmp_path):
    with pytest.raises(InputError, match="jobs and shipments must not both be empty"):
        read_vroom(tmp_path, [van()], [])
