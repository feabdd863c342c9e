"""How long orders take to read and validate, beside what merely loading their cells takes."""

import argparse
import csv
import datetime as dt
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import openpyxl

import stackroute

PARTS = ("lat", "lon", "early", "late", "service")
HEADING = [
    "id",
    *(f"{end}_{part}" for end in ("pickup", "delivery") for part in PARTS),
    "size",
    "weight",
    "goods",
]


def order(number: int, rng: random.Random) -> list[Any]:
    """Return a random row under `HEADING`."""
    row: list[Any] = [f"order {number}"]
    opens = dt.datetime(2027, 3, 1) + dt.timedelta(minutes=rng.randrange(7 * 24 * 60))
    for hours in (0, 3):
        window = [opens + dt.timedelta(hours=hours + width) for width in (0, 2)]
        row += [round(rng.uniform(47, 54), 5), round(rng.uniform(6, 14), 5), *window, rng.randint(5, 30)]
    return [*row, rng.randint(1, 40) / 4, rng.randint(50, 2000), rng.choice(["frozen", "chilled", "dry"])]


def load_csv(path: Path) -> object:
    """Load the cells of a CSV file, as a baseline."""
    with path.open(newline="") as file:
        return list(csv.reader(file))


def load_xlsx(path: Path) -> object:
    """Load the cells of a workbook, as a baseline."""
    book = openpyxl.load_workbook(path, read_only=True)
    rows = list(book.worksheets[0].values)
    book.close()
    return rows


def read(path: Path) -> object:
    """Read the orders as a problem."""
    return stackroute.read(path, depot="50,10", speed=60, stacks=2, capacity=24, incompatible=["frozen,dry"])


def fastest(work: Callable[[Path], object], path: Path, repeats: int) -> float:
    """Return the least CPU seconds of several calls."""
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        work(path)
        seconds.append(time.process_time() - began)
    return min(seconds)


def main() -> None:
    """Run `scripts/benchmark orders`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=5000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments, rng = parser.parse_args(), random.Random(0)
    rows = [HEADING, *(order(number, rng) for number in range(arguments.orders))]
    with tempfile.TemporaryDirectory() as folder:
        text, workbook = Path(folder, "orders.csv"), Path(folder, "orders.xlsx")
        with text.open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        book = openpyxl.Workbook()
        for row in rows:
            book.worksheets[0].append(row)
        book.save(workbook)
        del book, rows
        print("| file | `read`, CPU s | baseline | its CPU s | ratio |\n|---|---|---|---|---|")
        for path, name, load in ((text, "`csv` module", load_csv), (workbook, "openpyxl", load_xlsx)):
            ours, plain = (fastest(work, path, arguments.repeats) for work in (read, load))
            print(f"| {path.suffix[1:].upper()} | {ours:.2f} | {name} | {plain:.3f} | {ours / plain:.1f} |")
