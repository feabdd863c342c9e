"""Each point of a replan, on a road along which the place `x` lies at x."""

import pytest

from stackroute import (
    InputError,
    Plan,
    Problem,
    Request,
    Route,
    Stop,
    Visit,
    add_orders,
    check,
    replan,
    solve,
)

PLACES = [{"id": x, "x": x, "y": 0} for x in range(0, 101, 10)]


def road(requests, *others, problem=(), **van):
    fields = {"id": "van", "start": "0", "count": 1, "window": (0, 1000)} | van
    return Problem(PLACES, requests, [fields, *others], **dict(problem))


def route(text, vehicle="van", **times):
    """`a+ a-` picks up and delivers `a`."""
    stops = [Stop(word[:-1], "pickup" if word[-1] == "+" else "delivery") for word in text.split()]
    return Route(vehicle, stops, **{"departure": 0} | times)


def replanned(problem, *routes, at, add=(), **settings):
    result = replan(problem, Plan(routes), at=at, add=list(add), iterations=30, **settings)
    if result.plan:
        assert check(add_orders(problem, list(add)), result.plan, settings.get("allow_unserved", False)) == []
    return result


def orders(result):
    signs = {"pickup": "+", "delivery": "-"}
    return [" ".join(stop.request + signs[stop.action] for stop in each.stops) for each in result.routes]


A = Request("a", Visit("20", service=10), "60")
NEW = Request("n", "10", "0", vehicles=["van"])


@pytest.mark.parametrize(
    ("at", "cost"),
    [(0, 120), (5, 140), (25, 140), (30, 140), (31, 140), (70, 140)],
    ids=["not left", "driving", "serving", "served", "driving on", "at its last stop"],
)
def test_a_vehicle_finishes_its_current_stop(at, cost):
    early = Request("n", "10", "20", vehicles=["van"])
    result = replanned(road([A]), route("a+ a-"), at=at, add=[early])
    assert (result.status, result.cost, result.bound) == ("optimal", cost, cost)
    assert orders(result)[0].startswith("n+" if at == 0 else "a+ a-" if at > 30 else "a+")
    assert f"Replanned at {at}, with {0 if at == 0 else 2 if at > 30 else 1} stop" in result.remarks[-1]


def test_a_vehicle_that_has_left_its_last_stop_does_not_go_out_again():
    assert replanned(road([A]), route("a+ a-"), at=71, add=[NEW]).status == "infeasible"
    result = replanned(road([A], count=2, fixed_cost=7), route("a+ a-"), at=71, add=[NEW])
    assert (orders(result), result.cost, result.routes[1].departure) == (["a+ a-", "n+ n-"], 154, 71)


def test_a_fixed_cost_that_is_paid_is_no_reason_to_spare_a_vehicle():
    problem = road([A], count=None, fixed_cost=500)
    result = replanned(problem, route("a+ a-"), at=65, add=[NEW])
    assert (result.vehicles, result.cost_parts) == (1, {"fixed": 500, "distance": 120})


def test_an_empty_vehicle_still_drives_home():
    problem = road([A, Request("b", "90", "100")], {"id": "local", "start": "100"})
    result = replanned(problem, route("a+ a- b+ b-"), at=65)
    assert (orders(result), result.cost) == (["a+ a-", "b+ b-"], 140)


def test_times_by_vehicle_follow_each_vehicle_of_a_type():
    new = Request("n", Visit("60", service_by_vehicle={"van": 33}), "0", vehicles=["van"])
    assert replanned(road([A], count=2), route("a+ a-"), at=65, add=[new]).routes[0].end == 163


def test_setup_is_not_due_again_at_the_current_place():
    new = Request("n", Visit("60", setup=50, window=(0, 70)), Visit("50", window=(0, 80)))
    assert replanned(road([A]), route("a+ a-"), at=65, add=[new]).status == "optimal"


