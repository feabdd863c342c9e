import gzip

import pytest

from stackroute.errors import InputError
from stackroute.instances import read
from tests.support.samples import SAMPLES


def saved(folder, name, encoding, old="", new=""):
    (folder / name).write_bytes(
        (SAMPLES / name).read_text(encoding="utf-8").replace(old, new).encode(encoding)
    )
    return folder / name


@pytest.mark.parametrize("name", ["problem.json", "sartori-buriol.txt", "li-lim.txt"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \t\n\n"])
def test_how_a_file_was_saved_does_not_matter(tmp_path, name, encoding, line_end):
    assert read(saved(tmp_path, name, encoding, "\n", line_end)) == read(SAMPLES / name)


@pytest.mark.parametrize("word", ["Köln", "Müller", "café"])
def test_a_code_page_is_read_where_it_is_certain(tmp_path, word):
    assert read(saved(tmp_path, "problem.json", "cp1252", "Zürich", word)).locations[1].id == word


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("España", "cp1252"),
        ("Łódź", "cp1250"),
        ("Москва", "cp1251"),
        ("東京", "cp932"),
        ("Köln", "mac_roman"),
        ("Müller", "cp850"),
    ],
)
def test_a_code_page_is_never_guessed(tmp_path, word, encoding):
    with pytest.raises(InputError, match=r"line 5: .*save the file as UTF-8"):
        read(saved(tmp_path, "problem.json", encoding, "Zürich", word))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (gzip.compress(b"{}"), "archive"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        ("{}".encode("utf-16")[:-1], "not valid UTF-16"),
        (b"id,from,to\n", "no known format begins with 'id,from,to'"),
    ],
    ids=["empty", "gzip", "image", "cut utf-16", "csv"],
)
def test_what_is_no_problem_is_refused(tmp_path, content, message):
    (tmp_path / "input").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / "input")
