"""Paths, texts and options, as arguments of the command line."""

import math
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

Source = str | os.PathLike[str]

_LONGEST_TIME = 2**31  # seconds; the command line cannot count much further


def is_text(source: str) -> bool:
    """Tell the content of a file from its path."""
    start = source.lstrip("\ufeff \t")[:1]
    return "\n" in source or "\r" in source or start in ("", "(", ";") and not os.path.exists(source)


def strings(items: Iterable[str]) -> list[str]:
    """List the items. A lone string is one item, and not its letters."""
    return [items] if isinstance(items, str) else list(items)


def options(**values: object) -> list[str]:
    """Write each value but None as a flag."""
    return [f"--{name.replace('_', '-')}={value}" for name, value in values.items() if value is not None]


def seconds(time_limit: float | None) -> str | None:
    if time_limit is None or time_limit == math.inf:
        return None
    return f"{min(float(time_limit), _LONGEST_TIME):.9f}"


class Files:
    """Gives each source a path, by writing texts to a temporary folder."""

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._labels: dict[str, str] = {}

    def task(self, domain: Source, problem: Source | None) -> list[str]:
        if problem is None:
            return [self.path(domain, "task")]
        return [self.path(domain, "domain"), self.path(problem, "problem")]

    def plan(self, plan: Source | Iterable[str]) -> str:
        if not isinstance(plan, (str, os.PathLike)):
            plan = "\n".join(plan) + "\n"
        return self.path(plan, "plan")

    def path(self, source: Source, label: str) -> str:
        if not isinstance(source, str) or not is_text(source):
            path = os.fsdecode(source)
            return os.path.join(os.curdir, path) if path.startswith("-") else path
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory(prefix="strata-", ignore_cleanup_errors=True)
        # One level down, since Strata looks for a missing domain in the folder above too.
        file = Path(self._folder.name, "texts", label)
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(source.encode(errors="surrogateescape"))
        self._labels[str(file)] = f"<{label}>"
        return str(file)

    def relabel(self, message: str) -> str:
        """Name texts as <domain> and the like, since their files will be gone."""
        for path, label in self._labels.items():
            message = message.replace(path, label)
        return message

    def remove(self) -> None:
        if self._folder is not None:
            self._folder.cleanup()
