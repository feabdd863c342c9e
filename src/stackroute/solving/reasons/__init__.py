"""Why there is no plan. Every sentence from here is proved."""

from stackroute.solving.reasons.alone import impossible_requests
from stackroute.solving.reasons.evident import evident_infeasibility
from stackroute.solving.reasons.explanation import solve_or_explain

__all__ = ["evident_infeasibility", "impossible_requests", "solve_or_explain"]
