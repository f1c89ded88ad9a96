"""The engines that run `strata plan`."""

import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import IO, Any

from unified_planning.engines import AnytimeGuarantee, OptimalityGuarantee, PlanGenerationResult
from unified_planning.engines import PlanGenerationResultStatus as Outcome
from unified_planning.engines.mixins import AnytimePlannerMixin, OneshotPlannerMixin, PlanRepairerMixin
from unified_planning.plans import Plan, PlanKind

from .. import _commands
from .._errors import StrataError
from ._engine import Deadline, OptimisingEngine, StrataEngine, with_any_metric
from ._task import Task


def _warn_of_ignored(**arguments: object) -> None:
    for name, value in arguments.items():
        if value is not None:
            warnings.warn(f"Strata ignores the argument {name}", stacklevel=4)


def _start(task: Task, plan: Plan | None) -> list[str] | None:
    return None if plan is None else task.write_plan(plan)


class OneshotEngine(StrataEngine, OneshotPlannerMixin):
    """Finds any plan."""

    name = "strata"
    optimality_metric_required = False

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return bool(optimality_guarantee == OptimalityGuarantee.SATISFICING)

    def _solve(
        self, problem: Any, heuristic: Any = None, timeout: float | None = None, output_stream: IO[str] | None = None
    ) -> PlanGenerationResult:
        return self._solve_with_params(problem, heuristic, timeout, output_stream)

    def _solve_with_params(
        self, problem: Any, heuristic: Any = None, timeout: float | None = None, output_stream: IO[str] | None = None,
        warm_start_plan: Plan | None = None, **kwargs: object,
    ) -> PlanGenerationResult:
        _warn_of_ignored(heuristic=heuristic, **kwargs)
        try:
            return self._search(problem, Deadline(timeout), output_stream, warm_start_plan)
        except StrataError as error:
            return self._failure(error)

    def _search(
        self, problem: Any, deadline: Deadline, log: IO[str] | None, start: Plan | None
    ) -> PlanGenerationResult:
        return with_any_metric(problem, lambda task: self._result(task, _commands.plan(
            task.domain, task.problem, repair=_start(task, start), time_limit=deadline.left(), log=log, **self._options
        )))


class OptimalEngine(OptimisingEngine, OneshotEngine):
    """Finds a plan that is proved to be the best. Without a metric, that is a shortest one."""

    name = "strata-opt"

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return True

    def _search(
        self, problem: Any, deadline: Deadline, log: IO[str] | None, start: Plan | None
    ) -> PlanGenerationResult:
        task = Task(problem, with_metric=True)
        result = self._result(task, _commands.plan(
            task.domain, task.problem, optimal="cost", repair=_start(task, start), time_limit=deadline.left(), log=log,
            **self._options,
        ))
        if result.status == Outcome.SOLVED_SATISFICING and task.with_metric and deadline.passed():
            result.status = Outcome.TIMEOUT
        return result


class AnytimeEngine(OptimisingEngine, AnytimePlannerMixin):
    """Yields ever better plans as INTERMEDIATE, and then the best with the outcome."""

    name = "strata-anytime"
    optimality_metric_required = False

    @staticmethod
    def ensures(anytime_guarantee: AnytimeGuarantee) -> bool:
        return bool(anytime_guarantee == AnytimeGuarantee.INCREASING_QUALITY)

    # The library's test report asks every planner this.
    satisfies = staticmethod(OneshotEngine.satisfies)

    def _get_solutions(
        self, problem: Any, timeout: float | None = None, output_stream: IO[str] | None = None
    ) -> Iterator[PlanGenerationResult]:
        return self._get_solutions_with_params(problem, timeout, output_stream)

    def _get_solutions_with_params(
        self, problem: Any, timeout: float | None = None, output_stream: IO[str] | None = None,
        warm_start_plan: Plan | None = None, **kwargs: object,
    ) -> Iterator[PlanGenerationResult]:
        _warn_of_ignored(**kwargs)
        deadline = Deadline(timeout)
        try:
            task = Task(problem, with_metric=True)
            with closing(_commands.anytime(
                task.domain, task.problem, repair=_start(task, warm_start_plan), time_limit=deadline.left(),
                log=output_stream, **self._options,
            )) as results:
                for result in results:
                    yield self._result(task, result)
        except StrataError as error:
            yield self._failure(error)


class RepairerEngine(StrataEngine, PlanRepairerMixin):
    """Finds a plan that keeps as much of a given one as is easy."""

    name = "strata-repairer"
    optimality_metric_required = False
    satisfies = staticmethod(OneshotEngine.satisfies)

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        return bool(plan_kind == PlanKind.SEQUENTIAL_PLAN)

    def _repair(self, problem: Any, plan: Plan) -> PlanGenerationResult:
        result = OneshotEngine(**self._options)._solve_with_params(problem, warm_start_plan=plan)
        result.engine_name = self.name
        return result
