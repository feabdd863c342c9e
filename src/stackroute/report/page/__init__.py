"""The HTML page. Python lays out all that is static, and the scripts only select a route and a stop."""

import base64
import hashlib
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from stackroute.problem import Problem, Result
from stackroute.report import words
from stackroute.report.convergence import BOUND_COLOUR, COST_COLOUR, GAP_COLOUR, convergence
from stackroute.report.itinerary import is_working_day, itineraries, unserved_requests, visits_by_action
from stackroute.report.page.frame import PlotFrame, staircase
from stackroute.report.page.steps import goods_colours, route_steps
from stackroute.report.positions import CAPTIONS, positions, route_colour
from stackroute.report.scales import time_scale
from stackroute.text import legible

if TYPE_CHECKING:
    from jinja2 import Template

_SCRIPTS = ("hold.js", "plot.js", "stepper.js")


def page_bytes(problem: Problem, result: Result) -> bytes:
    """Return the page of a checked result, in UTF-8."""
    return page_text(problem, result).encode()


def page_text(problem: Problem, result: Result) -> str:
    """Return the page of a checked result."""
    tours, layout, colours = itineraries(problem, result), positions(problem), goods_colours(problem)
    frame = PlotFrame(layout.points)
    return _template().render(
        problem=problem,
        result=result,
        tours=tours,
        is_day=is_working_day(problem),
        unserved=unserved_requests(problem, result),
        frame=frame,
        caption=CAPTIONS[layout.kind],
        goods_colours=colours,
        time=time_scale(problem, tours) if tours else None,
        progress=convergence(result),
        steps=[route_steps(problem, tour, frame, colours) for tour in tours],
        moment=partial(words.moment, problem),
        duration=partial(words.duration, problem),
        window_text=partial(words.window_text, problem),
    )


@cache
def _template() -> "Template":
    from jinja2 import Environment, FunctionLoader, StrictUndefined
    from markupsafe import Markup

    def source(name: str) -> str:
        return Path(__file__).with_name(name).read_text(encoding="utf-8")

    def shown(value: object) -> object:
        return legible(value) if type(value) is str else value

    environment = Environment(
        loader=FunctionLoader(source),
        autoescape=True,
        finalize=shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["number"] = words.number
    script = "\n".join(map(source, _SCRIPTS))
    environment.globals.update(
        words=words,
        visits_by_action=visits_by_action,
        route_colour=route_colour,
        staircase=staircase,
        colours={"cost": COST_COLOUR, "bound": BOUND_COLOUR, "gap": GAP_COLOUR},
        style=Markup(source("page.css")),
        script=Markup(script),
        # The page's policy lets this script run, and no other.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return environment.get_template("page.html")
