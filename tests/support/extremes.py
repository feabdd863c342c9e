"""The same problem in other units, and problems whose numbers strain a solver's tolerances."""

import math

import numpy as np

EPOCH = 1_700_000_000


def matrices(problem):
    places = np.arange(len(problem.locations))
    return problem.distance(places[:, None], places), problem.duration(places[:, None], places)


def with_costs(problem, distances, fixed=lambda cost: cost):
    """The same plans are legal as before, unless a limit reads the distances."""
    return problem.replace(
        distances=distances,
        durations=matrices(problem)[1],
        speed=None,
        vehicles=[vehicle.replace(fixed_cost=fixed(vehicle.fixed_cost)) for vehicle in problem.vehicles],
    )


def in_whole_times(problem):
    """No plan is then late by so little that the tolerance in other units would let it pass."""
    return problem.replace(durations=np.rint(matrices(problem)[1]), speed=None)


def costs_times(problem, factor):
    fleet = [v.replace(max_distance=v.max_distance and v.max_distance * factor) for v in problem.vehicles]
    return with_costs(
        problem.replace(vehicles=fleet), matrices(problem)[0] * factor, lambda cost: cost * factor
    )


def clock_times(problem, factor, origin=0):
    def moved(window):
        opens, closes = window or (0, math.inf)
        return opens * factor + origin, closes * factor + origin

    def visit(old):
        return old.replace(window=old.window and moved(old.window), service=old.service * factor)

    return problem.replace(
        durations=matrices(problem)[1] * factor,
        speed=None,
        requests=[r.replace(pickup=visit(r.pickup), delivery=visit(r.delivery)) for r in problem.requests],
        vehicles=[
            v.replace(window=moved(v.window), rehandle_time=v.rehandle_time * factor)
            for v in problem.vehicles
        ],
    )


def loads_times(problem, factor):
    def scaled(record, *fields, **changes):
        given = {field: getattr(record, field) for field in fields if getattr(record, field) is not None}
        return record.replace(**{field: value * factor for field, value in given.items()}, **changes)

    return problem.replace(
        requests=[scaled(request, "size", "weight") for request in problem.requests],
        vehicles=[
            scaled(
                vehicle,
                "capacity",
                "max_weight",
                rehandle_time=vehicle.rehandle_time / factor,
                compartments=[scaled(part, "capacity", "min_capacity") for part in vehicle.compartments],
            )
            for vehicle in problem.vehicles
        ],
    )


# Each changes a problem `in_whole_times`, and multiplies the cost of its optimum by the number beside it.
UNITS = {
    "costs times 1e9": (lambda problem: costs_times(problem, 1e9), 1e9),
    "costs times 1e-6": (lambda problem: costs_times(problem, 1e-6), 1e-6),
    "times times 1e9": (lambda problem: clock_times(problem, 1e9), 1),
    "times times 1e-6": (lambda problem: clock_times(problem, 1e-6), 1),
    "loads times 1e9": (lambda problem: loads_times(problem, 1e9), 1),
    "loads times 1e-6": (lambda problem: loads_times(problem, 1e-6), 1),
    "epoch seconds": (lambda problem: clock_times(problem, 1, EPOCH), 1),
    "epoch milliseconds": (lambda problem: clock_times(problem, 10, 1000 * EPOCH), 1),
}


def _some_legs(problem, rng, share, cost, others=1.0):
    distances = matrices(problem)[0] * others
    return with_costs(problem, np.where(rng.random(distances.shape) < share, cost, distances))


def _tolls(problem, rng):
    """Whole costs that differ only in their last digits. At times a leg within one location is free."""
    distances = np.rint(matrices(problem)[0]) + rng.choice([1e9, 1e9, 1e10])
    return with_costs(problem, distances * (1 - rng.integers(2) * np.eye(len(distances))))


def _dear_vehicles(problem, rng):
    distances = matrices(problem)[0]
    return with_costs(problem, rng.choice([distances, np.rint(distances)]), lambda cost: cost + 1e9)


def _close_loads(problem, rng):
    """Whether a load of billions fits turns on its last digit."""
    large = loads_times(problem, 1e9)

    def nudged(amount):
        return max(amount + int(rng.integers(-1, 2)), 0)

    return large.replace(
        requests=[r.replace(size=nudged(r.size), weight=nudged(r.weight)) for r in large.requests]
    )


def _specks(problem, rng):
    return problem.replace(
        requests=[r.replace(size=1e-6, weight=1e-6) if rng.random() < 0.4 else r for r in problem.requests]
    )


def _long_wait(problem, rng):
    """The vehicles are ready at 0, an epoch before the first window opens."""
    late = clock_times(in_whole_times(problem), 1, EPOCH)
    return late.replace(vehicles=[v.replace(window=(0, v.window[1])) for v in late.vehicles])


def _instant_legs(problem, rng):
    """Most legs are free and take no time, and staying at a location may cost."""
    distances = matrices(problem)[0] + 3 * np.eye(len(problem.locations))
    return problem.replace(distances=distances * (rng.random(distances.shape) < 0.4), durations=None)


# Each takes a problem and a NumPy generator, and gives a problem with an optimum of its own.
STRAINS = {
    "tolls of 1e9": _tolls,
    "close costs": lambda problem, rng: with_costs(problem, 1 + 1e-7 * matrices(problem)[0]),
    "fixed costs of 1e9": _dear_vehicles,
    "legs of 1e9 and 1e-6": lambda problem, rng: _some_legs(problem, rng, 0.25, 1e9, 1e-6),
    "forbidden legs": lambda problem, rng: _some_legs(problem, rng, 0.15, rng.choice([1e9, 1e15, 1e30])),
    "close loads": _close_loads,
    "specks among loads": _specks,
    "long wait": _long_wait,
    "instant legs": _instant_legs,
}
