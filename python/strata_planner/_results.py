"""The JSON objects of the commands, as typed values."""

import json
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import Any

Report = dict[str, Any]


class Status(str, Enum):
    """How a search ended. Each member equals its text, such as "solved"."""

    SOLVED = "solved"
    UNSOLVABLE = "unsolvable"
    NO_PLAN_WITHIN_HORIZON = "no-plan-within-horizon"
    TIMEOUT = "timeout"
    OUT_OF_MEMORY = "out-of-memory"
    INTERRUPTED = "interrupted"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a search. It is true if it has a plan, even an empty one."""

    status: Status
    plan: list[str] | None
    cost: int | Fraction | None
    optimal: str | None  # what the plan is proved to minimise
    reason: str | None  # why the task is unsolvable
    intermediate: bool  # the search goes on
    report: Report = field(repr=False, compare=False)  # every key of the JSON object

    def __bool__(self) -> bool:
        return self.plan is not None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The outcome of replaying a plan. It is true if the plan is valid."""

    valid: bool
    cost: int | Fraction | None
    step: int | None  # the first that fails, from 1; one past the last stands for the goal
    reason: str | None

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, kw_only=True)
class Repair:
    """A change to the atoms of the initial state, and a plan for the changed task."""

    add: list[str]
    remove: list[str]
    plan: list[str]


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    """A change of any kind in words, and a plan for the changed task."""

    text: str
    plan: list[str]


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    """Why there is no plan. If there is one after all, the lists are empty."""

    conflict: list[str]  # goals that no plan reaches together
    reached: list[str]  # the goals that partial_plan reaches
    partial_plan: list[str]
    repairs: list[Repair]
    suggestions: list[Suggestion]
    unproved: list[str]  # which of conflict, reached and repairs might be bettered


class _Decimal(float):
    """A float that remembers its digits, which may be more than a float holds."""

    def __init__(self, digits: str) -> None:
        self.digits = digits


def read_report(line: bytes) -> Report:
    report: Report = json.loads(line, parse_float=_Decimal)
    return report


def read_cost(report: Report) -> int | Fraction | None:
    cost: int | _Decimal | None = report.get("cost")
    if "exact_cost" in report:
        return Fraction(report["exact_cost"])
    return Fraction(cost.digits) if isinstance(cost, _Decimal) else cost


def read_result(report: Report) -> Result:
    return Result(
        status=Status(report["status"]),
        plan=report.get("plan"),
        cost=read_cost(report),
        optimal=report.get("optimal"),
        reason=report.get("reason"),
        intermediate=report.get("intermediate", False),
        report=report,
    )


def read_verdict(report: Report) -> Verdict:
    return Verdict(valid=report["valid"], cost=read_cost(report), step=report["step"], reason=report["reason"])


def read_explanation(report: Report) -> Explanation:
    return Explanation(
        **vars(read_result(report)),
        **{key: report.get(key, []) for key in ("conflict", "reached", "partial_plan", "unproved")},
        repairs=[Repair(add=r["add"], remove=r["remove"], plan=r["plan"]) for r in report.get("repairs", [])],
        suggestions=[Suggestion(text=s["text"], plan=s["plan"]) for s in report.get("suggestions", [])],
    )
