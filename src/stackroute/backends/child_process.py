"""A solver's process, which never outlives ours and counts against the memory limit."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from stackroute.control.memory import counting_process

POLL_SECONDS = 0.02

# A shell script that waits on a pipe from us, and then kills the solver and removes its folder. The pipe
# closes only if our process dies without cleaning up, as on SIGTERM or SIGKILL.
_WATCHDOG = 'read -r line; kill -s KILL -- "-$1"; rm -rf -- "$2"'


@contextmanager
def child_process(command: Sequence[str], folder: str, **popen: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """Run `command` in its own temporary `folder`, and kill it with all its children on leaving.

    It has a session of its own, so a Ctrl-C at the terminal reaches it only through the stop token.
    """
    with ExitStack() as stack:
        process = subprocess.Popen(command, cwd=folder, start_new_session=True, **popen)
        stack.callback(_kill, process)
        stack.enter_context(counting_process(process.pid))
        if sys.platform != "win32":
            watchdog = subprocess.Popen(
                ["/bin/sh", "-c", _WATCHDOG, "watchdog", str(process.pid), folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            stack.callback(_kill, watchdog)
        yield process


def _kill(process: "subprocess.Popen[bytes]") -> None:
    if process.returncode is None:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
