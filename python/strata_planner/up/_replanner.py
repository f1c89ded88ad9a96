"""The engine that runs `strata replan`."""

import io
import warnings
from typing import IO, Any

from unified_planning.engines import OptimalityGuarantee, PlanGenerationResult
from unified_planning.engines.mixins import ReplannerMixin
from unified_planning.exceptions import UPUsageError

from .._errors import StrataError, UnsupportedError
from .._replanner import Replanner
from ._engine import Deadline, StrataEngine, with_any_metric
from ._task import Task


class _Relay(io.StringIO):
    """A log that outlasts the streams of single calls."""

    target: IO[str] | None = None

    def write(self, text: str) -> int:
        target = self.target
        return len(text) if target is None else target.write(text)


def _send_changes(replanner: Replanner, old: Task, new: Task) -> bool:
    """Return False if the change needs a new process."""
    if old.domain != new.domain:
        return False
    try:
        replanner.set(
            true=sorted({*new.atoms, *new.values} - {*old.atoms, *old.values}),
            false=sorted({*old.atoms} - {*new.atoms}),
        )
        if new.goal != old.goal:
            replanner.set_goal(new.goal)
    except UnsupportedError:  # such as a value that nothing has read so far
        return False
    return True


class ReplannerEngine(StrataEngine, ReplannerMixin):
    """Plans again in one process as initial values and goals change. Other actions need a new one."""

    name = "strata-replanner"
    _problem: Any

    def __init__(
        self, problem: Any, error_on_failed_checks: bool = True, *,
        memory_limit: int | str | None = None, threads: int | None = None, seed: int | None = None,
    ) -> None:
        StrataEngine.__init__(self, memory_limit=memory_limit, threads=threads, seed=seed)
        ReplannerMixin.__init__(self, problem, error_on_failed_checks)
        self._session: tuple[Replanner, Task] | None = None
        self._log = _Relay()

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return bool(optimality_guarantee == OptimalityGuarantee.SATISFICING)

    def destroy(self) -> None:
        if self._session is not None:
            self._session[0].close()
            self._session = None

    def _resolve(self, timeout: float | None = None, output_stream: IO[str] | None = None) -> PlanGenerationResult:
        deadline = Deadline(timeout)
        self._log.target = output_stream
        try:
            return with_any_metric(self._problem, lambda task: self._plan(task, deadline))
        except StrataError as error:
            return self._failure(error)
        finally:
            self._log.target = None

    def _plan(self, task: Task, deadline: Deadline) -> PlanGenerationResult:
        try:
            return self._result(task, self._catch_up(task).plan(time_limit=deadline.left()))
        except BaseException:  # the process may have ended, or have only some of the changes
            self.destroy()
            raise

    def _catch_up(self, task: Task) -> Replanner:
        """Return a replanner that holds the task."""
        if self._session is not None and _send_changes(*self._session, task):
            replanner = self._session[0]
        else:
            self.destroy()
            replanner = Replanner(task.domain, task.problem, log=self._log, **self._options)
        self._session = replanner, task
        return replanner

    def _update_initial_value(self, fluent: Any, value: Any) -> None:
        self._problem.set_initial_value(fluent, value)

    def _add_goal(self, goal: Any) -> None:
        self._problem.add_goal(goal)

    def _remove_goal(self, goal: Any) -> None:
        (unwanted,) = self._problem.environment.expression_manager.auto_promote(goal)
        goals = list(self._problem.goals)
        if unwanted not in goals:
            self._complain(f"the problem has no goal {unwanted}")
        self._problem.clear_goals()
        for other in goals:
            if other != unwanted:
                self._problem.add_goal(other)

    def _add_action(self, action: Any) -> None:
        self._problem.add_action(action)

    def _remove_action(self, name: str) -> None:
        if not self._problem.has_action(name):
            self._complain(f"the problem has no action {name}")
        others = [action for action in self._problem.actions if action.name != name]
        self._problem.clear_actions()
        self._problem.add_actions(others)

    def _complain(self, message: str) -> None:
        if self.skip_checks:
            return
        if self.error_on_failed_checks:
            raise UPUsageError(message)
        warnings.warn(message, stacklevel=4)
