"""One module for each notebook. ``__all__`` lists its pictures and explorers, and ``EXERCISES`` its checks."""

import pkgutil
from importlib import import_module
from types import ModuleType

from ..exercises import Exercise


def all_lessons() -> list[ModuleType]:
    """Lessons draw, so they are imported only on request: solving must not load matplotlib."""
    return [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]


def all_exercises() -> dict[str, Exercise]:
    exercises: dict[str, Exercise] = {}
    for lesson in all_lessons():
        exercises |= lesson.EXERCISES
    return exercises
