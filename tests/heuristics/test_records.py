"""Each plan in docs/records.jsonl is legal, costs what it says, and beats the published value."""

import json
from pathlib import Path

import pytest

from stackroute import Plan, Route, Stop, inspect_plan, read
from tests.support.benchmark_files import BENCHMARKS

RECORDS = Path(__file__).resolve().parents[2] / "docs" / "records.jsonl"


def records():
    for record in map(json.loads, RECORDS.read_text(encoding="utf-8").splitlines()):
        marks = [pytest.mark.benchmark_files] if "/" in record["source"] else []
        yield pytest.param(record, id=record["name"], marks=marks)


@pytest.mark.parametrize("record", list(records()))
def test_a_record_beats_its_published_value(record):
    source = record["source"]
    problem = read(BENCHMARKS / source if "/" in source else source, **record["shape"])

    def stop(number):
        return Stop(problem.requests[abs(number) - 1].id, "pickup" if number > 0 else "delivery")

    routes = [Route(stops=[stop(int(word)) for word in route.split()]) for route in record["routes"]]
    verdict = inspect_plan(problem, Plan(routes))
    assert not verdict.violations
    assert [verdict.vehicles, round(verdict.cost, 2)] == record["found"] < record["published"]
