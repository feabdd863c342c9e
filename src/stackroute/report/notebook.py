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
        """Print a short label, or the notebook would store the whole page again as plain text."""
        printer.text("<stackroute report>")


def html_report(problem: Problem, result: Result | Plan) -> str:
    """Return the report as one HTML page that needs no network. A notebook shows it in a frame.

    Args:
        problem: The problem that was solved.
        result: A result or a bare plan. It is checked first.

    Raises:
        InputError: If the plan does not check against the problem.
    """
    return _Page(page_text(problem, checked(problem, result)))


def with_view(problem: Problem, result: Result) -> Result:
    """Return the same result, which a notebook will now show as its page. Nothing is drawn until then."""
    vars(result)["_view"] = lambda shown: _Page(html_report(problem, shown))._repr_html_()
    return result
