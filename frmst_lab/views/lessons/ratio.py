"""The ratio z: where it comes from, what it prefers, and how high it can be (notebooks 05, 10 and 12)."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from ...fuzzy.arrays import Floats
from ...model.problem import Problem, Tree
from ...model.sampling import simulate
from ...model.totals import totals_of
from ...model.transform import deciding_spread, reach
from ...search.budget import Budget
from ...search.result import Result
from ...yardsticks.bound import find_bound, worst_corner
from ...yardsticks.enumeration import enumerate_trees
from ..canvas import BLUE, FAINT, GREEN, GREY, INK, RED, Picture, legend, new_picture, title
from ..explorer import Explorer, menu, slider
from ..fonts import drawable
from ..network import draw_network
from ..subjects import NamedTrees, public_picture, refusal
from .parts import STAR, across, look, normal_density, padded, upright


@public_picture
def standardising(problem: Problem, tree: Tree) -> Picture:
    """The same shaded area before and after subtracting the mean and dividing by S."""
    edges = list(tree)
    totals, z = problem.totals(edges), problem.z(edges)
    centre, grid = totals.add_up(problem.effective_cost), np.linspace(-3.5, 3.5, 400)
    alt = f"A normal curve shaded up to {problem.threshold:g}, and the standard one shaded up to z = {z:.3f}."
    picture, axes = new_picture(alt, (1, 1), 2.9)
    views = (
        (centre, totals.sd, "effective cost", f"limit = {problem.threshold:g}"),
        (0, 1, "standard deviations from the mean", f"z = {z:.3f}"),
    )
    for ax, (mean, sd, label, mark) in zip(axes, views, strict=True):
        x = mean + sd * grid
        ax.plot(x, normal_density(x, mean, sd), color=INK)
        ax.fill_between(
            x, normal_density(x, mean, sd), where=grid <= z, color=BLUE, alpha=0.3, label=f"area {ndtr(z):.3f}"
        )
        upright(ax, mean + sd * z, color=RED, linestyle="--", label=mark)
        ax.set(xlabel=label, ylabel="density", ylim=(0, 0.5 / sd))
        legend(ax, "upper left")
    return picture


@public_picture
def sampling(problem: Problem, named: NamedTrees) -> Explorer:
    """The share of outcomes that meet the definition, closing in on Φ(z)."""
    most = 10_000
    sampled = {name: simulate(problem, tree, most, seed=3).degrees for name, tree in named.items()}
    counts = np.unique(np.geomspace(10, most, 200).astype(int))

    def paint(ax: Axes, name: str, level: float) -> str:
        running = np.cumsum(sampled[name] >= level - 1e-9)[counts - 1] / counts
        exact = problem.replace(level=level).probability(named[name])
        error = 2 * (exact * (1 - exact) / counts) ** 0.5
        ax.fill_between(
            np.log10(counts), exact - error, exact + error, color=FAINT, alpha=0.6, label="± 2 standard errors"
        )
        across(ax, exact, **look(0, "Φ(z)"))
        ax.plot(np.log10(counts), running, **look(1, "counted, by the definition"))
        ax.set(xlim=(1, 4), ylim=(0, 1.05), xlabel="outcomes drawn", ylabel="share with degree ≥ h")
        ax.set_xticks([1, 2, 3, 4], ["10", "100", "1,000", "10,000"])
        legend(ax, "lower right", 3)
        return f"After {most:,} outcomes the counted share is {running[-1]:.3f}, and Φ(z) is {exact:.3f}."

    controls = {"name": menu("tree", list(named)), "level": slider("level h", 0.05, 1.0, problem.level, 0.05)}
    return Explorer("Does counting agree with the formula?", paint, (1,), 3.0, **controls)


def _plane(problem: Problem) -> tuple[Floats, Floats]:
    """Every tree's variance and effective cost."""
    totals = totals_of(problem, enumerate_trees(problem).indices)
    return totals.variance, totals.add_up(problem.effective_cost)


@public_picture
def gamble(problem: Problem) -> Explorer:
    """Every tree as a point; the best one changes sides as the limit falls."""
    variance, cost = _plane(problem)
    sd, span = variance**0.5, float(np.ptp(cost))
    low, high = round(cost.min() - 0.6 * span), round(cost.max() + 0.2 * span)

    def paint(ax: Axes, limit: int) -> str:
        z = (limit - cost) / np.maximum(sd, 1e-9)
        best, right = int(z.argmax()), 1.05 * sd.max()
        ax.plot(sd, cost, ".", color=FAINT, markersize=3, label="a tree")
        ax.plot([0, right], [limit, limit - z[best] * right], color=BLUE, label="line of slope −z")
        ax.plot(0, limit, "s", color=BLUE, clip_on=False, label="the limit g")
        ax.plot(sd[best], cost[best], **STAR, label="best tree")
        ax.set(xlim=(0, right), ylim=(low - 5, high + 0.3 * span), xlabel="risk S", ylabel="mean effective cost")
        legend(ax, "upper center", 4)
        return (
            f"The best tree has z = {z[best]:.2f}, probability {ndtr(z[best]):.2f}, and S = {sd[best]:.0f}, which "
            f"is riskier than {np.mean(sd < sd[best]):.0%} of all trees."
        )

    limit = slider("limit g", low, high, round(problem.threshold))
    return Explorer("Does the best tree always avoid risk?", paint, height=3.4, limit=limit)


