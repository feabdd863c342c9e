"""The settings that steer a solve."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from stackroute.problem.record import Count, Record, record

Limit = Annotated[float, Field(strict=True, ge=0)]


@record
class Settings(Record):
    """The keywords of `solve`, validated. `None` is no limit, or the method's own choice."""

    method: Literal["auto", "heuristic", "genetic", "branch-and-cut"] = "auto"
    formulation: Literal["M1", "M2", "M3"] = "M3"
    cuts: tuple[str, ...] = ("all",)
    separators: tuple[Callable[..., Any], ...] = ()
    maxflow: Literal["native", "networkx"] = "native"
    backend: str | None = None
    time_limit: Limit | None = 60.0
    memory_limit: Limit | None = None
    iterations: Count | None = None
    threads: Annotated[Count, Field(ge=1, le=1024)] = 1
    seed: Annotated[Count, Field(lt=2**31)] = 0
    write_model: Path | None = None
