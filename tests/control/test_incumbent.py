import math

from stackroute.control import Progress
from stackroute.control.incumbent import Incumbent, Rank


def incumbent_of(start, **options):
    reports = []
    return Incumbent(start, lambda solution: Rank(*solution), "test", reports.append, **options), reports


def test_fewer_unassigned_requests_come_first_and_only_complete_solutions_are_reported():
    incumbent, reports = incumbent_of((3, 0, 0.0))
    assert incumbent.offer((1, 1, 50.0))
    assert (incumbent.cost, reports) == (math.inf, [])
    assert incumbent.offer((0, 2, 90.0))
    assert not incumbent.offer((1, 1, 10.0))
    assert (incumbent.best, reports) == ((0, 2, 90.0), [Progress("test", 90.0, 2)])


def test_vehicles_count_only_where_they_come_first():
    for vehicles_first in (False, True):
        assert (
            incumbent_of((0, 2, 10.0), vehicles_first=vehicles_first)[0].offer((0, 1, 11.0)) == vehicles_first
        )
        assert (
            incumbent_of((0, 2, 10.0), vehicles_first=vehicles_first)[0].offer((0, 3, 9.0)) != vehicles_first
        )


def test_a_gain_below_the_least_is_none():
    incumbent, _ = incumbent_of((0, 1, 100.0), least_gain=0.01)
    assert not incumbent.offer((0, 1, 99.5))
    assert incumbent.offer((0, 1, 98.0))


def test_the_bound_only_rises_and_stops_at_the_cost():
    incumbent, reports = incumbent_of((0, 1, 10.0), constant_cost=100.0)
    incumbent.raise_bound(7.0)
    incumbent.raise_bound(5.0)
    assert (incumbent.proved, reports[-1]) == (False, Progress("test", 110.0, 1, 107.0))
    incumbent.raise_bound(math.inf)
    assert (incumbent.proved, incumbent.bound) == (True, 10.0)


def test_an_announced_solution_is_reported_once_and_not_kept():
    incumbent, reports = incumbent_of((0, 1, 10.0))
    incumbent.announce(Rank(0, 1, 8.0))
    assert incumbent.cost == 10.0
    assert incumbent.offer((0, 1, 9.0))
    assert incumbent.offer((0, 1, 8.0))
    assert reports == [Progress("test", 8.0, 1)]
