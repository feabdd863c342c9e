"""How long a problem with full matrices of distances and durations takes to read."""

import argparse
import json
import random
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import stackroute

FORMS = {"whole": "{:.0f}", "decimal": "{:.2f}", "full": "{!r}"}


def rows(size: int, form: str) -> Iterator[str]:
    """Yield a matrix's rows. Each is the first one rotated, which makes the files quick to write."""
    rng = random.Random(0)
    entries = [FORMS[form].format(rng.uniform(1, 5000)) for _ in range(size)]
    return (",".join(entries[turn:] + entries[:turn]) for turn in range(size))


def as_json(folder: Path, requests: int, form: str) -> dict[str, object]:
    """Write a problem file, and return the keywords of `read` for it."""
    size = 2 * requests + 1
    rest = {
        "locations": [{"id": index} for index in range(size)],
        "requests": [
            {"id": n, "pickup": str(2 * n + 1), "delivery": str(2 * n + 2)} for n in range(requests)
        ],
        "vehicles": [{"id": "van", "start": 0}],
    }
    with (folder / "problem.json").open("w") as file:
        file.write(json.dumps(rest).removesuffix("}"))
        for key in ("distances", "durations"):
            file.write(f', "{key}": [')
            file.writelines(f"{',' * bool(index)}\n[{row}]" for index, row in enumerate(rows(size, form)))
            file.write("]")
        file.write("}")
    return {"source": folder / "problem.json"}


def as_csv(folder: Path, requests: int, form: str) -> dict[str, object]:
    """Write orders and two matrices, and return the keywords of `read` for them."""
    size = 2 * requests + 1
    orders = (f"{n},{2 * n + 1},{2 * n + 2}\n" for n in range(requests))
    (folder / "orders.csv").write_text("id,pickup_location,delivery_location\n" + "".join(orders))
    matrices = {key: folder / f"{key}.csv" for key in ("distances", "durations")}
    for path in matrices.values():
        with path.open("w") as file:
            file.write(f",{','.join(map(str, range(size)))}\n")
            file.writelines(f"{index},{row}\n" for index, row in enumerate(rows(size, form)))
    return {"source": folder / "orders.csv", "depot": "0", **matrices}


def main() -> None:
    """Run `scripts/benchmark matrices`."""
    writers = {"json": as_json, "csv": as_csv}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=1000)
    parser.add_argument("--files", nargs="+", choices=writers, default=list(writers))
    parser.add_argument("--numbers", nargs="+", choices=FORMS, default=list(FORMS))
    arguments, read = parser.parse_args(), stackroute.read
    print("| files | numbers | MB | CPU s |\n|---|---|---|---|")
    for kind in arguments.files:
        for form in arguments.numbers:
            with tempfile.TemporaryDirectory() as folder:
                keywords = writers[kind](Path(folder), arguments.requests, form)
                megabytes = sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e6
                began = time.process_time()
                read(**keywords)
                print(
                    f"| {kind} | {form} | {megabytes:.0f} | {time.process_time() - began:.1f} |", flush=True
                )
