"""A MIP solve that ends at the limits, whatever the solver is busy with."""

import dataclasses
import math

from stackroute._core import PackingStopped
from stackroute.backends import Backend
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model
from stackroute.control.deadline import call_with_deadline
from stackroute.control.polling import Stopped


def solve_with_deadline(backend: Backend, model: Model, options: MipOptions) -> MipResult:
    """Return the backend's answer, or abandon a solver that is still busy just after the stop.

    The result then has the last bound that the solver reported, and no point. So the row generator should
    remember the points that it has accepted.
    """
    latest_bound, is_awaited = -math.inf, True

    def on_progress(best: float | None, bound: float) -> None:
        nonlocal latest_bound
        latest_bound = bound
        if is_awaited and options.on_progress:
            options.on_progress(best, bound)

    watched, answer = dataclasses.replace(options, on_progress=on_progress), None
    try:
        answer = call_with_deadline(lambda: backend.solve_mip(model, watched), options.stop)
    except (Stopped, PackingStopped):
        pass  # the limit came while a point was being judged, so the solver could be told neither yes nor no
    except MemoryError:
        options.stop.run_out_of_memory()
    is_awaited = False
    return answer or MipResult("stopped", bound=latest_bound)
