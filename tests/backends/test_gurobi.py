import signal
from pathlib import Path

import pytest

from stackroute.backends import load_backend
from stackroute.backends.lp import Column
from stackroute.backends.mip import MipOptions
from stackroute.control import StopToken
from stackroute.errors import BackendError
from tests.support.backends import needs_backend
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


def test_an_expired_licence(monkeypatch):
    import gurobipy

    def refuse(**keywords):
        raise gurobipy.GurobiError(gurobipy.GRB.Error.NO_LICENSE, "License expired 2020-01-01\n")

    monkeypatch.setattr(gurobipy, "Env", refuse)
    with pytest.raises(
        BackendError, match=r"^the Gurobi licence has expired \(License expired 2020-01-01\);"
    ):
        load_backend("gurobi")
