import errno
import os

import pytest

from stackroute.errors import InputError
from stackroute.files import require_writable, write_text
from stackroute.instances import read


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_text(tmp_path / "plan", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="plan: cannot be written: no space left"):
        write_text(tmp_path / "plan", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    write_text(link, "é")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == ("é".encode(), 0o600)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "plan")
    assert os.read(reader, 10) == b"plan"
    os.close(reader)


def test_checking_an_output_leaves_nothing_behind(tmp_path):
    require_writable(tmp_path / "plan")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "message"), [(".", "it is a folder"), ("no/plan", "folder does not exist")])
def test_an_impossible_output_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        require_writable(tmp_path / name)


@pytest.mark.parametrize("name", [".", "missing", "x" * 5000], ids=["folder", "missing", "long"])
def test_an_unreadable_input_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read(tmp_path / name)
