import gc
import signal
import threading

import pytest

from stackroute.control import memory
from stackroute.control.future_thread import FutureThread
from tests.support.benchmark_files import BENCHMARKS

NO_BENCHMARK_FILES = "the third-party benchmark files are not in ../shared/benchmarks"

# A shell starts background jobs with Ctrl-C ignored, and the tests' child processes would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
# At the default, a tenth of the suite's time goes on sweeping modules, test items and cached optima.
gc.set_threshold(20_000)


def pytest_runtest_setup(item):
    if item.get_closest_marker("benchmark_files") and not BENCHMARKS.is_dir():
        pytest.skip(NO_BENCHMARK_FILES)


def pytest_terminal_summary(terminalreporter):
    """Published values that went unchecked must not pass for checked ones."""
    skipped = terminalreporter.stats.get("skipped", [])
    if count := sum(NO_BENCHMARK_FILES in str(report.longrepr) for report in skipped):
        terminalreporter.section(f"NOT RUN: {count} tests of published files", "!", red=True, bold=True)
        terminalreporter.line(f"They were skipped because {NO_BENCHMARK_FILES}.", red=True)


@pytest.fixture(autouse=True)
def _no_abandoned_threads():
    """A solver that is slow to stop must not print, allocate or call a mock during the next test."""
    yield
    for thread in threading.enumerate():
        if isinstance(thread, FutureThread) and thread.is_alive():
            thread.join(120)
            assert not thread.is_alive(), "a solver has not stopped"


@pytest.fixture
def only_children_hold_memory(monkeypatch):
    """This process may at any moment give back what earlier tests have left."""
    resident = memory.resident_megabytes
    monkeypatch.setattr(memory, "resident_megabytes", lambda pid=None: resident(pid) if pid else 0.0)
