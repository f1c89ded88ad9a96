import io
import os
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import strata_planner as strata

COURIER_PLAN = ["(drive van depot shop)", "(collect book van shop)", "(drive van shop home)", "(deliver book van home)"]
DOMAIN = """(define (domain d) (:predicates (done)) (:functions (total-cost))
  (:action work :effect (and (done) (increase (total-cost) %s))))"""
PROBLEM = "(define (problem p) (:domain d) (:init) (:goal (done)) (:metric minimize (total-cost)))"


@pytest.mark.parametrize("domain_as", [Path, str, Path.read_text])
@pytest.mark.parametrize("problem_as", [Path, str, Path.read_text])
def test_paths_and_texts_mix(courier, domain_as, problem_as):
    result = strata.plan(domain_as(courier[0]), problem_as(courier[1]))
    assert (result.status, result.plan, result.cost, result.optimal) == ("solved", COURIER_PLAN, 4, None)


def test_a_task_may_be_one_source(tasks, courier):
    assert strata.plan(courier[1]).plan == COURIER_PLAN
    door = tasks / "sas" / "door.sas"
    assert strata.validate(door, None, strata.plan(door.read_text()).plan)


def test_text_as_windows_saves_it(courier):
    texts = ["\ufeff; für später\r\n" + path.read_text().replace("\n", "\r\n") for path in courier]
    assert strata.plan(*texts).plan == COURIER_PLAN


