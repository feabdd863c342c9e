"""The PDTSPMS, the TSPPDL and the PDTSP by dynamic programming over (visited stops, loading, last stop)."""

from stackroute.aliases import old_names
from stackroute.enumeration.dynamic_programming.scope import unsupported_feature
from stackroute.enumeration.dynamic_programming.search import solve_by_dynamic_programming

__all__ = ["search_holds", "solve_by_dynamic_programming", "unsupported_feature"]

__getattr__ = old_names(__name__)
