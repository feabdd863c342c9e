"""Formulations M1-M3 for one vehicle, the three-index model for fleets, and their drivers."""

from stackroute.models.branch_and_cut import DEFAULT_BACKEND, branch_and_cut
from stackroute.models.fleet.driver import three_index
from stackroute.models.formulations import write_formulation
from stackroute.models.scope import (
    require_supported,
    require_three_index,
    three_index_unsupported,
    unsupported_feature,
)

__all__ = [
    "DEFAULT_BACKEND",
    "branch_and_cut",
    "require_supported",
    "require_three_index",
    "three_index",
    "three_index_unsupported",
    "unsupported_feature",
    "write_formulation",
]
