"""Where `solve` puts its result: checked before the solve, and never lost after it."""

import os
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import click

from stackroute import instances
from stackroute.cli.outputs import read_protecting_inputs, require_free, warn_of_json
from stackroute.cli.printing import show
from stackroute.cli.result_text import result_text
from stackroute.errors import InputError, StackrouteError
from stackroute.files import require_distinct, write_text
from stackroute.instances.vroom.plain_shipments import ranks_by_allow_unserved
from stackroute.problem import Problem, Result
from stackroute.report.writing import is_data_file, require_reportable, write_report


class ResultOutputs:
    """The places to which `solve` and `replan` write.

    Args:
        outputs: The values of `-o`.
        reports: The values of `--report`.
        as_json: Whether the result is printed as JSON.
        quiet: Whether the plan is not printed as text.
        output_format: The form of the JSON. VROOM's is printed unless it goes to a file.
    """

    def __init__(
        self,
        outputs: Sequence[str],
        reports: Sequence[str],
        *,
        as_json: bool,
        quiet: bool,
        output_format: str = "stackroute",
    ) -> None:
        named = [path for path in dict.fromkeys(outputs) if path not in ("", "-")]
        self._results = [path for path in named if not is_data_file(path)]
        self._reports = [*filter(is_data_file, named), *reports]
        self._as_vroom = output_format == "vroom"
        self._as_json = as_json or "-" in outputs or (self._as_vroom and not self._results)
        self.quiet = quiet

    def read_problem(
        self,
        source: str,
        shape: dict[str, Any],
        model: str | None,
        start: str | None,
        others: Sequence[str] = (),
    ) -> Problem:
        """Read the problem, and refuse every output that cannot be made for it.

        Args:
            source: The problem's file or name.
            shape: The keywords for `read`.
            model: The file of `--write-model`.
            start: The file of `--start`, which a result may replace.
            others: Further files that the command writes.
        """
        models = [*filter(None, [model]), *others]
        written = [*self.files, *models]
        require_free(written, [source])
        for path in (*self._reports, *models):
            if start and not is_data_file(path):
                require_distinct(path, start)
        problem = read_protecting_inputs(source, shape, written)
        self.require_possible(problem)
        hint = "-o also writes .csv, .xlsx and .geojson, and --report pages and pictures"
        warn_of_json(self._results, hint, shape.get("strict", False))
        return problem

    @property
    def files(self) -> list[str]:
        """The files of `-o` and `--report`."""
        return [*self._results, *self._reports]

    def require_possible(self, problem: Problem) -> None:
        """Refuse a report that cannot be made for this problem."""
        for path in self._reports:
            require_reportable(problem, path)

    def implied_settings(self, problem: Problem) -> dict[str, Any]:
        """Return the settings under which the result is what VROOM's output should hold, if that is asked."""
        return {"allow_unserved": True} if self._as_vroom and ranks_by_allow_unserved(problem) else {}

    def write(self, problem: Problem, result: Result) -> None:
        """Write every output, even if one fails. If no result file comes about, a temporary one is kept."""
        write = partial(instances.write_vroom_result, problem) if self._as_vroom else instances.write_result
        steps: list[Callable[[], None]] = [partial(write, result, path) for path in self._results]
        if self._as_json or not self.quiet:
            steps.append(lambda: show(self._printed(problem, result)))
        steps += [partial(write_report, problem, result, path) for path in self._reports]
        failures: list[BaseException] = []
        is_saved = False
        for index, step in enumerate(steps):
            try:
                step()
                is_saved |= index < len(self._results)
            except (Exception, KeyboardInterrupt) as error:
                failures.append(error)
                if isinstance(error, KeyboardInterrupt):
                    break
        if failures and not is_saved:
            _put_aside(result)
        for failure in failures:
            if not isinstance(failure, StackrouteError):
                raise failure
        if failures:
            raise failures[0] if len(failures) == 1 else InputError("; ".join(map(str, failures)))

    def _printed(self, problem: Problem, result: Result) -> str:
        if not self._as_json:
            return result_text(problem, result)
        return instances.vroom_json(problem, result) if self._as_vroom else instances.result_json(result)


def _put_aside(result: Result) -> None:
    text = instances.result_json(result)
    for folder in (None, os.curdir):
        path = None
        with suppress(OSError, InputError):
            descriptor, path = tempfile.mkstemp(".json", "stackroute-result-", folder)
            os.close(descriptor)
            write_text(path, text)
            click.echo(f"The result is kept in {path}; `stackroute report` takes it as PLAN.", err=True)
            return
        if path:
            Path(path).unlink(missing_ok=True)
    click.echo(f"The result could not be saved anywhere. Here it is:\n{text}", err=True, nl=False)
