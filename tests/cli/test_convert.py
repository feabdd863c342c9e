import json
import shutil
from typing import get_args

import pytest

from stackroute.cli import run
from stackroute.cli.problem_options import FORMATS, LOADING_RULES
from stackroute.instances import read, reading
from stackroute.problem import Access
from tests.support.samples import SAMPLES


def test_the_choices_are_those_of_the_library():
    assert reading.FORMATS == FORMATS
    assert get_args(Access) == LOADING_RULES


def test_every_flag_reaches_the_file(tmp_path):
    source, output = SAMPLES / "ropke-cordeau.txt", tmp_path / "out.json"
    shape = {"format": "ropke-cordeau", "requests": 1, "stacks": 2, "stack_capacity": 9.5, "capacity": 17}
    shape |= {"loading": "rehandle", "rehandle_time": 0.5, "delivery_delay": 45, "max_vehicles": 2}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in shape.items()]
    assert run(["convert", str(source), "-o", str(output), *flags]) == 0
    assert read(output) == read(source, **shape)


def test_without_a_file_the_json_goes_to_standard_output(capsys):
    assert run(["convert", "R00", "--requests", "4"]) == 0
    assert len(json.loads(capsys.readouterr().out)["requests"]) == 4


def test_the_input_is_never_replaced(tmp_path, capsys):
    path = tmp_path / "li-lim.txt"
    shutil.copy(SAMPLES / path.name, path)
    assert run(["convert", str(path), "-o", str(path)]) == 2
    assert "is also the input" in capsys.readouterr().err
    assert path.read_bytes() == (SAMPLES / path.name).read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["missing.txt"], "missing.txt: cannot be read"), (["R00", "--stacks", "0"], "--stacks")],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, capsys, arguments, message):
    assert run(["convert", *arguments, "-o", str(tmp_path / "out.json")]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
