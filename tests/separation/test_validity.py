"""No cut removes a feasible tour, and every cut removes the point that it was found for."""

import functools
import random
from collections import Counter

import numpy as np
import pytest

from stackroute._core import SeparationLimits, StopToken
from stackroute.control import Settings
from stackroute.models.tour_problem import TourProblem
from stackroute.separation import NodeSet, Point, pdtsp
from stackroute.separation.connectivity import precedence_cuts, subtour_cuts
from stackroute.separation.families import FAMILIES
from stackroute.separation.infeasible_path import infeasible_path_cut, minimal_infeasible_paths
from stackroute.separation.request_paths import not_all_paths
from tests.support.exhaustive import RouteSearch
from tests.support.one_vehicle import KINDS, all_orders, as_stops, uneven_hold_problem

REQUESTS = 4
SEEDS = range(6)
EVERYTHING = SeparationLimits(count=6, violation=1e-3)


class Universe:
    """All the tours of a small problem, sorted by whether the reference can load them."""

    def __init__(self, kind, seed, requests=REQUESTS):
        problem = kind(seed, requests)
        self.tours = TourProblem(problem)
        self.graph, self.hold = self.tours.graph, self.tours.hold
        self.rng = random.Random(seed)
        self.loadable, self.unloadable = [], []
        reference = RouteSearch(problem, problem.vehicles[0])
        for order in all_orders(requests, problem.pickups_first):
            if reference.can_drive(as_stops(order, requests)):
                # This fails if the graph lacks an arc of the tour and of its mirror image.
                self.loadable.append(self.tours.arc_values(self.tours.tour_through(order)))
            elif (values := self.values_of(order)) is not None:
                self.unloadable.append(values)
        self.feasible = np.array(self.loadable).reshape(-1, len(self.graph.arcs)).T.copy()

    def values_of(self, order):
        n, junction = self.graph.requests, [self.graph.junction] if self.graph.junction else []
        try:
            return self.tours.arc_values([0, *order[:n], *junction, *order[n:], self.graph.end])
        except KeyError:
            return None

    def cycle_cover(self):
        """A random point that meets the degree equations, subtours and all; None after bad luck."""
        heads, values = set(self.graph.nodes), np.zeros(len(self.graph.arcs))
        tails = [node for node in self.graph.nodes if node != self.graph.end]
        for tail in self.rng.sample(tails, len(tails)):
            options = [head for head in sorted(heads) if (tail, head) in self.graph.arc_index]
            if not options:
                return None
            heads.remove(head := self.rng.choice(options))
            values[self.graph.arc_index[tail, head]] = 1
        return values

    @functools.cached_property
    def points(self):
        covers = [cover for _ in range(200) if (cover := self.cycle_cover()) is not None]
        pools = [pool for pool in (covers, self.unloadable, self.unloadable, self.loadable) if pool]
        mixtures = []
        for _ in range(30 if pools else 0):
            weights = self.rng.choice([[1], [0.5, 0.5], [0.8, 0.2], [0.6, 0.3, 0.1]])
            mixtures.append(sum(weight * self.rng.choice(self.rng.choice(pools)) for weight in weights))
        # An LP solver's values are a little off, in either direction.
        noisy = (values * self.rng.choice([1, 1 + 1e-10, 1 - 1e-10]) for values in mixtures)
        return [Point(self.graph, values, EVERYTHING, StopToken()) for values in noisy]

    def assert_sound(self, cut, point):
        assert cut.violation(point.values) > 1e-4
        assert np.all(np.array(cut.coefficients) @ self.feasible[cut.arcs] >= cut.lower - 1e-9)


universe = functools.cache(Universe)


