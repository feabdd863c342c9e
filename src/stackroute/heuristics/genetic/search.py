"""The three phases of the genetic search: GRASP, offspring from pooled routes, and crossover."""

import math
import random

from stackroute._core import CompactRoute, CompactSolution
from stackroute.control import Outcome, Run
from stackroute.heuristics.genetic.crossover import order_crossover, split
from stackroute.heuristics.genetic.education import Education
from stackroute.heuristics.genetic.population import Population
from stackroute.heuristics.genetic.route_selection import RouteSelection
from stackroute.heuristics.heuristic_run import HeuristicRun, run_heuristic
from stackroute.heuristics.search_problem import SearchProblem
from stackroute.problem import Problem
from stackroute.problem.features import Component, require_support

# The offspring of each phase in one cycle, and the share of the budget after which GRASP is left out.
_GRASP, _POOLED, _CROSSED = 10, 25, 15
_GRASP_SHARE = 0.25


def genetic_search(problem: Problem, run: Run) -> Outcome:
    """Search with a population of plans, until the budget ends or they stop improving.

    Args:
        problem: The problem.
        run: The settings, the stop token, the starting plan and the receiver of progress.

    Returns:
        The best plan that serves every required request, if one was found. It has no bound and no proof.

    Raises:
        UnsupportedError: If the problem has a feature that the search does not know.
    """
    require_support(Component.GENETIC, problem)
    return run_heuristic(problem, run, "genetic", _evolve)


def _evolve(run: HeuristicRun) -> None:
    problem, incumbent, budget = run.problem, run.incumbent, run.budget
    rng = random.Random(run.settings.seed)
    educations = [Education(problem, seed, run.stop) for seed in run.seeds]
    population, selection = Population(problem.rank), RouteSelection(problem.counts)
    if incumbent.best.routes and not incumbent.best.unassigned:
        population.add(incumbent.best)
    else:
        # GRASP is far slower, and a short run should still end with a plan.
        educations[0].search.construct(problem.requests)
        run.offer(educations[0].search.best())
    born = 0

    def next_offspring() -> list[CompactRoute]:
        nonlocal born
        turn, born = born % (_GRASP + _POOLED + _CROSSED), born + 1
        if len(population.members) < 2 or (turn < _GRASP and budget.share_spent() < _GRASP_SHARE):
            return []
        if turn < _GRASP + _POOLED:
            return selection.offspring(population.members, rng, budget.stop)
        return _crossover(problem, population, incumbent.best.vehicles, rng)

    def educate(task: tuple[Education, list[CompactRoute]]) -> CompactSolution:
        education, routes = task
        return education.educate(routes, budget.left())

    while True:
        offspring = run.each(educate, [(education, next_offspring()) for education in educations])
        budget.charge(max(education.search.iterations for education in educations))
        for solution in offspring:
            run.offer(solution)
            if not solution.unassigned:
                population.add(solution)
        run.statistics["offspring"] = born
        if run.over():
            return


def _crossover(
    compiled: SearchProblem, population: Population, vehicles: int, rng: random.Random
) -> list[CompactRoute]:
    """Cross two random members. A route keeps its first request's vehicle, and each item its compartment."""
    parents = [member.solution.routes for member in rng.sample(population.members, 2)]
    problem, stages = compiled.indexed, compiled.indexed.stage.tolist()
    one, other = (
        [node for route in routes for node in route.nodes]
        + [node for request in compiled.left_out(routes) for node in (request, request + problem.requests)]
        for routes in parents
    )
    first, last = sorted(rng.sample(range(len(one)), 2))
    holds = [vehicle.record.hold for vehicle in problem.vehicle_types]
    lifo = all(len(hold) == 1 and hold[0].is_stack for hold in holds)
    giant = order_crossover(one, other, first, last, lifo)
    inherited = {
        node: (route.vehicle, compartment)
        for route in parents[0]
        for node, compartment in zip(route.nodes, route.compartments, strict=True)
    }
    routes = []
    for nodes in split(giant, math.ceil(problem.requests / max(1, vehicles))):
        nodes.sort(key=stages.__getitem__)
        vehicle = inherited.get(nodes[0], (0, 0))[0]
        compartments = [inherited.get(node, (0, 0))[1] % len(holds[vehicle]) for node in nodes]
        routes.append(CompactRoute(vehicle, nodes, compartments, [0] * len(nodes)))
    return routes
