"""Holds the package to api/python.txt. With STRATA_RECORD=1, new promises are added to it."""

import dataclasses
import enum
import inspect
import os
import re
from pathlib import Path

import pytest

import strata_planner

RECORD = Path(__file__).resolve().parents[2] / "api" / "python.txt"


def spell(annotation):
    """Spell a type alike in every version of Python, and without its module."""
    text = re.sub(r"\b(?:\w+\.)+|'", "", inspect.formatannotation(annotation))
    return re.sub(r"^Optional\[(.*)\]$", r"\1 | None", text)


def function_promises(path, function):
    signature = inspect.signature(function)
    yield f"{path} returns {spell(signature.return_annotation)}"
    for position, parameter in enumerate(p for p in signature.parameters.values() if p.name != "self"):
        place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"argument {position + 1}"
        need = "required" if parameter.default is parameter.empty else "optional"
        yield f"{path} {place} {parameter.name}: {spell(parameter.annotation)}, {need}"


def class_promises(path, cls):
    if issubclass(cls, enum.Enum):
        yield from (f"{path}.{member.name} = {member.value}" for member in cls)
    elif dataclasses.is_dataclass(cls):
        yield from (f"{path}.{field.name}: {spell(field.type)}" for field in dataclasses.fields(cls))
    elif cls.__module__.startswith("strata_planner.up"):  # unified-planning defines an engine's methods
        yield f"{path} is named {cls.name}"
        yield from (f"{path} supports {feature}" for feature in cls.supported_kind().features)
        yield from function_promises(path + ".__init__", cls.__init__)
    else:
        yield from (f"{path} is a {base.__name__}" for base in cls.__bases__)
        for name, member in vars(cls).items():
            if inspect.isfunction(member) and (not name.startswith("_") or name in ("__init__", "__enter__")):
                yield from function_promises(f"{path}.{name}", member)


def check(module):
    offered = set()
    for name in module.__all__:
        item, path = getattr(module, name), f"{module.__name__} {name}"
        offered |= {path, *(class_promises if inspect.isclass(item) else function_promises)(path, item)}
    lines = set(RECORD.read_text().splitlines())
    promised = {line for line in lines if line.split()[0] == module.__name__}
    assert not promised - offered, "promises in api/python.txt are broken"
    if os.environ.get("STRATA_RECORD") == "1":
        RECORD.write_text("".join(line + "\n" for line in sorted(lines | offered)))
    else:
        assert not offered - promised, "if these are meant to last, run STRATA_RECORD=1 python/check"


def test_the_package():
    check(strata_planner)


def test_the_engines():
    pytest.importorskip("unified_planning")
    check(pytest.importorskip("strata_planner.up"))
