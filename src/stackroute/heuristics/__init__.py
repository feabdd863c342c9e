"""The heuristics, which find good plans without a proof."""

from stackroute.heuristics.annealing import ruin_and_recreate
from stackroute.heuristics.genetic import genetic_search

__all__ = ["genetic_search", "ruin_and_recreate"]
