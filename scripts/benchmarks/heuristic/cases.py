"""The instances of each row of the benchmark, with their budgets and published values."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import stackroute
from stackroute.bench import Instance, Published
from stackroute.bench.suites.sources import DataFolder, published_rows


@dataclass(frozen=True)
class Case:
    """An instance with its published value, which the table may have rounded by `rounding`.

    `source` is a file under the data's `benchmarks`, or a built-in name.
    """

    name: str
    source: str
    shape: dict[str, Any]
    vehicles: int
    cost: float
    rounding: float

    def instance(self, data: Path) -> Instance:
        """Return the instance, with its file sought in `data`."""
        if "/" in self.source:
            problem = DataFolder(data).recipe(self.source, stackroute.read, "source", **self.shape)
        else:
            problem = partial(stackroute.read, self.source, **self.shape)
        return Instance(
            self.name, problem, published=Published(self.cost, self.vehicles, tolerance=self.rounding)
        )


@dataclass(frozen=True)
class Row:
    """A row of the benchmark: its cases, and the seconds of each solver. The first solver is ours."""

    cases: list[Case]
    seconds: dict[str, float]


def rows() -> dict[str, Row]:
    """Return the rows by name."""
    ropke_cordeau = _ropke_cordeau()
    small = _li_lim("lifo", "100", "200")
    large = _li_lim("lifo", "400", "600")
    free = _li_lim("free", "100", "200") + _sartori_buriol()
    # The strides share no factor with the six families of Li and Lim, so every family is drawn.
    sample = [*ropke_cordeau[::13], *small[::17], *large[::41], *free[::23], *_double_tsp(33)[::7]]
    return {
        "ropke-cordeau": Row(ropke_cordeau, {"heuristic": 5}),
        "lifo-small": Row(small, {"heuristic": 5}),
        "lifo-large": Row(sorted(large, key=lambda case: case.source)[::3], {"heuristic": 20}),
        "ortools": Row((small + large)[::19][:12], {"heuristic": 3, "ortools": 30}),
        "free": Row(free, {"heuristic": 5, "pyvrp": 5}),
        "double-33": Row(_double_tsp(33), {"heuristic": 5}),
        "double-66": Row(_double_tsp(66), {"heuristic": 20}),
        "genetic": Row(sample, {"heuristic": 5, "genetic": 5}),
    }


def _ropke_cordeau() -> list[Case]:
    """The forty files under their own names; a name with a mark is a later variant."""
    return [
        Case(
            row["instance"],
            f"ropke-cordeau/{row['file']}",
            {
                "loading": "lifo",
                "capacity": int(row["capacity"]),
                "delivery_delay": int(row["delivery_delay"]),
            },
            int(row["vehicles"]),
            float(row["distance"]),
            0.15,
        )
        for row in published_rows("ropke-cordeau")
        if row["loading"] == "lifo" and row["file"] == f"{row['instance']}.txt"
    ]


def _li_lim(loading: str, *folders: str) -> list[Case]:
    return [
        Case(
            f"{row['instance']} {loading}",
            f"li-lim/{row['file']}",
            {"loading": loading},
            int(row["vehicles"]),
            float(row["distance"]),
            0.15 if loading == "lifo" else 0.01,
        )
        for row in published_rows("li-lim")
        if row["loading"] == loading and row["file"].split("/")[0] in folders
    ]


def _sartori_buriol() -> list[Case]:
    return [
        Case(
            row["instance"],
            f"sartori-buriol/{row['instance']}.txt",
            {},
            int(row["vehicles"]),
            float(row["cost"]),
            0,
        )
        for row in published_rows("sartori-buriol")
    ]


def _double_tsp(requests: int) -> list[Case]:
    """Three full stacks. Where two papers give a value, the lower counts."""
    costs: dict[str, list[float]] = {}
    for row in published_rows("dtspms"):
        if (row["requests"], row["stacks"]) == (str(requests), "3"):
            costs.setdefault(row["instance"], []).append(float(row["cost"]))
    shape = {"requests": requests, "stacks": 3, "stack_capacity": requests // 3}
    return [Case(f"{name} {requests}", name, shape, 1, min(values), 0) for name, values in costs.items()]
