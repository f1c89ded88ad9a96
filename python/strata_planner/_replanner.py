"""A session of `strata replan`."""

import threading
from collections.abc import Iterable
from typing import IO, Literal

from ._errors import ERROR_BY_KIND, RequestError, StrataError, is_out_of_memory
from ._inputs import Files, Source, options, seconds, strings
from ._process import Process
from ._results import Explanation, Report, Result, Status, read_explanation, read_result


class Replanner:
    """Holds a task with a present state and a goal, and plans again after each change.

    It keeps a process until `close`, or the end of a `with` block. Atoms and
    actions are written as in PDDL. The arguments are those of `plan`.
    """

    def __init__(
        self,
        domain: Source,
        problem: Source | None = None,
        *,
        memory_limit: int | str | None = None,
        threads: int | None = None,
        seed: int | None = None,
        log: IO[str] | None = None,
    ) -> None:
        files = Files()
        flags = options(memory_limit=memory_limit, threads=threads, seed=seed)
        self._lock = threading.Lock()
        self._process = Process(["replan", *files.task(domain, problem), *flags], files, log, interactive=True)
        self.execute([])  # so that a bad task raises here

    def plan(
        self, *, optimal: Literal["cost", "actions", "steps"] | None = None, time_limit: float | None = None
    ) -> Result:
        """Plan from the present state."""
        return read_result(self._search(op="plan", optimal=optimal, time_limit=_number(time_limit)))

    def explain(self, *, time_limit: float | None = None) -> Explanation:
        """Say why there is no plan from the present state."""
        return read_explanation(self._search(op="explain", time_limit=_number(time_limit)))

    def execute(self, actions: Iterable[str]) -> None:
        """Apply actions to the present state."""
        self._ask(op="execute", actions=strings(actions))

    def set(self, *, true: Iterable[str] = (), false: Iterable[str] = ()) -> None:
        """Change atoms of the present state. A value is set by a true "(= (fuel van) 5)"."""
        self._ask(op="set", true=strings(true), false=strings(false))

    def set_goal(self, goal: str) -> None:
        """Replace the goal with a PDDL condition."""
        self._ask(op="goal", goal=goal)

    def forbid(self, actions: Iterable[str]) -> None:
        """Replace the list of ground actions that plans may not use."""
        self._ask(op="forbid", actions=strings(actions))

    def atoms(self) -> list[str]:
        """List the atoms that are true now."""
        return list(self._ask(op="state")["atoms"])

    def close(self) -> None:
        """End the process. Further requests raise StrataError."""
        self._process.close()

    def __enter__(self) -> "Replanner":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _search(self, **request: object) -> Report:
        try:
            return self._ask(**request)
        except StrataError as error:
            if not is_out_of_memory(error):
                raise
            return {"status": Status.OUT_OF_MEMORY.value}

    def _ask(self, **request: object) -> Report:
        with self._lock:
            if self._process.closed:
                raise StrataError("the replanner is closed")
            try:
                self._process.send({key: value for key, value in request.items() if value is not None})
                reply = self._process.receive()
                if reply is None:
                    raise self._process.error()
            except BaseException:  # a late reply would pass for that of the next request
                self.close()
                raise
        if not reply["ok"]:
            raise ERROR_BY_KIND.get(reply.get("error_kind", ""), RequestError)(reply["error"])
        return reply


def _number(time_limit: float | None) -> float | None:
    text = seconds(time_limit)
    return None if text is None else float(text)
