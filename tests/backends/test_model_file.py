import math

import highspy
import pyscipopt
import pytest

from stackroute.backends.model import Model, Row, Variable
from stackroute.backends.model_file import write_model
from stackroute.errors import InputError
from tests.support.backends import needs_backend


def read_with_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue(), list(highs.getLp().col_names_)


def read_with_scip(path):
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.optimize()
    return scip.getObjVal(), [variable.name for variable in scip.getVars()]


def read_with_gurobi(path):
    import gurobipy

    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.read(str(path), env) as model:
        model.optimize()
        return model.ObjVal, [variable.VarName for variable in model.getVars()]


@pytest.fixture(
    params=[read_with_highs, read_with_scip, pytest.param(read_with_gurobi, marks=needs_backend("gurobi"))]
)
def reader(request):
    return request.param


@pytest.fixture(params=["lp", "mps"])
def round_trip(request, reader, tmp_path):
    def write_and_read(model):
        path = tmp_path / f"model.{request.param}"
        write_model(model, path)
        return reader(path)

    return write_and_read


def test_every_kind_of_row_and_bound_is_read_back(round_trip):
    model = Model(
        [
            Variable("x_1_2", -1 / 3, 0, 1, integer=True),
            Variable("load", 1, -math.inf, math.inf),
            Variable("count", -1, 0, math.inf, integer=True),
            Variable("negative", -1, -math.inf, -2),
            Variable("fixed", 1e-3, 4, 4),
            Variable("low", 1),
            Variable("high", -1),
            Variable("unused"),
        ],
        [
            Row([1, 0], [1, 1], -5, -5, "balance"),
            Row([2], [2], upper=7),
            Row([5], [1], 1, 2, "range"),
            Row([6], [1], 1, 2, "range"),
            Row([5], [1], name="without_sides"),
            Row([], [], upper=1, name="without_terms"),
        ],
    )
    objective, names = round_trip(model)
    assert objective == pytest.approx(-1 / 3 - 6 - 3 + 2 + 0.004 + 1 - 2, abs=1e-12)
    assert sorted(names) == sorted(variable.name for variable in model.variables)


def test_odd_names_and_notes_cannot_change_the_model(round_trip):
    names = ["x[1,2]", "x(1,2)", "a b", "a+b", "", "", "1st", "e1", "End", "free", "inflow", "ø", "cost"]
    names += ["RHS", "BOUND", "MARKER", "st", "y" * 400, "y" * 401]
    model = Model(
        notes=["one\nEnd\rENDATA\x0b\x00\x1b[2J\u2028Maximize", "é" * 70_000, "*\\ x \\*", "\ud800"]
    )
    for name in names:
        model.add_row(name, [(model.add_continuous(name, cost=1), 1)], lower=1)
    objective, read_names = round_trip(model)
    assert objective == pytest.approx(len(names))
    assert len(set(read_names)) == len(names)
    assert "x_1_2" in read_names


def test_an_empty_model_is_read_back(round_trip):
    assert round_trip(Model())[0] == 0


@pytest.mark.parametrize(("name", "mark"), [("m.lp", "\\"), ("m.MPS", "*")])
def test_notes_open_the_file(tmp_path, name, mark):
    write_model(Model(notes=["Subtour rows\nare lazy."]), tmp_path / name)
    assert (tmp_path / name).read_text().startswith(f"{mark} Subtour rows\n{mark} are lazy.\n")


@pytest.mark.parametrize(("name", "cause"), [("m.txt", r"\.lp or \.mps"), ("absent/m.lp", "folder")])
def test_a_bad_path_is_explained(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_model(Model(), tmp_path / name)
    assert not list(tmp_path.iterdir())
