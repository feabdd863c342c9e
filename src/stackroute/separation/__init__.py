"""Cut families for one-vehicle tours. They know the graph and the hold, and no solver.

A separator is any callable that takes a `Point` and returns `Cut`s which every optimal tour satisfies.
"""

from stackroute._core import NodeSet
from stackroute.separation.graph import Cut, Graph
from stackroute.separation.point import Point, Separator

__all__ = ["Cut", "Graph", "NodeSet", "Point", "Separator"]
