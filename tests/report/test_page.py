import math
import pickle
import random
import re

import numpy as np
import pytest

from stackroute import InputError, Location, Plan, Result
from stackroute.problem import Milestone
from stackroute.problem.clock import Clock
from stackroute.report import html_report
from stackroute.report.convergence import convergence
from stackroute.report.notebook import with_view
from stackroute.report.positions import positions
from stackroute.report.words import window_text
from tests.report.cases import line_case, shuttle_case


def words_of(page):
    return " ".join(re.sub(r"<(script|style).*?</\1>|<[^>]*>", "", page, flags=re.DOTALL).split())


def test_the_page_tells_all_without_a_script():
    text = words_of(html_report(*line_case(clock=Clock())))
    assert "Start from at depot, time 00:19. End at at depot, time 00:59." in text
    assert "room for at least 2.3 in C, 1 in spare" in text
    assert "Put back C, then B (rehandling takes 22 min)" in text
    assert "window 00:30 – 00:40" in text
    assert "1 request unserved" in text
    assert "Bound and gap over time" in text


def test_the_page_refers_to_nothing_outside_itself():
    page = html_report(*line_case())
    assert "://" not in page
    assert all(
        target.startswith(("#", "data:")) for target in re.findall(r'(?:src="|href="|url\()(.*)', page)
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [({"cost": 11.0}, "cost is stated as 11"), ({"unserved": ()}, "request 'E' is not served")],
)
def test_a_plan_that_does_not_check_is_refused(change, words):
    problem, result = line_case()
    with pytest.raises(InputError, match=words):
        html_report(problem, result.replace(**change))


def test_swapped_arguments_are_named():
    with pytest.raises(InputError, match="got Result and Problem"):
        html_report(*reversed(line_case()))


@pytest.mark.parametrize("count", [3, 30, 200])
def test_positions_from_a_matrix_keep_the_shape(count):
    points = np.random.default_rng(count).uniform(0, 100, (count, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    given = distances.copy()
    if count > 3:
        given[1, 2] = given[2, 1] = 1e9
    layout = positions(shuttle_case([Location(str(at)) for at in range(count)], distances=given)[0])
    drawn = np.array(list(layout.points.values()))
    lengths = np.linalg.norm(drawn[:, None] - drawn, axis=2)
    assert layout.kind == "estimated"
    assert np.abs(lengths / lengths.max() - distances / distances.max()).max() < 0.02


def test_places_on_both_sides_of_the_date_line_are_neighbours():
    places = [Location(str(lon), lat=-17, lon=lon) for lon in (178, 179, -180, -179)]
    xs = [x for x, _ in positions(shuttle_case(places)[0]).points.values()]
    assert np.diff(xs) == pytest.approx(math.radians(1) * math.cos(math.radians(17)))


@pytest.mark.parametrize(
    ("places", "fields"),
    [
        ([Location("a", 0, 0)], {}),
        ([Location("a", 5, 5), Location("b", 5, 5)], {}),
        ([Location("a", 0, 0), Location("b", 0, 1e-200)], {}),
        ([Location("a", -1e150, 0), Location("b", 1e150, 0)], {"clock": Clock()}),
        ([Location("a", 1, 2), Location("b")], {"distances": [[0, 0], [0, 0]]}),
        ([Location("a"), Location("b")], {"distances": [[7, 1e300], [3, 0]]}),
    ],
)
def test_degenerate_places_are_drawn_inside_the_plot(places, fields):
    page = html_report(*shuttle_case(places, **fields))
    offsets = re.findall(r' [xy][12]?="([^"]*)%"', page)
    assert offsets
    assert all(0 <= float(offset) <= 100 for offset in offsets)


def test_a_plan_that_serves_nothing_lists_everything():
    problem, _ = line_case()
    assert "5 requests unserved" in html_report(problem, Plan(unserved=list("ABCDE")))


def test_the_gap_follows_the_history_and_ends_at_the_result():
    history = [
        Milestone(1, 200),
        Milestone(2, 200, 1, 0),
        Milestone(2.001, 200, 1, 100),
        Milestone(4, 125, 1, 100),
    ]
    progress = convergence(Result("optimal", cost=110, bound=110, seconds=5, history=history))
    assert progress.bounds == [(2.001, 100), (4, 100), (5, 110)]
    assert [gap for _, gap in progress.gaps] == pytest.approx([50, 20, 0])
    assert convergence(Result("unknown", history=[Milestone(1)])) is None


def test_any_history_is_drawn_inside_its_axes():
    rng = random.Random(0)
    for _ in range(200):
        figures = [None, 0.0, 1e-9, 1.0, 1e5, 1e5 + 1e-9]
        history = [
            Milestone(rng.choice(figures[1:]), rng.choice(figures), 1, rng.choice(figures)) for _ in "abc"
        ]
        if progress := convergence(Result("unknown", history=history)):
            assert all(
                progress.value.low < y < progress.value.high for _, y in progress.costs + progress.bounds
            )
            assert all(1 <= len(scale.ticks) <= 10 for scale in (progress.time, progress.value, progress.gap))


@pytest.mark.parametrize(
    ("window", "text"),
    [
        ((480, 600), "01.03.2027 08:00 – 10:00"),
        ((480, 1500), "01.03.2027 08:00 – 02.03.2027 01:00"),
        ((0, 600), "by 01.03.2027 10:00"),
        ((480, math.inf), "from 01.03.2027 08:00"),
        (None, ""),
    ],
)
def test_windows_read_as_they_were_given(window, text):
    assert window_text(line_case(clock=Clock("%d.%m.%Y %H:%M", "2027-03-01"))[0], window) == text


def test_a_view_shows_the_result_in_a_notebook_and_changes_nothing_else():
    problem, plain = line_case()
    shown = with_view(problem, line_case()[1])
    assert shown._repr_html_() == html_report(problem, plain)._repr_html_()
    assert plain._repr_html_() is None
    assert shown == plain == pickle.loads(pickle.dumps(shown))
