"""What the engines share: options, problem kinds and statuses."""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar

from unified_planning.engines import Engine, LogLevel, LogMessage, PlanGenerationResult
from unified_planning.engines import PlanGenerationResultStatus as Outcome
from unified_planning.model import ProblemKind

from .._errors import StrataError, UnsupportedError, UsageError, is_out_of_memory
from .._results import Result, Status
from ._kinds import optimising_kind, satisficing_kind
from ._task import Task

_T = TypeVar("_T")

_LEAST_TIME = 0.001  # seconds; Strata takes no limit of 0
_EXIT_BAD_PDDL = 31

_OUTCOMES = {
    Status.SOLVED: Outcome.SOLVED_SATISFICING,
    Status.UNSOLVABLE: Outcome.UNSOLVABLE_PROVEN,
    Status.NO_PLAN_WITHIN_HORIZON: Outcome.UNSOLVABLE_INCOMPLETELY,
    Status.TIMEOUT: Outcome.TIMEOUT,
    Status.OUT_OF_MEMORY: Outcome.MEMOUT,
    Status.INTERRUPTED: Outcome.UNSOLVABLE_INCOMPLETELY,
}


class Deadline:
    """A timeout that counts the writing of the task too."""

    def __init__(self, timeout: float | None) -> None:
        self._end = math.inf if timeout is None else time.monotonic() + timeout

    def left(self) -> float:
        return max(self._end - time.monotonic(), _LEAST_TIME)

    def passed(self) -> bool:
        return time.monotonic() >= self._end


def is_refusal(error: StrataError) -> bool:
    """Tell if Strata cannot take the problem. The PDDL is ours, so only a limit, as on costs, makes it bad."""
    return isinstance(error, UnsupportedError) or error.exit_code == _EXIT_BAD_PDDL


def with_any_metric(problem: Any, run: Callable[[Task], _T]) -> _T:
    """Run with the problem's metric, or without one that Strata refuses. Both have the same plans."""
    try:
        return run(Task(problem, with_metric=True))
    except StrataError as error:
        if not is_refusal(error) or not problem.quality_metrics:
            raise
    return run(Task(problem, with_metric=False))


class StrataEngine(Engine):
    name = "strata"

    def __init__(
        self, *, memory_limit: int | str | None = None, threads: int | None = None, seed: int | None = None
    ) -> None:
        Engine.__init__(self)
        self._options: dict[str, Any] = {"memory_limit": memory_limit, "threads": threads, "seed": seed}

    @staticmethod
    def supported_kind() -> ProblemKind:
        return satisficing_kind()

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= satisficing_kind())

    def _result(self, task: Task, result: Result) -> PlanGenerationResult:
        outcome = _OUTCOMES[result.status]
        if result.intermediate:
            outcome = Outcome.INTERMEDIATE
        elif result.optimal == "cost" and task.with_metric:
            outcome = Outcome.SOLVED_OPTIMALLY
        reason = task.formulas.restore_names(result.reason or "")
        return PlanGenerationResult(
            outcome,
            None if result.plan is None else task.read_plan(result.plan),
            self.name,
            metrics={"engine_internal_time": str(result.report["seconds"])} if "seconds" in result.report else None,
            log_messages=[LogMessage(LogLevel.INFO, reason)] if reason else [],
        )

    def _failure(self, error: StrataError) -> PlanGenerationResult:
        if isinstance(error, UsageError):  # of the caller's parameters, and no outcome of planning
            raise error
        outcome = Outcome.INTERNAL_ERROR
        if is_refusal(error):
            outcome = Outcome.UNSUPPORTED_PROBLEM
        elif is_out_of_memory(error):
            outcome = Outcome.MEMOUT
        return PlanGenerationResult(outcome, None, self.name, log_messages=[LogMessage(LogLevel.ERROR, str(error))])


class OptimisingEngine(StrataEngine):
    @staticmethod
    def supported_kind() -> ProblemKind:
        return optimising_kind()

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= optimising_kind())
