"""Bisection, for a shape that has no formula for its inverse."""

from collections.abc import Callable

import numpy as np

from ..common.arrays import Floats, Mask

HALVINGS = 52  # the bits in a float's mantissa


def last_true(holds: Callable[[Floats], Mask], shape: tuple[int, ...]) -> Floats:
    """The largest t in [0, 1] at which a condition holds, given that it holds up to some point only."""
    low, high = np.zeros(shape), np.ones(shape)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        inside = holds(middle)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return np.where(holds(np.ones(shape)), 1.0, low)
