"""Formulations M1-M3 for one vehicle, and the branch-and-cut driver."""

from stackroute.models.branch_and_cut import DEFAULT_BACKEND, branch_and_cut
from stackroute.models.formulations import write_formulation
from stackroute.models.scope import require_supported, unsupported_feature

__all__ = [
    "DEFAULT_BACKEND",
    "branch_and_cut",
    "require_supported",
    "unsupported_feature",
    "write_formulation",
]
