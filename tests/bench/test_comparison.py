import csv
import io
import json

import pytest

from stackroute.bench import Comparison, Setup, Trial
from stackroute.bench.comparison.contradictions import contradictions
from stackroute.bench.comparison.tables import (
    comparison_json,
    csv_table,
    latex_table,
    markdown_table,
    plain_table,
    runs_csv,
)
from stackroute.problem import Result

STRONG, WEAK = Setup("M3", "all", "scip"), Setup("M1", "rounded,lifo", "pulp:SCIP_PY")


def result(status, cost=None, bound=None, root=None, seconds=1.0, nodes=1):
    statistics = {"root_bound": root, "nodes": nodes, "cuts": 2 * nodes, "path_cuts": 0}
    return Result(status, cost=cost, bound=bound, seconds=seconds, statistics=statistics)


COMPARISON = Comparison(
    (STRONG, WEAK),
    (
        Trial("a", STRONG, result("optimal", 100, 100, root=90, seconds=2, nodes=10)),
        Trial("a", WEAK, result("feasible", 120, 80, root=50, seconds=60, nodes=7)),
        Trial("b", STRONG, result("feasible", 250, 190, root=160, seconds=60, nodes=20)),
        Trial("b", WEAK, result("feasible", 200, seconds=60, nodes=0)),
        Trial("c", STRONG, result("infeasible", seconds=4, nodes=0)),
        Trial("c", WEAK, error="too large"),
    ),
)


def test_gaps_are_measured_against_the_best_plan_of_any_run():
    strong, weak = COMPARISON.summaries()
    assert (strong.runs, strong.solved, strong.failed, strong.seconds) == (3, 2, 0, 3)
    assert (strong.gap, strong.root_gap, strong.nodes, strong.cuts) == pytest.approx((0.05, 0.15, 10, 20))
    assert (weak.runs, weak.solved, weak.failed, weak.seconds) == (3, 0, 1, None)
    assert (weak.gap, weak.root_gap, weak.nodes) == pytest.approx(((0.2 + 1) / 2, 0.5, 3.5))


def test_a_plan_that_costs_nothing_has_no_gap():
    trial = Trial("a", STRONG, result("optimal", 0, 0, root=0))
    assert Comparison((STRONG,), (trial,)).root_gap(trial) == 0


def test_every_format_shows_the_same_row():
    cells = ["M3", "all", "scip", "2/3", "5.00%", "15.00%", "3.00", "10.0", "20.0", "0.0"]
    assert plain_table(COMPARISON).splitlines()[1].split() == cells
    assert markdown_table(COMPARISON).splitlines()[2].replace("|", "").split() == cells
    latex_row = latex_table(COMPARISON).splitlines()[4].removesuffix(r"\\")
    assert [cell.strip() for cell in latex_row.split("&")] == [cell.replace("%", r"\%") for cell in cells]
    rows = list(csv.DictReader(io.StringIO(csv_table(COMPARISON))))
    table = json.loads(comparison_json(COMPARISON))["table"]
    assert rows == [{key: "" if value is None else str(value) for key, value in row.items()} for row in table]
    assert (table[0]["cut_set"], table[0]["cuts"], table[0]["gap"]) == ("all", 20, 0.05)


def test_names_stay_text():
    assert r"pulp:SCIP\_PY" in latex_table(COMPARISON)
    assert r"pulp:SCIP\_PY" in markdown_table(COMPARISON)
    odd = Comparison((STRONG,), (Trial("=1+1,\n\x1b\udcff", STRONG, error="@no"),))
    [row] = csv.DictReader(io.StringIO(runs_csv(odd)))
    assert (row["problem"], row["status"], row["error"]) == (r"'=1+1,\n\x1b\udcff", "failed", "'@no")


@pytest.mark.parametrize(
    ("other", "claim"),
    [
        (result("optimal", 101, 101), "an optimum of 101"),
        (result("feasible", 120, 100.001), "a bound of 100.001"),
        (result("feasible", 120, 90, root=105), "a root bound of 105"),
        (result("infeasible"), "infeasibility"),
    ],
)
def test_a_plan_refutes_a_false_proof(other, claim):
    [sentence] = contradictions([Trial("a", WEAK, other), Trial("a", STRONG, result("optimal", 100, 100))])
    assert f"{WEAK} proves {claim}, but {STRONG} found a plan of cost 100" in sentence


def test_rounding_and_other_problems_are_no_contradiction():
    close = Trial("a", WEAK, result("optimal", 100 + 1e-9, 100 + 1e-9))
    assert not list(contradictions([*COMPARISON.trials, close]))
