import hashlib
import itertools
from collections import Counter

import numpy as np
import pytest

from stackroute.checker import check
from stackroute.errors import InputError
from stackroute.instances import problem_json
from stackroute.instances.generator import (
    generate_pdptwmc,
    generate_pdptwms,
    pdptwmc_family,
    pdptwmc_sample,
    pdptwms_family,
    pdptwms_sample,
)
from tests.support.benchmark_files import BENCHMARKS
from tests.support.plans import plan


def one_vehicle_each(problem):
    return plan(*(f"{request.id} -{request.id}" for request in problem.requests))


@pytest.mark.parametrize(
    ("instance_class", "sizes", "capacities"),
    [("C1", {1}, [6, 3, 2]), ("C2", set(range(3, 10)), [24, 12, 9])],
)
def test_the_classes_of_stacks(instance_class, sizes, capacities):
    for stacks, capacity in enumerate(capacities, 1):
        problem = generate_pdptwms(instance_class=instance_class, stacks=stacks, requests=75)
        [vehicle] = problem.vehicles
        assert [(part.access, part.capacity) for part in vehicle.hold] == [("lifo", capacity)] * stacks
        assert {request.size for request in problem.requests} == sizes
        assert (vehicle.count, problem.objective) == (None, "vehicles-then-cost")


@pytest.mark.parametrize("generator", [generate_pdptwms, generate_pdptwmc])
def test_windows_keep_to_the_horizon_and_every_request_can_be_served(generator):
    problem = generator(requests=60, window=1, horizon=(1000, 1200))
    for end, latest in (("pickup", 1000), ("delivery", 1200)):
        windows = [getattr(request, end).window for request in problem.requests]
        assert {closes - opens for opens, closes in windows} == {1}
        assert 0.9 * latest < max(windows)[0] <= latest
    assert check(problem, one_vehicle_each(problem)) == []


def test_variants_share_their_pairs_and_windows():
    problems = [generate_pdptwms(), generate_pdptwms(instance_class="C2", stacks=3), generate_pdptwmc()]
    assert len({tuple((r.pickup, r.delivery) for r in problem.requests) for problem in problems}) == 1
    assert generate_pdptwmc(walls="33-33", item_to_item=0).requests == generate_pdptwmc().requests
    assert generate_pdptwms(seed=1).requests != generate_pdptwms().requests


@pytest.mark.parametrize(
    ("generator", "digest"), [(generate_pdptwms, "e2682ed85113"), (generate_pdptwmc, "fb9d13bf427a")]
)
def test_a_seed_gives_the_same_file_everywhere(generator, digest):
    assert hashlib.sha256(problem_json(generator(seed=3)).encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize(
    ("percent", "partners_of_1", "partners_of_5"),
    [
        (0, [], []),
        (25, [10, 11, 12], [7, 8, 9]),
        (50, range(7, 13), range(7, 13)),
        (75, range(4, 13), [1, 2, 3, *range(7, 13)]),
        (100, range(1, 13), range(1, 13)),
    ],
)
def test_item_to_item_compatibility(percent, partners_of_1, partners_of_5):
    apart = {frozenset(map(int, pair)) for pair in generate_pdptwmc(item_to_item=percent).incompatible}
    partners = {a: [b for b in range(1, 13) if {a, b} not in apart] for a in range(1, 13)}
    assert {len(others) for others in partners.values()} == {12 * percent // 100}
    assert (partners[1], partners[5]) == (list(partners_of_1), list(partners_of_5))


def test_compartments_sizes_and_rounding():
    def accepted(count):
        hold = generate_pdptwmc(item_to_compartment=count).vehicles[0].hold
        return [part.accepts and set(map(int, part.accepts)) for part in hold]

    low, middle, high = {1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}
    assert accepted(1) == [low, middle, high]
    assert accepted(2) == [low | high, low | middle, middle | high]
    assert accepted(3) == [None] * 3
    problem = generate_pdptwmc(requests=75, walls="10-50")
    assert {(part.min_capacity, part.capacity) for part in problem.vehicles[0].hold} == {(3, 12)}
    assert {request.size for request in problem.requests} == set(range(3, 9))
    exact = problem.geometry.between(np.arange(151)[:, None], np.arange(151))
    assert np.allclose(problem.distances, exact.round(4), rtol=0, atol=1e-9)
    assert np.all((exact - 1e-9 <= problem.durations) & (problem.durations < exact + 0.01))


@pytest.mark.parametrize(
    ("generator", "options", "message"),
    [
        (generate_pdptwms, {"stacks": 4}, "stacks"),
        (generate_pdptwms, {"horizon": 500}, "horizon"),
        (generate_pdptwms, {"window": -1}, "window"),
        (generate_pdptwmc, {"item_to_item": 30}, "item_to_item"),
        (generate_pdptwmc, {"walls": "0-10"}, "walls"),
    ],
)
def test_a_bad_option_is_named(generator, options, message):
    with pytest.raises(InputError, match=message):
        generator(**options)


def test_the_families_have_the_papers_counts():
    assert sorted(Counter(member.base for member in pdptwms_family("C2", 2)).values()) == [55] * 4 + [99]
    assert len({member.name for member in pdptwmc_family()}) == 28_710


def test_the_samples_are_balanced():
    def counts(sample, *keys):
        return list(Counter(tuple(member.options[key] for key in keys) for member in sample).values())

    stacks, compartments = pdptwms_sample(3), pdptwmc_sample()
    assert set(stacks) < set(pdptwms_family("C2", 3))
    assert counts(stacks, "window") == counts(stacks, "horizon") == [4] * 3
    assert (len(counts(stacks, "window", "horizon")), len(counts(stacks, "requests"))) == (9, 11)
    attributes = ("walls", "item_to_compartment", "item_to_item")
    assert [counts(compartments, name) for name in attributes] == [[10] * 6, [20] * 3, [12] * 5]
    assert (len(counts(compartments, *attributes)), len(counts(compartments, "requests"))) == (60, 11)


@pytest.mark.benchmark_files
def test_sampled_instances_are_feasible():
    for member in itertools.chain(pdptwms_sample(3)[::4], pdptwmc_sample()[::7]):
        problem = member.generate(BENCHMARKS / "tsplib")
        assert (problem.name, check(problem, one_vehicle_each(problem))) == (member.name, [])
