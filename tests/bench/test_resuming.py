"""What counts as finished. A solver that is a closure runs in this process, which keeps these tests quick."""

import os
import shutil
import signal
from datetime import date
from functools import partial
from pathlib import Path

import pytest

from stackroute import BackendError, InputError, InputWarning, Result, read
from stackroute.bench import Campaign, Instance, Published, SolverConfig, run_campaign
from stackroute.bench.storage.planned_runs import planned_runs
from stackroute.bench.storage.store import Store
from stackroute.input_warnings import warn
from tests.bench.solvers import instances, results_csv, stacked
from tests.support.samples import SAMPLES


@pytest.fixture
def solver():
    def solve(problem, **settings):
        solve.calls.append((len(problem.requests), settings))
        if settings.get("fails"):
            raise KeyError
        return Result("optimal", cost=1) if settings.get("proves") else stacked(problem)

    solve.calls = []
    return solve


def file_names(campaign, memo=None):
    return [job.file_name for job in planned_runs(campaign, {} if memo is None else memo)]


def test_entrants_take_turns_and_nothing_finished_is_made_again(tmp_path, solver):
    campaign = Campaign(instances(2), [SolverConfig(name, {"tag": name}, solver) for name in "ab"], [5, 6])
    assert run_campaign(campaign, tmp_path, run=False).rows == ()
    assert run_campaign(campaign.only("n2"), tmp_path, configs=["b"]).made == 2
    results = run_campaign(campaign, tmp_path)
    order = "".join(f"{requests}{settings['tag']}{settings['seed']} " for requests, settings in solver.calls)
    assert order == "2b5 2b6 1a5 1b5 1a6 1b6 2a5 2a6 "
    assert run_campaign(campaign, tmp_path).rows == results.rows
    assert len(solver.calls) == len(results.rows) == 8
    run_campaign(campaign.only("n1"), tmp_path)
    assert len(results_csv(tmp_path)) == 8


def test_ctrl_c_while_an_answer_is_stored_keeps_it(tmp_path, solver, monkeypatch):
    def save(store, name, text, original=Store.save):
        signal.raise_signal(signal.SIGINT)
        original(store, name, text)

    monkeypatch.setattr(Store, "save", save)
    results = run_campaign(Campaign(instances(2), [SolverConfig("a", solver=solver)]), tmp_path)
    assert (results.interrupted, len(solver.calls), len(results_csv(tmp_path))) == (True, 1, 1)


def test_a_solver_is_told_nothing_that_was_published(tmp_path, solver):
    instance = Instance("a", read("R00", requests=2), published=Published(123456.0))
    run_campaign(Campaign([instance], [SolverConfig("a", solver=solver)]), tmp_path)
    assert solver.calls == [(2, {"time_limit": 60, "seed": 0})]


@pytest.mark.parametrize(
    "change",
    [{"time_limit": 59}, {"time_limit": None}, {"memory_limit": 1}, {"cuts": "none"}, {"iterations": 0}],
)
def test_other_settings_are_another_run(change):
    campaign = Campaign(instances(1))
    assert file_names(campaign.with_settings(**change)) != file_names(campaign)
    assert file_names(campaign.with_settings(time_limit=60, cuts="all")) == file_names(campaign)


def test_a_change_to_a_companion_file_is_another_instance(tmp_path, solver):
    shutil.copytree(SAMPLES, tmp_path / "files")
    instance = Instance("two", partial(read, tmp_path / "files" / "twop.tsp"))
    campaign, out = Campaign([instance], [SolverConfig("a", solver=solver)]), tmp_path / "out"
    before = run_campaign(campaign, out).rows[0]
    companion = tmp_path / "files" / "twod.tsp"
    original = companion.read_text().rstrip()
    companion.write_text(original + "\n\n")
    assert run_campaign(campaign, out).made == 0
    # Each version has a size of its own, as two may be written within one tick of the file system's clock.
    companion.write_text(original.replace("60.4", "90.45"))
    after = run_campaign(campaign, out).rows[0]
    assert after.cost > before.cost
    assert [float(row["cost"]) for row in results_csv(out)] == [after.cost]
    companion.write_text(original)
    assert run_campaign(campaign, out).rows == (before,)


def test_resuming_reads_no_instance_again(monkeypatch):
    campaign, memo = Campaign(instances(2)), {}
    names = file_names(campaign, memo)
    monkeypatch.delattr(Instance, "load")
    assert file_names(campaign, memo) == names


@pytest.mark.parametrize("length", [0, 30, -10])
def test_a_damaged_file_is_not_finished(tmp_path, solver, length):
    campaign = Campaign(instances(2), [SolverConfig("a", solver=solver)])
    file = Path(run_campaign(campaign, tmp_path).rows[0].file)
    file.write_bytes(file.read_bytes()[:length])
    (file.parent / "stray.json").write_text('{\n  "routes": []\n}\n')
    assert run_campaign(campaign, tmp_path).made == 1
    assert len(results_csv(tmp_path)) == 2


@pytest.mark.parametrize(("redo", "made"), [("all", 3), ("unsolved", 2), ("failed", 1), ("other-commits", 0)])
def test_redo_picks_its_rows(tmp_path, solver, redo, made):
    configs = [SolverConfig(name, {name: True}, solver) for name in ("fails", "proves", "plans")]
    campaign = Campaign(instances(2), configs)
    run_campaign(campaign, tmp_path)
    assert run_campaign(campaign.only("n1"), tmp_path, redo=redo).made == made
    assert len(results_csv(tmp_path)) == 6


