import pytest

from tests.support.benchmark_files import BENCHMARKS


def pytest_runtest_setup(item):
    if item.get_closest_marker("benchmark_files") and not BENCHMARKS.is_dir():
        pytest.skip("the third-party benchmark files are not in ../shared/benchmarks")
