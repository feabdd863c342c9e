"""The instances of each row of the benchmark, with their budgets and published values."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import stackroute


@dataclass(frozen=True)
class Case:
    """`source` is a file under the data's `benchmarks`, or a built-in name. `rounding` is the table's."""

    name: str
    source: str
    shape: dict[str, Any]
    vehicles: int
    cost: float
    rounding: float

    def read(self, data: Path) -> stackroute.Problem:
        source = data / "benchmarks" / self.source if "/" in self.source else self.source
        return stackroute.read(source, **self.shape)


@dataclass(frozen=True)
class Row:
    """`seconds` gives each solver's budget. The first is the one judged, and the second its rival."""

    cases: list[Case]
    seconds: dict[str, float]


def rows(data: Path) -> dict[str, Row]:
    ropke_cordeau = _ropke_cordeau(data)
    small = _li_lim(data, "lifo", "100", "200")
    large = _li_lim(data, "lifo", "400", "600")
    free = _li_lim(data, "free", "100", "200") + _sartori_buriol(data)
    # The strides share no factor with the six families of Li and Lim, so every family is drawn.
    sample = [*ropke_cordeau[::13], *small[::17], *large[::41], *free[::23], *_double_tsp(data, 33)[::7]]
    return {
        "ropke-cordeau": Row(ropke_cordeau, {"heuristic": 5}),
        "lifo-small": Row(small, {"heuristic": 5}),
        "lifo-large": Row(sorted(large, key=lambda case: case.source)[::3], {"heuristic": 20}),
        "ortools": Row((small + large)[::19][:12], {"heuristic": 3, "ortools": 30}),
        "free": Row(free, {"heuristic": 5, "pyvrp": 5}),
        "double-33": Row(_double_tsp(data, 33), {"heuristic": 5}),
        "double-66": Row(_double_tsp(data, 66), {"heuristic": 20}),
        "genetic": Row(sample, {"heuristic": 5, "genetic": 5}),
    }


def _table(data: Path, name: str) -> list[dict[str, str]]:
    with (data / "reference" / name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _ropke_cordeau(data: Path) -> list[Case]:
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
        for row in _table(data, "ropke-cordeau.csv")
        if row["loading"] == "lifo" and row["file"] == f"{row['instance']}.txt"
    ]


def _li_lim(data: Path, loading: str, *folders: str) -> list[Case]:
    return [
        Case(
            f"{row['instance']} {loading}",
            f"li-lim/{row['file']}",
            {"loading": loading},
            int(row["vehicles"]),
            float(row["distance"]),
            0.15 if loading == "lifo" else 0.01,
        )
        for row in _table(data, "li-lim.csv")
        if row["loading"] == loading and row["file"].split("/")[0] in folders
    ]


def _sartori_buriol(data: Path) -> list[Case]:
    return [
        Case(
            row["instance"],
            f"sartori-buriol/{row['instance']}.txt",
            {},
            int(row["vehicles"]),
            float(row["cost"]),
            0,
        )
        for row in _table(data, "sartori-buriol.csv")
    ]


def _double_tsp(data: Path, requests: int) -> list[Case]:
    """Three full stacks. Where two papers give a value, the lower counts."""
    costs: dict[str, list[float]] = {}
    for row in _table(data, "dtspms.csv"):
        if (row["requests"], row["stacks"]) == (str(requests), "3"):
            costs.setdefault(row["instance"], []).append(float(row["cost"]))
    shape = {"requests": requests, "stacks": 3, "stack_capacity": requests // 3}
    return [Case(f"{name} {requests}", name, shape, 1, min(values), 0) for name, values in costs.items()]