def test_runs_of_another_commit_count_until_they_are_redone(tmp_path, solver, monkeypatch):
    campaign = Campaign(instances(2), [SolverConfig("a", solver=solver)])
    with monkeypatch.context() as earlier:
        earlier.setattr("stackroute.bench.execution.provenance.commit", lambda: "older")
        assert run_campaign(campaign.only("n1"), tmp_path).rows[0].commit == "older"
    assert run_campaign(campaign, tmp_path).made == 1
    results = run_campaign(campaign, tmp_path, redo="other-commits")
    assert (results.made, len({row.commit for row in results.rows})) == (1, 1)


def test_a_folder_of_other_results_is_left_alone(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(InputError, match="is in the way"):
        run_campaign(Campaign(instances(1)), tmp_path)
    with pytest.raises(InputError, match="cannot be a campaign's folder"):
        run_campaign(Campaign(instances(1)), tmp_path / "results.csv")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("name", ["results.csv", "summary.tex", "ratios.md"])
def test_a_table_that_cannot_be_written_is_reported_before_the_runs(tmp_path, solver, name):
    (tmp_path / name).mkdir()
    with pytest.raises(InputError, match=f"{name}: cannot be written"):
        run_campaign(Campaign(instances(1), [SolverConfig(each, solver=solver) for each in "ab"]), tmp_path)
    assert not solver.calls


def test_the_runs_go_on_while_results_csv_cannot_be_written(tmp_path):
    def solver(problem, **_):
        (Path.mkdir if len(problem.requests) == 1 else Path.rmdir)(tmp_path / "results.csv")
        return stacked(problem)

    assert run_campaign(Campaign(instances(2), [SolverConfig("a", solver=solver)]), tmp_path).made == 2
    assert len(results_csv(tmp_path)) == 2


def test_a_date_among_a_solvers_settings_is_known_again():
    campaigns = [
        Campaign(instances(1), [SolverConfig("a", {"on": date(2027, 3, x)}, stacked)]) for x in (1, 1, 2)
    ]
    first, same, other = map(file_names, campaigns)
    assert first == same != other


def test_a_change_to_a_matrix_that_only_the_fleet_names_is_another_instance(tmp_path):
    (tmp_path / "roads").mkdir()
    (tmp_path / "orders.csv").write_text("id,pickup_location,delivery_location\nA,yard,mill\n")
    (tmp_path / "fleet.toml").write_text('depot = "yard"\ndistances = "roads/km.csv"\n')
    campaign = Campaign(
        [Instance("a", partial(read, tmp_path / "orders.csv", fleet=tmp_path / "fleet.toml"))]
    )
    memo, names = {}, []
    for distance in (1, 2, 1):
        (tmp_path / "roads" / "km.csv").write_text(f",yard,mill\nyard,0,{distance}\nmill,1,0\n")
        names += file_names(campaign, memo)
    assert names[0] == names[2] != names[1]


def test_python_gets_a_warning_once_and_another_if_the_instance_changes(tmp_path, solver):
    def instance(name, *versions):
        remaining = list(versions)
        return Instance(name, lambda: warn(f"{name}{remaining[0]}") or read("R00", requests=remaining.pop(0)))

    configs = [SolverConfig("a", solver=solver)]
    with pytest.warns(InputWarning) as given:
        run_campaign(Campaign([instance("same", 1, 1), instance("edited", 1, 2)], configs), tmp_path)
    messages = [str(warning.message) for warning in given if warning.category is InputWarning]
    assert messages == ["same1", "edited1", "edited2"]


def test_a_problem_with_route_rules_is_solved_in_this_process_and_known_by_its_rules(tmp_path):
    def campaign(fee):
        problem = read("R00", requests=1).replace(route_rules=[lambda route: fee])
        return Campaign([Instance("a", problem)], [SolverConfig("a", solver=stacked)])

    first = campaign(0)
    [plain] = run_campaign(first, tmp_path).rows
    assert (plain.statistics["pid"], run_campaign(first, tmp_path).made) == (os.getpid(), 0)
    assert [run_campaign(campaign(fee), tmp_path).rows[0].cost - plain.cost for fee in (1, 2, 3)] == [1, 2, 3]
    for keywords in ({"jobs": 2}, {"scheduler": "tcp://127.0.0.1:0"}):
        with pytest.raises(InputError, match=r"'a' has route rules .* needs one job and no scheduler"):
            run_campaign(campaign(4), tmp_path, **keywords)


def test_instances_whose_names_differ_only_in_signs_are_two_runs():
    problem = read("R00", requests=1)
    assert len(set(file_names(Campaign([Instance(name, problem) for name in ("AA*30", "AA'30")])))) == 2


@pytest.mark.parametrize(
    "absent", [SolverConfig("b", solver="absent:solve"), SolverConfig("b", {"backend": "absent"})]
)
def test_a_missing_solver_or_backend_is_reported_before_the_runs(tmp_path, solver, absent):
    with pytest.raises((InputError, BackendError), match="absent"):
        run_campaign(Campaign(instances(1), [SolverConfig("a", solver=solver), absent]), tmp_path)
    assert not solver.calls
