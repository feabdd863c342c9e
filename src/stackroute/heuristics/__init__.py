"""Good plans without proof."""

from stackroute.heuristics.annealing import ruin_and_recreate

__all__ = ["ruin_and_recreate"]