@pytest.mark.parametrize(
    ("limit", "needed"),
    [("max_duration", 150), ("max_distance", 140), ("max_driving", 140), ("max_stops", 4)],
)
def test_only_what_is_left_of_a_limit_can_be_used(limit, needed):
    for most, status in ((needed, "optimal"), (needed - 1, "infeasible")):
        result = replanned(road([A], **{limit: most}), route("a+ a-"), at=25, add=[Request("n", "70", "0")])
        assert result.status == status


@pytest.mark.parametrize(("ride", "status"), [(60, "optimal"), (59, "infeasible")])
def test_a_ride_has_run_since_the_pickup(ride, status):
    new = Request("n", Visit("10", window=(0, 45)), "0")
    assert replanned(road([A.replace(max_ride_time=ride)]), route("a+ a-"), at=25, add=[new]).status == status


def test_a_loaded_request_is_delivered_whatever_its_penalty():
    problem = road([A.replace(penalty=1), Request("b", "90", "100", penalty=2)])
    result = replanned(problem, route("a+ a- b+ b-"), at=25)
    assert (orders(result), result.unserved, result.cost) == (["a+ a-"], ("b",), 122)


def test_returns_stay_on_board():
    problem = road([A.replace(returns={"crates": 2})], limits={"crates": 3})
    for crates, status in ((1, "optimal"), (2, "infeasible")):
        new = NEW.replace(amounts={"crates": crates})
        assert replanned(problem, route("a+ a-"), at=65, add=[new]).status == status


def test_with_pickups_first_a_delivery_ends_the_loading():
    problem = road([A], problem={"pickups_first": True})
    assert [replanned(problem, route("a+ a-"), at=at, add=[NEW]).status for at in (25, 65)] == [
        *("optimal", "infeasible")
    ]


def test_a_request_without_a_pickup_needs_a_vehicle_that_has_not_left():
    result = replanned(road([A], count=2), route("a+ a-"), at=5, add=[Request("n", None, "60")])
    assert orders(result) == ["a+ a-", "n+ n-"]


def test_a_driver_on_a_break_at_a_stop_goes_on_from_there_when_it_ends():
    problem = road([A], breaks=[{"window": (30, 90), "duration": 45}])
    new = Request("n", Visit("10", window=(0, 100)), "0")
    (found,) = replanned(problem, route("a+ a-", breaks=[30]), at=50, add=[new]).routes
    assert (found.breaks, found.stops[1].request, found.stops[1].start) == ((30,), "n", 85)


@pytest.mark.parametrize(("end", "cost"), [("0", 40 + 95), (None, 20 + 30)])
def test_a_break_under_way_costs_if_the_route_goes_on(end, cost):
    requests = [Request("a", Visit("20", service=10), None), Request("b", "90", "100", penalty=0)]
    problem = road(requests, breaks=[{"window": (30, 90), "duration": 45}], cost_per_duration=1, end=end)
    result = replanned(problem, route("a+ b+ b-", breaks=[30]), at=50)
    assert (result.status, result.cost) == ("optimal", cost)


def test_a_stop_at_the_place_of_a_break_is_not_put_before_it():
    problem = road([A], breaks=[{"window": (30, 90), "duration": 45}])
    new = Request("n", Visit("20", window=(0, 75)), Visit("20", window=(0, 75)))
    (found,) = replanned(problem, route("a+ a-", breaks=[30]), at=50, add=[new]).routes
    assert [stop.start for stop in found.stops] == [20, 75, 75, 115]


def test_a_break_that_is_still_due_is_not_put_into_the_past():
    problem = road([A.replace(pickup=Visit("20", (100, 100)))], breaks=[{"window": (0, 150), "duration": 45}])
    new = Request("n", Visit("60", window=(0, 140)), "0")
    (found,) = replanned(problem, route("a+ a-", breaks=[110]), at=100, add=[new]).routes
    assert 100 <= found.breaks[0] <= 150


def test_a_break_may_be_longer_than_what_is_left_of_the_shift():
    problem = road([A], window=(0, 140), count=2, breaks=[{"window": (140, 140), "duration": 120}])
    assert replanned(problem, route("a+ a-"), at=65, add=[NEW]).cost == 120


