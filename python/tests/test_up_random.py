"""The engines against a brute force over unified-planning's own simulator."""

import heapq
import itertools
import random
from fractions import Fraction

import pytest

pytest.importorskip("unified_planning")

from unified_planning import shortcuts as up  # noqa: E402
from unified_planning.engines import PlanGenerationResultStatus as Outcome  # noqa: E402
from unified_planning.engines import SequentialPlanValidator, UPSequentialSimulator  # noqa: E402
from unified_planning.exceptions import UPConflictingEffectsException, UPInvalidActionError  # noqa: E402
from unified_planning.plans import SequentialPlan  # noqa: E402

from strata_planner.up import OptimalEngine, ReplannerEngine, ValidatorEngine  # noqa: E402


def random_problem(rng):
    thing = up.UserType("thing")
    problem = up.Problem("random")
    things = [up.Object("a", thing), up.Object("b", up.UserType("special", thing))]
    problem.add_objects(things)
    lit = problem.add_fluent("lit", x=thing, default_initial_value=rng.random() < 0.5)
    level = problem.add_fluent("level", up.IntType(0, 2), x=thing, default_initial_value=1)
    held = problem.add_fluent("held", thing, default_initial_value=things[0])
    each = up.Variable("x", thing)

    def condition(terms, depth=1):
        x, y = rng.choice(terms), rng.choice(terms)
        if depth == 0 or rng.random() < 0.5:
            return rng.choice([lit(x), up.Not(lit(x)), up.Equals(held, x), up.LT(level(x), level(y) * 2 - 1),
                               up.Equals(level(x), rng.randrange(3))])
        if rng.random() < 0.3:
            return rng.choice([up.Exists, up.Forall])(condition([each], 0), each)
        return rng.choice([up.Or, up.Iff, up.Implies])(condition(terms, 0), condition(terms, 0))

    for number in range(3):
        action = up.InstantaneousAction(f"act{number}", x=thing, y=thing)
        terms = [action.x, action.y, held()]
        action.add_precondition(condition(terms))
        when = [condition(terms) if rng.random() < 0.4 else True for _ in range(4)]
        for effect in rng.sample([
            lambda: action.add_effect(lit(action.x), rng.choice([True, False, condition(terms)]), when[0]),
            lambda: action.add_effect(held, action.y, when[1]),
            lambda: action.add_increase_effect(level(action.x), rng.choice([1, 2]), when[2]),
            lambda: action.add_decrease_effect(level(action.y), 1, when[3]),
            lambda: action.add_decrease_effect(level(each), 1, lit(each), forall=[each]),
        ], 2):
            effect()
        problem.add_action(action)
    for _ in range(2):
        problem.add_goal(condition([*things, held()]))
    problem.add_quality_metric(up.MinimizeActionCosts({a: Fraction(rng.randrange(5), 3) for a in problem.actions}))
    return problem


def steps(problem):
    return [action(*pair) for action in problem.actions for pair in itertools.product(problem.all_objects, repeat=2)]


def least_cost(problem):
    simulator, fluents, order = UPSequentialSimulator(problem), list(problem.initial_values), itertools.count(1)
    queue, seen = [(0, 0, simulator.get_initial_state())], set()
    while queue:
        cost, _, state = heapq.heappop(queue)
        if (key := tuple(map(state.get_value, fluents))) in seen:
            continue
        seen.add(key)
        if simulator.is_goal(state):
            return cost
        for step in steps(problem):
            try:
                successor = simulator.apply(state, step)
            except (UPConflictingEffectsException, UPInvalidActionError):
                continue
            if successor is not None:
                price = problem.quality_metrics[0].get_action_cost(step.action).constant_value()
                heapq.heappush(queue, (cost + price, next(order), successor))
    return None


@pytest.mark.parametrize("seed", range(40))
def test_random_problems(seed):
    rng = random.Random(seed)
    problem, reference = random_problem(rng), SequentialPlanValidator()
    best, result = least_cost(problem), OptimalEngine().solve(problem)
    assert result.status == (Outcome.UNSOLVABLE_PROVEN if best is None else Outcome.SOLVED_OPTIMALLY)
    plans = [SequentialPlan(rng.choices(steps(problem), k=length)) for length in (1, 2, 3)]
    if best is not None:
        assert list(reference.validate(problem, result.plan).metric_evaluations.values()) == [best]
        plans += [result.plan, *(SequentialPlan(result.plan.actions + plan.actions) for plan in plans)]
    for plan in plans:
        ours, theirs = ValidatorEngine().validate(problem, plan), reference.validate(problem, plan)
        assert (ours.status, ours.metric_evaluations) == (theirs.status, theirs.metric_evaluations)

    with ReplannerEngine(problem) as replanner:
        replanner.resolve()
        thing = rng.choice(problem.all_objects)
        for fluent, value in ((problem.fluent("lit")(thing), rng.random() < 0.5), (problem.fluent("held"), thing),
                              (problem.fluent("level")(thing), rng.randrange(3))):
            problem.set_initial_value(fluent, value)
            replanner.update_initial_value(fluent, value)
        result = replanner.resolve()
    if least_cost(problem) is None:
        assert result.status == Outcome.UNSOLVABLE_PROVEN
    else:
        assert reference.validate(problem, result.plan)
