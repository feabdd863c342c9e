from stackroute.cli import run
from stackroute.instances import generate_pdtspms, problem_json, read
from tests.support.samples import SAMPLES


def test_the_defaults_are_those_of_the_library(capsys):
    assert run(["generate", "pdtspms"]) == 0
    assert capsys.readouterr().out == problem_json(generate_pdtspms())


def test_every_flag_reaches_the_file(tmp_path):
    base, output = SAMPLES / "grid.tsp", tmp_path / "out.json"
    flags = ["--class=c2", "--requests=3", "--stacks=5", "--stack-capacity=11", "--seed=7"]
    assert run(["generate", "pdtspms", *flags, "--tsplib", str(base), "-o", str(output)]) == 0
    assert read(output) == generate_pdtspms(
        instance_class="C2", requests=3, tsplib=base, stacks=5, stack_capacity=11, seed=7
    )
