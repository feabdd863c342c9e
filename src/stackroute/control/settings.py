"""The settings that steer a solve."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from stackroute.problem.record import Count, Record, record

Limit = Annotated[float, Field(strict=True, ge=0)]

CUT_FAMILIES = ("pdtsp", "rounded", "lifo", "conflict")


def _cut_families(given: Any) -> tuple[str, ...]:
    """From "all", "none", a comma-separated string or a list of names."""
    if not isinstance(given, str | list | tuple | set | frozenset):
        raise ValueError("must be all, none or a list of cut families")
    names = {str(name).strip().lower() for name in (given.split(",") if isinstance(given, str) else given)}
    if names == {"none"}:
        return ()
    if not names <= {"all", *CUT_FAMILIES}:
        raise ValueError(f"must be all, none or some of {', '.join(CUT_FAMILIES)}")
    return tuple(family for family in CUT_FAMILIES if names & {family, "all"})


@record
class Settings(Record):
    """The keywords of `solve`, validated. `None` is no limit, or the method's own choice."""

    method: Literal["auto", "heuristic", "genetic", "branch-and-cut"] = "auto"
    formulation: Literal["M1", "M2", "M3"] = "M3"
    cuts: Annotated[tuple[str, ...], BeforeValidator(_cut_families)] = CUT_FAMILIES
    separators: tuple[Callable[..., Any], ...] = ()
    maxflow: Literal["native", "networkx"] = "native"
    backend: str | None = None
    time_limit: Limit | None = 60.0
    memory_limit: Limit | None = None
    iterations: Count | None = None
    threads: Annotated[Count, Field(ge=1, le=1024)] = 1
    seed: Annotated[Count, Field(lt=2**31)] = 0
    write_model: Path | None = None
