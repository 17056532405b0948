"""Experiments and rival models (notebooks 10 and 11)."""

from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from ...model.objectives import Expectation, Fractile, degree_moments, z_at_levels
from ...model.problem import Problem
from ...model.totals import totals_of
from ...yardsticks.enumeration import enumerate_trees
from ...yardsticks.experiments import Experiment
from ..canvas import BLUE, FAINT, GREY, INK, ORANGE, Picture, legend, new_picture
from ..explorer import Explorer, menu, slider
from ..network import draw_network
from ..subjects import NamedTrees, public_picture, refusal
from .parts import STAR, across, look, padded, upright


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


def _draw_experiment(ax: Axes, runs: Experiment, limits: tuple[float, float]) -> None:
    for row, (method, values) in enumerate(runs.z.items()):
        mean, low, high, _ = runs.summary(method)
        ax.plot(values, row + np.linspace(-0.25, 0.25, len(values)), ".", color=GREY, label="one seed" * (row == 0))
        ax.plot([low, mean, high], [row] * 3, "D-", markevery=[1], color=BLUE, label="mean, 95% interval" * (row == 0))
    ax.set_yticks(range(len(runs.z)), list(runs.z), parse_math=False)
    ax.set(xlim=limits, ylim=(len(runs.z) - 0.4, -1.3), xlabel="best z found")
    legend(ax, "upper left", 2)


def _limits(experiments: Iterable[Experiment]) -> tuple[float, float]:
    return padded([z for runs in experiments for name in runs.z for z in (*runs.z[name], *runs.summary(name)[:3])])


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


@public_picture
def three_readings(problem: Problem, named: NamedTrees) -> Explorer:
    """Pr(degree ≥ h) against h. Probability, fractile and expectation each read this curve differently."""
    levels = np.linspace(0, 1, 201)
    curves = {name: ndtr(z_at_levels(problem, problem.totals(tree), levels)) for name, tree in named.items()}

    def paint(ax: Axes, model: str, level: float, confidence: float) -> str:
        values = {}
        for place, (name, curve) in enumerate(curves.items()):
            style, tree = look(place, name), named[name]
            ax.plot(levels, curve, **style)
            if model == "expectation":
                values[name] = Expectation().evaluate(problem, tree)
                ax.fill_between(levels, curve, color=style["color"], alpha=0.1)
                continue
            by_level = model == "probability"
            values[name] = (
                problem.replace(level=level).probability(tree)
                if by_level
                else Fractile(confidence).evaluate(problem, tree)
            )
            ax.plot(
                *((level, values[name]) if by_level else (values[name], confidence)),
                "o",
                color=style["color"],
                mec=INK,
                clip_on=False,
            )
        if model == "probability":
            upright(ax, level, linestyle=":")
        elif model == "fractile":
            across(ax, confidence)
        ax.set(xlim=(0, 1), ylim=(0, 1.03), xlabel="level h", ylabel="Pr(degree ≥ h)")
        legend(ax, "lower left")
        return f"By {model}: " + "; ".join(f"{name}, {value:.3f}" for name, value in values.items()) + "."

    return Explorer(
        "Which tree is better?",
        paint,
        height=3.2,
        model=menu("model", ["probability", "fractile", "expectation"]),
        level=slider("h (probability)", 0.05, 1.0, problem.level, 0.05),
        confidence=slider("θ (fractile)", 0.05, 0.99, 0.9, 0.01),
    )


@public_picture
def frontier(problem: Problem) -> Explorer:
    """Every tree's expected degree and its variance, with a movable floor."""
    trees = enumerate_trees(problem).indices
    expected, variance = degree_moments(problem, totals_of(problem, trees))
    low, high = padded(expected)

    def paint(left: Axes, right: Axes, floor: float) -> str:
        feasible = expected >= floor
        left.plot(expected[~feasible], variance[~feasible], "x", color=FAINT, markersize=3, label="infeasible")
        left.plot(expected[feasible], variance[feasible], ".", color=BLUE, markersize=4, label="feasible")
        upright(left, floor, color=ORANGE, linestyle="--", linewidth=2, ymax=0.85, label="floor")
        best = np.flatnonzero(feasible)[np.argsort(variance[feasible])[:1]]
        left.plot(expected[best], variance[best], **STAR, label="steadiest")
        left.set(
            xlim=(low, high),
            ylim=padded([0, variance.max()], 0.03, 0.25),
            xlabel="expected degree",
            ylabel="variance of the degree",
        )
        legend(left, "upper center", 4)
        draw_network(right, problem.network, tree=trees[best].ravel())
        if not len(best):
            return f"No tree has an expected degree of {floor:.3f}; the most is {expected.max():.3f}."
        return (
            f"Feasible trees: {feasible.sum():,} of {len(trees):,}. The steadiest has expected degree "
            f"{expected[best[0]]:.4f} and variance {variance[best[0]]:.4f}."
        )

    floor = slider("floor δ", round(low, 2), round(high, 2), round(float(np.quantile(expected, 0.9)), 2), 0.005)
    return Explorer("What does a higher floor cost in steadiness?", paint, (1.4, 1), floor=floor)
