"""Small helpers that let one function serve a single number and a whole array."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
# A float or an array of floats: what comes out has the shape of what went in.
Values: TypeAlias = Any

HALVINGS = 52  # the bits in a float's mantissa


def plain(values: Values) -> Values:
    """Turn a NumPy scalar into a Python float, which prints as a student expects."""
    return float(values) if np.ndim(values) == 0 else values


def as_floats(values: Values, name: str) -> Floats:
    if values is not None:  # which NumPy would take for NaN
        try:
            return np.asarray(values, dtype=float)
        except (TypeError, ValueError, OverflowError):
            pass
    raise ValueError(f"{name} must be an ordinary number or an array of them, not {values!r:.60}.")


def finite_number(value: object, name: str) -> float:
    """Return the value as a float, or say what is wrong with it."""
    if isinstance(value, Real) and not isinstance(value, bool):
        try:
            if math.isfinite(value):
                return float(value)
        except OverflowError:
            pass
    raise ValueError(f"{name} must be a finite number, not {value!r:.60}.")


def last_true(holds: Callable[[Floats], Mask], shape: tuple[int, ...]) -> Floats:
    """The largest t in [0, 1] at which a condition holds, given that it holds up to some point only."""
    low, high = np.zeros(shape), np.ones(shape)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        inside = holds(middle)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return np.where(holds(np.ones(shape)), 1.0, low)
