"""The page as a string, which a notebook shows in a frame of its own."""

import html
from typing import Any

from stackroute.problem import Plan, Problem, Result
from stackroute.report.checking import checked
from stackroute.report.page import page_text


class _Page(str):
    __slots__ = ()

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and script apart from the notebook's, and from other results.
        return (
            '<iframe title="stackroute report" sandbox="allow-scripts allow-modals" '
            f'style="width:100%;height:760px;border:0" srcdoc="{html.escape(self)}"></iframe>'
        )

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Or else the notebook would store the whole page a second time, as plain text."""
        printer.text("<stackroute report>")


def html_report(problem: Problem, result: Result | Plan) -> str:
    """One HTML page that needs no network. As the value of a notebook's cell, it shows itself."""
    return _Page(page_text(problem, checked(problem, result)))


def with_view(problem: Problem, result: Result) -> Result:
    """The same result, which a notebook now shows as its page. Nothing is drawn until then."""
    vars(result)["_view"] = lambda shown: _Page(html_report(problem, shown))._repr_html_()
    return result
