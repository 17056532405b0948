"""Counting the trees that a student's method scores, by whichever function of the library it does so."""

from collections.abc import Callable
from contextvars import ContextVar

# Set while a student's method is running, and told how many trees are about to be scored.
METER: ContextVar[Callable[[int], None] | None] = ContextVar("meter", default=None)


def charge(trees: int) -> None:
    meter = METER.get()
    if meter is not None:
        meter(trees)
