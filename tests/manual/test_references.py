"""What the pages point to exists: other pages and their headings, files, flags and extras."""

import pkgutil
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import click
import pytest

from stackroute import cli
from tests.manual.commands import require_known_extras
from tests.manual.pages import PAGES, ROOT, anchors, code_spans, links

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def local_links(page):
    for link in map(urlsplit, links(page)):
        if not link.scheme:
            yield (page.parent / unquote(link.path)).resolve() if link.path else page, unquote(link.fragment)


def options_of(command):
    """The spellings of each option, here and in the commands below."""
    yield from (o.opts + o.secondary_opts for o in command.params if isinstance(o, click.Option))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from options_of(command.get_command(context, name))


@cache
def files_in(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.*"))
    # Other processes write bytecode meanwhile, under temporary names.
    return [path for path in paths if "__pycache__" not in path.parts]


@each_page
def test_links_lead_somewhere(page):
    broken = [
        f"{target.name}#{anchor}"
        for target, anchor in local_links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert not broken


def test_the_readme_lists_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in local_links(PAGES[0])}


@each_page
def test_source_files_that_are_named_exist(page):
    files = [path.as_posix() for path in files_in("src", "cpp", "tests", "scripts", "examples")]
    named = re.findall(r"(?<![\w/.*])[a-z0-9_/]+\.(?:pyi?|[ch]pp)\b", " ".join(code_spans(page)))
    assert not [name for name in named if not any(file.endswith(f"/{name}") for file in files)]


@each_page
def test_flags_and_extras_that_are_named_exist(page):
    scripts = " ".join(path.read_text(encoding="utf-8") for path in files_in("scripts"))
    known = {"--help", *re.findall(r"--[a-z-]+", scripts)}.union(*options_of(cli.stackroute))
    ours = [span for span in code_spans(page) if span.startswith(("--", "stackroute ", "scripts/"))]
    assert set(re.findall(r"--[a-z][a-z-]*", " ".join(ours))) <= known
    require_known_extras(" ".join(code_spans(page)))


def test_every_flag_is_in_the_manual():
    manual = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = {"--version", *re.findall(r"--?[a-z][a-z-]*", manual)}
    assert not [spellings for spellings in options_of(cli.stackroute) if named.isdisjoint(spellings)]


def test_the_architecture_names_every_package():
    modules = {module.name for module in pkgutil.iter_modules([str(ROOT / "src" / "stackroute")])}
    named = code_spans(ROOT / "docs" / "architecture.md")
    assert not [name for name in modules if not name.startswith("_") and name not in named]
