"""Every example in the README and in docs/ does what its page says."""

import shutil

import pytest

from tests.manual.pages import PAGES, ROOT
from tests.manual.reader import follow


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_of(page):
    follow(page)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("    stackroute backends", "nothing tests this block"),
        ("```json\n{}\n```", "nothing tests this block"),
        ("<!-- skip: it is slow -->\n```sh\nstackroute backends\n```", "nothing tests this block"),
        ("<!-- file: a.json -->\n```json\n{}\n```", "no later example reads"),
        ("<!-- not run -->\n```sh\nstackroute backends\n```", "no reason"),
        ("<!-- not run: slow -->\n```sh\nstackroute generate pdtspms --sizes 3\n```", "--sizes"),
        ("<!-- not run: slow -->\n```sh\nscripts/benchmark table dtspms --fast\n```", "--fast"),
        ("<!-- not run: slow -->\n```sh\nscripts/benchmark runner --fast\n```", "--fast"),
        ("<!-- not run: it installs -->\n```sh\npip install '.[cplex]'\n```", "no such extra"),
        ("<!-- excerpt: examples/livestock.py -->\n```python\ndecks = []\n```", "lacks"),
        ("```sh\npip install .\n```", "mark this command"),
        ("```sh\nstackroute convert absent.json\n```", "exit status 2"),
        ("```sh\nstackroute convert R00 --requests 1  # prints optimal\n```", "the page says"),
        ("```console\n$ stackroute convert absent.json\nfine\n```", "the page says"),
        ("```python\nprint(1)  # 1\nprint(1 + 1)  # 1\n```", "the page says"),
        ("```python\nprint(1)\n```\n<!-- output -->\n```text\n2\n```", "the page says"),
    ],
)
def test_a_wrong_or_untested_example_fails(text, complaint, tmp_path):
    (tmp_path / "page.md").write_text(f"{text}\n", encoding="utf-8")
    with pytest.raises(AssertionError, match=complaint):
        follow(tmp_path / "page.md")
