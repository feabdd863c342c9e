"""What a list of orders needs beside itself."""

import dataclasses
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from stackroute.errors import InputError
from stackroute.input_limits import MAX_DAYS
from stackroute.problem.record import Count, Name, Record, record

Switch = Annotated[bool, Field(strict=True)]


def _names(given: Any) -> Any:
    return [name.strip() for name in given.split(",") if name.strip()] if isinstance(given, str) else given


def _renamings(given: Any) -> Any:
    if isinstance(given, str | list | tuple):
        pairs = [str(pair).rpartition("=") for pair in ([given] if isinstance(given, str) else given)]
        if not all(heading.strip() and name.strip() for heading, _, name in pairs):
            raise ValueError("must be HEADING=NAME, as in Pallets=size")
        return {heading: name for heading, _, name in pairs}
    return given


@record
class OrderOptions(Record):
    """The keywords of `read` that only a list of orders takes. `read` describes them."""

    depot: Any = None
    shift_start: Any = None
    shift_end: Any = None
    fleet: Any = None
    distances: Any = None
    durations: Any = None
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    sheet: Name | None = None
    column: Annotated[dict[Name, Name], BeforeValidator(_renamings)] | None = None
    ignore_columns: Annotated[tuple[Name, ...], BeforeValidator(_names)] | None = None
    allow_blanks: Annotated[tuple[Name, ...], BeforeValidator(_names)] | None = None
    clock_times: Switch | None = None
    next_day: Switch | None = None
    skip_hidden_rows: Switch | None = None
    reload: Switch | None = None
    days: Annotated[Count, Field(ge=1, le=MAX_DAYS)] | None = None

    def refuse_all(self, format: str) -> None:
        """Raise `InputError` if any of them is given, since the problem is in another format."""
        for field in dataclasses.fields(self):
            if getattr(self, field.name) is not None and getattr(self, field.name) is not False:
                flag = f"--{field.name.replace('_', '-')}"
                raise InputError(f"{flag} is for a list of orders, but this is in the {format} format")
