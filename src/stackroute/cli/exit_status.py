"""What the command line tells the shell."""

from enum import IntEnum


class ExitStatus(IntEnum):
    OK = 0
    VIOLATIONS = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_PLAN = 4
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
