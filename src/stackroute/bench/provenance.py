"""The code and the machine that a run was made with."""

import os
import platform
import re
import subprocess
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import psutil

_PACKAGE = Path(__file__).parents[1]


def provenance() -> dict[str, Any]:
    return {
        "commit": commit(),
        "versions": {"python": platform.python_version()}
        | {name: version(name) for name in ("stackroute", "numpy", "highspy", "pyscipopt")},
        "hardware": {
            "host": platform.node(),
            "processor": _processor(),
            "cores": os.cpu_count(),
            "megabytes": round(psutil.virtual_memory().total / 1e6),
            "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        },
    }


def commit() -> str | None:
    """That of the checkout, marked if its code has changes; or the one that the wheel was built from."""
    # A virtual environment may lie inside some other project's repository.
    if _git("ls-files", "__init__.py") and (head := _git("rev-parse", "HEAD")):
        changes = _git("status", "--porcelain", "--untracked-files=no", "--", ".", ":/cpp")
        return f"{head}-dirty" if changes else head
    with suppress(OSError):
        return (_PACKAGE / "commit.txt").read_text(encoding="ascii").strip() or None
    return None


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", *arguments]
    with suppress(OSError, subprocess.SubprocessError):
        done = subprocess.run(command, cwd=_PACKAGE, capture_output=True, check=True, timeout=30)
        return done.stdout.decode(errors="replace").strip()
    return ""


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text(encoding="utf-8")):
            return found[1]
    return platform.processor()
