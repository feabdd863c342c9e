"""The fuzzing loop. Importing this module instruments the readers."""

import argparse
import importlib
import inspect
import os
import resource
import shutil
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["stackroute"]):
    importlib.import_module("stackroute.tables.xlsx")

# These import the solvers too, whose coverage would cost time and guide nothing.
from checks.fuzzing.mutation import mutate
from checks.fuzzing.targets import LeavesFolderError, make_targets
from stackroute.bench.campaign_file import instance_sets, reading
from stackroute.errors import InputWarning, StackrouteError

SLOWEST_SECONDS = 3
MOST_BYTES = 3 * 10**9


class Run:
    """An input is one byte that picks the target, and then the file."""

    def __init__(self, folder: Path, seconds: float, faults: Path) -> None:
        self.folder = folder
        self.targets = make_targets(folder)
        self.ends = time.process_time() + seconds
        self.faults = faults
        self.seen: set[str] = set()
        self.counts: Counter[str] = Counter()

    def try_one(self, data: bytes) -> None:
        """Give one input to its reader, and note any fault."""
        if not data:
            return
        target, began = self.targets[data[0] % len(self.targets)], time.process_time()
        try:
            target.read(data[1:])
            self.counts["read"] += 1
        except LeavesFolderError:
            self.counts["skipped"] += 1
        except StackrouteError as error:
            self.counts["refused"] += 1
            if "more memory" in str(error) or any(ord(char) < 32 for char in str(error)):
                self.note(f"{target.name}: bad message", data, ascii(str(error)))
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if "stackroute" in frame.filename] or frames
            place = f"{type(error).__name__} at {Path(ours[-1].filename).name}:{ours[-1].lineno}"
            self.note(place, data, f"{target.name}: {error!a:.300}")
        if time.process_time() - began > SLOWEST_SECONDS:
            self.note(f"{target.name}: too slow", data, "")
        if time.process_time() > self.ends:
            tally = ", ".join(f"{count:,} {outcome}" for outcome, count in self.counts.items())
            print(f"{self.counts.total():,} inputs: {tally}; {len(self.seen)} kinds of fault", flush=True)
            shutil.rmtree(self.folder)
            # libFuzzer takes any other way out for a crash.
            os._exit(bool(self.seen))

    def note(self, kind: str, data: bytes, detail: str) -> None:
        """The run goes on, and keeps the first input of each kind."""
        self.counts["faults"] += 1
        if kind not in self.seen:
            self.seen.add(kind)
            self.faults.mkdir(parents=True, exist_ok=True)
            path = self.faults / f"{len(self.seen)}-{self.targets[data[0] % len(self.targets)].name}"
            path.write_bytes(data[1:])
            print(f"FAULT {kind}: {detail} ({path})", flush=True)


def fuzz(options: argparse.Namespace) -> None:
    """Fuzz for `options.seconds`, and end the process with status 1 if there was a fault."""
    for module in (reading, instance_sets):
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                atheris.instrument_func(function)
    corpus = options.out / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    with tempfile.TemporaryDirectory(dir=options.out) as folder:
        run = Run(Path(folder), options.seconds, options.out / "faults")
        for index, target in enumerate(run.targets):
            target.read(target.seed)
            (corpus / target.name).write_bytes(bytes([index]) + target.seed)
        originals = [target.seed for target in run.targets]
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", InputWarning)
        flags = [f"-seed={options.seed}", "-max_len=16384", "-timeout=120", "-verbosity=0"]
        flags.append(f"-artifact_prefix={options.out}/")
        atheris.Setup(
            [sys.argv[0], *flags, str(corpus)], run.try_one, custom_mutator=partial(mutate, originals)
        )
        atheris.Fuzz()
