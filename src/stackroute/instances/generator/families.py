"""The families of instances that the papers test, and the fixed samples of our benchmarks."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

from stackroute.files import FilePath
from stackroute.instances.generator.draws import InstanceClass
from stackroute.instances.generator.pdptwmc import Compatibility, Setting, Walls, generate_pdptwmc
from stackroute.instances.generator.pdptwms import Stacks, generate_pdptwms
from stackroute.instances.generator.timetable import Timetable
from stackroute.problem import Problem

_REQUESTS = range(25, 76, 5)
_A280_WINDOWS, _A280_HORIZONS = (15, 30, 45), ((500, 1000), (1000, 1200), (1500, 2000))
_OTHER_BASES = ("brd14051", "d18512", "fnl4461", "nrw1379")
_OTHER_WINDOWS, _OTHER_HORIZON = (45, 60, 75, 90, 120), (3000, 4000)


@dataclass(frozen=True)
class FamilyMember:
    """One instance, not generated yet. `base` names a TSPLIB file."""

    base: str
    timetable: Timetable
    hold: Stacks | Setting

    @property
    def name(self) -> str:
        return self.timetable.name(self.base, self.hold.label)

    @property
    def options(self) -> dict[str, object]:
        """The generator's keywords, all but `tsplib`."""
        return vars(self.timetable) | vars(self.hold)

    def generate(self, folder: FilePath) -> Problem:
        """The problem, given the folder that holds the TSPLIB files."""
        generator = generate_pdptwms if isinstance(self.hold, Stacks) else generate_pdptwmc
        return generator(tsplib=Path(folder) / f"{self.base}.tsp", **self.options)  # type: ignore[arg-type]


def _timetables() -> list[tuple[str, Timetable]]:
    """The 319 of both papers, by base, window, horizon and size."""
    variants = [
        *itertools.product(["a280"], _A280_WINDOWS, _A280_HORIZONS, _REQUESTS),
        *itertools.product(_OTHER_BASES, _OTHER_WINDOWS, [_OTHER_HORIZON], _REQUESTS),
    ]
    return [(base, Timetable(requests, window, horizon, 0)) for base, window, horizon, requests in variants]


def pdptwms_family(instance_class: InstanceClass, stacks: int) -> list[FamilyMember]:
    """The 319 instances of one class and number of stacks: 99 on a280 and 55 on each of four other bases."""
    hold = Stacks(instance_class, stacks)
    return [FamilyMember(base, timetable, hold) for base, timetable in _timetables()]


def pdptwmc_family() -> list[FamilyMember]:
    """Each of the 319 instances in each of the 90 settings."""
    choices = itertools.product(get_args(Walls), (1, 2, 3), get_args(Compatibility))
    settings = [Setting(*choice) for choice in choices]
    return [FamilyMember(base, times, setting) for base, times in _timetables() for setting in settings]


def pdptwms_sample(stacks: int) -> list[FamilyMember]:
    """12 of class C2 on a280. Sizes rise evenly, while windows and horizons go through a Latin square."""
    hold = Stacks("C2", stacks)
    timetables = (
        Timetable(_REQUESTS[round(k * 10 / 11)], _A280_WINDOWS[k % 3], _A280_HORIZONS[(k + k // 3) % 3], 0)
        for k in range(12)
    )
    return [FamilyMember("a280", timetable, hold) for timetable in timetables]


def pdptwmc_sample() -> list[FamilyMember]:
    """60 at even steps through the 319, in 60 settings that use each value of an attribute equally often."""
    timetables, walls, compatibilities = _timetables(), get_args(Walls), get_args(Compatibility)
    return [
        FamilyMember(
            *timetables[(2 * k + 1) * len(timetables) // 120],
            Setting(walls[k % 6], (k + k // 6) % 3 + 1, compatibilities[k % 5]),
        )
        for k in range(60)
    ]