@pytest.mark.parametrize("name", ["-", "--json", "(old) p.pddl", "a b; $c é.pddl"])
def test_odd_file_names_are_paths(courier, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text(courier[1].read_text())
    assert strata.plan(courier[0], name).plan == COURIER_PLAN


def test_a_text_gets_no_domain_from_the_temporary_folder(courier, tmp_path, monkeypatch):
    (tmp_path / "domain.pddl").write_text(courier[0].read_text())
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(strata.StrataError, match="domain"):
        strata.plan(courier[1].read_text())
    assert os.listdir(tmp_path) == ["domain.pddl"]


@pytest.mark.parametrize("cost", ["7", "0.1", "1/3", "1234567.000000000001"])
def test_costs_are_exact(cost):
    assert strata.plan(DOMAIN % cost, PROBLEM).cost == Fraction(cost)
    assert strata.validate(DOMAIN % cost, PROBLEM, "(work)").cost == Fraction(cost)


def test_an_empty_plan_is_a_plan():
    result = strata.plan(DOMAIN % 1, PROBLEM.replace("(:init)", "(:init (done))"))
    assert result and result.plan == [] and result.cost == 0


def test_only_a_proved_plan_is_optimal(tasks):
    proved = strata.plan(tasks / "kitchen" / "p01.pddl", optimal="cost")
    assert (proved.cost, proved.optimal) == (10, "cost")
    unproved = strata.plan(tasks / "courier" / "p04.pddl", optimal="cost", time_limit=3)
    assert (unproved.status, unproved.optimal) == ("solved", None)


def test_outcomes_without_a_plan(tasks, courier, endless):
    unsolvable = strata.plan(courier[0], (tasks.parent / "slips" / "road.pddl").read_text())
    assert not unsolvable and (unsolvable.status, unsolvable.plan, unsolvable.cost) == ("unsolvable", None, None)
    assert "<problem>:4: (road shop home)" in unsolvable.reason
    assert strata.plan(*courier, flags=["--horizon", "1"]).status is strata.Status.NO_PLAN_WITHIN_HORIZON
    assert strata.plan(endless, time_limit=1e-5).status is strata.Status.TIMEOUT
    assert strata.plan(endless, memory_limit=1).status is strata.Status.OUT_OF_MEMORY


def test_repair_completes_a_plan(courier):
    result = strata.plan(*courier, repair=COURIER_PLAN[1:])
    assert result.report["engine"] == "repair" and strata.validate(*courier, result.plan)


@pytest.mark.parametrize("arguments, options, kind, code, message", [
    ((DOMAIN % 1, PROBLEM.replace("(done)", "(dome)")), {}, strata.InputError, 31, r'^<problem>:1:\d+: .*"dome"'),
    ((DOMAIN % 1, "missing.pddl"), {}, strata.InputError, 33, "missing.pddl"),
    ((DOMAIN % 1, PROBLEM.replace("minimize", "maximize")), {}, strata.UnsupportedError, 34, "maximi"),
    ((DOMAIN % 1, PROBLEM), {"threads": 0}, strata.UsageError, 36, "--threads must be at least 1"),
    ((DOMAIN % 1, PROBLEM), {"time_limit": 0}, strata.UsageError, 36, "positive time"),
])
def test_errors_carry_the_message(arguments, options, kind, code, message):
    for call in (strata.plan, strata.explain, lambda *a, **o: list(strata.anytime(*a, **o))):
        with pytest.raises(kind, match=message) as caught:
            call(*arguments, **options)
        assert caught.value.exit_code == code


def test_results_and_errors_cross_between_processes():
    result = pickle.loads(pickle.dumps(strata.plan(DOMAIN % 0.5, PROBLEM)))
    assert result.cost == result.report["cost"] == 0.5
    assert pickle.loads(pickle.dumps(strata.InputError("bad", 31))).exit_code == 31


def test_a_missing_binary_is_named(courier, monkeypatch, tmp_path):
    monkeypatch.setenv("STRATA_BINARY", str(tmp_path / "absent"))
    with pytest.raises(strata.StrataError, match="cannot run .*absent"):
        strata.plan(*courier)


def test_the_log_gets_warnings():
    log = io.StringIO()
    assert strata.plan(DOMAIN % 1, PROBLEM.replace("(:domain d)", "(:domain e)"), log=log)
    assert log.getvalue().startswith("<problem>:1:")


def test_anytime_plans_get_cheaper_until_the_proof(tasks):
    kitchen = tasks / "kitchen" / "p01.pddl"
    results = list(strata.anytime(kitchen, flags=["--strategy=whole", "--schedule=linear:1"]))
    assert [(r.cost, r.intermediate) for r in results] == [(21, True), (10, True), (10, False)]
    assert (results[0].optimal, results[-1].optimal) == (None, "cost")
    assert all(strata.validate(kitchen, None, r.plan).cost == r.cost for r in results)


def test_anytime_without_a_plan_gives_only_the_outcome(endless):
    assert [(r.status, r.plan) for r in strata.anytime(endless, time_limit=0.05)] == [("timeout", None)]


def test_validate(courier, tmp_path):
    (tmp_path / "plan").write_text("\n".join(COURIER_PLAN))
    for plan in (COURIER_PLAN, iter(COURIER_PLAN), " ".join(COURIER_PLAN), tmp_path / "plan", str(tmp_path / "plan")):
        assert strata.validate(*courier, plan) == strata.Verdict(valid=True, cost=4, step=None, reason=None)
    verdict = strata.validate(*courier, COURIER_PLAN[::3])
    assert not verdict and verdict.step == 2 and "needs (parked van home)" in verdict.reason
    assert strata.validate(*courier, []).step == strata.validate(*courier, "").step == 1
    with pytest.raises(strata.InputError, match="missing.plan"):
        strata.validate(*courier, "missing.plan")


def test_explain_gives_a_repair_that_works(tasks, courier):
    problem = (tasks.parent / "slips" / "road.pddl").read_text()
    explanation = strata.explain(courier[0], problem)
    assert (explanation.status, explanation.conflict) == ("unsolvable", ["(lies book home)"])
    repair = explanation.repairs[0]
    assert repair.add == ["(road shop home)"] and explanation.suggestions[0].text.startswith("<problem>:4:")
    assert strata.validate(courier[0], problem.replace("(:init", "(:init (road shop home)"), repair.plan)
    assert strata.explain(*courier).plan == COURIER_PLAN


def test_the_wheel_has_the_command(courier):
    for command in ([Path(sys.executable).with_name("strata")], [sys.executable, "-m", "strata_planner"]):
        run = subprocess.run([*command, "plan", "-q", *courier, "--horizon=1", "--json"], capture_output=True)
        assert run.returncode == 12 and b"no-plan-within-horizon" in run.stdout
