import math

import pytest

from stackroute import Clock, InputError, Location, Problem, Vehicle, read, write_problem

PLAIN = Problem([Location("a", 0, 0), Location("b", 30, 40)], [], [Vehicle("van", "a")])


@pytest.mark.parametrize(
    ("clock", "minutes", "text"),
    [
        (None, 0.1 + 0.2, "0.3"),
        (Clock(), 509.6, "08:30"),
        (Clock(), 1530, "01:30 +1d"),
        (Clock(), math.inf, ""),
        (Clock(), 1e300, "1e+300 min"),
        (Clock("%I:%M:%S %p"), 720.5, "12:00:30 PM"),
        (Clock("%d.%m.%Y %H:%M", "2028-02-28"), 1530, "29.02.2028 01:30"),
        (Clock("%Y-%m-%dT%H:%M%z", "2027-03-01T00:00+01:00"), 60, "2027-03-01T01:00+01:00"),
    ],
)
def test_times_read_as_the_clock_says(clock, minutes, text):
    assert PLAIN.replace(clock=clock).time_text(minutes) == text


@pytest.mark.parametrize(
    "fields", [{"pattern": "%d"}, {"pattern": "%Q"}, {"pattern": "%"}, {"origin": "May"}]
)
def test_a_bad_clock_is_refused(fields):
    with pytest.raises(InputError, match=next(iter(fields))):
        Clock(**fields)


def test_speed_is_per_hour_with_a_clock_and_both_survive_a_file(tmp_path):
    assert PLAIN.replace(speed=25).duration(0, 1) == 2
    for clock in (Clock(), Clock("%d/%m %H:%M", "2027-03-01")):
        problem = PLAIN.replace(speed=25, clock=clock)
        assert problem.duration(0, 1) == 120
        write_problem(problem, tmp_path / "day.json")
        assert read(tmp_path / "day.json") == problem


@pytest.mark.filterwarnings("error", "ignore::ResourceWarning")
def test_tiny_times_are_shown_and_huge_ones_stay_finite():
    problem = Problem([Location("a")], [], [Vehicle("v", "a")], distances=[[1e300]], speed=1e-9)
    assert problem.time_text(1.25e-6) == "1.25e-06"
    assert 1e308 < problem.duration(0, 0) < float("inf")
