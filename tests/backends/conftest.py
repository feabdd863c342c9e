import ctypes
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from stackroute.backends import load_backend
from stackroute.backends.session import SolverSession
from tests.support.backends import ALL_BACKENDS, PULP_BACKENDS, PULP_NAMES


@pytest.fixture(scope="module")
def session():
    """Keeps the processes of PuLP's solvers, each of which takes half a second to start."""
    with SolverSession() as session:
        yield session


@pytest.fixture(params=ALL_BACKENDS + PULP_BACKENDS)
def backend(request, capfd, session):
    """Each backend in turn. Every test that uses one also checks that it is silent and leaves nothing."""
    printed(capfd)  # C's buffers may still hold what an earlier test printed
    if request.param in PULP_NAMES:
        backend = session.run(load_backend, request.param)
    else:
        request.getfixturevalue("leaves_nothing")
        backend = load_backend(request.param)
    yield backend
    assert printed(capfd) == ("", "")


@pytest.fixture
def leaves_nothing(tmp_path, monkeypatch):
    """Fails a test that leaves a file or a process behind."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    children = child_processes()
    yield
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
