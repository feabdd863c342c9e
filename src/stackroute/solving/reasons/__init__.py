"""The reasons why a problem has no plan. Every sentence that this package returns is proved."""

from stackroute.solving.reasons.evident import evident_infeasibility
from stackroute.solving.reasons.explanation import solve_or_explain
from stackroute.solving.reasons.unservable import impossible_requests

__all__ = ["evident_infeasibility", "impossible_requests", "solve_or_explain"]
