"""Lists of dicts and DataFrames. pandas is never imported."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from stackroute.errors import InputError
from stackroute.input_limits import MAX_TABLE_ROWS, too_many
from stackroute.tables.grid import Grid, TableRow, is_blank, tidy


def is_frame(table: Any) -> bool:
    """Return whether `table` is a DataFrame."""
    return hasattr(table, "columns") and hasattr(table, "itertuples")


def read_records(table: Any, *, labelled: bool = False) -> Grid:
    """Return the table of a list of dicts or a DataFrame, with rows numbered from 0.

    A frame's index is its first column if it has a name, or if `labelled`.
    """
    names: list[Any]
    rows: Iterable[Iterable[Any]]
    if is_frame(table):
        index = labelled or (table.index.name is not None and table.index.name not in table.columns)
        names = [table.index.name] * index + list(table.columns)
        rows = table.itertuples(index=index, name=None)
    else:
        records = _records(table)
        names = list(dict.fromkeys(name for record in records for name in record))
        rows = ([record.get(name) for name in names] for record in records)
    numbered = (TableRow(number, [cell_value(cell) for cell in cells]) for number, cells in enumerate(rows))
    return Grid(
        TableRow(-1, [cell_value(name) for name in names]), [r for r in numbered if not is_blank(r.cells)]
    )


def _records(table: Any) -> list[Mapping[Any, Any]]:
    is_list = isinstance(table, Iterable) and not isinstance(table, Mapping)
    records = list(islice(table, MAX_TABLE_ROWS + 1)) if is_list else []
    if not is_list or not all(isinstance(record, Mapping) for record in records):
        raise InputError(
            f"expected a file's name, a list of dicts or a DataFrame (got {type(table).__name__})"
        )
    if len(records) > MAX_TABLE_ROWS:
        raise InputError(f"the table {too_many(MAX_TABLE_ROWS, 'rows')}")
    return records


def cell_value(cell: Any) -> Any:
    """Return a value of Python, NumPy or pandas as a cell: plain Python, and `None` if it is missing."""
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, np.datetime64 | np.timedelta64):
        return cell.astype(f"{cell.dtype.kind}8[us]").item()
    if isinstance(cell, np.generic):
        # By way of its digits, so that a float32 0.1 stays 0.1.
        cell = float(str(cell)) if isinstance(cell, np.floating) else cell.item()
    is_missing = (isinstance(cell, float) and cell != cell) or type(cell).__name__ in ("NAType", "NaTType")
    return None if is_missing else cell
