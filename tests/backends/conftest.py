import ctypes
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from stackroute.backends import load_backend
from tests.support.backends import ALL_BACKENDS


@pytest.fixture(params=ALL_BACKENDS)
def backend(request, capfd, tmp_path, monkeypatch):
    """Each backend in turn. Every test that uses one also checks that it is silent and leaves nothing."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    children = child_processes()
    printed(capfd)  # C's buffers may still hold what an earlier test printed
    yield load_backend(request.param)
    assert printed(capfd) == ("", "")
    assert not list(tmp_path.iterdir())
    assert child_processes() <= children


def printed(capfd):
    ctypes.CDLL(None).fflush(None)
    return tuple(capfd.readouterr())


def child_processes():
    children = set()
    for thread in threading.enumerate():
        with suppress(OSError):
            children.update(Path(f"/proc/self/task/{thread.native_id}/children").read_text().split())
    return children
