import runpy

import pytest

from tests.manual.pages import ROOT


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.name)
def test_examples_prove_their_problem(path, capsys):
    runpy.run_path(str(path))
    assert capsys.readouterr().out.startswith("optimal")