def cuts_by_source(world, point):
    """Each search of each family on its own, so that none can pass by finding nothing."""
    graph, support, stacks = world.graph, point.support, len(world.hold.capacities)
    yield "subtour", subtour_cuts(graph, "native")(point)
    yield "precedence", precedence_cuts(graph, "native")(point)
    for name, family in FAMILIES.items():
        yield name, list(family.separator(graph, world.hold, Settings())(point))
    yield (
        "(24)",
        [pdtsp.predecessor_cut(graph, stops) for stops in support.misordered_sets(False, EVERYTHING)],
    )
    yield "(25)", [pdtsp.successor_cut(graph, stops) for stops in support.misordered_sets(True, EVERYTHING)]
    for name, backward in (("(28)", False), ("(29)", True)):
        cycles = support.lifted_cycles(backward, EVERYTHING)
        yield name, [pdtsp.lifted_cycle_cut(graph, cycle, backward) for cycle in cycles]
    yield "(30)", [pdtsp.cycle_breaking_cut(graph, sets) for sets in support.precedence_cycles(EVERYTHING)]
    if world.hold.all_stacks:
        yield (
            "(33)",
            [not_all_paths(graph, spans) for spans in point.spans.too_many_crossings(stacks, EVERYTHING)],
        )
        yield "chains", [graph.at_least(blocks, 1) for blocks in support.crossing_chains(stacks, EVERYTHING)]


# A double TSP's load always fits and its requests form no cycle; few mixed holds are all stacks.
MAY_BE_IDLE = {"double_tsp": {"rounded", "(30)"}, "any_hold_problem": {"conflict"}}


@pytest.mark.parametrize("kind", KINDS)
def test_no_cut_removes_a_feasible_tour(kind):
    found = Counter()
    for seed in SEEDS:
        world = universe(kind, seed)
        for point in world.points:
            for source, cuts in cuts_by_source(world, point):
                found[source] += len(cuts)
                for cut in cuts:
                    world.assert_sound(cut, point)
    idle = {source for source, count in found.items() if not count}
    assert idle <= MAY_BE_IDLE.get(kind.__name__, set())


def test_an_arc_in_two_blocks_counts_twice():
    world = universe(KINDS[1], 0)
    from_start = world.graph.leaving(NodeSet([world.graph.start]))
    cut = world.graph.at_least([from_start, from_start], 2)
    assert cut.violation(world.loadable[0]) == 0


def test_conflict_cuts_hold_for_unequal_compartments():
    found = 0
    for seed in range(6):
        world = Universe(uneven_hold_problem, seed)
        separator = FAMILIES["conflict"].separator(world.graph, world.hold, Settings())
        for values in world.unloadable[::20] + world.loadable[::20]:
            point = Point(world.graph, values, EVERYTHING, StopToken())
            for cut in separator(point):
                world.assert_sound(cut, point)
                found += 1
    assert found > 20


@pytest.mark.parametrize("kind", KINDS)
def test_path_cuts_are_valid_and_minimal(kind):
    checked = 0
    for seed in SEEDS:
        world, stop = universe(kind, seed), StopToken()
        for values in world.unloadable[:: 1 + len(world.unloadable) // 25]:
            paths = minimal_infeasible_paths(world.graph, world.hold, world.tours.tour_in(values), stop)
            assert paths
            for path in paths:
                world.assert_sound(
                    infeasible_path_cut(world.graph, path), Point(world.graph, values, EVERYTHING, stop)
                )
                assert world.tours.load(path[1:], stop) is not None
                assert world.tours.load(path[:-1], stop) is not None
                checked += 1
    assert checked > 20


@pytest.mark.parametrize("family", [subtour_cuts, precedence_cuts])
@pytest.mark.parametrize("kind", KINDS)
def test_both_max_flows_find_equally_violated_cuts(kind, family):
    compared = 0
    for seed in SEEDS[:2]:
        world = universe(kind, seed)
        for point in world.points[:25]:
            native, reference = (
                {round(cut.violation(point.values), 6) for cut in family(world.graph, maxflow)(point)}
                for maxflow in ("native", "networkx")
            )
            assert native == reference
            compared += len(native)
    assert compared
