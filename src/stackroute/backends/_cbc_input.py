"""The files that CBC reads. PuLP's writer cannot be stopped, and rounds numbers to 13 digits."""

import math
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from stackroute.backends._batches import each
from stackroute.backends._mps import mps_lines
from stackroute.backends.mip import Values
from stackroute.backends.model import Model, Row, Variable
from stackroute.control import StopToken

# CBC takes a dual of 1e15 for a sign of infeasibility.
_LARGEST_COST = 2.0**40
_LINES_BETWEEN_POLLS = 5000


class CbcInput:
    """A model as CBC gets it: plain names, one-sided rows, and costs times `scale`.

    A stop leaves the model and its files incomplete.
    """

    def __init__(self, model: Model, stop: StopToken) -> None:
        self._stop = stop
        largest = max(abs(variable.cost) for variable in model.variables)
        self.scale = 1.0 if largest <= _LARGEST_COST else _LARGEST_COST / 2.0 ** math.ceil(math.log2(largest))
        self.model = Model()
        self._origins: list[int] = []
        self._row_count = len(model.rows)
        columns, rows = self.model.variables, self.model.rows
        for _, cost, lower, upper, integer in each(model.variables, stop):
            columns.append(Variable(f"x{len(columns)}", cost * self.scale, lower, upper, integer))
        for origin, row in enumerate(each(model.rows, stop)):
            for sense, side in row.sides():
                sides = (-math.inf if sense == "<" else side, math.inf if sense == ">" else side)
                rows.append(Row(row.columns, row.coefficients, *sides, f"r{len(rows)}"))
                self._origins.append(origin)

    def write_model(self, path: Path) -> None:
        """Write the model as an MPS file."""
        self._write(path, mps_lines(self.model))

    def write_start(self, path: Path, start: Values) -> None:
        """Write a starting solution in the format of CBC's `mipstart`."""
        lines = (f"{index} x{index} {value!r}" for index, value in enumerate(start.tolist()))
        # CBC's manual keeps the first line for a status, and says that it is ignored.
        self._write(path, chain(["Feasible"], lines))

    def original_duals(self, duals: Values) -> Values:
        """Return the duals of the original model's rows, given those of this one."""
        return np.bincount(np.array(self._origins, dtype=int), duals, self._row_count) / self.scale

    def _write(self, path: Path, lines: Iterator[str]) -> None:
        with path.open("w", encoding="ascii") as file:
            while not self._stop.stopped() and (piece := list(islice(lines, _LINES_BETWEEN_POLLS))):
                file.write("\n".join(piece) + "\n")
