import pytest

from stackroute.errors import InputError
from stackroute.instances import generate_pdtspms
from stackroute.instances.benchmarks.java_random import JavaRandom
from tests.support.samples import SAMPLES


def test_the_stream_is_javas():
    assert JavaRandom(0).fraction() == 0.730967787376657


@pytest.mark.parametrize(
    ("instance_class", "sizes", "capacities"), [("C1", [1], range(1, 4)), ("C2", range(1, 11), range(10, 16))]
)
def test_draws_cover_the_ranges_of_the_class(instance_class, sizes, capacities):
    problems = [generate_pdtspms(instance_class=instance_class, seed=seed) for seed in range(60)]
    holds = [problem.vehicles[0].compartments for problem in problems]
    assert {request.size for problem in problems for request in problem.requests} == set(sizes)
    assert {len(hold) for hold in holds} == {2, 3, 4}
    assert {(stack.capacity, stack.access) for hold in holds for stack in hold} == {
        (q, "lifo") for q in capacities
    }


def test_a_seed_gives_the_same_instance_everywhere():
    problem = generate_pdtspms(instance_class="C2", requests=2)
    drawn = [(request.id, request.delivery.location, request.size) for request in problem.requests]
    assert drawn == [("2", "3", 3), ("5", "4", 1)]
    assert problem.locations[0].x == 978
    assert problem.locations != generate_pdtspms(instance_class="C2", requests=2, seed=1).locations


def test_given_stacks_change_nothing_else():
    drawn = generate_pdtspms(instance_class="C2")
    given = generate_pdtspms(instance_class="C2", stacks=5, stack_capacity=20)
    assert [stack.capacity for stack in given.vehicles[0].compartments] == [20] * 5
    assert given.replace(vehicles=drawn.vehicles) == drawn


def test_the_first_tsplib_nodes_are_paired_once_each():
    problem = generate_pdtspms(tsplib=SAMPLES / "grid.tsp", requests=2)
    visited = [visit.location for request in problem.requests for visit in (request.pickup, request.delivery)]
    assert sorted(visited) == ["2", "3", "4", "5"]
    assert (problem.vehicles[0].start, problem.vehicles[0].count) == ("1", 1)
    assert problem.distances[0].tolist() == [0, 4, 10, 13, 23]


def test_a_tsplib_file_that_has_changed_is_read_again(tmp_path):
    for metric, legs in [("EUC_2D", [0, 1, 3]), ("CEIL_2D", [0, 2, 3])]:
        points = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 2\n"
        (tmp_path / "a.tsp").write_text(f"DIMENSION: 3\nEDGE_WEIGHT_TYPE: {metric}\n{points}")
        assert generate_pdtspms(tsplib=tmp_path / "a.tsp", requests=1).distances[0].tolist() == legs


@pytest.mark.parametrize(
    ("recipe", "message"),
    [
        ({"tsplib": SAMPLES / "grid.tsp"}, "has 7 nodes, but 23 are needed"),
        ({"instance_class": "C3"}, "instance_class must be 'C1' or 'C2'"),
        ({"requests": 0}, "requests must be"),
        ({"stacks": 0}, "stacks must be"),
    ],
)
def test_a_bad_recipe_is_named(recipe, message):
    with pytest.raises(InputError, match=message):
        generate_pdtspms(**recipe)
