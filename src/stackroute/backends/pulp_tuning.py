"""The solvers of PuLP whose tolerances we can set, and the keywords that set them."""

import math
from collections.abc import Callable
from typing import Any

from stackroute.backends.evaluation import has_large_costs
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model

_LARGEST_INT = 2**31 - 1


def _node_limit(options: MipOptions) -> int:
    return _LARGEST_INT if options.node_limit is None else min(options.node_limit, _LARGEST_INT)


def _gurobi(model: Model, options: MipOptions) -> dict[str, Any]:
    keywords = {"OutputFlag": 0, "MIPGapAbs": 0, "IntFeasTol": 1e-6, "Threads": options.threads}
    # Gurobi would scale large costs down, and their last digits would sink into its tolerance.
    unscaled = {"Presolve": 0, "ObjScale": 1} if has_large_costs(model) else {}
    return {**keywords, **unscaled, "NodeLimit": _node_limit(options)}


def _scip(model: Model, options: MipOptions) -> dict[str, Any]:
    from stackroute.backends.scip_mip import FOR_LARGE_COSTS

    parameters = FOR_LARGE_COSTS if has_large_costs(model) else {}
    return {
        "options": [f"{name}={int(value)}" for name, value in parameters.items()],
        "maxNodes": _node_limit(options),
    }


def _highs(model: Model, options: MipOptions) -> dict[str, Any]:
    return {"infinite_cost": math.inf, "mip_max_nodes": _node_limit(options)}


TUNED_SOLVERS: dict[str, Callable[[Model, MipOptions], dict[str, Any]]] = {
    "GUROBI": _gurobi,
    "SCIP_PY": _scip,
    "HiGHS": _highs,
}
