"""The one table of released modules and names that have moved, which keeps their old import paths working."""

import functools
import importlib
import operator
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeVar

_Callable = TypeVar("_Callable", bound=Callable[..., Any])

# Old path: present path.
MOVED_MODULES = {
    "stackroute.enumeration.hold_search": "stackroute.enumeration.dynamic_programming",
    "stackroute.instances.pdtspms_tables": "stackroute.instances.generator.pdtspms_tables",
    "stackroute.reasons": "stackroute.solving.reasons",
    "stackroute.unserved": "stackroute.solving.unserved",
}

# Old name, with its package: present name, with its module.
RENAMED = {
    "stackroute.enumeration.dynamic_programming.search_holds": (
        "stackroute.enumeration.dynamic_programming.solve_by_dynamic_programming"
    ),
    "stackroute.bench.Entrant": "stackroute.bench.SolverConfig",
    "stackroute.bench.Row": "stackroute.bench.RunRow",
    "stackroute.bench.Findings": "stackroute.bench.BenchmarkResults",
    "stackroute.problem.widened": "stackroute.problem.with_tolerance",
}

# For each class or function, {old keyword: present keyword}. A class also keeps the old one as an attribute.
RENAMED_KEYWORDS = {
    "BenchmarkResults.of": {"entrant": "config"},
    "Campaign": {"entrants": "configs"},
    "CampaignError": {"findings": "results"},
    "run_campaign": {"entrants": "configs"},
}


def old_keywords(target: _Callable) -> _Callable:
    """Return the function or class `target`, made to accept its old names in `RENAMED_KEYWORDS`."""
    renamed = RENAMED_KEYWORDS[target.__qualname__]
    function = vars(target)["__init__"] if isinstance(target, type) else target

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        # An old name wins, since `dataclasses.replace` adds the present one with the value to be replaced.
        for old in renamed.keys() & keywords.keys():
            keywords[renamed[old]] = keywords.pop(old)
        return function(*arguments, **keywords)

    if not isinstance(target, type):
        return call  # type: ignore[return-value]
    target.__init__ = call  # type: ignore[misc]
    for old, present in renamed.items():
        setattr(target, old, property(operator.attrgetter(present)))
    return target


def old_names(package: str) -> Callable[[str], Any]:
    """Return a module-level `__getattr__` that serves the entries of `RENAMED` for `package`."""

    def look_up(name: str) -> Any:
        present = RENAMED.get(f"{package}.{name}")
        if present is None:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, _, attribute = present.rpartition(".")
        return getattr(importlib.import_module(module), attribute)

    return look_up


class MovedModuleImporter:
    """An import hook that answers an old path in `MOVED_MODULES` with the module at its present path."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED_MODULES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        # The import system returns whatever stands in `sys.modules` once this method ends.
        sys.modules[module.__name__] = importlib.import_module(MOVED_MODULES[module.__name__])
