"""Fuzzy numbers, goals and the two measures (notebooks 02, 04 and 05)."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ...fuzzy.goals import Goal
from ...fuzzy.measures import necessity, possibility
from ...fuzzy.numbers import LRNumber
from ...fuzzy.shapes import PowerShape, Shape
from ..canvas import BLUE, GREEN, GREY, INK, ORANGE, RED, Picture, legend, new_picture, title
from ..explorer import Explorer, slider
from ..subjects import public_picture
from .parts import across, draw_goal, draw_number, look, membership_axes, note, padded, upright


@public_picture
def numbers(named: Mapping[str, LRNumber]) -> Picture:
    """Membership functions on one axis."""
    picture, (ax,) = new_picture(f"Membership functions of: {', '.join(named)}.", height=2.9)
    for place, (name, number) in enumerate(named.items()):
        draw_number(ax, number, **look(place + (len(named) == 1), name))
    membership_axes(ax, *padded([number.cut(0) for number in named.values()], 0.15, 0.15))
    legend(ax, "upper center", len(named))
    return picture


@public_picture
def goals(named: Mapping[str, Goal]) -> Picture:
    """Fuzzy goals on one axis."""
    picture, (ax,) = new_picture(f"Membership functions of goals: {', '.join(named)}.", height=2.9)
    low, high = padded([(goal.full, goal.none) for goal in named.values()], 0.4, 0.4)
    for place, (name, goal) in enumerate(named.items()):
        draw_goal(ax, goal, low, high, **look(place, name))
    membership_axes(ax, low, high, "total cost")
    ax.set_ylabel("satisfaction")
    legend(ax, "upper center", len(named))
    return picture


def _draw_shape(ax: Axes, shape: Shape, level: float) -> None:
    t, reach = np.linspace(0, 1.25, 126), shape.inverse(level)
    ax.plot(t, shape(t), color=BLUE, linewidth=2)
    ax.plot([0, reach, reach], [level, level, 0], ":", color=INK)
    ax.plot(reach, level, "o", color=GREEN)
    note(ax, min(reach + 0.03, 0.75), level + 0.03, f"L*(h) = {reach:.2f}", "left")
    ax.set(xlim=(0, 1.25), ylim=(0, 1.3), xticks=(0, 0.5, 1), yticks=(0, 0.5, 1), xlabel="r, in spreads", ylabel="L(r)")


@public_picture
def cuts() -> Explorer:
    """An LR number's cut, beside the pseudo-inverse that gives it."""

    def paint(left: Axes, right: Axes, alpha: int, beta: int, power: float, level: float) -> str:
        shape = PowerShape(power)
        number = LRNumber(100, alpha, beta, shape, shape)
        low, high = number.cut(level)
        _draw_shape(left, shape, level)
        title(left, "the shape, 1 − rᵖ")
        draw_number(right, number)
        across(right, level)
        right.plot([low, high], [level, level], "o-", color=GREEN, linewidth=4)
        right.fill_between([low, high], 0, level, color=GREEN, alpha=0.12)
        membership_axes(right, 55, 145)
        title(right, "the fuzzy number and its cut")
        reach = shape.inverse(level)
        return f"The cut runs from 100 − {reach:.2f} × {alpha} = {low:.1f} to 100 + {reach:.2f} × {beta} = {high:.1f}."

    return Explorer(
        "Which costs are plausible to degree h or more?",
        paint,
        (1, 2),
        3.0,
        level=slider("level h", 0.05, 1.0, 0.7, 0.05),
        alpha=slider("left spread α", 0, 40, 10),
        beta=slider("right spread β", 0, 40, 30),
        power=slider("shape p", 0.3, 4.0, 1.0, 0.1),
    )


@public_picture
def addition(first: LRNumber, second: LRNumber) -> Explorer:
    """The extension principle, one total at a time."""
    whole = first + second
    low, high = padded(first.cut(0), 0.5, 0.5)
    shares = np.union1d(np.linspace(low, high, 601), np.arange(np.ceil(low), high, 0.5))

    def paint(left: Axes, right: Axes, total: int) -> str:
        own, other = first.membership(shares), second.membership(total - shares)
        both = np.minimum(own, other)
        left.plot(shares, own, **look(1, "first costs s"))
        left.plot(shares, other, **look(0, f"second costs {total} − s"))
        left.fill_between(shares, both, color=GREEN, alpha=0.3, label="the lesser")
        best, height = shares[both.argmax()], whole.membership(total)
        left.plot([best] if height else [], [height] if height else [], "o", color=INK)
        membership_axes(left, low, high, "s, the first link's share")
        legend(left, "upper center", 3)
        draw_number(right, whole, color=GREEN)
        right.plot([total, total], [0, height], "o:", color=INK, markevery=[1])
        membership_axes(right, *padded(whole.cut(0), 0.1, 0.1), "total cost")
        if not height:
            return f"No way of splitting {total} is plausible for both links, so its membership is 0."
        return f"The most plausible split of {total} is {best:.1f} + {total - best:.1f}, with membership {height:.2f}."

    ends = [round(end) for end in whole.cut(0)]
    total = slider("total y", ends[0], ends[1], round(whole.cut(0.5)[1]))
    return Explorer("How plausible is each total?", paint, (1.7, 1), 3.0, total=total)


