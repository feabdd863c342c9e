"""The command line that scripts/benchmark and scripts/check share. It needs only the standard library."""

import importlib
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

SCRIPTS = Path(__file__).resolve().parent


class Subcommand(NamedTuple):
    """One job of a script.

    Attributes:
        target: A module whose `main()` reads `sys.argv` and returns an exit status, or a bash file.
        summary: Its line in `--help`.
    """

    target: str
    summary: str


def dispatch(program: str, description: str, subcommands: Mapping[str, Subcommand]) -> int:
    """Run the subcommand that `sys.argv` names, and return its exit status."""
    name, *arguments = sys.argv[1:] or [""]
    if name in ("-h", "--help"):
        print(_help(program, description, subcommands))
        return 0
    if name not in subcommands:
        print(_help(program, description, subcommands), end="\n\n", file=sys.stderr)
        return _fail(f"there is no subcommand {name!r}" if name else "name a subcommand")
    target = subcommands[name].target
    if target.endswith(".sh"):
        os.execvp("bash", ["bash", os.fspath(SCRIPTS / target), *arguments])
    sys.argv = [f"{program} {name}", *arguments]
    # The checks draw on tests/support.
    sys.path.append(os.fspath(SCRIPTS.parent))
    try:
        return _call_main(target)
    except ModuleNotFoundError as error:
        return _fail(
            f"{sys.executable} lacks {error.name}; activate an environment that has it, "
            "such as the .venv-test that scripts/test makes"
        )
    except KeyboardInterrupt:
        return 130


def _call_main(module: str) -> int:
    from stackroute.errors import InternalError, StackrouteError

    try:
        return int(importlib.import_module(module).main() or 0)
    except InternalError as error:
        return _fail(str(error), 70)
    except (StackrouteError, OSError) as error:
        return _fail(str(error))


def _help(program: str, description: str, subcommands: Mapping[str, Subcommand]) -> str:
    width = max(map(len, subcommands))
    lines = [f"  {name:{width}}  {subcommand.summary}" for name, subcommand in subcommands.items()]
    usage, more = (
        f"usage: {program} NAME [ARGUMENTS]",
        f"`{program} NAME --help` lists the arguments of each.",
    )
    return "\n".join([usage, "", description, "", *lines, "", more])


def _fail(message: str, status: int = 2) -> int:
    print(f"error: {message}", file=sys.stderr)
    return status
