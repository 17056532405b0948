"""Notebook 10: How good is it?"""

from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from ...experiments.races import Experiment
from ...model.problem import Problem
from ...pictures.canvas import BLUE, FAINT, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, Picture, legend, new_picture
from ...pictures.fonts import drawable
from ...pictures.marks import STAR, look, padded, upright
from ...pictures.subjects import NamedTrees, public_picture, refusal
from ...proofs.enumeration import enumerate_trees
from ...proofs.root import root_bound, worst_corner
from ...search.result import Result
from ...widgets.explorer import Explorer, menu, slider
from ...widgets.prediction.questions import Estimate
from ..exercises import ByHand, Choice, Exercise, InCode
from ..lesson_parts import every_trees_risk_and_cost

__all__ = ["all_values", "bound", "efforts", "experiment", "spending"]

# The Steps in groups, with a colour and a hatching for each.
PHASES = {
    "0–1 build, improve": ((0, 1), SKY, ""),
    "2–6 oscillate": ((2, 3, 4, 5, 6), GREEN, "//"),
    "7 diversify": ((7,), ORANGE, "xx"),
    "8 intensify": ((8,), RED, ".."),
    "9 relink": ((9,), PURPLE, "||"),
}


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

    def paint(ax: Axes, key: Axes, count: int) -> str:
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
            ax.plot(at, problem.threshold - z * at**0.5, "D", color=RED, zorder=5, label="corner of\nhighest z")
        ax.plot(variance[0], cost[0], **STAR, label="best tree")
        ax.set(
            xlim=(0, grid[-1]),
            ylim=padded([cost.min(), problem.threshold], 0.2, 0.25),
            xlabel="variance S²",
            ylabel="mean effective cost",
        )
        key.set_axis_off()
        key.legend(*ax.get_legend_handles_labels(), loc="center", fontsize=9, frameon=False).set_in_layout(False)
        proved = f"no tree can have z above {z:.3f}" if np.isfinite(z) else "there is no finite bound on z"
        return f"With {count} of the lines, {proved}. The best tree has {best:.3f}."

    most = min(len(found.lines), 12)
    count = slider("lines", 1, most, min(2, most))
    return Explorer("How high could z possibly be?", paint, widths=(1, 0.22), height=3.5, count=count)


def _draw_experiment(ax: Axes, runs: Experiment, limits: tuple[float, float], optimum: list[float]) -> None:
    for z in optimum:
        ax.plot([z, z], [-0.45, len(runs.z)], **look(0, "proved optimum"))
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
    legend(ax, "upper left", 3)


def _optimum(proved: object) -> list[float]:
    """The z to mark, if there is one."""
    if proved is None:
        return []
    if not isinstance(proved, Result):
        raise refusal("a result that is proved optimal, such as fl.solve gives", proved)
    if not proved.proved_optimal:
        raise ValueError("That result is not proved optimal, so it cannot be marked as the optimum. Leave it out.")
    return [proved.z] if np.isfinite(proved.z) else []


def _limits(experiments: Iterable[Experiment], optimum: list[float]) -> tuple[float, float]:
    values = list(optimum)
    for runs in experiments:
        for method, found in runs.z.items():
            summary = runs.summary(method)
            values += [*found, summary.low, summary.high]
    return padded(values)


@public_picture
def experiment(runs: Experiment, proved: Result | None = None) -> Picture:
    """Each seed's result, with the mean and its interval. A ``proved`` result is marked as the optimum."""
    if not isinstance(runs, Experiment):
        raise refusal("an experiment, such as fl.compare or fl.ablate gives", runs)
    means = "; ".join(f"{method} {runs.summary(method).mean:.3f}" for method in runs.z)
    picture, (ax,) = new_picture(f"Mean best z: {means}.", height=1.3 + 0.33 * len(runs.z))
    optimum = _optimum(proved)
    _draw_experiment(ax, runs, _limits([runs], optimum), optimum)
    return picture


