"""The settings that steer a solve."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from stackroute.problem.record import Count, Record, record

Limit = Annotated[float, Field(strict=True, ge=0)]

CUT_FAMILIES = ("pdtsp", "rounded", "lifo", "conflict")

# What branch-and-price adds to the papers' plain algorithms; each can be switched off to measure it.
TECHNIQUES = (
    "heuristic",
    "look-ahead",
    "hold-graph",
    "unfolding",
    "bidirectional",
    "completion-bounds",
    "bundle",
    "smoothing",
    "early-stop",
    "arc-fixing",
    "ceiling",
    "ng-growth",
    "limited-memory",
    "strong-branching",
    "route-enumeration",
    "symmetry",
    "empty-symmetry",
    "dominance-symmetry",
)


def _some_of(known: tuple[str, ...]) -> Callable[[Any], tuple[str, ...]]:
    """Return a parser of "all", "none", a comma-separated string or a list of names."""

    def read(given: Any) -> tuple[str, ...]:
        parts = given.split(",") if isinstance(given, str) else given
        if isinstance(parts, list | tuple | set | frozenset):
            names = {str(name).strip().lower() for name in parts}
            if names == {"none"}:
                return ()
            if names <= {"all", *known}:
                return tuple(name for name in known if names & {name, "all"})
        raise ValueError(f"must be all, none or some of {', '.join(known)}")

    return read


@record
class Settings(Record):
    """The keywords of `solve`, validated. `stackroute.solve` describes each."""

    method: Literal["auto", "heuristic", "genetic", "branch-and-cut", "branch-and-price", "enumeration"] = (
        "auto"
    )
    formulation: Literal["M1", "M2", "M3", "three-index"] = "M3"
    cuts: Annotated[tuple[str, ...], BeforeValidator(_some_of(CUT_FAMILIES))] = CUT_FAMILIES
    separators: tuple[Callable[..., Any], ...] = ()
    maxflow: Literal["native", "networkx"] = "native"
    backend: str | None = None
    time_limit: Limit | None = 60.0
    memory_limit: Limit | None = None
    iterations: Count | None = None
    threads: Annotated[Count, Field(ge=1, le=1024)] = 1
    seed: Annotated[Count, Field(lt=2**31)] = 0
    write_model: Path | None = None
    paths: Literal["elementary", "ng", "cyclic"] = "ng"
    ng_size: Annotated[Count, Field(ge=1)] = 10
    loading_in: Literal["pricing", "master", "hybrid"] = "pricing"
    kappa: Count | None = None
    without: Annotated[tuple[str, ...], BeforeValidator(_some_of(TECHNIQUES))] = ()
    allow_unserved: Annotated[bool, Field(strict=True)] = False

    def uses(self, technique: str) -> bool:
        """Return whether a technique of branch-and-price is on. `symmetry` stands for both its kinds."""
        return not {technique, "symmetry" if technique.endswith("-symmetry") else technique} & set(
            self.without
        )
