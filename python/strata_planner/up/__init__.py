"""Engines for unified-planning, which this subpackage needs. `register` makes them known to it."""

from unified_planning.environment import Environment, get_environment

from . import _engine
from ._planners import AnytimeEngine, OneshotEngine, OptimalEngine, RepairerEngine
from ._replanner import ReplannerEngine
from ._validator import ValidatorEngine

__all__ = [
    "AnytimeEngine",
    "OneshotEngine",
    "OptimalEngine",
    "RepairerEngine",
    "ReplannerEngine",
    "ValidatorEngine",
    "register",
]


def register(environment: Environment | None = None) -> None:
    """Add the engines to an environment's factory, by default to the global one's."""
    factory = get_environment(environment).factory
    # The replanner is first, so that it is preferred to those that the factory derives from planners.
    engines: list[type[_engine.StrataEngine]] = [
        ReplannerEngine, OneshotEngine, OptimalEngine, AnytimeEngine, RepairerEngine, ValidatorEngine,
    ]
    for engine in engines:
        if engine.name not in factory.engines:
            factory.add_engine(engine.name, __name__, engine.__name__)
