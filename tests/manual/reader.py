"""Follows a page from top to bottom, as a reader would: in one folder, and with one Python session.

docs/writing-the-manual.md lists the kinds of block and their marks. A block of any other kind fails.
"""

import ast
import io
import re
import sys
import textwrap
from collections import defaultdict
from contextlib import redirect_stdout
from pathlib import Path

from tests.manual import commands
from tests.manual.pages import ROOT, blocks


def follow(page):
    reader, examples = _Reader(), blocks(page)
    for at, block in enumerate(examples):
        try:
            reader.take(block, examples[at + 1 :])
        except Exception as error:
            error.add_note(f"in the example at {page.name}, line {block.line}")
            raise


class _Reader:
    def __init__(self):
        self.names = {"__name__": "__main__"}
        self.output = ""

    def take(self, block, later):
        match block.mark, block.language:
            case "file", _:
                is_read = any(block.remark in other.text and other.mark != "not run" for other in later)
                assert block.remark, "the mark names no file"
                assert is_read, f"no later example reads {block.remark}"
                Path(block.remark).write_text(block.text, encoding="utf-8")
            case "excerpt", _:
                _require_excerpt(block.text, ROOT / block.remark)
            case "output", _:
                _require_match(block.text, self.output)
            case ("not run" | "shrunk", _) if not block.remark:
                raise AssertionError("the mark gives no reason")
            case "", "python":
                self.output = self._python(block.text)
            case "not run", "python":
                _import_ours(block.text)
            case "" | "not run" | "shrunk", "sh" | "console":
                self.output = "".join(_command(block, *command) for command in _commands(block))
            case _:
                raise AssertionError(
                    "nothing tests this block: fence it as python, sh or console, or mark it"
                )

    def _python(self, code):
        printed = defaultdict(io.StringIO)

        def noting_print(*values, **options):
            print(*values, **options)
            print(*values, **options | {"file": printed[sys._getframe(1).f_lineno]})

        self.names["print"] = noting_print
        with redirect_stdout(io.StringIO()) as output:
            exec(compile(code, "<example>", "exec", dont_inherit=True), self.names)
        for number, line in enumerate(code.splitlines(), start=1):
            if stated := re.fullmatch(r"\s*print\(.*\)  # (.*)", line):
                _require_match(stated[1], printed[number].getvalue())
        return output.getvalue()


def _commands(block):
    """Each command, with the output that a console shows under it."""
    text = block.text.replace("\\\n", " ")
    if block.language == "sh":
        return [(line, None) for line in text.splitlines() if line.strip() and not line.startswith("#")]
    before, *sessions = re.split(r"^\$ ", text, flags=re.MULTILINE)
    assert not before, "a console starts with `$ `"
    return [session.split("\n", 1) for session in sessions]


def _command(block, line, shown):
    if block.mark == "not run" and block.argument in line:
        commands.parse(line)
        return ""
    status, output = commands.run(line, block.argument if block.mark == "shrunk" else "")
    if shown:
        _require_match(shown, output)
    else:
        assert status == 0, f"{line} gave exit status {status}:\n{output}"
    if stated := re.search(r"# prints (.*)", line):
        _require_match(f"...{stated[1]}...", output)
    return output


def _require_match(stated, actual):
    """`...` stands for any text."""
    pattern = ".*".join(map(re.escape, stated.strip().split("...")))
    assert re.fullmatch(pattern, actual.strip(), re.DOTALL), f"the page says\n{stated}\nbut it is\n{actual}"


def _require_excerpt(text, path):
    source = "\n".join(map(str.strip, path.read_text(encoding="utf-8").splitlines()))
    for part in re.split(r"^\s*\.\.\.\n", text, flags=re.MULTILINE):
        assert "\n".join(map(str.strip, part.strip().splitlines())) in source, f"{path.name} lacks\n{part}"


def _import_ours(code):
    for node in ast.walk(ast.parse(textwrap.dedent(code))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("stackroute"):
            exec(ast.unparse(node), {})
