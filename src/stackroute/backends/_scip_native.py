"""Three functions of SCIP's C interface that PySCIPOpt lacks, or calls while it holds the GIL.

Each only makes a stop quicker. Where the library's symbols are out of reach, as on Windows, it is skipped.
"""

import ctypes
from contextlib import suppress
from functools import cache
from typing import Any

import pyscipopt

_address_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def interrupt_lp(scip: pyscipopt.Model) -> None:
    """End the running LP from another thread. `interruptSolve` would let it finish."""
    if scip.getStage() == pyscipopt.SCIP_STAGE.SOLVING:
        _call("SCIPinterruptLP", scip, True)


def switch_off_sub_solvers(scip: pyscipopt.Model) -> None:
    """Switch off the heuristics that start a second SCIP, which no interrupt reaches."""
    _call("SCIPsetSubscipsOff", scip, True)


def free_problem(scip: pyscipopt.Model) -> None:
    """Free the model without holding the GIL, since a large one takes seconds."""
    _call("SCIPfreeProb", scip)


def _call(name: str, scip: Any, *flags: bool) -> None:
    if function := _function(name):
        function(ctypes.c_void_p(_address_in(scip.to_ptr(False), b"scip")), *map(ctypes.c_uint, flags))


@cache
def _function(name: str) -> Any:
    with suppress(OSError, AttributeError):
        return getattr(ctypes.CDLL(pyscipopt.scip.__file__), name)
    return None
