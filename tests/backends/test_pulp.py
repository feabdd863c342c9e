import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from stackroute.backends import load_backend
from stackroute.backends._cbc_output import read_result
from stackroute.backends.lp import Column
from stackroute.backends.mip import MipOptions
from stackroute.backends.model import Model, Row
from stackroute.control import StopToken
from stackroute.errors import BackendError
from tests.bench.solvers import has_ended, wait_until
from tests.support.backends import needs_backend
from tests.support.small_models import Tour, market_split

pytestmark = needs_backend("pulp")
through_pulp = pytest.mark.parametrize("backend", ["pulp:HiGHS"], indirect=True)


@through_pulp
def test_a_named_solver_proves_optimality_and_infeasibility(backend):
    tour = Tour(7, 4, with_cuts=False)
    result = backend.solve_mip(tour.model, MipOptions(generator=tour))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(tour.length(tour.best_order()))
    odd = Model()
    odd.add_row("odd", [(odd.add_binary("x"), 2)], lower=1, upper=1)
    assert backend.solve_mip(odd, MipOptions()).status == "infeasible"


@through_pulp
def test_a_named_solver_is_killed_at_the_deadline(backend):
    model, start, objective = market_split()
    result = backend.solve_mip(model, MipOptions(StopToken(1.5), start=start))
    assert (result.status, result.objective) == ("stopped", objective)


@through_pulp
def test_a_named_solver_gives_duals(backend):
    with backend.create_lp() as lp:
        lp.add_columns([Column(2), Column(-3)])
        lp.add_rows([Row([0], [1], 1, 5), Row([1], [1], upper=2)])
        assert lp.solve(StopToken()).duals == pytest.approx([2, -3])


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
