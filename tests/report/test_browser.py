import html

import pytest

from stackroute import Result
from stackroute.report import html_report, write_report
from tests.report.browser import chromium, set_screen
from tests.report.cases import HOSTILE_NAMES, line_case


@pytest.fixture(scope="module")
def driver():
    with chromium() as started:
        yield started


@pytest.fixture
def show(driver, tmp_path):
    def load(problem, result, width=1200):
        write_report(problem, result, tmp_path / "report.html")
        set_screen(driver, width)
        driver.get((tmp_path / "report.html").as_uri())

    driver.get_log("browser")  # empties it of what earlier pages logged
    yield load
    # An error in a script, or anything that the page's policy had to block, would be logged.
    assert driver.get_log("browser") == []


def texts(driver, selector):
    """Of the elements that are displayed."""
    script = "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"
    return driver.execute_script(script + ".map((e) => e.textContent.trim())", selector)


def click(driver, selector):
    driver.find_element("css selector", selector).click()


def test_the_hold_steps_stop_by_stop_and_marks_what_is_rehandled(driver, show):
    show(*line_case())
    assert (texts(driver, "#before .item"), texts(driver, "#after .item")) == ([], ["▲ A"])
    click(driver, "#next")
    assert texts(driver, "#after .item") == ["A", "▲ B"]
    click(driver, "#next-rehandling")
    assert texts(driver, "#position") == ["Stop 4 of 6"]
    assert texts(driver, "#before .item") == ["▼ A", "↻ B", "↻ C"]
    # B leaves before C, so it goes back on top.
    assert texts(driver, "#after .rehandled") == ["↻ C", "↻ B"]
    assert texts(driver, "#after .part > small:first-of-type") == ["2.2 of 2.3", "0 of 1"]
    assert len(texts(driver, "#after .walled")) == 2
    assert texts(driver, ".sheet .now .detour")[0] == "↻ Take out C, B"
    driver.find_element("tag name", "body").send_keys("\ue014" * 3)  # The right arrow, once too often.
    assert (texts(driver, "#position"), texts(driver, "#after .item")) == (["Stop 6 of 6"], [])
    click(driver, "#previous")
    assert texts(driver, "#after .item") == ["C"]

    click(driver, '#fleet [data-route="1"]')
    assert texts(driver, "#after .item") == ["▲ D"]
    assert texts(driver, "#after .walled") == []
    click(driver, '.schedule.chosen [data-stop="1"]')
    assert texts(driver, "#before .item") == ["▼ D"]


def test_names_stay_text_and_fit_a_narrow_screen(driver, show):
    script, image, ending, _ = HOSTILE_NAMES
    show(*line_case([script, image, ending, "w" * 200]), width=360)
    click(driver, "#next-rehandling")
    assert texts(driver, "#before .item") == [f"▼ {script}", f"↻ {image}", f"↻ {ending}"]
    assert driver.title.startswith(script)
    assert texts(driver, "#reasons li") == [f"{script} is no reason"]
    found = "return [window.ran, document.images.length, document.scripts.length]"
    assert driver.execute_script(found) == [None, 0, 2]
    assert driver.execute_script("return document.documentElement.scrollWidth") <= 360
    assert driver.execute_script("return performance.getEntriesByType('resource')") == []


def test_printing_gives_each_driver_a_sheet(driver, show):
    show(*line_case())
    assert len(texts(driver, ".sheet")) == 1
    driver.execute_script("window.print = () => {}")
    for button, sheets in (("#print-all", 2), ("#print-one", 1)):
        click(driver, button)
        driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        shown = len(texts(driver, ".sheet")), texts(driver, "nav, #plot")
        driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
        assert shown == (sheets, [])


def test_a_result_without_a_plan_shows_its_reasons(driver, show):
    show(line_case()[0], Result("infeasible", reasons=["E is too large"]))
    click(driver, "#zoom-in")
    assert texts(driver, ".status, #reasons li, nav") == ["Infeasible (proved)", "E is too large"]


def test_the_page_steps_inside_a_notebook(driver, tmp_path):
    frame = html_report(*line_case(HOSTILE_NAMES))._repr_html_()
    assert html.escape(html.escape(HOSTILE_NAMES[0])) in frame
    (tmp_path / "notebook.html").write_text(f'<meta charset="utf-8">{frame}', encoding="utf-8")
    set_screen(driver, 1200)
    driver.get((tmp_path / "notebook.html").as_uri())
    driver.switch_to.frame(0)
    driver.execute_script("document.getElementById('next').click()")
    assert texts(driver, "#after .loaded") == [f"▲ {HOSTILE_NAMES[1]}"]
