"""Seeded small problems of which many are infeasible."""

import random

from tests.support.random_problems import mixed_problem


def tight_problem(seed, requests=4):
    """A mixed problem with narrow windows and one vehicle of each kind."""
    rng, problem = random.Random(-seed), mixed_problem(seed, requests)

    def narrowed(visit, earliest):
        opens = earliest + rng.randint(0, 20)
        return visit.replace(window=(opens, opens + rng.randint(3, 25)))

    return problem.replace(
        requests=[
            r.replace(pickup=narrowed(r.pickup, 10), delivery=narrowed(r.delivery, 35))
            for r in problem.requests
        ],
        vehicles=[vehicle.replace(count=1) for vehicle in problem.vehicles],
    )
