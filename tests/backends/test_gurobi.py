import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import pytest

from stackroute import generate_pdptwms, generate_pdtspms, solve
from stackroute.backends import Backend, load_backend
from stackroute.backends.lp import Column
from stackroute.backends.mip import MipOptions
from stackroute.backends.session import SolverSession
from stackroute.control import StopToken
from stackroute.errors import BackendError
from tests.support.backends import needs_backend
from tests.support.plans import LIFO, due, on_a_line
from tests.support.small_models import Tour, market_split

pytestmark = needs_backend("gurobi")


@pytest.fixture
def size_limited(monkeypatch):
    """Gurobi under the licence of its wheel, whatever other licence this machine has."""
    import gurobipy

    licence = Path(gurobipy.__file__).parent / ".libs" / "gurobi.lic"
    monkeypatch.setenv("GRB_LICENSE_FILE", str(licence))
    return load_backend("gurobi")


def test_a_model_over_the_size_limit(size_limited, capfd):
    tour = Tour(46, 0)
    with pytest.raises(BackendError, match="too large for this Gurobi licence"):
        size_limited.solve_mip(tour.model, MipOptions(generator=tour))
    assert tuple(capfd.readouterr()) == ("", "")


def test_a_program_that_grows_over_the_size_limit(size_limited):
    with size_limited.create_lp() as lp:
        lp.add_columns([Column(1)] * 2000)
        assert lp.solve(StopToken()).status == "optimal"
        lp.add_columns([Column(1)])
        with pytest.raises(BackendError, match="too large for this Gurobi licence"):
            lp.solve(StopToken())


def test_ctrl_c_in_the_main_thread_is_silent(capfd):
    def press(*progress):
        if not pressed:
            pressed.append(True)
            signal.raise_signal(signal.SIGINT)

    pressed, stop = [], StopToken()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = load_backend("gurobi").solve_mip(market_split()[0], MipOptions(stop, on_progress=press))
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.status, stop.reason()) == ("stopped", "interrupt")
    assert tuple(capfd.readouterr()) == ("", "")


def test_a_missing_licence(monkeypatch, tmp_path, capfd):
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "absent.lic"))
    with pytest.raises(BackendError, match="licence is missing or not valid"):
        load_backend("gurobi")
    assert tuple(capfd.readouterr()) == ("", "")


@pytest.mark.parametrize("name", ["gurobi", pytest.param("pulp:GUROBI", marks=needs_backend("pulp"))])
def test_an_expired_licence(monkeypatch, name):
    import gurobipy

    def refuse(**keywords):
        raise gurobipy.GurobiError(gurobipy.GRB.Error.NO_LICENSE, "License expired 2020-01-01\n")

    monkeypatch.setattr(gurobipy, "Env", refuse)
    with pytest.raises(
        BackendError, match=r"^the Gurobi licence has expired \(License expired 2020-01-01\);"
    ):
        load_backend(name)


@pytest.fixture
def environments(monkeypatch):
    """Every Gurobi environment that the test opens in this process."""
    import gurobipy

    class Counted(gurobipy.Env):
        def __init__(self, **keywords):
            super().__init__(**keywords)
            self.is_open = True
            opened.append(self)

        def __exit__(self, *exception):
            self.is_open = False
            return super().__exit__(*exception)

    opened = []
    monkeypatch.setattr(gurobipy, "Env", Counted)
    return opened


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"method": "branch-and-cut", "threads": 2},
        {"method": "branch-and-cut", "formulation": "three-index"},
        {"method": "branch-and-price", "threads": 2},
        {"method": "enumeration"},
        {"allow_unserved": True},
    ],
    ids=str,
)
def test_a_solve_opens_one_environment_and_releases_it(environments, keywords):
    problem = generate_pdtspms(requests=3).replace(objective="vehicles-then-cost")
    assert solve(problem, backend="gurobi", iterations=1, **keywords).status == "optimal"
    assert [environment.is_open for environment in environments] == [False]


def test_set_partitioning_in_the_heuristic_shares_the_environment(environments, monkeypatch):
    solves, solve_mip = [], Backend.solve_mip
    monkeypatch.setattr(Backend, "solve_mip", lambda *given: solves.append(1) or solve_mip(*given))
    solve(generate_pdptwms(requests=30), method="heuristic", backend="gurobi", iterations=3000, threads=2)
    assert solves
    assert [environment.is_open for environment in environments] == [False]


def test_the_check_of_availability_releases_its_environment(environments):
    load_backend("gurobi")
    assert [environment.is_open for environment in environments] == [False]


def test_an_abandoned_thread_has_the_environment_to_itself_until_it_ends(environments):
    inside, may_leave, stop = threading.Event(), threading.Event(), StopToken()

    def linger(*progress):
        inside.set()
        may_leave.wait()
        stop.interrupt()

    with ThreadPoolExecutor(2) as pool:
        try:
            with SolverSession() as session:
                backend = session.run(load_backend, "gurobi")
                mip = pool.submit(backend.solve_mip, market_split()[0], MipOptions(stop, on_progress=linger))
                inside.wait()
            assert [environment.is_open for environment in environments] == [True]
            lp = pool.submit(lambda: backend.create_lp().close())
            assert wait([lp], timeout=0.1).not_done
        finally:
            may_leave.set()
    assert (mip.result().status, lp.result()) == ("stopped", None)
    assert not any(environment.is_open for environment in environments)


@needs_backend("pulp")
def test_through_pulp_one_process_holds_the_only_environment(environments, monkeypatch):
    started, popen = [], subprocess.Popen

    def counted(command, **keywords):
        process = popen(command, **keywords)
        started.extend([process] * (command[0] == sys.executable))
        return process

    monkeypatch.setattr(subprocess, "Popen", counted)
    problem = on_a_line({"A": due(3), "B": due(4)}, holds=[LIFO], objective="vehicles-then-cost")
    keywords = {"method": "branch-and-cut", "formulation": "three-index", "iterations": 1}
    result = solve(problem, backend="pulp:GUROBI", **keywords)
    assert (result.status, result.vehicles) == ("optimal", 2)  # one MIP for the vehicles, one for the cost
    assert [process.poll() is None for process in started] == [False]
    assert environments == []
