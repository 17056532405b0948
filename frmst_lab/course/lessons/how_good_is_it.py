"""Notebook 10: How good is it?"""

from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from ...experiments.races import Experiment
from ...model.problem import Problem
from ...pictures.canvas import BLUE, FAINT, GREY, RED, Picture, legend, new_picture
from ...pictures.marks import STAR, look, padded, upright
from ...pictures.subjects import NamedTrees, public_picture, refusal
from ...proofs.enumeration import enumerate_trees
from ...proofs.root import root_bound, worst_corner
from ...widgets.explorer import Explorer, menu, slider
from ..exercises import ByHand, Choice, Exercise, InCode
from ..lesson_parts import every_trees_risk_and_cost

__all__ = ["all_values", "bound", "efforts", "experiment"]


@public_picture
def all_values(problem: Problem, named: NamedTrees) -> Picture:
    """Where some trees stand among all of them."""
    values = enumerate_trees(problem).values
    picture, (ax,) = new_picture(f"A histogram of z over all {len(values):,} trees, with few near the top.", height=2.9)
    ax.hist(values[np.isfinite(values)], 60, color=FAINT)
    for place, (name, tree) in enumerate(named.items()):
        z = problem.z(tree)
        upright(ax, z, **look(place, f"{name}: rank {int((values > z + 1e-9).sum()) + 1:,}"))
    ax.set(xlabel="z", ylabel="trees")
    legend(ax, "upper left")
    return picture


@public_picture
def bound(problem: Problem) -> Explorer:
    """Lines under all the trees, added one at a time."""
    variance, cost = every_trees_risk_and_cost(problem)
    found = root_bound(problem)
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


def _draw_experiment(ax: Axes, runs: Experiment, limits: tuple[float, float]) -> None:
    for row, (method, values) in enumerate(runs.z.items()):
        summary = runs.summary(method)
        interval = [summary.low, summary.mean, summary.high]
        labelled = row == 0  # once is enough for the key
        ax.plot(
            values, row + np.linspace(-0.25, 0.25, len(values)), ".", color=GREY, label="one seed" if labelled else ""
        )
        ax.plot(interval, [row] * 3, "D-", markevery=[1], color=BLUE, label="mean, 95% interval" if labelled else "")
    ax.set_yticks(range(len(runs.z)), list(runs.z), parse_math=False)
    ax.set(xlim=limits, ylim=(len(runs.z) - 0.4, -1.3), xlabel="best z found")
    legend(ax, "upper left", 2)


def _limits(experiments: Iterable[Experiment]) -> tuple[float, float]:
    values: list[float] = []
    for runs in experiments:
        for method, found in runs.z.items():
            summary = runs.summary(method)
            values += [*found, summary.low, summary.high]
    return padded(values)


@public_picture
def experiment(runs: Experiment) -> Picture:
    """Each seed's result, with the mean and its interval."""
    if not isinstance(runs, Experiment):
        raise refusal("an experiment, such as fl.compare or fl.ablate gives", runs)
    means = "; ".join(f"{method} {runs.summary(method).mean:.3f}" for method in runs.z)
    picture, (ax,) = new_picture(f"Mean best z: {means}.", height=1.3 + 0.33 * len(runs.z))
    _draw_experiment(ax, runs, _limits([runs]))
    return picture


@public_picture
def efforts(by_effort: Mapping[int, Experiment]) -> Explorer:
    """The same comparison at several budgets."""
    wanted = "a dict from efforts to experiments, such as {500: fl.compare(problem, max_effort=500)}"
    if not isinstance(by_effort, Mapping) or not by_effort:
        raise refusal(wanted, by_effort)
    if not all(isinstance(effort, Real) and isinstance(runs, Experiment) for effort, runs in by_effort.items()):
        raise refusal(wanted, by_effort)
    limits = _limits(by_effort.values())

    def paint(ax: Axes, effort: int) -> str:
        runs = by_effort[effort]
        _draw_experiment(ax, runs, limits)
        ranked = sorted(runs.z, key=lambda method: -runs.summary(method).mean)
        return "Mean z: " + "; ".join(f"{method} {runs.summary(method).mean:.3f}" for method in ranked) + "."

    options = [(f"{effort:,} candidates", effort) for effort in by_effort]
    return Explorer("Does the ranking depend on the effort?", paint, effort=menu("effort", options, len(options) - 1))


EXERCISES: dict[str, Exercise] = {
    "gap": ByHand(
        ndtr(1.5) - ndtr(1.0),
        {
            "That is the gap in z. Turn each z into a probability first.": 1.5 - 1.0,
            "Φ is not linear: take Φ of each z, then subtract.": ndtr(1.5 - 1.0),
            "That is the distance from certainty. The bound rules out part of it.": 1 - ndtr(1.0),
        },
        0.003,
    ),
    "standard error": InCode(
        lambda z: z.std(ddof=1) / len(z) ** 0.5,
        lambda: [(np.array([1.0, 1.2, 1.5, 1.5]),), (np.array([0.3, 0.9, 0.4, 0.8, 0.7, 0.7]),)],
        {
            "That is the scatter of single runs. A mean of n runs is steadier by √n.": lambda z: z.std(ddof=1),
            "NumPy divides by n unless told ddof=1; a sample needs n − 1.": lambda z: z.std() / len(z) ** 0.5,
            "Divide by the square root of n, not by n.": lambda z: z.std(ddof=1) / len(z),
        },
    ),
    "fair race": Choice(
        "c",
        {
            "a": "One run of each shows little, and they did not spend the same.",
            "b": "More seeds would only measure an unfair race more exactly.",
            "c": "Yes. Give hill climbing the same effort, in restarts, and repeat over seeds.",
        },
    ),
}
