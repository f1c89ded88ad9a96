"""The commands that run once."""

from collections.abc import Generator, Iterable
from contextlib import closing
from typing import IO, Literal

from ._inputs import Files, Source, options, seconds, strings
from ._process import Process
from ._results import Explanation, Report, Result, Status, Verdict, read_explanation, read_result, read_verdict

_ANSWER_CODES = (0, 1, 11, 12)
_STATUS_BY_LIMIT_CODE = {22: Status.OUT_OF_MEMORY, 23: Status.TIMEOUT, 130: Status.INTERRUPTED}


def plan(
    domain: Source,
    problem: Source | None = None,
    *,
    optimal: Literal["cost", "actions", "steps"] | None = None,
    repair: Source | Iterable[str] | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    flags: Iterable[str] = (),
    log: IO[str] | None = None,
) -> Result:
    """Find a plan. Running out of time or memory is a status, and not an error.

    `domain` and `problem` are paths or texts; a SAS task, or a problem with its
    domain beside it, stands alone. With `optimal`, a limit may leave a plan that
    is not proved to be the best, so look at `Result.optimal`. `repair` is a plan
    to start from. Limits are in seconds and MiB. `flags` are further arguments of
    `strata plan`, and `log` gets its warnings and progress.
    """
    files = Files()
    arguments = ["plan", *files.task(domain, problem), "--json", *strings(flags)] + options(
        optimal=optimal, repair=None if repair is None else files.plan(repair),
        time_limit=seconds(time_limit), memory_limit=memory_limit, threads=threads, seed=seed,
    )
    return read_result(_run(arguments, files, log))


def anytime(
    domain: Source,
    problem: Source | None = None,
    *,
    repair: Source | Iterable[str] | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    flags: Iterable[str] = (),
    log: IO[str] | None = None,
) -> Generator[Result, None, None]:
    """Yield ever cheaper plans as they are found, and then the outcome.

    All results but the last are `intermediate`. The last repeats the best plan
    and says if it is `optimal`, or says why there is none. Closing or dropping
    the generator ends the search. The arguments are those of `plan`.
    """
    files = Files()
    arguments = ["plan", *files.task(domain, problem), "--anytime", "--json-lines", *strings(flags)] + options(
        repair=None if repair is None else files.plan(repair),
        time_limit=seconds(time_limit), memory_limit=memory_limit, threads=threads, seed=seed,
    )
    with closing(Process(arguments, files, log)) as process:
        while (report := process.receive()) and report.get("intermediate"):
            yield read_result(report)
        report = _conclude(process, report)
    yield read_result(report)


def validate(
    domain: Source, problem: Source | None, plan: Source | Iterable[str], *, log: IO[str] | None = None
) -> Verdict:
    """Replay a plan, which is a path, a text or a list of actions."""
    files = Files()
    arguments = ["validate", *files.task(domain, problem), files.plan(plan), "--json"]
    with closing(Process(arguments, files, log)) as process:
        report = process.receive()
        if process.wait() not in _ANSWER_CODES or report is None:
            raise process.error()
    return read_verdict(report)


def explain(
    domain: Source,
    problem: Source | None = None,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    seed: int | None = None,
    log: IO[str] | None = None,
) -> Explanation:
    """Say why a task has no plan, and what would mend it. The arguments are those of `plan`."""
    files = Files()
    arguments = ["explain", *files.task(domain, problem), "--json"] + options(
        time_limit=seconds(time_limit), memory_limit=memory_limit, threads=threads, seed=seed
    )
    return read_explanation(_run(arguments, files, log))


def _run(arguments: list[str], files: Files, log: IO[str] | None) -> Report:
    with closing(Process(arguments, files, log)) as process:
        return _conclude(process, process.receive())


def _conclude(process: Process, report: Report | None) -> Report:
    code = process.wait()
    if code in _STATUS_BY_LIMIT_CODE:  # a limit may leave no room for a report
        return report or {"status": _STATUS_BY_LIMIT_CODE[code].value}
    if code not in _ANSWER_CODES or report is None:
        raise process.error()
    return report
