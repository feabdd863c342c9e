"""Why there is no plan. Every sentence from here is proved."""

from stackroute.reasons.alone import impossible_requests
from stackroute.reasons.evident import evident_infeasibility
from stackroute.reasons.explanation import solve_or_explain

__all__ = ["evident_infeasibility", "impossible_requests", "solve_or_explain"]
