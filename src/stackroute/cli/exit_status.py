"""What the command line tells the shell."""

from enum import IntEnum


class ExitStatus(IntEnum):
    """The exit status of a command. `INFEASIBLE` is proved, and `NO_PLAN` means that a limit came first."""

    OK = 0
    VIOLATIONS = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_PLAN = 4
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
