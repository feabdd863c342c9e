"""Pickup-and-delivery routes under loading rules, proved optimal."""

import importlib
import sys
import types
from typing import TYPE_CHECKING, Any

from stackroute.aliases import MovedModuleImporter

if TYPE_CHECKING:
    from stackroute.checker import Verdict, Violation, check, inspect_plan
    from stackroute.control import Progress
    from stackroute.errors import (
        BackendError,
        InputError,
        InputWarning,
        InternalError,
        StackrouteError,
        UnsupportedError,
    )
    from stackroute.instances import (
        generate_pdptwmc,
        generate_pdptwms,
        generate_pdtspms,
        read,
        read_plan,
        read_result,
        write_problem,
        write_result,
        write_vroom_result,
    )
    from stackroute.problem import (
        Break,
        Clock,
        Compartment,
        LoadedItem,
        Location,
        Milestone,
        Plan,
        Problem,
        Profile,
        Request,
        Result,
        Route,
        Stop,
        Vehicle,
        Visit,
    )
    from stackroute.replanning import add_orders, replan
    from stackroute.report import html_report, write_report
    from stackroute.solve import solve

__all__ = [
    "BackendError",
    "Break",
    "Clock",
    "Compartment",
    "InputError",
    "InputWarning",
    "InternalError",
    "LoadedItem",
    "Location",
    "Milestone",
    "Plan",
    "Problem",
    "Profile",
    "Progress",
    "Request",
    "Result",
    "Route",
    "StackrouteError",
    "Stop",
    "UnsupportedError",
    "Vehicle",
    "Verdict",
    "Violation",
    "Visit",
    "add_orders",
    "check",
    "generate_pdptwmc",
    "generate_pdptwms",
    "generate_pdtspms",
    "html_report",
    "inspect_plan",
    "read",
    "read_plan",
    "read_result",
    "replan",
    "solve",
    "write_problem",
    "write_report",
    "write_result",
    "write_vroom_result",
]

_HOMES = ("errors", "problem", "control", "checker", "instances", "report", "solve", "replanning")


class _LazyPackage(types.ModuleType):
    """Imports a public name at its first use, so that the command line starts without NumPy."""

    def __getattr__(self, name: str) -> Any:
        if name in __all__:
            for home in _HOMES:
                if value := getattr(importlib.import_module(f"stackroute.{home}"), name, None):
                    setattr(self, name, value)
                    return value
        raise AttributeError(f"module 'stackroute' has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the module `solve` would otherwise hide the function of that name.
        if not (name in __all__ and isinstance(value, types.ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _LazyPackage
sys.meta_path.insert(0, MovedModuleImporter())
