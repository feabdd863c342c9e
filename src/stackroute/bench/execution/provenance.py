"""The code and the machine that a run was made with."""

import hashlib
import os
import platform
import re
import subprocess
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import psutil

_PACKAGE = Path(__file__).parents[2]


class CodeVersion(NamedTuple):
    """What tells one installation's code from another's. Many commits share one version number.

    Attributes:
        number: The package's version number.
        commit: As `commit` gives it. It is the only sign of a change to the compiled kernels.
        sources: A digest of the Python files, which also shows uncommitted changes.
    """

    number: str
    commit: str | None
    sources: str

    def __str__(self) -> str:
        return f"stackroute {self.number} (commit {short_commit(self.commit)}, sources {self.sources[:7]})"

    def matches(self, other: "CodeVersion") -> bool:
        """Return whether both are the same code. Commits are compared only if both are known."""
        commits = {self.commit, other.commit} - {None}
        return (self.number, self.sources) == (other.number, other.sources) and len(commits) <= 1


def code_version() -> CodeVersion:
    """Return the version of the package as it now lies on disk, which is what a new process loads."""
    return CodeVersion(version("stackroute"), commit(), sources_digest())


def sources_digest(*parts: str) -> str:
    """Return a digest of the Python files in these folders of the package, or in all of it."""
    files = (file for part in parts or [""] for file in (_PACKAGE / part).rglob("*.py"))
    # Sorted by content and with one kind of line end, so that every platform gives the same digest.
    texts = sorted(file.read_bytes().replace(b"\r\n", b"\n") for file in files if file.is_file())
    return hashlib.sha256(b"".join(texts)).hexdigest()


def short_commit(name: str | None) -> str:
    """Return a commit as it is shown to people."""
    return f"{name[:7]}{name[40:]}" if name else "unknown"


def provenance() -> dict[str, Any]:
    """Return the commit, the versions of the main packages and the hardware, as a run's file holds them."""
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
    """Return the commit of the checkout, with "-dirty" if its code is changed, or that of the wheel."""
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
