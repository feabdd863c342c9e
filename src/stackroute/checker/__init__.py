"""The checker, which every plan must pass. It shares no logic with any method."""

from stackroute.checker.search import SearchLimitError
from stackroute.checker.verdict import Verdict, check, inspect_plan
from stackroute.checker.violation import Violation, ViolationKind

__all__ = ["SearchLimitError", "Verdict", "Violation", "ViolationKind", "check", "inspect_plan"]
