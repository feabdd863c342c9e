"""PDPTWMS instances by the recipe of Cherkesly, Desaulniers, Irnich and Laporte (2016)."""

from typing import Annotated

from pydantic import Field

from stackroute.files import FilePath
from stackroute.instances.generator.draws import InstanceClass
from stackroute.instances.generator.timetable import Timetable
from stackroute.instances.overrides import Overrides, Positive
from stackroute.problem import Problem
from stackroute.problem.record import Record, record

_SIZES = {"C1": (1, 1), "C2": (3, 9)}
# The vehicle's capacity with one, two and three stacks.
_CAPACITIES = {"C1": (6, 6, 6), "C2": (24, 24, 27)}


@record
class Stacks(Record):
    instance_class: InstanceClass
    stacks: Annotated[Positive, Field(le=3)]

    @property
    def label(self) -> str:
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
    """A fleet with time windows and LIFO stacks, on the first nodes of a TSPLIB file or on random points.

    Windows are `window` long, and open by `horizon[0]` at pickups and by `horizon[1]` at deliveries.
    Pairs and windows depend on neither the class nor the stacks, so variants of one seed can be compared.
    """
    hold = Stacks(instance_class, stacks)
    problem, random = Timetable(requests, window, horizon, seed).draw(tsplib, hold.label)
    items = [item.replace(size=random.between(*_SIZES[hold.instance_class])) for item in problem.requests]
    shape = Overrides(stacks=hold.stacks, capacity=_CAPACITIES[hold.instance_class][hold.stacks - 1])
    return shape.apply(problem.replace(requests=items))
