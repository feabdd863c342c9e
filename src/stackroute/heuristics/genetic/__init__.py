"""The population search of Cherkesly (2015), chapter 5."""

from stackroute.heuristics.genetic.search import genetic_search

__all__ = ["genetic_search"]