@public_picture
def efforts(by_effort: Mapping[int, Experiment], proved: Result | None = None) -> Explorer:
    """The same comparison at several budgets."""
    wanted = "a dict from efforts to experiments, such as {500: fl.compare(problem, max_effort=500)}"
    if not isinstance(by_effort, Mapping) or not by_effort:
        raise refusal(wanted, by_effort)
    if not all(isinstance(effort, Real) and isinstance(runs, Experiment) for effort, runs in by_effort.items()):
        raise refusal(wanted, by_effort)
    optimum = _optimum(proved)
    limits = _limits(by_effort.values(), optimum)

    def paint(ax: Axes, effort: int) -> str:
        runs = by_effort[effort]
        _draw_experiment(ax, runs, limits, optimum)
        ranked = sorted(runs.z, key=lambda method: -runs.summary(method).mean)
        return "Mean z: " + "; ".join(f"{method} {runs.summary(method).mean:.3f}" for method in ranked) + "."

    options = [(f"{effort:,} candidates", effort) for effort in by_effort]
    return Explorer("Does the ranking depend on the effort?", paint, effort=menu("effort", options, len(options) - 1))


@public_picture
def spending(spent: Mapping[str, Mapping[int, float]]) -> Picture:
    """The share of each named run's effort that went to each of the paper's Steps."""
    if not isinstance(spent, Mapping) or not spent or not all(map(_is_effort_by_step, spent.values())):
        raise refusal("a dict from names to the effort spent in each Step, such as {'mine': {0: 40, 1: 500}}", spent)
    picture, (ax,) = new_picture("", height=1.3 + 0.4 * len(spent))
    names, start, said = [drawable(name) for name in spent], np.zeros(len(spent)), []
    for phase, (steps, colour, hatch) in PHASES.items():
        shares = [100 * sum(run.get(step, 0) for step in steps) / sum(run.values()) for run in spent.values()]
        ax.barh(range(len(spent)), shares, left=start, color=colour, hatch=hatch, edgecolor=INK, label=phase)
        start += shares
        said.append(f"{phase} " + ", ".join(f"{share:.0f}%" for share in shares))
    ax.set_yticks(range(len(spent)), names, parse_math=False)
    ax.set(xlim=(0, 100), ylim=(len(spent) - 0.4, -0.6), xlabel="share of the effort (%), by Step")
    picture.legend(loc="outside upper right", ncols=len(PHASES), fontsize=9, frameon=False)
    picture.alt = f"Effort by Step, for {'; '.join(names)}: {'; '.join(said)}."
    return picture


def _is_effort_by_step(run: object) -> bool:
    if not isinstance(run, Mapping) or not all(step in range(10) for step in run):
        return False
    return all(isinstance(effort, Real) and 0 <= float(effort) < np.inf for effort in run.values()) and any(
        run.values()
    )


def _check_runners(runs: Experiment, *names: str) -> None:
    if not isinstance(runs, Experiment) or not set(names) <= runs.z.keys():
        raise ValueError(f"This needs an experiment whose methods include {' and '.join(map(repr, names))}.")


def _plain_climber(runs: Experiment) -> Estimate:
    _check_runners(runs, "hill climbing", "tabu search")
    seeds, hits = len(runs.z["hill climbing"]), {method: runs.summary(method).hits for method in runs.z}
    verdict = "Here the machinery earns its keep."
    if hits["hill climbing"] >= hits["tabu search"]:
        verdict = "Here tabu search is not worth it: a ten-line hill climber does as well."
    return Estimate(
        question=f"Tabu search reaches z = {runs.best:.4f} from {hits['tabu search']} of {seeds} seeds. From how many "
        "will plain hill climbing reach it, with the same effort?",
        low=0,
        high=seeds,
        truth=hits["hill climbing"],
        explanation="Seeds that reach it: "
        + "; ".join(f"{method}, {count}" for method, count in hits.items())
        + ". "
        + verdict,
    )


def _parts_missed(runs: Experiment) -> Estimate:
    _check_runners(runs, "everything on")
    full = runs.summary("everything on")
    parts = {method: runs.summary(method) for method in runs.z if method != "everything on"}
    clearly = [method for method, part in parts.items() if part.high < full.low - 1e-9]
    sometimes = [method for method, part in parts.items() if part.hits < full.hits]
    return Estimate(
        question=f"We switch off {len(parts)} mechanisms in turn. For how many will the interval lie wholly below "
        "that of the full search?",
        low=0,
        high=len(parts),
        truth=len(clearly),
        explanation=f"Fewer seeds reach the best z with: {', '.join(sometimes) or 'none of them'}. Clearly behind: "
        f"{', '.join(clearly) or 'none of them'}.\n\n"
        "Where the intervals overlap, the experiment cannot show that a mechanism helps. That does not show that it is "
        "useless. When nearly every run gets full marks, the test is too easy.",
    )


PREDICTIONS = {"plain climber": _plain_climber, "parts missed": _parts_missed}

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
