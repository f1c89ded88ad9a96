"""However a call ends, it leaves no process and no file."""

import os
import select
import signal
import subprocess
import sys
import threading

import pytest

import strata_planner as strata

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

PATIENCE = 30  # seconds; only a failing test waits so long


@pytest.fixture
def assert_tidy(children, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    def check():
        assert children and all(child.returncode is not None for child in children)
        assert os.listdir(tmp_path) == []

    return check


def test_a_timeout(endless, assert_tidy):
    assert strata.plan(endless.read_text(), time_limit=0.05).status == "timeout"
    assert_tidy()


@pytest.mark.parametrize("call", [
    strata.plan, strata.explain, lambda task: list(strata.anytime(task)), lambda task: strata.Replanner(task).plan(),
])
def test_ctrl_c(endless, assert_tidy, call):
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts without it
    timer = threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as interrupt:
            call(endless.read_text())
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert interrupt.traceback  # which still holds the frames, so no finaliser has helped
    assert_tidy()


def test_leaving_a_stream_of_plans(tasks, children, assert_tidy):
    for result in strata.anytime(tasks / "courier" / "domain.pddl", (tasks / "courier" / "p04.pddl").read_text()):
        assert result.intermediate and children[0].poll() is None
        break
    assert_tidy()


def test_dropping_a_replanner(endless, assert_tidy):
    strata.Replanner(endless.read_text())
    assert_tidy()


def test_a_killed_planner_is_an_error(endless, children, assert_tidy):
    replanner = strata.Replanner(endless.read_text())
    children[0].kill()
    with pytest.raises(strata.StrataError, match="signal 9"):
        replanner.plan()
    assert_tidy()


def test_a_killed_python_takes_the_planner_along(endless):
    # Both processes hold the pipe, which therefore closes when the last of them ends.
    read, write = os.pipe()
    script = f"""
import os, subprocess, sys, strata_planner
class Popen(subprocess.Popen):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, pass_fds=[{write}], **options)
        os.write({write}, b"!")
subprocess.Popen = Popen
strata_planner.plan(sys.argv[1], time_limit={2 * PATIENCE})
"""
    python = subprocess.Popen([sys.executable, "-c", script, endless], pass_fds=[write])
    with python, open(read, "rb", 0) as pipe:
        os.close(write)
        assert pipe.read(1) == b"!"
        python.kill()
        python.wait()
        assert select.select([pipe], [], [], PATIENCE)[0] and pipe.read() == b""
