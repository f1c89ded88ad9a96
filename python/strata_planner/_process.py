"""One run of the binary, which ends when its owner does."""

import contextlib
import json
import os
import subprocess
import threading
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from ._errors import ERROR_BY_EXIT_CODE, StrataError
from ._inputs import Files
from ._results import Report, read_report

_GRACE = 1.0  # seconds for Strata to remove its temporary files, before it is killed


def binary() -> str:
    bundled = Path(__file__).with_name("bin") / ("strata.exe" if os.name == "nt" else "strata")
    return os.environ.get("STRATA_BINARY") or str(bundled)


class Process:
    """Runs Strata and reads its JSON lines. It owns `files` from then on.

    An interactive process takes requests, and is out of reach of the terminal's
    Ctrl-C, which may be meant for anything that its owner does between them.
    """

    def __init__(self, arguments: Sequence[str], files: Files, log: IO[str] | None, interactive: bool = False) -> None:
        self._files = files
        self._messages: list[str] = []
        try:
            self._child = subprocess.Popen(
                [binary(), *arguments, *(["--quiet"] if log is None else [])],
                stdin=subprocess.PIPE if interactive else subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, "STRATA_PARENT": str(os.getpid())},
                start_new_session=interactive,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0) if interactive else 0,
            )
        except OSError as error:
            files.remove()
            raise StrataError(f"cannot run {binary()}: {error.strerror}") from error
        self._end = weakref.finalize(self, _end, self._child, files)
        self._listener = threading.Thread(target=_listen, args=(self._child, files, self._messages, log), daemon=True)
        self._listener.start()

    @property
    def closed(self) -> bool:
        return not self._end.alive

    def close(self) -> None:
        self._end()
        self._listener.join(_GRACE)

    def send(self, request: Report) -> None:
        assert self._child.stdin is not None
        with contextlib.suppress(OSError):  # it has ended, which the next receive shows
            self._child.stdin.write(json.dumps(request).encode() + b"\n")
            self._child.stdin.flush()

    def receive(self) -> Report | None:
        """Return the next object, or None once there is no whole one."""
        assert self._child.stdout is not None
        line = self._child.stdout.readline()
        if not line.endswith(b"\n"):
            return None
        try:
            report = read_report(line)
        except ValueError:
            raise StrataError(f"expected JSON from {binary()}, got {line[:80]!r}") from None
        for holder in (report, *report.get("suggestions", [])):
            for key in ("reason", "error", "text"):
                if holder.get(key):
                    holder[key] = self._files.relabel(holder[key])
        return report

    def wait(self) -> int:
        return self._child.wait()

    def error(self) -> StrataError:
        """Return the exception for the way in which the run ended."""
        code = self.wait()
        self._listener.join(_GRACE)
        message = "".join(self._messages).strip().removeprefix("strata: ")
        if code < 0:
            message = f"{message}\nstrata was ended by signal {-code}".strip()
        return ERROR_BY_EXIT_CODE.get(code, StrataError)(message or f"strata exited with {code}", code)


def _listen(child: "subprocess.Popen[bytes]", files: Files, messages: list[str], log: IO[str] | None) -> None:
    """Drain standard error, which would block Strata once its pipe is full."""
    assert child.stderr is not None
    with child.stderr:
        for line in child.stderr:
            messages.append(files.relabel(line.decode(errors="replace")))
            if log is not None:
                with contextlib.suppress(OSError, ValueError):  # a closed log must not stop the search
                    log.write(messages[-1])
                    log.flush()


def _end(child: "subprocess.Popen[bytes]", files: Files) -> None:
    try:
        child.terminate()
        for pipe in filter(None, (child.stdin, child.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(_GRACE)
    finally:
        child.kill()
        child.wait()
        files.remove()
