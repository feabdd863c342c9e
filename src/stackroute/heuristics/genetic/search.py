"""The three phases: GRASP, offspring from pooled routes, and crossover."""

import math
import random

from stackroute._core import Snapshot, Tour
from stackroute.control import Outcome, Run
from stackroute.heuristics.campaign import Campaign, conduct
from stackroute.heuristics.encoding import Encoding
from stackroute.heuristics.genetic.breeder import Breeder
from stackroute.heuristics.genetic.crossover import order_crossover, split
from stackroute.heuristics.genetic.population import Population
from stackroute.heuristics.genetic.route_selection import RouteSelection
from stackroute.problem import Problem

# The offspring of each phase in one cycle, and the share of the budget after which GRASP makes way.
_GRASP, _POOLED, _CROSSED = 10, 25, 15
_GRASP_SHARE = 0.25


def genetic_search(problem: Problem, run: Run) -> Outcome:
    """A population of plans, bred and improved until the budget ends or they stop improving."""
    return conduct(problem, run, "genetic", _evolve)


def _evolve(campaign: Campaign) -> None:
    encoding, incumbent, budget = campaign.encoding, campaign.incumbent, campaign.budget
    rng = random.Random(campaign.settings.seed)
    breeders = [Breeder(encoding, seed, budget.stop) for seed in campaign.seeds]
    population, selection = Population(encoding.rank), RouteSelection(encoding.counts)
    if not incumbent.best.absent:
        population.add(incumbent.best)
    else:
        # GRASP is far slower, and a short run should still end with a plan.
        breeders[0].search.construct(encoding.requests, budget.stop)
        campaign.offer(breeders[0].search.best())
    born = 0

    def conceive() -> list[Tour]:
        nonlocal born
        turn, born = born % (_GRASP + _POOLED + _CROSSED), born + 1
        if len(population.members) < 2 or (turn < _GRASP and budget.share_spent() < _GRASP_SHARE):
            return []
        if turn < _GRASP + _POOLED:
            return selection.offspring(population.members, rng, budget.stop)
        return _crossed(encoding, population, incumbent.best.vehicles, rng)

    def rear(brood: tuple[Breeder, list[Tour]]) -> Snapshot:
        breeder, tours = brood
        return breeder.raise_offspring(tours, budget.left())

    while True:
        offspring = campaign.each(rear, [(breeder, conceive()) for breeder in breeders])
        budget.charge(max(breeder.search.iterations for breeder in breeders))
        for solution in offspring:
            campaign.offer(solution)
            if not solution.absent:
                population.add(solution)
        campaign.statistics["offspring"] = born
        if campaign.over():
            return


def _crossed(encoding: Encoding, population: Population, vehicles: int, rng: random.Random) -> list[Tour]:
    """A route keeps the vehicle of its first request, and each item its compartment, as a first guess."""
    parents = [member.solution.tours for member in rng.sample(population.members, 2)]
    one, other = ([node for tour in tours for node in tour.nodes] for tours in parents)
    first, last = sorted(rng.sample(range(len(one)), 2))
    holds = [vehicle.hold for vehicle in encoding.problem.vehicles]
    lifo = all(len(hold) == 1 and hold[0].access == "lifo" for hold in holds)
    giant = order_crossover(one, other, first, last, lifo)
    was = {
        node: (tour.vehicle, compartment)
        for tour in parents[0]
        for node, compartment in zip(tour.nodes, tour.compartments, strict=True)
    }
    tours = []
    for nodes in split(giant, math.ceil(encoding.requests / vehicles)):
        if encoding.problem.pickups_first:
            nodes.sort(key=lambda node: node % 2)
        vehicle = was[nodes[0]][0]
        compartments = [was[node][1] % len(holds[vehicle]) for node in nodes]
        tours.append(Tour(vehicle, nodes, compartments, [0] * len(nodes)))
    return tours
