"""PDPTWMS instances by the recipe of Cherkesly, Desaulniers, Irnich and Laporte (2016)."""

from typing import Annotated

from pydantic import Field

from stackroute.files import FilePath
from stackroute.instances.generator.draws import InstanceClass
from stackroute.instances.generator.timetable import WindowRecipe
from stackroute.instances.overrides import Overrides, Positive
from stackroute.problem import Problem
from stackroute.problem.record import Record, record

_SIZES = {"C1": (1, 1), "C2": (3, 9)}
# The vehicle's capacity with one, two and three stacks.
_CAPACITIES = {"C1": (6, 6, 6), "C2": (24, 24, 27)}


@record
class StackSetting(Record):
    """The class of items and the number of stacks. The fields are keywords of `generate_pdptwms`."""

    instance_class: InstanceClass
    stacks: Annotated[Positive, Field(le=3)]

    @property
    def label(self) -> str:
        """The part of an instance's name that gives this setting."""
        return f"{self.instance_class}-s{self.stacks}"


def generate_pdptwms(
    *,
    instance_class: InstanceClass = "C1",
    requests: int = 25,
    tsplib: FilePath | None = None,
    stacks: int = 2,
    window: int = 15,
    horizon: tuple[int, int] = (500, 1000),
    seed: int = 0,
) -> Problem:
    """Return a fleet problem with time windows and LIFO stacks.

    Pairs and windows depend on neither the class nor the stacks, so variants of one seed can be compared.

    Args:
        instance_class: `"C1"` has items of size 1 and a capacity of 6. `"C2"` has items of 3 to 9 and a
            capacity of 24, or 27 with three stacks.
        requests: The number of requests, N.
        tsplib: A TSPLIB file whose first 2N + 1 nodes are the points. By default they are random.
        stacks: The number of equal stacks, from 1 to 3.
        window: The length of each time window.
        horizon: The latest opening of a pickup's window, and of a delivery's.
        seed: Selects the instance. One seed gives the same instance on every platform.

    Raises:
        InputError: If a value is not valid, or the horizon is too short for the distances.
    """
    hold = StackSetting(instance_class, stacks)
    problem, random = WindowRecipe(requests, window, horizon, seed).draw(tsplib, hold.label)
    items = [item.replace(size=random.between(*_SIZES[hold.instance_class])) for item in problem.requests]
    shape = Overrides(stacks=hold.stacks, capacity=_CAPACITIES[hold.instance_class][hold.stacks - 1])
    return shape.apply(problem.replace(requests=items))
