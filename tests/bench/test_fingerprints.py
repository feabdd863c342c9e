"""The digests by which stored runs are recognised must outlast changes to the records."""

import dataclasses

import pydantic
import pytest

from stackroute import Clock, Compartment, Location, Plan, Problem, Request, Route, Vehicle, solve
from stackroute.bench import SolverConfig
from stackroute.bench.storage.fingerprints import config_digest, problem_digest
from stackroute.control import Settings
from stackroute.problem.record import record


@dataclasses.dataclass
class Options:
    depth: int = 3
    note: str | None = None


def problem(kind=Problem, vehicle=Vehicle, for_vehicle=(), **more):
    fleet = [vehicle("v", "a", compartments=[Compartment("c")], **dict(for_vehicle)), vehicle("w", "a", None)]
    return kind([Location("a", 0, 0)], [Request("r", "a", "a")], fleet, clock=Clock(), **more)


def with_later_fields(base):
    @record
    class Later(base):
        rate: float | None = 1.0
        flag: bool = False
        pauses: tuple[int, ...] = ()
        amounts: dict[str, float] = dataclasses.field(default_factory=dict)
        factor: float = pydantic.Field(default=2.0, gt=0)

    return Later


CHANGES = [{"rate": 0}, {"rate": None}, {"flag": True}, {"pauses": [1]}, {"amounts": {"a": 1}}, {"factor": 1}]


@pytest.mark.parametrize(
    ("config", "released"),
    [
        (SolverConfig("a"), "3c0ce1a745ca3693ce911594"),
        (SolverConfig("a", {"time_limit": None, "kappa": 2}, solve), "96feda632f1275728f5a119f"),
        (SolverConfig("a", {"x": Options(), "start": Plan([Route()])}, "m:f"), "09047326629d52a1e8b44194"),
    ],
)
def test_settings_have_the_digest_that_c61b807_gave_them(config, released):
    assert config_digest(config) == released


def test_a_problem_has_the_digest_that_c61b807_gave_it():
    assert problem_digest(problem(name="any", warnings=["any"])) == "15077e6046c3645ba14594a6"


def test_a_later_field_of_a_problem_counts_only_when_it_is_used():
    later, vehicle = with_later_fields(Problem), with_later_fields(Vehicle)
    assert problem_digest(problem(later, vehicle, {"rate": 1})) == problem_digest(problem())
    changed = [problem(later, **change) for change in CHANGES]
    changed += [problem(vehicle=vehicle, for_vehicle=change) for change in CHANGES]
    assert len({problem_digest(each) for each in [problem(), *changed]}) == 1 + len(changed)


def test_a_later_setting_counts_only_when_it_is_used(monkeypatch):
    before = config_digest(SolverConfig("a"))
    for module in ("definition.solver_config", "storage.fingerprints"):
        monkeypatch.setattr(f"stackroute.bench.{module}.Settings", with_later_fields(Settings))
    assert config_digest(SolverConfig("a")) == config_digest(SolverConfig("a", {"rate": 1})) == before
    assert len({before, *(config_digest(SolverConfig("a", change)) for change in CHANGES)}) == 1 + len(
        CHANGES
    )


def test_a_new_rule_at_the_address_of_a_freed_one_is_another_problem():
    assert len({problem_digest(problem(route_rules=[lambda route: 0])) for _ in range(20)}) == 20
