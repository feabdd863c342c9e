"""PDPTWMC instances by the recipe of Aerts-Veenstra, Cherkesly and Gschwind, section 5.1 and Table 10."""

import itertools
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from stackroute.files import FilePath
from stackroute.instances.benchmarks.metrics import distance_matrix
from stackroute.instances.generator.timetable import WindowRecipe
from stackroute.instances.overrides import Positive
from stackroute.problem import Compartment, Problem
from stackroute.problem.record import Record, record

Walls = Literal["33-33", "25-50", "10-50", "0-50", "0-75", "0-100"]
Compatibility = Literal[0, 25, 50, 75, 100]

_CAPACITY, _SIZES, _CATEGORIES = 24, (3, 8), range(1, 13)
# A compartment's least and greatest size: the percentages of 24, rounded up and down.
_LIMITS = {
    "33-33": (8, 8),
    "25-50": (6, 12),
    "10-50": (3, 12),
    "0-50": (0, 12),
    "0-75": (0, 18),
    "0-100": (0, 24),
}
# The categories form four groups of three. For each compatibility, the pairs of groups that may mix.
_MIXING = {
    0: set(),
    25: {(0, 3), (1, 2)},
    50: {(0, 2), (0, 3), (1, 2), (1, 3)},
    75: set(itertools.combinations(range(4), 2)),
    100: set(itertools.combinations_with_replacement(range(4), 2)),
}


@record
class CompartmentSetting(Record):
    """One of the paper's 90 settings. The fields are keywords of `generate_pdptwmc`."""

    walls: Walls
    item_to_compartment: Annotated[Positive, Field(le=3)]
    item_to_item: Compatibility

    @property
    def label(self) -> str:
        """The part of an instance's name that gives this setting."""
        return f"cap{self.walls}-c{self.item_to_compartment}-i{self.item_to_item}"

    def compartment(self, index: int) -> Compartment:
        """Return one of the three compartments.

        Categories 1-4 fit the first, 5-8 the second and 9-12 the third. Each also fits the next
        `item_to_compartment - 1` compartments, in a cycle.
        """
        least, most = _LIMITS[self.walls]
        fitting = [n for n in _CATEGORIES if (index - (n - 1) // 4) % 3 < self.item_to_compartment]
        accepts = None if self.item_to_compartment == 3 else tuple(map(str, fitting))
        return Compartment(str(index + 1), most, least, accepts=accepts)

    def incompatible(self) -> list[tuple[str, str]]:
        """Return the pairs of categories that may not share a compartment."""
        return [
            (str(one), str(other))
            for one, other in itertools.combinations_with_replacement(_CATEGORIES, 2)
            if ((one - 1) // 3, (other - 1) // 3) not in _MIXING[self.item_to_item]
        ]


def generate_pdptwmc(
    *,
    requests: int = 25,
    tsplib: FilePath | None = None,
    window: int = 15,
    horizon: tuple[int, int] = (500, 1000),
    walls: Walls = "0-50",
    item_to_compartment: int = 2,
    item_to_item: Compatibility = 50,
    seed: int = 0,
) -> Problem:
    """Return a fleet problem with time windows and three compartments.

    Its pairs and windows are those of `generate_pdptwms`. The requests do not depend on `walls`,
    `item_to_compartment` or `item_to_item`, so variants of one seed can be compared.

    Args:
        requests: The number of requests, N.
        tsplib: A TSPLIB file whose first 2N + 1 nodes are the points. By default they are random.
        window: The length of each time window.
        horizon: The latest opening of a pickup's window, and of a delivery's.
        walls: A compartment's least and greatest size, in percent of the vehicle, such as `"0-50"`.
        item_to_compartment: How many of the three compartments each item fits.
        item_to_item: The percentage of the 12 categories with which an item may share a compartment.
        seed: Selects the instance. One seed gives the same instance on every platform.

    Raises:
        InputError: If a value is not valid, or the horizon is too short for the distances.
    """
    setting = CompartmentSetting(walls, item_to_compartment, item_to_item)
    problem, random = WindowRecipe(requests, window, horizon, seed).draw(tsplib, setting.label)
    items = [
        item.replace(size=random.between(*_SIZES), goods=str(random.between(1, len(_CATEGORIES))))
        for item in problem.requests
    ]
    hold = [setting.compartment(index) for index in range(3)]
    lengths = distance_matrix([(place.x or 0.0, place.y or 0.0) for place in problem.locations], "EXACT_2D")
    return problem.replace(
        requests=items,
        vehicles=[problem.vehicles[0].replace(capacity=_CAPACITY, compartments=hold)],
        incompatible=setting.incompatible(),
        distances=np.floor(lengths * 1e4 + 0.5) / 1e4,
        durations=np.ceil(lengths * 100) / 100,
    )
