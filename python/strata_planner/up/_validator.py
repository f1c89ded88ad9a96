"""The engine that runs `strata validate`."""

from typing import Any

from unified_planning.engines import (
    FailedValidationReason, LogLevel, LogMessage, ValidationResult, ValidationResultStatus,
)
from unified_planning.engines.mixins import PlanValidatorMixin
from unified_planning.plans import PlanKind

from .._commands import validate
from .._errors import UnsupportedError
from ._engine import StrataEngine, with_any_metric
from ._task import Task


class ValidatorEngine(StrataEngine, PlanValidatorMixin):
    """Replays a sequential plan, and gives its length or its action costs."""

    name = "strata-validator"

    def __init__(self) -> None:
        super().__init__()

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        return bool(plan_kind == PlanKind.SEQUENTIAL_PLAN)

    def _validate(self, problem: Any, plan: Any) -> ValidationResult:
        try:
            return with_any_metric(problem, lambda task: self._replay(task, plan))
        except UnsupportedError as error:
            return ValidationResult(ValidationResultStatus.UNKNOWN, self.name, [LogMessage(LogLevel.ERROR, str(error))])

    def _replay(self, task: Task, plan: Any) -> ValidationResult:
        verdict = validate(task.domain, task.problem, task.write_plan(plan))
        if verdict.valid:
            result = ValidationResult(ValidationResultStatus.VALID, self.name, [])
            # Strata's cost of a final value leaves out the initial one.
            if task.with_metric and verdict.cost is not None and not hasattr(task.metric, "expression"):
                result.metric_evaluations = {task.metric: verdict.cost}
            return result
        assert verdict.step is not None and verdict.reason is not None
        action = plan.actions[verdict.step - 1] if verdict.step <= len(plan.actions) else None
        return ValidationResult(
            ValidationResultStatus.INVALID,
            self.name,
            [LogMessage(LogLevel.INFO, task.formulas.restore_names(verdict.reason))],
            reason=FailedValidationReason.INAPPLICABLE_ACTION if action else FailedValidationReason.UNSATISFIED_GOALS,
            inapplicable_action=action,
        )
