"""Help is quick because it imports nothing but click and the commands."""

import subprocess
import sys

from tests.compatibility.interface import commands

ASK = """
import sys

before = set(sys.modules)
from stackroute.cli import run

for line in sys.argv[1:]:
    assert run(line.split()[1:]) == 0
print(*set(sys.modules) - before, file=sys.stderr)
"""


def test_help_and_version_import_no_library_and_no_kernel():
    lines = [f"{command} --help" for command in commands()]
    command = [sys.executable, "-c", ASK, *lines, "stackroute --version"]
    answer = subprocess.run(command, capture_output=True, text=True, check=True)
    assert answer.stdout.count("Usage: stackroute") == len(lines) > 10
    assert "stackroute, version " in answer.stdout
    imported = set(answer.stderr.split())
    assert {name.partition(".")[0] for name in imported} - sys.stdlib_module_names == {"click", "stackroute"}
    assert not imported & {"stackroute._core", "asyncio", "multiprocessing"}
