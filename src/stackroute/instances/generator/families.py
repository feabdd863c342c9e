"""The families of instances that the papers test, and the fixed samples of our benchmarks."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from stackroute.files import FilePath
from stackroute.instances.generator.draws import InstanceClass
from stackroute.instances.generator.pdptwmc import CompartmentSetting, Compatibility, Walls, generate_pdptwmc
from stackroute.instances.generator.pdptwms import StackSetting, generate_pdptwms
from stackroute.instances.generator.timetable import WindowRecipe
from stackroute.problem import Problem

_REQUESTS = range(25, 76, 5)
_A280_WINDOWS, _A280_HORIZONS = (15, 30, 45), ((500, 1000), (1000, 1200), (1500, 2000))
_OTHER_BASES = ("brd14051", "d18512", "fnl4461", "nrw1379")
_OTHER_WINDOWS, _OTHER_HORIZON = (45, 60, 75, 90, 120), (3000, 4000)


@dataclass(frozen=True)
class FamilyMember:
    """One instance of a family, not generated yet.

    Attributes:
        base: The name of the TSPLIB file that gives its points, such as `a280`.
        timetable: Its number of requests, and how their windows are drawn.
        hold: Its stacks or compartments.
    """

    base: str
    timetable: WindowRecipe
    hold: StackSetting | CompartmentSetting

    @property
    def name(self) -> str:
        """The name that the generated problem will have."""
        return self.timetable.name(self.base, self.hold.label)

    @property
    def options(self) -> dict[str, object]:
        """The generator's keywords, all but `tsplib`."""
        return vars(self.timetable) | vars(self.hold)

    def generate(self, folder: FilePath) -> Problem:
        """Return the problem, given the folder that holds the TSPLIB files."""
        generator = generate_pdptwms if isinstance(self.hold, StackSetting) else generate_pdptwmc
        return generator(tsplib=Path(folder) / f"{self.base}.tsp", **self.options)  # type: ignore[arg-type]


def _timetables() -> list[tuple[str, WindowRecipe]]:
    """Return the 319 variants of both papers, by base, window, horizon and size."""
    variants = [
        *itertools.product(["a280"], _A280_WINDOWS, _A280_HORIZONS, _REQUESTS),
        *itertools.product(_OTHER_BASES, _OTHER_WINDOWS, [_OTHER_HORIZON], _REQUESTS),
    ]
    return [
        (base, WindowRecipe(requests, window, horizon, 0)) for base, window, horizon, requests in variants
    ]


def pdptwms_family(instance_class: InstanceClass, stacks: int) -> list[FamilyMember]:
    """Return the 319 instances of one setting: 99 on a280, and 55 on each of four other bases.

    Args:
        instance_class: `"C1"` for items of size 1, or `"C2"` for items of 3 to 9.
        stacks: The number of stacks, from 1 to 3.
    """
    hold = StackSetting(instance_class, stacks)
    return [FamilyMember(base, timetable, hold) for base, timetable in _timetables()]


def pdptwmc_family() -> list[FamilyMember]:
    """Return each of the 319 instances in each of the 90 settings of the compartments."""
    choices = itertools.product(get_args(Walls), (1, 2, 3), get_args(Compatibility))
    settings = [CompartmentSetting(*choice) for choice in choices]
    return [FamilyMember(base, times, setting) for base, times in _timetables() for setting in settings]


def pdptwms_sample(stacks: int) -> list[FamilyMember]:
    """Return 12 instances of class C2 on a280, with this many `stacks`.

    Their sizes rise evenly, while their windows and horizons go through a Latin square.
    """
    hold = StackSetting("C2", stacks)
    timetables = (
        WindowRecipe(_REQUESTS[round(k * 10 / 11)], _A280_WINDOWS[k % 3], _A280_HORIZONS[(k + k // 3) % 3], 0)
        for k in range(12)
    )
    return [FamilyMember("a280", timetable, hold) for timetable in timetables]


def pdptwmc_sample() -> list[FamilyMember]:
    """Return 60 instances, at even steps through the 319. Each value of a setting occurs equally often."""
    timetables, walls, compatibilities = _timetables(), get_args(Walls), get_args(Compatibility)
    return [
        FamilyMember(
            *timetables[(2 * k + 1) * len(timetables) // 120],
            CompartmentSetting(walls[k % 6], (k + k // 6) % 3 + 1, compatibilities[k % 5]),
        )
        for k in range(60)
    ]
