import pytest

import stackroute
from tests.support.backends import ALL_BACKENDS
from tests.support.benchmark_files import BENCHMARKS, reference_rows
from tests.support.exhaustive import exhaustive_optimum

# Petersen & Madsen 2009, EJOR 198:139-147, Table 3: R00-R19, 12 requests, 3 stacks of 4.
PUBLISHED_3X4 = [
    694, 710, 606, 680, 607, 567, 747, 557, 690, 669,
    633, 591, 722, 664, 650, 595, 577, 737, 724, 753,
]  # fmt: skip


@pytest.mark.parametrize(("number", "optimum"), list(enumerate(PUBLISHED_3X4)))
def test_the_published_optima_of_class_3x4(number, optimum):
    problem = stackroute.read(f"R{number:02}", requests=12, stacks=3, stack_capacity=4)
    result = stackroute.solve(problem, method="branch-and-cut", formulation="M3", backend="scip")
    assert (result.status, result.cost, result.bound) == ("optimal", optimum, optimum)


@pytest.mark.parametrize("backend", ALL_BACKENDS)
@pytest.mark.parametrize("formulation", ["M1", "M2", "M3"])
def test_every_pair_proves_a_built_in_instance(formulation, backend):
    problem = stackroute.read("R01", requests=5, stacks=2)
    result = stackroute.solve(problem, method="branch-and-cut", formulation=formulation, backend=backend)
    assert (result.status, result.cost) == ("optimal", exhaustive_optimum(problem).cost)


@pytest.mark.benchmark_files
@pytest.mark.parametrize("name", [f"prob{size}{letter}.txt" for size in (5, 10) for letter in "abcde"])
def test_small_pdtsp_files(name):
    (best_known,) = (float(row["cost"]) for row in reference_rows("pdtsp.csv") if row["file"] == name)
    result = stackroute.solve(stackroute.read(BENCHMARKS / "pdtsp" / name), method="branch-and-cut")
    assert result.status == "optimal"
    assert result.cost <= best_known


def test_the_root_bound_is_that_of_the_root():
    statistics = (result := stackroute.solve(stackroute.read("R00", requests=8, stacks=2))).statistics
    assert statistics["nodes"] > 1
    assert 0.9 * result.cost < statistics["root_bound"] < result.cost - 1
