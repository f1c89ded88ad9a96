"""Plan with Strata, whose binary this package holds. The manual is docs/python.md."""

from ._commands import anytime, explain, plan, validate
from ._errors import InputError, RequestError, StrataError, UnsupportedError, UsageError
from ._replanner import Replanner
from ._results import Explanation, Repair, Result, Status, Suggestion, Verdict

__all__ = [
    "Explanation",
    "InputError",
    "Repair",
    "Replanner",
    "RequestError",
    "Result",
    "Status",
    "StrataError",
    "Suggestion",
    "UnsupportedError",
    "UsageError",
    "Verdict",
    "anytime",
    "explain",
    "plan",
    "validate",
]
