"""Possibility and necessity that a fuzzy number meets a fuzzy goal: by formula, and by definition."""

from typing import Literal, TypeAlias

import numpy as np

from ..common.arrays import Floats, Values, plain
from .bisection import last_true
from .goals import Goal, as_goal
from .numbers import LRNumber, as_number
from .shapes import LINEAR, Shape

Measure: TypeAlias = Literal["possibility", "necessity"]
MEASURES: tuple[Measure, ...] = ("possibility", "necessity")

GRID_POINTS = 17
ZOOMS = 8  # each narrows the grid eightfold


def possibility(number: LRNumber, goal: Goal | tuple[float, float], *, by_definition: bool = False) -> float:
    """Π = sup min(μ_Y, μ_G), equation (3): how far some plausible value meets the goal.

    ``by_definition`` searches a grid for the supremum, to about seven digits, and uses no formula.

    >>> round(possibility(LRNumber.triangular(1.7, 2.7, 2.8), Goal(1.8, 2.2)), 6)
    0.357143
    """
    number = as_number(number)
    if by_definition:
        return float(degrees_by_definition("possibility", number, np.zeros(1), as_goal(goal))[0])
    return float(degree("possibility", number.peak, number.left_spread, number.left_shape, as_goal(goal)))


def necessity(number: LRNumber, goal: Goal | tuple[float, float], *, by_definition: bool = False) -> float:
    """N = inf max(1 − μ_Y, μ_G): how far every plausible value meets the goal.

    >>> round(necessity(LRNumber.triangular(2, 3, 5), Goal(4, 4.8)), 6)
    0.642857
    """
    number = as_number(number)
    if by_definition:
        return float(degrees_by_definition("necessity", number, np.zeros(1), as_goal(goal))[0])
    return float(degree("necessity", number.peak, number.right_spread, number.right_shape, as_goal(goal)))


def degree(measure: Measure, peak: Values, spread: Values, shape: Shape, goal: Goal) -> Values:
    """The height at which the goal crosses the one side that counts: left for possibility, else right."""
    peak, spread = np.broadcast_arrays(np.asarray(peak, dtype=float), np.asarray(spread, dtype=float))
    if shape == LINEAR and goal.shape == LINEAR:
        room = goal.none - peak + (spread if measure == "possibility" else 0)
        width = goal.none - goal.full + spread
        crossing = np.clip(room, 0, width) / np.where(width > 0, width, 1)
        return plain(np.where(width > 0, crossing, room >= 0))
    if measure == "possibility":
        t = last_true(lambda t: shape(t) > goal.membership(peak - t * spread), peak.shape)
        return plain(np.where(goal.membership(peak - spread) > 0, shape(t), 0.0))
    t = last_true(lambda t: 1 - shape(t) <= goal.membership(peak + t * spread), peak.shape)
    return plain(np.where(goal.membership(peak) > 0, 1 - shape(t), 0.0))


def degrees_by_definition(measure: Measure, number: LRNumber, shifts: Floats, goal: Goal, zooms: int = ZOOMS) -> Floats:
    """The degree of ``number + shift`` for each shift, from membership functions alone."""
    low, high = number.cut(0.0)
    if measure == "necessity":
        # A goal's flat stretch hides the extreme at its far end, so scan from that side.
        low, high = high, low
    rows = np.arange(len(shifts))
    start, stop = np.full(len(shifts), low), np.full(len(shifts), high)
    best = np.full(len(shifts), -np.inf)

    def height(y: Floats) -> Values:
        fit, satisfaction = number.membership(y), goal.membership(y + shifts[:, None])
        if measure == "possibility":
            return np.minimum(fit, satisfaction)
        return -np.maximum(1 - fit, satisfaction)

    for _ in range(zooms):
        grid = np.linspace(start, stop, GRID_POINTS, axis=1)
        heights = height(grid)
        top = heights.argmax(axis=1)
        best = np.maximum(best, heights[rows, top])
        start, stop = grid[rows, np.maximum(top - 1, 0)], grid[rows, np.minimum(top + 1, GRID_POINTS - 1)]
    at_peak = height(np.full((len(shifts), 1), number.peak))[:, 0]
    degrees: Floats = np.abs(np.maximum(best, at_peak))
    return degrees
