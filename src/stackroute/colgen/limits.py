"""How a search ends early."""

from stackroute.control import Settings

# Labels and graphs get this much when no memory limit is given.
_DEFAULT_MEGABYTES = 4000


class Stopped(Exception):
    """The stop token has fired or, if it has not, a search has used up its memory."""


def memory_budget(settings: Settings) -> int:
    """In bytes."""
    megabytes = _DEFAULT_MEGABYTES if settings.memory_limit is None else min(settings.memory_limit, 1e7)
    return int(1e6 * megabytes)
