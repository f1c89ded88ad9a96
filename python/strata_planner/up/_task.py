"""A problem of unified-planning as PDDL, and its plans in both directions.

The library's own PDDLWriter would change the problem: it rounds fractions, and
drops the bounds of numeric types. It also refuses object fluents.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from unified_planning.model import Effect, FNode, Problem
from unified_planning.model.fluent import get_all_fluent_exp
from unified_planning.plans import ActionInstance, Plan, SequentialPlan

from .._errors import UnsupportedError
from ._formulas import Formulas, form
from ._kinds import satisficing_kind


class Task:
    """The texts `domain` and `problem`. Unless `with_metric`, each action costs 1."""

    def __init__(self, source: Any, with_metric: bool) -> None:
        kind = source.kind
        if not kind <= satisficing_kind():
            missing = sorted(kind.features - satisficing_kind().features)
            raise UnsupportedError(f"Strata does not support {', '.join(missing)}")
        if with_metric and len(source.quality_metrics) > 1:
            raise UnsupportedError("Strata minimises one metric, not several")
        self._source: Problem = source
        self.metric: Any = source.quality_metrics[0] if source.quality_metrics else None
        self.with_metric = with_metric and self.metric is not None
        self._has_costs = self.metric is not None and self.metric.is_minimize_action_costs()
        # An action whose cost is undefined does not apply, even where costs are no metric.
        self._spent = "(total-cost)" if with_metric else "(spent)"
        self._has_undefined = kind.has_undefined_initial_numeric()
        self._shared = [f for f in source.fluents if _bounds(f) and any(_adds_up(a, f) for a in source.actions)]
        if any(source.initial_value(e) is None for f in self._shared for e in get_all_fluent_exp(source, f)):
            raise UnsupportedError("a bounded fluent that one action changes several times needs initial values")

        self.formulas = Formulas()
        for item in (*source.user_types, *source.all_objects, *source.fluents):
            self.formulas.name(item)  # first, so that another goal or state changes no name
        actions = [self._action(action) for action in source.actions]
        constants = set(self.formulas.mentioned)
        self.domain = self._domain(constants, actions)
        self.objects = self._objects(self.formulas.name(o) for o in source.all_objects
                                     if self.formulas.name(o) not in constants)
        self.atoms, self.values = self._initial_state()
        self.goal = form("and", *map(self.formulas.write, source.goals), *map(self._all_within, self._shared))
        self.problem = "\n".join([
            "(define (problem task) (:domain task)",
            form(":objects", self.objects),
            "(:init", *self.atoms, *self.values, f"(= {self._spent} 0))" if self._has_costs else ")",
            form(":goal", self.goal),
            self._metric() + ")",
        ])

    def write_plan(self, plan: Plan) -> list[str]:
        if not isinstance(plan, SequentialPlan):
            raise UnsupportedError("Strata reads only sequential plans")
        return [form(self.formulas.name(step.action), *map(self.formulas.write, step.actual_parameters))
                for step in plan.actions]

    def read_plan(self, actions: list[str]) -> SequentialPlan:
        steps = ([self.formulas.items[name] for name in action.strip("()").split()] for action in actions)
        return SequentialPlan([ActionInstance(step[0], step[1:]) for step in steps], self._source.environment)

    def _domain(self, constants: set[str], actions: list[str]) -> str:
        name = self.formulas.name
        types: list[Any] = self._source.user_types
        predicates, functions = [], [f"{self._spent} - number"] if self._has_costs else []
        for fluent in self._source.fluents:
            head = form(name(fluent), self.formulas.typed(fluent.signature))
            if fluent.type.is_bool_type():
                predicates.append(head)
            else:
                functions.append(f"{head} - {name(fluent.type) if fluent.type.is_user_type() else 'number'}")
        return "\n".join([
            "(define (domain task)",
            "(:requirements :adl :fluents :action-costs)" if self._has_costs else "(:requirements :adl :fluents)",
            form(":types", *(f"{name(t)} - {name(t.father) if t.father else 'object'}" for t in types)),
            form(":constants", self._objects(iter(sorted(constants)))),
            form(":predicates", *predicates),
            form(":functions", *functions),
            *actions,
            ")",
        ])

    def _objects(self, names: Iterator[str]) -> str:
        return "\n".join(f"{name} - {self.formulas.name(self.formulas.items[name].type)}" for name in names)

    def _action(self, action: Any) -> str:
        conditions = [self.formulas.write(condition) for condition in action.preconditions]
        effects = []
        for effect in action.effects:
            conditions += [self.formulas.forall(effect.forall, guard) for guard in self._guards(effect)]
            effects += [self.formulas.forall(effect.forall, part) for part in self._effects(effect)]
        if self._has_costs:
            if (cost := self.metric.get_action_cost(action)) is None:
                raise UnsupportedError(f"the action {action.name} has no cost, and the metric no default")
            effects.append(form("increase", self._spent, self.formulas.write(cost)))
        return "\n".join([
            f"(:action {self.formulas.name(action)} :parameters ({self.formulas.typed(action.parameters)})",
            ":precondition (and", *conditions, ") :effect (and", *effects, "))",
        ])

    def _effects(self, effect: Effect) -> Iterator[str]:
        fluent, value = self.formulas.write(effect.fluent), self.formulas.write(effect.value)
        conditions = [self.formulas.write(effect.condition)] if effect.is_conditional() else []
        if not effect.fluent.type.is_bool_type():
            verb = "assign" if effect.is_assignment() else "increase" if effect.is_increase() else "decrease"
            yield _when(conditions, form(verb, fluent, value))
        elif effect.value.is_bool_constant():
            yield _when(conditions, fluent if effect.value.is_true() else form("not", fluent))
        else:
            yield _when([*conditions, value], fluent)
            yield _when([*conditions, form("not", value)], form("not", fluent))

    def _guards(self, effect: Effect) -> Iterator[str]:
        """Yield the preconditions that unified-planning implies, and PDDL does not."""
        write, function = self.formulas.write, effect.fluent.fluent()
        guards = []
        if self._has_undefined and self._reads_numbers(effect.condition):
            yield _defined(write(effect.condition))
        if self._has_undefined and function.type.is_bool_type() and self._reads_numbers(effect.value):
            guards.append(_defined(write(effect.value)))
        if function in self._shared:
            # What several updates add up to is checked before the next update, or else by the goal.
            guards.append(_within(function, write(effect.fluent)))
        elif _bounds(function) and effect.is_assignment():
            guards.append(_within(function, write(effect.value)))
        elif _bounds(function):
            operator = "+" if effect.is_increase() else "-"
            guards.append(_within(function, form(operator, write(effect.fluent), write(effect.value))))
        for guard in guards:
            yield form("imply", write(effect.condition), guard) if effect.is_conditional() else guard

    def _reads_numbers(self, node: FNode) -> bool:
        fluents = self._source.environment.free_vars_extractor.get(node)
        return any(f.type.is_int_type() or f.type.is_real_type() for f in fluents)

    def _all_within(self, function: Any) -> str:
        fluent = form(self.formulas.name(function), *map(self.formulas.variable, function.signature))
        return self.formulas.forall(function.signature, _within(function, fluent))

    def _initial_state(self) -> tuple[list[str], list[str]]:
        # Problem.initial_values would list every false atom too.
        state = {
            fluent: default
            for function, default in self._source.fluents_defaults.items() if not default.is_false()
            for fluent in get_all_fluent_exp(self._source, function)
        } | self._source.explicit_initial_values
        write = self.formulas.write
        return ([write(fluent) for fluent, value in state.items() if value.is_true()],
                [form("=", write(fluent), write(value)) for fluent, value in state.items()
                 if not value.is_bool_constant()])

    def _metric(self) -> str:
        if not self.with_metric or self.metric.is_minimize_sequential_plan_length():
            return ""
        if self._has_costs:
            return form(":metric minimize", self._spent)
        value = self.formulas.write(self.metric.expression)
        if self.metric.is_maximize_expression_on_final_state():
            value = form("*", "-1", value)
        return form(":metric minimize", value)


def _when(conditions: list[str], effect: str) -> str:
    return form("when", form("and", *conditions), effect) if conditions else effect


def _defined(condition: str) -> str:
    return form("or", condition, form("not", condition))


def _bounds(function: Any) -> list[tuple[str, str]]:
    sides = ((">=", getattr(function.type, "lower_bound", None)), ("<=", getattr(function.type, "upper_bound", None)))
    return [(comparison, str(bound)) for comparison, bound in sides if bound is not None]


def _within(function: Any, value: str) -> str:
    return form("and", *(form(comparison, value, bound) for comparison, bound in _bounds(function)))


def _adds_up(action: Any, function: Any) -> bool:
    """Tell if the action might increase or decrease one fluent of the function more than once."""
    updates = [e for e in action.effects if e.fluent.fluent() == function and not e.is_assignment()]
    for update in updates:
        if set(update.forall) - {a.variable() for a in update.fluent.args if a.is_variable_exp()}:
            return True
    if all(argument.is_constant() for update in updates for argument in update.fluent.args):
        return any(count > 1 for count in Counter(update.fluent for update in updates).values())
    return len(updates) > 1
