import os
import shutil
import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parent


def test_the_summary_says_which_tests_lacked_the_benchmark_files(tmp_path):
    copy = tmp_path / "checkout" / "tests"
    shutil.copytree(TESTS / "support", copy / "support")
    shutil.copy(TESTS / "conftest.py", copy)
    (copy / "test_marked.py").write_text(
        "import pytest\n@pytest.mark.benchmark_files\ndef test_published(): assert False\n"
        "def test_other(): pytest.skip('for another reason')\n"
    )
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"],
        cwd=copy.parent,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert "! NOT RUN: 1 tests of published files !" in done.stdout, done.stdout
