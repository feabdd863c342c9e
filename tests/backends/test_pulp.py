import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from stackroute.backends import load_backend
from stackroute.backends._cbc_input import CbcInput
from stackroute.backends._cbc_output import read_result
from stackroute.backends.cbc import Cbc
from stackroute.backends.lp import Column
from stackroute.backends.mip import MipOptions, MipResult
from stackroute.backends.model import Model, Row
from stackroute.backends.pulp_lp import PulpLp
from stackroute.backends.pulp_problem import PulpAnswer
from stackroute.control import StopToken
from stackroute.errors import BackendError
from tests.bench.solvers import has_ended, wait_until
from tests.support.backends import needs_backend
from tests.support.small_models import Tour, market_split

pytestmark = needs_backend("pulp")


@pytest.mark.usefixtures("leaves_nothing")
@pytest.mark.parametrize("seconds", [0.1, 1.5])
def test_a_named_solver_is_killed_at_the_deadline(seconds):
    model, start, objective = market_split()
    result = load_backend("pulp:HiGHS").solve_mip(model, MipOptions(StopToken(seconds), start=start))
    assert (result.status, result.objective) == ("stopped", objective)


@pytest.mark.usefixtures("leaves_nothing")
def test_a_named_solver_that_has_finished_leaves_nothing():
    assert load_backend("pulp:HiGHS").solve_mip(Tour(4, 0).model, MipOptions()).status == "optimal"


def test_a_solver_whose_class_has_another_name(monkeypatch):
    import pulp

    def with_a_gap(self, msg=True, gapRel=None, warmStart=False):
        pass

    monkeypatch.setattr(pulp.CYLP, "__init__", with_a_gap)
    monkeypatch.setattr(pulp.CYLP, "available", lambda self: True)
    assert load_backend("pulp:CyLP").capabilities.warm_start


def test_a_start_has_a_first_line_that_cbc_may_skip(tmp_path):
    model = Model()
    for name in "ab":
        model.add_binary(name, 1)
    CbcInput(model, StopToken()).write_start(tmp_path / "start", np.array([1.0, 0.0]))
    assert (tmp_path / "start").read_text().splitlines()[1:] == ["0 x0 1.0", "1 x1 0.0"]


def test_cbc_takes_the_whole_start():
    import pulp

    model, start, _ = market_split()
    # Left to choose this column itself, CBC would set it to 0.
    model.variables[0], start[0] = model.variables[0]._replace(cost=1e4), 1
    start[50::2] -= [row.coefficients[0] for row in model.rows]
    options = MipOptions(start=start, good_start=True, node_limit=0)
    answer = Cbc(pulp.PULP_CBC_CMD.pulp_cbc_path).solve(model, options)
    assert answer.result.values == pytest.approx(start)


@pytest.mark.parametrize(
    ("name", "cause"), [("NOPE", "has no solver 'NOPE'"), ("CHOCO_CMD", "does not find")]
)
def test_a_solver_that_pulp_lacks(name, cause):
    with pytest.raises(BackendError, match=cause):
        load_backend(f"pulp:{name}")


@pytest.mark.parametrize("script", ["exit 3", "exit 0"])
def test_a_cbc_that_gives_no_answer_proves_nothing(tmp_path, monkeypatch, script):
    (tmp_path / "cbc").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "cbc").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BackendError, match="CBC ended without an answer"):
        load_backend("pulp:COIN_CMD").solve_mip(Tour(4, 0).model, MipOptions())


@pytest.mark.parametrize("verdict", ["Stopped on difficulties", "Linear relaxation unbounded", "Novel"])
def test_only_the_limit_that_was_set_counts_as_a_stop(verdict):
    with pytest.raises(BackendError, match=verdict.lower()):
        read_result(f"Result - {verdict}\n", None, is_mip=True, interrupted=False)


@pytest.mark.parametrize("cost", [1, 1e14])
def test_the_bound_of_a_stopped_cbc_is_in_the_models_units(cost):
    import pulp

    model = market_split()[0]
    model.add_continuous("constant", lower=1, upper=1, cost=cost)
    result = (
        Cbc(pulp.PULP_CBC_CMD.pulp_cbc_path).solve(model, MipOptions(node_limit=5, good_start=True)).result
    )
    assert result.status == "stopped"
    assert cost * (1 - 1e-6) < result.bound <= cost * (1 + 1e-9)


def test_duals_that_miss_the_optimum_are_refused():
    class WithoutDuals:
        def solve(self, model, options):
            return PulpAnswer(MipResult("optimal", np.ones(1)), np.zeros(1))

    lp = PulpLp(WithoutDuals(), check_duals=True)
    lp.add_columns([Column(2)])
    lp.add_rows([Row([0], [1], lower=1)])
    with pytest.raises(BackendError, match="no valid duals"):
        lp.solve(StopToken())


def test_cbc_gets_every_digit():
    side = 1_700_000_000.000123
    with load_backend("pulp").create_lp() as lp:
        lp.add_columns([Column(1)])
        lp.add_rows([Row([0], [1], lower=side)])
        assert lp.solve(StopToken()).objective == pytest.approx(side, abs=1e-6, rel=0)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_cbc_and_its_files_do_not_outlive_a_killed_parent(tmp_path):
    program = (
        "from stackroute.backends.cbc import Cbc, MipOptions; import pulp\n"
        "from tests.support.small_models import market_split\n"
        "Cbc(pulp.PULP_CBC_CMD.pulp_cbc_path).solve(market_split()[0], MipOptions())"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path), "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", program], env=environment) as parent:
        try:
            wait_until(lambda: len(children_of(parent.pid)) == 2)
            children = children_of(parent.pid)
        finally:
            parent.send_signal(signal.SIGKILL)
    wait_until(lambda: all(has_ended(int(child)) for child in children) and not list(tmp_path.iterdir()))


def children_of(pid):
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
