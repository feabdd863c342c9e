import sys

import pytest

from stackroute.backends.child_process import child_process
from stackroute.control.memory import MemoryWatch
from tests.bench.solvers import wait_until


@pytest.mark.usefixtures("only_children_hold_memory")
def test_a_child_counts_against_the_memory_limit_while_it_lives(tmp_path):
    watch = MemoryWatch(50)
    hog = "import time; ballast = b'x' * 60_000_000; time.sleep(600)"
    assert not watch.is_exhausted()
    with child_process([sys.executable, "-c", hog], str(tmp_path)):
        wait_until(watch.is_exhausted)
    assert not watch.is_exhausted()
