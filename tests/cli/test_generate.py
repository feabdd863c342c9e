import pytest

from stackroute.cli import run
from stackroute.instances import generate_pdtspms, problem_json, read
from stackroute.instances.generator import generate_pdptwmc, generate_pdptwms
from tests.support.samples import SAMPLES


@pytest.mark.parametrize("generator", [generate_pdtspms, generate_pdptwms, generate_pdptwmc])
def test_the_defaults_are_those_of_the_library(capsys, generator):
    assert run(["generate", generator.__name__.removeprefix("generate_")]) == 0
    assert capsys.readouterr().out == problem_json(generator())


def test_every_flag_reaches_the_file(tmp_path):
    base, output = SAMPLES / "grid.tsp", tmp_path / "out.json"
    flags = ["--class=c2", "--requests=3", "--stacks=5", "--stack-capacity=11", "--seed=7"]
    assert run(["generate", "pdtspms", *flags, "--tsplib", str(base), "-o", str(output)]) == 0
    assert read(output) == generate_pdtspms(
        instance_class="C2", requests=3, tsplib=base, stacks=5, stack_capacity=11, seed=7
    )


@pytest.mark.parametrize(
    ("generator", "flags", "options"),
    [
        (generate_pdptwms, "--class c2 --stacks 3", {"instance_class": "C2", "stacks": 3}),
        (
            generate_pdptwmc,
            "--walls 10-50 --item-to-compartment 1 --item-to-item 25",
            {"walls": "10-50", "item_to_compartment": 1, "item_to_item": 25},
        ),
    ],
)
def test_every_flag_of_a_fleet_recipe_reaches_the_file(tmp_path, generator, flags, options):
    base, output = SAMPLES / "grid.tsp", tmp_path / "out.json"
    flags = [
        *flags.split(),
        "--requests=3",
        "--window=7",
        "--horizon=300-400",
        "--seed=7",
        f"--tsplib={base}",
    ]
    assert run(["generate", generator.__name__.removeprefix("generate_"), *flags, "-o", str(output)]) == 0
    assert read(output) == generator(requests=3, window=7, horizon=(300, 400), seed=7, tsplib=base, **options)


@pytest.mark.parametrize(("horizon", "message"), [("500", "such as 500-1000"), ("5-10", "too short")])
def test_a_bad_horizon_is_named(capsys, horizon, message):
    assert run(["generate", "pdptwms", "--horizon", horizon]) == 2
    assert message in capsys.readouterr().err
