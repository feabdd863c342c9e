"""The optional cut families, by the names that `--cuts` takes."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from stackroute.control import Settings
from stackroute.problem import Problem
from stackroute.problem.features import Component, supports
from stackroute.separation.conflict import ConflictCapacityCuts
from stackroute.separation.graph import Graph
from stackroute.separation.hold import HoldConstraints
from stackroute.separation.lifo import LifoCuts
from stackroute.separation.pdtsp import PdtspCuts
from stackroute.separation.point import Separator
from stackroute.separation.rounded import RoundedCapacityCuts


class TourCutFamily(NamedTuple):
    """A family of cuts: its entry in the table of features, and the function that makes its separator."""

    component: Component
    separator: Callable[[Graph, HoldConstraints, Settings], Separator]


FAMILIES = {
    "pdtsp": TourCutFamily(
        Component.PDTSP_CUTS, lambda graph, _, settings: PdtspCuts(graph, settings.maxflow)
    ),
    "rounded": TourCutFamily(
        Component.ROUNDED_CUTS, lambda graph, hold, settings: RoundedCapacityCuts(graph, hold, settings.seed)
    ),
    "lifo": TourCutFamily(Component.LIFO_CUTS, lambda graph, hold, _: LifoCuts(graph, hold)),
    "conflict": TourCutFamily(
        Component.CONFLICT_CUTS, lambda graph, hold, _: ConflictCapacityCuts(graph, hold)
    ),
}


def supported_families(names: Iterable[str], problem: Problem) -> list[str]:
    """Return those of the named families that are valid for every feature of the problem."""
    return [name for name in names if supports(FAMILIES[name].component, problem)]
