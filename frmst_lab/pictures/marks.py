"""Curves, guide lines and notes that many pictures are made of."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..common.arrays import Floats, Values
from ..fuzzy.goals import Goal
from ..fuzzy.numbers import LRNumber
from .canvas import BLUE, GREEN, INK, ORANGE, PURPLE, RED
from .fonts import as_text, drawable

STAR: dict[str, Any] = {"marker": "*", "color": ORANGE, "markeredgecolor": INK, "markersize": 15, "linestyle": ""}
SERIES = ((RED, "--"), (BLUE, "-"), (GREEN, "-."), (PURPLE, ":"), (ORANGE, "-"))


def look(number: int, label: str) -> dict[str, Any]:
    """The colour and dashes of the n-th thing compared."""
    colour, dashes = SERIES[number % len(SERIES)]
    return {"color": colour, "linestyle": dashes, "label": drawable(label).replace("$", r"\$"), "linewidth": 2}


def draw_number(ax: Axes, number: LRNumber, **style: Any) -> None:
    levels = np.linspace(0, 1, 60)
    low, high = number.cut(levels)
    ax.plot([*low, *high[::-1]], [*levels, *levels[::-1]], **_over(style, color=BLUE, linewidth=2))


def draw_goal(ax: Axes, goal: Goal, low: float, high: float, **style: Any) -> None:
    costs = np.concatenate([[low], np.linspace(goal.full, goal.none, 100), [goal.none + 1e-9, high]])
    ax.plot(costs, goal.membership(costs), **_over(style, color=ORANGE, linewidth=2, linestyle="--"))


def membership_axes(ax: Axes, low: float, high: float, label: str = "cost") -> None:
    ax.set(xlim=(low, high), ylim=(0, 1.3), yticks=(0, 0.5, 1), xlabel=label, ylabel="membership")


def normal_density(x: Values, mean: float, sd: float) -> Floats:
    density: Floats = np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * (2 * np.pi) ** 0.5)
    return density


def note(ax: Axes, x: float, y: float, text: str, align: str = "center", height: str = "bottom") -> None:
    ax.text(x, y, drawable(text), ha=align, va=height, size=9, color=INK, **as_text()).set_in_layout(False)


def across(ax: Axes, y: float, **style: Any) -> None:
    ax.axhline(y, **_over(style, color=INK, linewidth=1, linestyle=":"))


def upright(ax: Axes, x: float, **style: Any) -> None:
    ax.axvline(x, **_over(style, color=INK, linewidth=1.3))


def padded(values: Values, below: float = 0.06, above: float = 0.06) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    span = high - low or 1.0
    return low - below * span, high + above * span


def _over(style: dict[str, Any], **defaults: Any) -> dict[str, Any]:
    return defaults | style
