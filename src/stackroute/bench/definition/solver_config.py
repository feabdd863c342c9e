"""One way to solve: a solver and its settings."""

import dataclasses
import pkgutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

from stackroute.backends import load_backend
from stackroute.control import Settings
from stackroute.errors import InputError
from stackroute.problem import Result

Solver = Callable[..., Result]

# Part of the fingerprint of every stored run, so it must stay even if `solve` moves.
OUR_SOLVER = "stackroute.solve:solve"
_FOR_ANY_SOLVER = ("time_limit", "memory_limit", "threads")


@dataclass(frozen=True)
class SolverConfig:
    """A solver with its settings.

    Attributes:
        name: Its name in the tables, which is unique in the campaign.
        settings: Keywords for the solver, without the seed.
        solver: `stackroute.solve` by default. Another solver is a function or "module:function". It is called
            as `function(problem, time_limit=..., seed=..., **settings)`, and returns a `Result`.

    Raises:
        InputError: If a setting is not valid.
    """

    name: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    solver: str | Solver = OUR_SOLVER

    def __post_init__(self) -> None:
        if callable(self.solver):
            object.__setattr__(self, "solver", _import_path(self.solver) or self.solver)
        if "seed" in self.settings:
            raise InputError(
                f"the configuration {self.name!r} sets a seed; give the campaign's seeds instead"
            )
        _ = self.keywords

    @cached_property
    def keywords(self) -> dict[str, Any]:
        """The solver's keywords but for the seed, validated and with the defaults filled in."""
        if self.solver == OUR_SOLVER:
            ours = Settings(**self.settings)
            return {
                key.name: getattr(ours, key.name) for key in dataclasses.fields(ours) if key.name != "seed"
            }
        common = Settings(**_for_any_solver(self.settings))
        named = {"time_limit", *_for_any_solver(self.settings)}
        return {**self.settings, **{name: getattr(common, name) for name in sorted(named)}}

    @property
    def can_travel(self) -> bool:
        """Whether it can be sent to another process, which must find its functions by name."""
        return isinstance(self.solver, str) and not self.keywords.get("separators")

    def takes(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Return those of the keywords of `solve` that this solver takes.

        Another solver takes only `time_limit`, `memory_limit` and `threads`.
        """
        return dict(settings) if self.solver == OUR_SOLVER else _for_any_solver(settings)

    def with_settings(self, settings: Mapping[str, Any]) -> "SolverConfig":
        """Return a copy with those of `settings` that this solver `takes`."""
        return dataclasses.replace(self, settings={**self.settings, **self.takes(settings)})

    def require_available(self) -> None:
        """Check that the solver and its backend can be loaded.

        Raises:
            InputError: If the solver cannot be imported.
            BackendError: If the backend is not installed.
        """
        load_solver(self.solver)
        if self.solver == OUR_SOLVER and self.keywords["backend"] is not None:
            load_backend(self.keywords["backend"])


def load_solver(solver: str | Solver) -> Solver:
    """Return the function that `solver` is or names.

    Raises:
        InputError: If it cannot be imported, or is no function.
    """
    try:
        function = solver if callable(solver) else pkgutil.resolve_name(solver)
    except Exception as error:  # Importing runs the user's code.
        raise InputError(f"the solver {solver!r} cannot be imported: {error}") from None
    if not callable(function):
        raise InputError(f"the solver {solver!r} is no function; name one as module:function")
    return cast(Solver, function)


def _for_any_solver(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: settings[name] for name in _FOR_ANY_SOLVER if name in settings}


def _import_path(function: Solver) -> str | None:
    with suppress(AttributeError, InputError):
        path = f"{function.__module__}:{function.__qualname__}"
        if function.__module__ != "__main__" and load_solver(path) is function:
            return path
    return None
