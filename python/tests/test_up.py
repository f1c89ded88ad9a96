import io
from fractions import Fraction

import pytest

pytest.importorskip("unified_planning")

from unified_planning import shortcuts as up  # noqa: E402
from unified_planning.engines import FailedValidationReason, PlanGenerationResultStatus as Outcome  # noqa: E402
from unified_planning.exceptions import UPUsageError  # noqa: E402
from unified_planning.plans import SequentialPlan  # noqa: E402

import strata_planner.up  # noqa: E402

strata_planner.up.register()


def trip(direct=Fraction(1), leg=Fraction(1, 3)):
    """From a to c directly, or by way of b. The names are words of PDDL, or differ only in case."""
    place = up.UserType("object")
    problem = up.Problem("a trip")
    a, b, c = places = [up.Object(name, place) for name in ("and", "And", "3 é")]
    problem.add_objects(places)
    at = problem.add_fluent("at", place)
    toll = problem.add_fluent("total-cost", up.RealType(), start=place, end=place)
    go = up.InstantaneousAction("go (fast)", to=place)
    go.add_effect(at, go.to)
    problem.add_action(go)
    for fluent, value in ((at, a), (toll(a, c), direct), (toll(a, b), leg), (toll(b, c), leg)):
        problem.set_initial_value(fluent, value)
    problem.add_goal(up.Equals(at, c))
    problem.add_quality_metric(up.MinimizeActionCosts({go: toll(at, go.to)}))
    return problem


def route(result):
    return [step.actual_parameters[0].object().name for step in result.plan.actions]


def counter(bits, goal=True):
    """Its one plan has 2^bits - 1 actions."""
    problem = up.Problem("counter")
    on = [problem.add_fluent(f"on{i}", default_initial_value=False) for i in range(bits)]
    for i in range(bits):
        carry = up.InstantaneousAction(f"carry{i}")
        carry.add_precondition(up.And(up.Not(on[i]), *on[:i]))
        for j in range(i + 1):
            carry.add_effect(on[j], j == i)
        problem.add_action(carry)
    problem.add_goal(up.And(on) if goal else up.FALSE())
    return problem


def solve(name, problem, **options):
    with up.OneshotPlanner(name=name) as planner:
        planner.skip_checks = True
        return planner.solve(problem, **options)


def test_the_factory_finds_each_engine():
    problem = counter(2)
    kind, sequential = problem.kind, up.PlanKind.SEQUENTIAL_PLAN
    assert up.OneshotPlanner(problem_kind=kind).name == "strata"
    assert up.OneshotPlanner(problem_kind=kind, optimality_guarantee="SOLVED_OPTIMALLY").name == "strata-opt"
    assert up.AnytimePlanner(problem_kind=kind, anytime_guarantee="INCREASING_QUALITY").name == "strata-anytime"
    assert up.PlanRepairer(problem_kind=kind, plan_kind=sequential).name == "strata-repairer"
    assert up.Replanner(problem).name == "strata-replanner"


def test_statuses():
    log = io.StringIO()
    assert solve("strata", counter(3), output_stream=log).status == Outcome.SOLVED_SATISFICING
    assert "7 actions" in log.getvalue()
    assert solve("strata-opt", counter(3)).status == Outcome.SOLVED_SATISFICING  # there is no metric
    assert solve("strata", counter(3, goal=False)).status == Outcome.UNSOLVABLE_PROVEN
    assert solve("strata", counter(48), timeout=0.1).status == Outcome.TIMEOUT
    with up.OneshotPlanner(name="strata", params={"memory_limit": 1}) as planner:
        assert planner.solve(counter(48)).status == Outcome.MEMOUT


def test_a_feature_outside_the_kind_is_never_dropped():
    problem = counter(2)
    problem.add_state_invariant(up.Not(problem.fluent("on1")))
    result = solve("strata", problem)
    assert result.status == Outcome.UNSUPPORTED_PROBLEM and "STATE_INVARIANTS" in result.log_messages[0].message


def test_fractions_are_not_rounded():
    tiny = Fraction(1, 10**12)
    for direct, best in ((Fraction(2, 3) + tiny, ["And", "3 é"]), (Fraction(2, 3) - tiny, ["3 é"])):
        result = solve("strata-opt", trip(direct))
        assert (result.status, route(result)) == (Outcome.SOLVED_OPTIMALLY, best)


def test_a_negative_cost_bars_only_optimising():
    assert route(solve("strata", trip(leg=-1)))[-1] == "3 é"
    assert solve("strata-opt", trip(leg=-1)).status == Outcome.UNSUPPORTED_PROBLEM


