"""The PDTSPMS, the TSPPDL and the PDTSP by dynamic programming over (visited stops, hold, last stop)."""

from stackroute.enumeration.hold_search.scope import unsupported_feature
from stackroute.enumeration.hold_search.search import search_holds

__all__ = ["search_holds", "unsupported_feature"]
