import subprocess
from pathlib import Path

import pytest

TASKS = Path(__file__).resolve().parents[2] / "testdata" / "tasks"


@pytest.fixture
def tasks():
    return TASKS


@pytest.fixture
def courier():
    return TASKS / "courier" / "domain.pddl", TASKS / "courier" / "p01.pddl"


@pytest.fixture
def endless():
    """A task whose shortest plan has 2^48 - 1 actions."""
    return TASKS / "sas" / "counter.sas"


@pytest.fixture
def children(monkeypatch):
    """The processes that the test has started."""
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started
