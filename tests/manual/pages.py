"""The pages of the manual, as Markdown's own parser sees them."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

_MARK = re.compile(r"<!--\s*([a-z ]+?)\s*(?:\((.*?)\))?\s*(?::\s*(.*?))?\s*-->", re.DOTALL)


@dataclass(frozen=True)
class Block:
    """A block of code, with the comment `<!-- mark (argument): remark -->` that stands right above it."""

    line: int
    language: str
    text: str
    mark: str = ""
    argument: str = ""
    remark: str = ""


@cache
def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def blocks(page):
    found, comment = [], ""
    for token in tokens(page):
        if token.type in ("fence", "code_block"):
            mark = _MARK.fullmatch(comment)
            assert mark or not comment, f"{page.name}, line {token.map[0]}: {comment} is no mark"
            parts = mark.groups("") if mark else ()
            found.append(Block(token.map[0] + 1, token.info.strip(), token.content, *parts))
        is_comment = token.type == "html_block" and token.content.lstrip().startswith("<!--")
        comment = token.content.strip() if is_comment else ""
    return found


def _inline(page, *kinds):
    return [child for token in tokens(page) for child in token.children or () if child.type in kinds]


def code_spans(page):
    return [token.content for token in _inline(page, "code_inline")]


def links(page):
    return [token.attrGet("href") or token.attrGet("src") for token in _inline(page, "link_open", "image")]


def anchors(page):
    """As GitHub names them: a repeated heading gets a number."""
    names = []
    for opening, heading in zip(tokens(page), tokens(page)[1:], strict=False):
        if opening.type == "heading_open":
            words = "".join(child.content for child in heading.children)
            names.append(re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-"))
    return {f"{name}-{k}" if (k := names[:at].count(name)) else name for at, name in enumerate(names)}