@public_picture
def bound(problem: Problem) -> Explorer:
    """Lines under all the trees, added one at a time."""
    variance, cost = _plane(problem)
    found = find_bound(problem, Budget())
    grid = np.linspace(0, 3.5 * variance[0], 300)
    best = problem.z(enumerate_trees(problem)[0])

    def paint(ax: Axes, count: int) -> str:
        lines = found.lines[:count]
        z, at = worst_corner(lines, problem.threshold, found.least_variance)
        floor = np.max([height - theta * grid for theta, height in lines], axis=0)
        ax.plot(variance, cost, ".", color=GREY, markersize=4, label="a tree")
        for theta, height in lines:
            ax.plot(grid[[0, -1]], height - theta * grid[[0, -1]], color=BLUE, linewidth=0.8)
        ax.fill_between(
            grid,
            0,
            np.where(grid < found.least_variance, 2 * cost.max(), floor),
            color=BLUE,
            alpha=0.12,
            label="proved empty",
        )
        if np.isfinite(z):
            ax.plot(grid, problem.threshold - z * grid**0.5, **look(0, f"z = {z:.2f}"))
            ax.plot(at, problem.threshold - z * at**0.5, "D", color=RED, zorder=5, label="worst corner")
        ax.plot(variance[0], cost[0], **STAR, label="best tree")
        ax.set(
            xlim=(0, grid[-1]),
            ylim=padded([cost.min(), problem.threshold], 0.2, 0.25),
            xlabel="variance S²",
            ylabel="mean effective cost",
        )
        legend(ax, "upper center", 5)
        proved = f"no tree can have z above {z:.3f}" if np.isfinite(z) else "there is no finite bound on z"
        return f"With {count} of the lines, {proved}. The best tree has {best:.3f}."

    most = min(len(found.lines), 12)
    return Explorer("How high could z possibly be?", paint, height=3.5, count=slider("lines", 1, most, min(3, most)))


@public_picture
def goal_sweep(results: Mapping[float, Result], label: str) -> Picture:
    """The best probability at each value of a setting, beside that of the mean-cost tree."""
    wanted = "a dict from a setting's values to results, such as {0.7: fl.solve(problem)}"
    if not isinstance(results, Mapping) or not results:
        raise refusal(wanted, results)
    if not all(isinstance(result, Result) for result in results.values()):
        raise refusal(wanted, results)
    if not isinstance(label, str):
        raise refusal("the name of the setting as text, such as 'level h'", label)
    picture, (ax,) = new_picture(f"The best tree's probability, and the mean-cost tree's, against {label}.", height=3)
    plain = [result.problem.probability(result.problem.mean_cost_tree()) for result in results.values()]
    ax.plot(list(results), plain, marker="s", **look(0, "mean-cost tree"))
    ax.plot(list(results), [result.probability for result in results.values()], marker="o", **look(1, "best tree"))
    across(ax, 0.5)
    ax.set_xlabel(drawable(label), parse_math=False)
    ax.set(ylabel="probability", ylim=(0, 1.03))
    legend(ax, "best")
    return picture


@public_picture
def goal_and_level(problem: Problem) -> Explorer:
    """The exact best tree of a small problem, as the goal and the level move."""
    trees = enumerate_trees(problem).indices
    totals = totals_of(problem, trees)
    mean, sd, spread = totals.mean, np.maximum(totals.sd, 1e-9), deciding_spread(problem, totals)
    widest = max(round(2.5 * float(np.median(sd))), 1)
    shifts = np.linspace(-widest, widest, 41)

    def paint(left: Axes, right: Axes, shift: int, level: float) -> str:
        room = problem.goal.inverse(level) - mean - reach(problem, level) * spread
        z = (room + shift) / sd
        best = trees[z.argmax()]
        new = np.setdiff1d(best, trees[0])
        draw_network(left, problem.network, tree=best, added=new, labels=dict.fromkeys(new.tolist(), "+"))
        right.plot(shifts, ndtr((room[0] + shifts) / sd[0]), **look(0, "the original tree"))
        right.plot(shifts, ndtr(((room + shifts[:, None]) / sd).max(axis=1)), **look(1, "the best tree"))
        right.plot(shift, ndtr(z.max()), "o", color=GREEN, markersize=9)
        right.set(xlim=(-widest, widest), ylim=(0, 1.03), xlabel="goal moved by", ylabel="probability")
        title(right, f"at level {level:.2f}")
        legend(right, "lower right")
        return (
            f"The best tree has probability {ndtr(z.max()):.3f}, and the original tree {ndtr(z[0]):.3f}. "
            f"Links changed: {len(new)}."
        )

    shift, level = (
        slider("move the goal", -widest, widest, 0),
        slider("level h", 0.05, 1.0, problem.level, 0.05),
    )
    return Explorer("Would another goal change the tree?", paint, (1, 1.1), 3.5, shift=shift, level=level)