@public_picture
def measures(goal: Goal) -> Explorer:
    """Possibility and necessity as two crossing points."""
    width = goal.none - goal.full
    low, high = goal.full - 1.6 * width, goal.none + 1.3 * width
    costs = np.linspace(low, high, 601)

    def paint(left: Axes, right: Axes, peak: int, alpha: int, beta: int) -> str:
        number = LRNumber(peak, alpha, beta)
        grid = np.union1d(costs, [peak - 1e-6, peak, peak + 1e-6])
        fit, satisfaction = number.membership(grid), goal.membership(grid)
        possible, necessary = possibility(number, goal), necessity(number, goal)
        left.plot(grid, fit, **look(1, "μ of cost"))
        left.fill_between(grid, np.minimum(fit, satisfaction), color=GREEN, alpha=0.3, label="min")
        right.plot(grid, 1 - fit, **look(1, "1 − μ of cost"))
        right.fill_between(grid, np.maximum(1 - fit, satisfaction), color=GREEN, alpha=0.3, label="max")
        for ax, degree, heading in ((left, possible, "possibility, the top"), (right, necessary, "necessity, the dip")):
            draw_goal(ax, goal, low, high, label="goal")
            across(ax, degree)
            membership_axes(ax, low, high)
            title(ax, f"{heading} of the shading: {degree:.2f}")
            legend(ax, "upper center", 3)
        return f"Meeting the goal is possible to degree {possible:.2f}, and necessary to degree {necessary:.2f}."

    return Explorer(
        "Could the cost meet the goal, and must it?",
        paint,
        (1, 1),
        3.0,
        peak=slider("peak", round(goal.full - width), round(goal.none + width), round(goal.full + 0.6 * width)),
        alpha=slider("left spread", 0, round(1.5 * width), round(width)),
        beta=slider("right spread", 0, round(1.5 * width), round(width / 2)),
    )


@public_picture
def overlap(cost: LRNumber, goal: Goal) -> Explorer:
    """Inequality (5): the degree reaches h exactly when the two cuts touch."""
    width = goal.none - goal.full
    low, high = goal.full - 1.5 * width, goal.none + 1.6 * width

    def paint(ax: Axes, peak: int, level: float) -> str:
        number = cost + (peak - cost.peak)
        (start, stop), limit = number.cut(level), goal.inverse(level)
        draw_number(ax, number, label="total cost")
        draw_goal(ax, goal, low, high, label="goal")
        across(ax, level, color=GREY)
        ax.plot([low, limit], [level + 0.02] * 2, color=ORANGE, linewidth=5, solid_capstyle="butt")
        ax.plot([start, stop], [level - 0.02] * 2, color=BLUE, linewidth=5, solid_capstyle="butt")
        for x, marker, words in (
            (start, "v", "left end of the cost's cut"),
            (limit, "s", "right end of the goal's cut"),
        ):
            ax.plot([x, x], [level, 0.03], marker + ":", color=INK, markevery=[1], label=words)
        met = start <= limit + 1e-9
        if met:
            ax.axvspan(start, min(limit, stop), ymax=level / 1.3, color=GREEN, alpha=0.2)
        else:
            upright(ax, limit, color=RED, ymax=level / 1.3)
        membership_axes(ax, low, high, "total cost")
        legend(ax, "upper center", 4)
        sign, verdict = ("≤", "overlap") if met else (">", "miss each other")
        return (
            f"{start:.1f} {sign} {limit:.1f}, so the cuts {verdict}; the possibility is "
            f"{possibility(number, goal):.3f}, which is {'at least' if met else 'below'} h = {level:.2f}."
        )

    peak = slider("peak d·x", round(goal.full - width / 2), round(goal.none + width), round(cost.peak))
    level = slider("level h", 0.05, 1.0, 0.7, 0.05)
    return Explorer("When is the possibility at least h?", paint, height=3.0, peak=peak, level=level)