@pytest.mark.parametrize("cost", [-1, 10**11])
def test_a_whole_cost_out_of_range_bars_only_optimising(cost):
    problem = counter(1)
    problem.add_quality_metric(up.MinimizeActionCosts({problem.actions[0]: cost}))
    result = solve("strata", problem)
    assert result.status == Outcome.SOLVED_SATISFICING
    with up.PlanValidator(name="strata-validator") as validator:
        assert validator.validate(problem, result.plan).status.name == "VALID"
    assert solve("strata-opt", problem).status == Outcome.UNSUPPORTED_PROBLEM


def test_an_unproved_plan_is_not_optimal():
    problem = counter(48)
    cheat = up.InstantaneousAction("cheat")
    for bit in problem.fluents:
        cheat.add_effect(bit, True)
    problem.add_action(cheat)
    problem.add_quality_metric(up.MinimizeActionCosts({cheat: 10**9}, default=1))
    result = solve("strata-opt", problem, timeout=2)
    assert result.status == Outcome.TIMEOUT and result.plan.actions[-1].action == cheat
    *_, result = up.AnytimePlanner(name="strata-anytime").get_solutions(problem, timeout=2)
    assert result.status == Outcome.SOLVED_SATISFICING and result.plan.actions[-1].action == cheat


def test_anytime_starts_from_a_plan():
    problem = trip()
    start = SequentialPlan([problem.actions[0](problem.object("3 é"))])
    with up.AnytimePlanner(name="strata-anytime") as planner:
        results = [(r.status, route(r)) for r in planner.get_solutions(problem, warm_start_plan=start)]
    best = ["And", "3 é"]
    assert results == [(Outcome.INTERMEDIATE, ["3 é"]), (Outcome.INTERMEDIATE, best), (Outcome.SOLVED_OPTIMALLY, best)]


def test_validator_and_repairer():
    problem = trip()
    a, b, c = (problem.actions[0](place) for place in problem.all_objects)
    with up.PlanValidator(name="strata-validator") as validator:
        valid, stuck, short = (validator.validate(problem, SequentialPlan(p)) for p in ([b, c], [b, a], [b]))
    assert valid and valid.metric_evaluations == {problem.quality_metrics[0]: Fraction(2, 3)}
    assert not stuck and stuck.inapplicable_action is a and "go (fast)" in stuck.log_messages[0].message
    assert not short and short.reason == FailedValidationReason.UNSATISFIED_GOALS
    with up.PlanRepairer(name="strata-repairer") as repairer:
        assert route(repairer.repair(problem, SequentialPlan([b]))) == ["And", "3 é"]


def test_the_replanner_keeps_its_process(children):
    problem = trip()
    at, toll, go = problem.fluent("at"), problem.fluent("total-cost"), problem.actions[0]
    a, b, c = problem.all_objects
    with up.Replanner(problem) as replanner:
        assert route(replanner.resolve())[-1] == "3 é"
        replanner.update_initial_value(at, c)
        assert route(replanner.resolve()) == []
        replanner.remove_goal(up.Equals(at, c))
        replanner.add_goal(up.Equals(at, a))
        assert replanner.resolve().status == Outcome.UNSOLVABLE_PROVEN
        replanner.update_initial_value(toll(c, a), Fraction(1, 7))
        assert route(replanner.resolve()) == ["and"]
        assert len(children) == 1

        replanner.remove_action(go.name)
        assert replanner.resolve().status == Outcome.UNSOLVABLE_PROVEN
        with pytest.raises(UPUsageError, match="no action"):
            replanner.remove_action(go.name)
        replanner.add_action(go)
        assert route(replanner.resolve()) == ["and"]
    assert all(child.returncode is not None for child in children)


def test_the_replanner_takes_a_value_that_nothing_read_before():
    problem = counter(1)
    level = problem.add_fluent("level", up.IntType(), default_initial_value=1)
    with up.Replanner(problem) as replanner:
        assert replanner.resolve().status == Outcome.SOLVED_SATISFICING
        replanner.update_initial_value(level, 2)
        replanner.add_goal(up.GT(level, 1))
        assert replanner.resolve().status == Outcome.SOLVED_SATISFICING
        replanner.update_initial_value(level, 0)
        assert replanner.resolve().status == Outcome.UNSOLVABLE_PROVEN


def test_an_undefined_effect_condition_bars_the_action():
    problem = counter(1)
    unknown = problem.add_fluent("unknown", up.IntType())
    problem.actions[0].add_effect(problem.add_fluent("lit", default_initial_value=False), True, up.LT(unknown, 1))
    assert solve("strata", problem).status == Outcome.UNSOLVABLE_PROVEN
    problem.set_initial_value(unknown, 5)
    assert solve("strata", problem).status == Outcome.SOLVED_SATISFICING
