"""PDTSPMS instances by the recipe of Côté, Archetti, Speranza, Gendreau and Potvin, section 6.1."""

from typing import NamedTuple

from stackroute.files import FilePath
from stackroute.instances.benchmarks.java_random import JavaRandom
from stackroute.instances.benchmarks.metrics import Point, require_matrix_fits
from stackroute.instances.benchmarks.tsplib import TsplibNodes, first_nodes
from stackroute.instances.generator.draws import InstanceClass, random_pairs, random_stream
from stackroute.instances.overrides import Overrides, Positive, StackCount
from stackroute.parsing.source import Source
from stackroute.problem import Location, Problem, Request, Vehicle, Visit
from stackroute.problem.record import Amount, Count, Record, record


class _Ranges(NamedTuple):
    size: tuple[int, int]
    stacks: tuple[int, int]
    stack_capacity: tuple[int, int]


_CLASSES = {"C1": _Ranges((1, 1), (2, 4), (1, 3)), "C2": _Ranges((1, 10), (2, 4), (10, 15))}
_SQUARE_SIDE = 1000


@record
class _Recipe(Record):
    instance_class: InstanceClass
    requests: Positive
    stacks: StackCount | None
    stack_capacity: Amount | None
    seed: Count


def generate_pdtspms(
    *,
    instance_class: InstanceClass = "C1",
    requests: int = 11,
    tsplib: FilePath | None = None,
    stacks: int | None = None,
    stack_capacity: float | None = None,
    seed: int = 0,
) -> Problem:
    """Return a problem of one vehicle with several LIFO stacks.

    The first node is the depot and the others are paired at random. The points and pairs depend on
    neither the class nor the stacks, so variants of one seed can be compared.

    Args:
        instance_class: `"C1"` has items of size 1, and `"C2"` items of 1 to 10.
        requests: The number of requests, N.
        tsplib: A TSPLIB file whose first 2N + 1 nodes and metric are used. By default points are random.
        stacks: The number of stacks. By default it is drawn from 2 to 4.
        stack_capacity: The capacity of each. By default it is drawn from 1 to 3 (C1) or 10 to 15 (C2).
        seed: Selects the instance. One seed gives the same instance on every platform.

    Raises:
        InputError: If a value is not valid, or the file has too few nodes.
    """
    recipe = _Recipe(instance_class, requests, stacks, stack_capacity, seed)
    count = 2 * recipe.requests + 1
    require_matrix_fits(count)
    random = random_stream(recipe.seed)
    if tsplib is None:
        points = tuple(_random_point(random) for _ in range(count))
        base, nodes = "random", TsplibNodes(tuple(str(number + 1) for number in range(count)), points)
    else:
        source = Source(tsplib)
        base, nodes = source.name, first_nodes(source, count)
    depot, *others = map(int, nodes.ids)
    pairs = random_pairs(others, random)

    ranges = _CLASSES[recipe.instance_class]
    drawn_stacks, drawn_capacity = random.between(*ranges.stacks), random.between(*ranges.stack_capacity)
    problem = Problem(
        locations=tuple(Location(id, **at) for id, at in zip(nodes.ids, nodes.coordinates(), strict=True)),
        requests=tuple(
            Request(str(pickup), Visit(str(pickup)), Visit(str(delivery)), random.between(*ranges.size))
            for pickup, delivery in pairs
        ),
        vehicles=(Vehicle("vehicle", str(depot), count=1),),
        distances=nodes.distances(),
        name=f"{base}-{count}-{recipe.instance_class}-seed{recipe.seed}",
    )
    return Overrides(
        stacks=drawn_stacks if stacks is None else stacks,
        stack_capacity=drawn_capacity if stack_capacity is None else stack_capacity,
    ).apply(problem)


def _random_point(random: JavaRandom) -> Point:
    return random.between(0, _SQUARE_SIDE), random.between(0, _SQUARE_SIDE)
