"""Reading CBC's verdict and bound from its log, and its numbers from its binary solution file."""

import math
import re
from pathlib import Path

import numpy as np

from stackroute.backends.mip import MipResult, Values
from stackroute.errors import BackendError

_PARTIAL_SEARCH = re.compile(
    r"Partial search - .*\(best possible (\S+)\), took \d+ iterations and (\d+) nodes"
)
_MIP_VERDICT = re.compile(r"^(Result - .*|Problem is \w+)", re.MULTILINE)
_LP_VERDICT = re.compile(r"^(\w+) objective \S+ - \d+ iterations", re.MULTILINE)
# CBC is run with a gap of 0, so "within gap tolerance" is a proof too.
_OPTIMAL = (
    "Optimal",
    "Result - Optimal solution found",
    "Result - Optimal solution found (within gap tolerance)",
)
_INFEASIBLE = (
    "PrimalInfeasible",
    "Problem is infeasible",
    "Result - Linear relaxation infeasible",
    "Result - Problem proven infeasible",
)
_AT_NODE_LIMIT = "Result - Stopped on node limit"
_NODES = re.compile(r"Enumerated nodes:\s+(\d+)")


def read_result(log: str, values: Values, *, is_mip: bool, interrupted: bool) -> MipResult:
    """Return the status, bound and node count that CBC's log states.

    Args:
        log: All that CBC printed.
        values: The point in its solution file.
        is_mip: Whether the model has integers, for which the log differs.
        interrupted: Whether we sent Ctrl-C, after which nothing counts as a proof.

    Raises:
        BackendError: If CBC neither solved the model nor met a limit of ours.
    """
    # The verdict comes from the log: CBC crashes writing its text solution if bounds prove infeasibility.
    verdicts = (_MIP_VERDICT if is_mip else _LP_VERDICT).findall(log)
    verdict = verdicts[-1].strip() if verdicts else "no verdict"
    nodes = int(match[1]) if (match := _NODES.search(log)) else 0
    if interrupted or verdict == _AT_NODE_LIMIT:
        # The values may be a mere relaxation; the caller checks them before it keeps them.
        return MipResult("stopped", values, bound=_partial_bound(log, nodes), nodes=nodes)
    if verdict in _OPTIMAL:
        return MipResult("optimal", values, nodes=nodes)
    if verdict in _INFEASIBLE:
        return MipResult("infeasible", nodes=nodes)
    cause = "it is unbounded" if verdict == "DualInfeasible" else verdict.removeprefix("Result - ").lower()
    raise BackendError(f"CBC could not solve the model: {cause}")


def read_numbers(path: Path, rows: int, columns: int) -> tuple[Values, Values]:
    """Return the values and the duals in CBC's binary solution file.

    The file holds two counts, then the objective, the activities, the duals and the values.
    """
    content = path.read_bytes()
    counts = np.array([rows, columns], np.intc).tobytes()
    if not content.startswith(counts):
        raise BackendError("CBC misread the model; a number in it may be too large")
    if len(content) != len(counts) + 8 * (1 + 2 * rows + 2 * columns):
        raise BackendError("CBC could not write its solution; the temporary folder may be full")
    numbers = np.frombuffer(content, np.float64, offset=len(counts))[1:]
    return numbers[2 * rows :][:columns].copy(), numbers[rows : 2 * rows]


def _partial_bound(log: str, nodes: int) -> float:
    # Sub-searches of heuristics log the same line, so only the last counts, and only with CBC's total.
    searches = _PARTIAL_SEARCH.findall(log)
    if not searches or not nodes or int(searches[-1][1]) != nodes:
        return -math.inf
    bound = float(searches[-1][0])
    # The log rounds to eight digits, possibly upwards.
    return bound - 1e-7 * abs(bound) if abs(bound) < 1e49 else -math.inf
