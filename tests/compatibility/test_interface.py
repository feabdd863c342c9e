"""Each folder here holds what the commit of its name released. Never write one anew."""

import pkgutil
import re
from contextlib import suppress
from pathlib import Path

import click
import pytest

from stackroute.aliases import RENAMED_KEYWORDS
from tests.compatibility.interface import arguments, breaks, command_lines, describe

RELEASES = sorted(Path(__file__).parent.glob("*/interface.txt"))


def as_renamed(name, words):
    """The words, with the keywords that `aliases.old_keywords` translates under their present names."""
    with suppress(ImportError, AttributeError, ValueError, KeyError):
        renamed = RENAMED_KEYWORDS[pkgutil.resolve_name(name).__qualname__]
        return re.sub(r"\w+", lambda word: renamed.get(word[0], word[0]), words)
    return words


def test_every_released_name_and_flag_still_works():
    assert RELEASES
    for file in RELEASES:
        lines = (line.partition(":") for line in file.read_text(encoding="utf-8").splitlines())
        released = {name: as_renamed(name, words).split() for name, _, words in lines}
        assert list(breaks(released, describe(name for name in released if "." in name))) == []


@pytest.mark.parametrize(
    ("function", "compatible"),
    [
        (lambda a, b=0, *, c=0, d=0: 0, True),
        (lambda a=0, b=0, c=0: 0, True),
        (lambda a, b=0: 0, False),
        (lambda a, e=0, *, c=0: 0, False),
        (lambda a, d=0, b=0, *, c=0: 0, False),
        (lambda a, *, b=0, c=0: 0, False),
        (lambda a, b, *, c=0: 0, False),
        (lambda a, b=0, *, c=0, d: 0, False),
    ],
)
def test_only_additions_to_a_function_pass(function, compatible):
    released = {"f": arguments(lambda a, b=0, *, c=0: 0)}
    assert any(breaks(released, {"f": arguments(function)})) != compatible


@pytest.mark.parametrize(
    ("flags", "traits", "compatible"),
    [
        (["-m", "--mode"], {"type": click.Choice("abc")}, True),
        (["--mode"], {"type": click.Choice("a")}, False),
        (["--kind"], {"type": click.Choice("ab")}, False),
        (["--mode"], {"type": click.Choice("ab"), "required": True}, False),
        (["--mode"], {"is_flag": True}, False),
    ],
)
def test_only_additions_to_a_command_pass(flags, traits, compatible):
    def lines(flags, **traits):
        return dict(command_lines("c", click.Command("c", params=[click.Option(flags, **traits)])))

    assert any(breaks(lines(["--mode"], type=click.Choice("ab")), lines(flags, **traits))) != compatible
