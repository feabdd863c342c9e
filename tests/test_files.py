import errno
import os

import pytest

from stackroute.errors import InputError
from stackroute.files import require_writable, write_text
from stackroute.instances import read, read_plan, write_problem, write_result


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


def test_a_link_to_an_open_file_continues_where_that_stands(tmp_path):
    with (tmp_path / "log").open("wb", buffering=0) as log:
        (tmp_path / "plan.csv").symlink_to(f"/dev/fd/{log.fileno()}")
        log.write(b"before ")
        require_writable(tmp_path / "plan.csv")
        write_text(tmp_path / "plan.csv", "plan")
        log.write(b" after")
    assert (tmp_path / "log").read_text() == "before plan after"


def test_what_is_no_file_is_never_replaced(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "input").touch()
    with (tmp_path / "input").open() as only_readable:
        for name in ("loop", "new/", "x" * 300, "input/plan", f"/dev/fd/{only_readable.fileno()}"):
            with pytest.raises(InputError, match="cannot be written"):
                require_writable(os.path.join(tmp_path, name))  # noqa: PTH118
    assert sorted(path.name for path in tmp_path.iterdir()) == ["input", "loop"]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_write_keeps_the_owner(tmp_path):
    (tmp_path / "plan").touch()
    os.chown(tmp_path / "plan", 1234, 5678)
    write_text(tmp_path / "plan", "new")
    status = (tmp_path / "plan").stat()
    assert (status.st_uid, status.st_gid) == (1234, 5678)


def test_a_new_file_follows_the_umask(tmp_path):
    (tmp_path / "usual").touch()
    write_text(tmp_path / "plan", "new")
    assert (tmp_path / "plan").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_swapped_arguments_are_named(tmp_path):
    problem, path = read("R00", requests=1), tmp_path / "file.json"
    for call in (
        lambda: write_problem(path, problem),
        lambda: write_problem(problem, None),
        lambda: write_result(problem, path),
        lambda: read_plan(problem, path),
        lambda: read_plan(path, None),
    ):
        with pytest.raises(InputError, match=r"\(got \w+\)"):
            call()
