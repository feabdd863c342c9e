import signal

import pytest

from tests.support.benchmark_files import BENCHMARKS

# A shell starts background jobs with Ctrl-C ignored, and the tests' child processes would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_runtest_setup(item):
    if item.get_closest_marker("benchmark_files") and not BENCHMARKS.is_dir():
        pytest.skip("the third-party benchmark files are not in ../shared/benchmarks")
