"""An edge problem through one method: by itself, through `solve` and from the command line."""

import contextlib
import functools
import io
import json

import numpy as np

from stackroute import cli, read, read_result, solve
from stackroute.errors import BackendError, InputError, UnsupportedError
from tests.support.contenders import CONTENDERS, Contender
from tests.support.differential import Entry, contradictions, described, warnings_as_errors
from tests.support.edge_problems import NEAR_OVERFLOW, SOLVABLE, document
from tests.support.exhaustive import optima_by_vehicles

EDGES = SOLVABLE | NEAR_OVERFLOW
METHODS = [*CONTENDERS, Contender("heuristic"), Contender("genetic")]
_EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


def edge_faults(name, contender, folder):
    """What is wrong with the answers. A method may refuse by name what it does not accept."""
    path = folder / "edge.json"
    extra = {"pickups_first": True} if contender.method == "double tour" else {}
    path.write_text(json.dumps(document(EDGES[name] | extra)))
    problem, keywords = read(path), contender.settings() | {"iterations": 1, "time_limit": 20}
    is_exact, accepts = contender in CONTENDERS, contender.accepts(problem)
    ways = {
        "solve": lambda: (solve(problem, **keywords), []),
        "the command": functools.partial(_from_the_command_line, path, keywords),
    }
    if is_exact and accepts and problem.requests and contender.method != "auto":
        ways["the method alone"] = functools.partial(contender.run, problem, keywords, seconds=20)
    entries = []
    for way, call in ways.items():
        label = f"{contender}, by {way}"
        try:
            with warnings_as_errors():
                entries.append(Entry(label, *call()))
        except Exception as error:
            is_refusal = isinstance(error, InputError | UnsupportedError | BackendError)
            if not is_refusal or (accepts and name in SOLVABLE):
                yield f"{label}: raises {described(error)}"
    for label, result, _ in entries:
        if name in SOLVABLE and is_exact and result.status not in ("optimal", "infeasible"):
            yield f"{label}: is only {result.status}"
    with np.errstate(over="ignore"):
        faults = list(contradictions(problem, optima_by_vehicles(problem), entries))
    yield from faults


def _from_the_command_line(path, keywords):
    saved, complaints = path.with_name("result.json"), io.StringIO()
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items() if value is not None]
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(complaints):
        status = cli.run(["solve", str(path), *flags, "-o", str(saved)])
    if status == 2:
        raise InputError(complaints.getvalue())
    assert not complaints.getvalue(), complaints.getvalue()
    result = read_result(saved)
    assert status == _EXIT_STATUS[result.status]
    return result, []
