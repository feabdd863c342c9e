"""The command line."""

import io
import sys
from collections.abc import Sequence
from contextlib import suppress

import click

from stackroute.cli.backends import backends
from stackroute.cli.bench import bench
from stackroute.cli.check import check
from stackroute.cli.compare import compare
from stackroute.cli.convert import convert
from stackroute.cli.exit_status import ExitStatus
from stackroute.cli.generate import generate
from stackroute.cli.lifetime import end_process
from stackroute.cli.printing import printing_warnings, show
from stackroute.cli.replan import replan
from stackroute.cli.report import report
from stackroute.cli.solve import solve
from stackroute.errors import InternalError, StackrouteError
from stackroute.text import legible


# Commands import the library inside their bodies, so that `--help` answers at once.
@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="stackroute")
def stackroute() -> None:
    """Plan pickup-and-delivery routes when the way a vehicle is loaded matters."""


stackroute.add_command(backends)
stackroute.add_command(bench)
stackroute.add_command(check)
stackroute.add_command(compare)
stackroute.add_command(convert)
stackroute.add_command(generate)
stackroute.add_command(replan)
stackroute.add_command(report)
stackroute.add_command(solve)


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one `stackroute` command, and return its exit status.

    Args:
        arguments: The words after `stackroute`. By default they are those of the process.
    """
    return run_command(stackroute, arguments)


def run_command(command: click.Command, arguments: Sequence[str] | None = None) -> int:
    """Run a click command and return its exit status. Errors and warnings go to standard error."""
    # A pipe in a narrow code page must not lose a table over one sign or name.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with printing_warnings():
            return int(command.main(arguments, prog_name=command.name, standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return ExitStatus.BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        return ExitStatus.INTERRUPTED
    except InternalError as error:
        return _complain(str(error), ExitStatus.INTERNAL_ERROR)
    except StackrouteError as error:
        return _complain(str(error))
    except MemoryError:
        return _complain("out of memory")
    except OSError as error:
        return _complain(_system_fault(error))


def _complain(message: str, status: ExitStatus = ExitStatus.BAD_INPUT) -> ExitStatus:
    with suppress(OSError):
        click.echo("error: " + "\n".join(map(legible, message.split("\n"))), err=True)
    return status


def _system_fault(error: OSError) -> str:
    try:
        # If standard output is at fault, this says so, and drops what could not be written.
        show(b"")
    except StackrouteError as cause:
        return str(cause)
    return ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)


def main() -> None:
    """Run the command that the process was given, and end the process with its exit status."""
    end_process(int(run()))
