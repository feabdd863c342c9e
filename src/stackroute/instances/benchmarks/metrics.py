"""TSPLIB's distance functions."""

from collections.abc import Callable, Sequence

import numpy as np

from stackroute.errors import InputError
from stackroute.input_limits import MAX_NODES as MAX_NODES
from stackroute.problem.travel import Floats

Point = tuple[float, float]

# Each maps squared lengths to distances. Halves round up here, which `np.round` does not do.
METRICS: dict[str, Callable[[Floats], Floats]] = {
    "EUC_2D": lambda squares: np.floor(np.sqrt(squares) + 0.5),
    "CEIL_2D": lambda squares: np.ceil(np.sqrt(squares)),
    "ATT": lambda squares: np.ceil(np.sqrt(squares / 10)),
    "EXACT_2D": np.sqrt,
}


def require_matrix_fits(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise InputError(f"{nodes} nodes are too many for a matrix of distances; the limit is {MAX_NODES}")


def distance_matrix(points: Sequence[Point], metric: str) -> Floats:
    require_matrix_fits(len(points))
    x, y = np.array(points, dtype=np.float64).T
    matrix = np.empty((len(points), len(points)))
    # An overflow leaves an infinite distance, which `Problem` refuses by name.
    with np.errstate(over="ignore"):
        for row in range(len(points)):
            matrix[row] = METRICS[metric]((x - x[row]) ** 2 + (y - y[row]) ** 2)
    matrix.flags.writeable = False
    return matrix
