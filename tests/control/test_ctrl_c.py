import importlib
import json
import signal

import pytest

import stackroute
from stackroute import instances, models
from stackroute.cli import result_outputs, run
from stackroute.control import StopToken, ctrl_c
from stackroute.control.future_thread import FutureThread
from stackroute.control.interruptible import call_interruptibly

SMALL = ["solve", "R00", "--requests", "5", "--stacks", "2"]
PROBLEM = stackroute.read("R00", requests=5, stacks=2)
solving = importlib.import_module("stackroute.solve")


@pytest.fixture(autouse=True)
def _usual_handler():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def press_before(monkeypatch, owner, name):
    original = getattr(owner, name)

    def pressed(*arguments, **keywords):
        signal.raise_signal(signal.SIGINT)
        return original(*arguments, **keywords)

    monkeypatch.setattr(owner, name, pressed)


def test_the_start_survives_a_ctrl_c_while_it_is_checked(monkeypatch):
    start = stackroute.solve(PROBLEM, method="heuristic", iterations=0)
    press_before(monkeypatch, solving, "inspect_plan")
    result = stackroute.solve(PROBLEM, start=start)
    assert result.stopped_by == "interrupt"
    assert result.cost <= start.cost


def test_ctrl_c_ends_the_writing_of_a_model_and_no_limit_does(monkeypatch, tmp_path):
    stackroute.solve(PROBLEM, write_model=tmp_path / "whole.lp", time_limit=0)
    press_before(monkeypatch, models, "write_formulation")
    assert stackroute.solve(PROBLEM, write_model=tmp_path / "cut.lp").stopped_by == "interrupt"
    assert [path.name for path in tmp_path.iterdir()] == ["whole.lp"]


def test_ctrl_c_while_writing_loses_nothing(monkeypatch, tmp_path):
    press_before(monkeypatch, instances, "write_result")
    assert run([*SMALL, "-o", str(tmp_path / "a.json"), "-o", str(tmp_path / "b.json")]) == 130
    assert [json.loads(path.read_text())["status"] for path in tmp_path.iterdir()] == ["optimal"] * 2


@pytest.mark.parametrize("disguise", [KeyboardInterrupt, ImportError])
def test_ctrl_c_while_starting_leaves_the_old_result(monkeypatch, tmp_path, disguise):
    def read(*arguments):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise disguise from None

    monkeypatch.setattr(result_outputs, "read_protecting_inputs", read)
    (old := tmp_path / "result.json").write_text("old")
    assert run([*SMALL, "-o", str(old)]) == 130
    assert old.read_text() == "old"


@pytest.mark.parametrize("moment", ["start", "join"])
def test_ctrl_c_at_either_end_of_the_solvers_thread_keeps_its_answer(monkeypatch, moment):
    press_before(monkeypatch, FutureThread, moment)
    stop = StopToken()
    try:
        answer = call_interruptibly(lambda: "answer", stop)
    except KeyboardInterrupt:
        answer = None
    assert (answer, stop.reason()) == ("answer", "interrupt")


def test_a_nested_listener_hears_of_an_earlier_ctrl_c():
    heard = []
    with ctrl_c.on_ctrl_c(lambda: heard.append("outer")):
        signal.raise_signal(signal.SIGINT)
        with ctrl_c.on_ctrl_c(lambda: heard.append("inner")):
            assert heard == ["outer", "inner"]


def test_whoever_insists_gets_the_exception(monkeypatch):
    with ctrl_c.on_ctrl_c(lambda: None):
        signal.raise_signal(signal.SIGINT)
        monkeypatch.setattr(ctrl_c, "_PATIENCE_SECONDS", -1)
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def test_a_programs_own_handler_keeps_its_say(monkeypatch):
    heard = []
    signal.signal(signal.SIGINT, lambda number, frame: heard.append(number))
    press_before(monkeypatch, solving, "_checked_start")
    result = stackroute.solve(PROBLEM)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    assert (heard, result.status, result.stopped_by) == ([signal.SIGINT], "optimal", None)


def test_a_handler_that_the_program_installs_meanwhile_stays(monkeypatch):
    signal.signal(signal.SIGINT, lambda number, frame: signal.signal(number, signal.SIG_IGN))
    press_before(monkeypatch, solving, "_checked_start")
    stackroute.solve(PROBLEM)
    assert signal.signal(signal.SIGINT, signal.default_int_handler) is signal.SIG_IGN
