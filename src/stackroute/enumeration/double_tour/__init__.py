"""The double TSP with multiple stacks (DTSPMS), by enumerating pairs of tours below a rising cutoff."""

from stackroute.enumeration.double_tour.scope import unsupported_feature
from stackroute.enumeration.double_tour.search import solve_double_tour

__all__ = ["solve_double_tour", "unsupported_feature"]