def test_waiting_at_the_current_stop_costs_as_the_rest_of_the_route_does():
    problem = road([A], {"id": "other", "start": "0", "fixed_cost": 100}, cost_per_duration=1)
    late = Request("n", Visit("60", window=(400, 500)), "0")
    result = replanned(problem, route("a+ a-"), at=65, add=[late])
    assert ([each.vehicle for each in result.routes], result.bound) == (["van", "other"], 470)


@pytest.mark.parametrize(
    ("access", "old", "new"),
    [("free", "a+ b+ a- b-", "b- a-"), ("fifo", "a+ b+ a- b-", "a- b-"), ("lifo", "b+ a+ a- b-", "a- b-")],
)
def test_the_order_in_the_hold_is_kept(access, old, new):
    requests = [Request("a", Visit("20", service=5), "60"), Request("b", Visit("20", service=5), "40")]
    problem = road(requests, compartments=[{"id": "deck", "access": access}], end=None)
    assert orders(replanned(problem, route(old), at=27)) == [old[:6] + new]


def test_items_that_went_back_together_come_out_in_either_order():
    requests = [Request("a", "10", "40"), Request("b", "20", "50"), Request("c", "30", "60")]
    problem = road(requests, compartments=[{"id": "deck", "access": "rehandle"}], rehandle_cost=100, end=None)
    result = replanned(problem, route("a+ b+ c+ a- c- b-"), at=35)
    assert (orders(result), result.cost, result.status) == (["a+ b+ c+ a- b- c-"], 260, "optimal")


def test_walls_stay_where_they_were_set():
    hold = [{"id": "cold", "accepts": ["ice"]}, {"id": "dry", "accepts": ["hay"]}]
    # The wall was set for the ice, although that has not been loaded and could now be left out.
    requests = [A.replace(goods="hay"), Request("b", "30", "40", size=6, goods="ice", penalty=1)]
    problem = road(requests, compartments=hold, capacity=10)
    for size, status in ((4, "optimal"), (5, "infeasible")):
        new = NEW.replace(size=size, goods="hay")
        assert replanned(problem, route("a+ b+ b- a-"), at=25, add=[new]).status == status


def test_route_rules_see_the_whole_route_and_the_type_of_vehicle():
    def short_routes(found):
        return 5.0 if found.vehicle == "van" and len(found.stops) <= 2 else None

    result = replanned(road([A], count=2), route("a+ a-"), at=65, add=[NEW], route_rules=[short_routes])
    assert (orders(result), result.cost, result.status) == (["a+ a-", "n+ n-"], 150, "optimal")


def test_orders_that_cannot_be_served_may_be_left_out():
    missed = Request("late", Visit("10", window=(0, 20)), "0")
    result = replanned(road([A]), route("a+ a-"), at=25, add=[missed, NEW], allow_unserved=True)
    assert (result.unserved, result.cost) == (("late",), 120)


def test_new_orders_are_fitted_into_the_old_plan_before_the_search(monkeypatch):
    starts = []

    def recording(problem, **settings):
        starts.append({stop.request for each in settings["start"].routes for stop in each.stops})
        return solve(problem, **settings)

    monkeypatch.setattr("stackroute.replanning.whole_day.solve", recording)
    replanned(road([A]), route("a+ a-"), at=25, add=[NEW])
    assert starts == [{"a"}, {"a", "n"}]


def test_progress_and_history_are_in_the_figures_of_the_whole_day():
    seen = []
    problem = road([A, NEW], count=3, problem={"objective": "vehicles-then-cost"})
    result = replanned(problem, route("n+ n-"), route("a+ a-"), at=25, progress=seen.append)
    assert (result.vehicles, result.vehicles_bound, result.cost) == (2, 2, 140)
    assert {(state.cost, state.vehicles) for state in (*seen, *result.history) if state.cost} == {(140, 2)}


def test_an_old_plan_that_is_not_legal_is_refused():
    with pytest.raises(InputError, match=r"the old plan does not check.*before its pickup"):
        replanned(road([A]), route("a- a+"), at=5)
