"""Parameters that run a test on every backend: `@pytest.mark.parametrize("name", ALL_BACKENDS)`."""

import os

import pytest

from stackroute.backends import load_backend
from stackroute.backends.registry import BACKEND_NAMES
from stackroute.errors import BackendError


def needs_backend(name):
    """A mark that skips a test if the backend is missing. In CI the test runs anyway, and so fails."""
    reason = ""
    if os.environ.get("CI", "").lower() != "true":
        try:
            load_backend(name)
        except BackendError as error:
            reason = str(error)
    return pytest.mark.skipif(bool(reason), reason=reason)


ALL_BACKENDS = [pytest.param(name, marks=needs_backend(name)) for name in BACKEND_NAMES]
# The solvers that PuLP reaches through the packages of the other backends.
PULP_NAMES = ("pulp:GUROBI", "pulp:SCIP_PY", "pulp:HiGHS")
PULP_BACKENDS = [pytest.param(name, marks=needs_backend(name)) for name in PULP_NAMES]
