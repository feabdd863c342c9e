"""How a search ends early."""

from stackroute.control import Settings
from stackroute.control.memory import spare_bytes
from stackroute.control.polling import Stopped as Stopped

# A search that gives up before the limit leaves the heuristic the time that is left.
_SHARE_FOR_LABELS = 0.9


def memory_budget(settings: Settings) -> int:
    """In bytes. A search that needs more raises `Stopped`, though the stop token has not fired."""
    return int(min(_SHARE_FOR_LABELS * spare_bytes(settings), 1e13))
