"""Each plan that the manual keeps is legal and costs what it says."""

import json
from pathlib import Path

import pytest

from stackroute import Plan, Route, Stop, inspect_plan, read
from tests.support.benchmark_files import BENCHMARKS

DOCS = Path(__file__).resolve().parents[1] / "docs"


def records(*files):
    for file in files:
        for record in map(json.loads, (DOCS / file).read_text(encoding="utf-8").splitlines()):
            marks = [pytest.mark.benchmark_files] if "/" in record["source"] else []
            yield pytest.param(record, id=record["name"], marks=marks)


def checked_value(record):
    source = record["source"]
    problem = read(BENCHMARKS / source if "/" in source else source, **record["shape"])

    def stop(number):
        return Stop(problem.requests[abs(number) - 1].id, "pickup" if number > 0 else "delivery")

    routes = [Route(stops=[stop(int(word)) for word in route.split()]) for route in record["routes"]]
    verdict = inspect_plan(problem, Plan(routes))
    assert not verdict.violations
    return [verdict.vehicles, round(verdict.cost, 2)]


@pytest.mark.parametrize("record", list(records("records.jsonl", "lifo-plans.jsonl")))
def test_a_record_beats_its_published_value(record):
    assert checked_value(record) == record["found"] < record["published"]


@pytest.mark.parametrize("record", list(records("rehandling-plans.jsonl")))
def test_a_rehandling_plan_meets_its_printed_value_but_for_the_erratum(record):
    assert checked_value(record) == record["found"]
    assert (record["found"] <= record["published"]) == (record["name"] != "BB50-h2-d1")
