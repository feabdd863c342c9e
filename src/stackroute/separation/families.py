"""The optional cut families, by the names that `--cuts` takes."""

from collections.abc import Callable

from stackroute.control import Settings
from stackroute.separation.conflict import ConflictCapacityCuts
from stackroute.separation.graph import Graph
from stackroute.separation.hold import Hold
from stackroute.separation.lifo import LifoCuts
from stackroute.separation.pdtsp import PdtspCuts
from stackroute.separation.point import Separator
from stackroute.separation.rounded import RoundedCapacityCuts

FAMILIES: dict[str, Callable[[Graph, Hold, Settings], Separator]] = {
    "pdtsp": lambda graph, hold, settings: PdtspCuts(graph, settings.maxflow),
    "rounded": lambda graph, hold, settings: RoundedCapacityCuts(graph, hold, settings.seed),
    "lifo": lambda graph, hold, settings: LifoCuts(graph, hold),
    "conflict": lambda graph, hold, settings: ConflictCapacityCuts(graph, hold),
}
