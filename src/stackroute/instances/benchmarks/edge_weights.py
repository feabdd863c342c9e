"""TSPLIB's EDGE_WEIGHT_SECTION, in each of its nine layouts."""

import numpy as np

from stackroute.instances.benchmarks.keyword_file import KeywordFile, numbers_of
from stackroute.problem.travel import Floats

# Each triangular layout, as the triangle that its numbers fill row by row, and whether the diagonal is part
# of it. The matrix is symmetric, so the columns of one triangle are the rows of the other.
_TRIANGLES = {
    "UPPER_ROW": ("upper", False),
    "LOWER_ROW": ("lower", False),
    "UPPER_DIAG_ROW": ("upper", True),
    "LOWER_DIAG_ROW": ("lower", True),
    "UPPER_COL": ("lower", False),
    "LOWER_COL": ("upper", False),
    "UPPER_DIAG_COL": ("lower", True),
    "LOWER_DIAG_COL": ("upper", True),
}


def explicit_weights(file: KeywordFile) -> Floats:
    """Return the full matrix, with zeros on its diagonal. The file may break its lines anywhere."""
    layout, size = file.choice("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES)), file.count("DIMENSION")
    lines = file.section("EDGE_WEIGHT_SECTION")
    weights = np.concatenate([numbers_of(line, "a weight") for line in lines])
    side, has_diagonal = _TRIANGLES.get(layout, ("both", True))
    expected = size * size if side == "both" else size * (size - 1) // 2 + size * has_diagonal
    if len(weights) != expected:
        raise lines[-1].error(
            f"EDGE_WEIGHT_SECTION has {len(weights)} numbers, but {layout} needs {expected} "
            f"for DIMENSION {size}"
        )
    if side == "both":
        matrix = weights.reshape(size, size)
    else:
        lower = np.tri(size, k=0 if has_diagonal else -1, dtype=bool)
        matrix = np.zeros((size, size))
        matrix[lower if side == "lower" else lower.T] = weights
        matrix = np.maximum(matrix, matrix.T)
    # Asymmetric files fill the diagonal with a huge number, to forbid a leg that no route has.
    np.fill_diagonal(matrix, 0)
    return matrix
