"""Outcomes, correlation and the degree as a random variable (notebooks 00, 03, 04 and 12)."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from ...fuzzy.arrays import Floats
from ...model.problem import Problem, Tree
from ...model.sampling import simulate
from ...model.transform import deciding_spread, degree_at
from ..canvas import BLUE, FAINT, GREY, INK, RED, Picture, legend, new_picture, title
from ..explorer import Explorer, slider
from ..fonts import as_text, drawable
from ..network import indices
from ..subjects import NamedTrees, public_picture, refusal
from .parts import across, draw_number, look, membership_axes, normal_density, note, padded, upright

YEARS = 1_000


def _effective_costs(problem: Problem, tree: Tree, peaks: Floats) -> Floats:
    costs: Floats = (peaks + problem.effective_cost - problem.mean)[:, indices(problem, tree)].sum(axis=1)
    return costs


@public_picture
def years(problem: Problem, named: NamedTrees) -> Explorer:
    """The same simulated years for each tree, against a movable limit."""
    peaks = problem.sample(YEARS, seed=1)
    costs = {name: _effective_costs(problem, tree, peaks) for name, tree in named.items()}
    bins = np.histogram_bin_edges(np.concatenate(list(costs.values())), 60)
    counts = {name: np.histogram(values, bins)[0] for name, values in costs.items()}
    top = 1.1 * max(count.max() for count in counts.values())

    def paint(ax: Axes, limit: int) -> str:
        for place, (name, count) in enumerate(counts.items()):
            ax.stairs(count, bins, **look(place, name))
        ax.axvspan(limit, max(bins[-1], limit), color=GREY, alpha=0.18, label="over the limit")
        upright(ax, limit)
        ax.set(xlim=(bins[0], bins[-1]), ylim=(0, top), xlabel="effective cost", ylabel=f"years out of {YEARS:,}")
        legend(ax)
        misses = "; ".join(f"{name}, {int((values > limit).sum())}" for name, values in costs.items())
        return f"Years out of {YEARS:,} over a limit of {limit}: {misses}."

    limit = slider("limit", round(bins[5]), round(bins[-6]), round(problem.threshold))
    return Explorer("How often does each network go over the limit?", paint, height=3.0, limit=limit)


@public_picture
def outcomes(problem: Problem, tree: Tree) -> Explorer:
    """One link's fuzzy cost and the whole tree's, outcome by outcome."""
    edges, peaks = list(tree), problem.sample(40, seed=1)
    if not edges:
        raise refusal("a tree with at least one edge", tree)
    link = max(edges, key=lambda edge: problem.sd[problem.network.index(edge)])
    subjects = (([link], "{}–{}".format(*link)), (edges, "the whole tree"))
    drawn = [[problem.cost(chosen, row) for row in peaks] for chosen, _ in subjects]

    def paint(*axes: Axes, outcome: int) -> str:
        for ax, (_, name), costs in zip(axes, subjects, drawn, strict=True):
            for earlier in costs[max(outcome - 5, 0) : outcome - 1]:
                draw_number(ax, earlier, color=FAINT, linewidth=1)
            draw_number(ax, costs[outcome - 1])
            ax.plot([cost.peak for cost in costs[:outcome]], [1.12] * outcome, "|", color=INK, markersize=9)
            membership_axes(ax, *padded([cost.cut(0) for cost in costs]))
            title(ax, drawable(name))
        one, whole = (costs[outcome - 1] for costs in drawn)
        return (
            f"In outcome {outcome} the link costs about {one.peak:.0f} (spreads {one.left_spread:g} and "
            f"{one.right_spread:g}), and the tree about {whole.peak:.0f} (spreads {whole.left_spread:g} and "
            f"{whole.right_spread:g}). The ticks mark the peaks so far."
        )

    return Explorer(
        "What changes from one outcome to the next?", paint, (1, 1), 2.9, outcome=slider("outcome ω", 1, 40, 12)
    )


@public_picture
def hedging() -> Explorer:
    """Two correlated links and their sum."""
    noise = np.random.default_rng(0).standard_normal((2, 300))
    totals = np.linspace(80, 320, 481)

    def paint(left: Axes, right: Axes, correlation: float, second_sd: int) -> str:
        first_sd = 20
        second = correlation * noise[0] + max(1 - correlation**2, 0) ** 0.5 * noise[1]
        left.plot(100 + first_sd * noise[0], 100 + second_sd * second, ".", color=BLUE, markersize=4)
        left.set(xlim=(30, 170), ylim=(10, 190), xlabel="river link's peak", ylabel="hill link's peak")
        apart = (first_sd**2 + second_sd**2) ** 0.5
        sd = max(apart**2 + 2 * correlation * first_sd * second_sd, 0) ** 0.5
        right.plot(totals, normal_density(totals, 200, apart), **look(0, "if independent"))
        right.plot(totals, normal_density(totals, 200, max(sd, 0.3)), **look(1, "as correlated"))
        right.set(xlim=(80, 320), ylim=(0, 0.05), yticks=(0, 0.02, 0.04), xlabel="sum of the peaks", ylabel="density")
        legend(right)
        return f"The sum has sd {sd:.1f}. If the two links were independent it would be {apart:.1f}."

    return Explorer(
        "Can two risky links make a safe pair?",
        paint,
        (1, 1.4),
        3.0,
        correlation=slider("correlation ρ", -1.0, 1.0, -0.8, 0.05),
        second_sd=slider("hill link's sd", 0, 30, 20),
    )


@public_picture
def correlations(problem: Problem, kinds: Mapping[str, Sequence[float]] | None = None) -> Picture:
    """The correlation matrix, with similar edges together. ``kinds`` names groups of edges by their loadings."""
    if not isinstance(kinds, Mapping | None):
        raise refusal("a dict from names to rows of loadings, such as {'river': (0.9, 0, 0.3)}", kinds)
    edges = np.arange(len(problem.edges))
    scale = np.where(problem.sd > 0, problem.sd, 1)
    matrix = problem.covariance.block(edges, edges) / np.outer(scale, scale)
    leading = np.linalg.eigh(matrix)[1][:, -1]
    order = np.argsort((leading * np.sign(leading[0] or 1)).round(9), kind="stable")
    picture, (ax,) = new_picture(
        "The correlation between each pair of links, in blocks of similar links.", height=5.2, width=6.6
    )
    shown = matrix[np.ix_(order, order)]
    picture.colorbar(ax.imshow(shown, cmap="PuOr", vmin=-1, vmax=1), label="correlation (− marks a negative one)")
    for row, column in np.argwhere(shown < -0.05):
        ax.text(column, row, "−", ha="center", va="center", size=9)
    names = [drawable(problem.network.name(edge)) for edge in order]
    ax.set_xticks(edges, names, rotation=90, **as_text())
    ax.set_yticks(edges, names, **as_text())
    for kind, loadings in (kinds or {}).items():
        rows = [] if problem.loadings is None else problem.loadings[order]
        places = [place for place, row in enumerate(rows) if np.array_equal(row, np.ravel(loadings))]
        if not places:
            raise refusal(f"the loadings of one of the problem's edges for {kind!r}", loadings)
        ax.text(float(np.mean(places)), -0.7, drawable(kind), ha="center", va="bottom", size=10, **as_text())
    return picture


@public_picture
def exposures(problem: Problem, named: NamedTrees) -> Picture:
    """How far each tree's cost moves with each factor."""
    if problem.loadings is None or not problem.factors:
        raise ValueError("This problem has no factors, so there are no exposures to draw.")
    moves = {
        name: (problem.sd[:, None] * problem.loadings)[indices(problem, tree)].sum(axis=0)
        for name, tree in named.items()
    }
    alt = "Exposure to each factor. " + " ".join(f"{name}: {row.round(1).tolist()}." for name, row in moves.items())
    picture, (ax,) = new_picture(alt, height=2.9)
    places, width = np.arange(len(problem.factors)), 0.7 / len(named)
    for number, (name, row) in enumerate(moves.items()):
        style = look(number, name)
        bars = ax.bar(
            places + number * width,
            row,
            width,
            color=style["color"],
            label=style["label"],
            hatch="//" * (1 - number % 2),
        )
        ax.bar_label(bars, fmt="%.1f", fontsize=9)
    across(ax, 0, linestyle="-")
    ax.set_xticks(places + (0.7 - width) / 2, [drawable(name) for name in problem.factors], **as_text())
    ax.set(ylabel="change in cost when the\nfactor rises by one sd", ylim=padded([*moves.values()], 0.2, 0.2))
    legend(ax, "best")
    return picture


@public_picture
def degree_curve(problem: Problem, tree: Tree) -> Picture:
    """The degree as a function of the peak, over the peak's distribution."""
    totals = problem.totals(tree)
    peaks = totals.mean + totals.sd * np.linspace(-3.5, 3.5, 400)
    alt = "The degree falls from 1 to 0 as the peak of the total cost rises; the peak is normally distributed."
    picture, (top, bottom) = new_picture(alt, height=3.9, rows=2)
    degrees = degree_at(problem, peaks, deciding_spread(problem, totals))
    top.plot(peaks, degrees, color=BLUE, linewidth=2)
    across(top, problem.level)
    note(top, peaks[-1], problem.level + 0.02, f"h = {problem.level:g}", "right")
    density = normal_density(peaks, totals.mean, totals.sd)
    bottom.plot(peaks, density, color=INK)
    bottom.fill_between(
        peaks, density, where=degrees >= problem.level, color=BLUE, alpha=0.3, label="degree is at least h"
    )
    top.set(ylabel=problem.measure, xlim=(peaks[0], peaks[-1]))
    bottom.set(xlabel="peak of the total cost", ylabel="density", xlim=(peaks[0], peaks[-1]))
    legend(bottom)
    return picture


@public_picture
def degrees(problem: Problem, named: NamedTrees) -> Explorer:
    """The histogram of each tree's degree, and the share that reaches h."""
    sampled = {name: simulate(problem, tree, 4_000).degrees for name, tree in named.items()}
    # A degree of exactly 1 has a bar of its own, just to the right of 1.
    bins = np.append(np.linspace(0, 1, 21), 1.05) - 1e-9
    shares = {name: np.histogram(values, bins)[0] / len(values) for name, values in sampled.items()}

    def paint(*axes: Axes, level: float) -> str:
        met = {name: float(np.mean(values >= level - 1e-9)) for name, values in sampled.items()}
        for ax, (name, share) in zip(axes, shares.items(), strict=True):
            ax.stairs(share, bins, fill=True, color=FAINT)
            ax.stairs(share * (bins[1:] > level), bins, fill=True, color=BLUE)
            upright(ax, level)
            top = 1.1 * max(share.max() for share in shares.values())
            ax.set(xlim=(0, 1.06), ylim=(0, top), xlabel=f"degree of {problem.measure}", ylabel="share of outcomes")
            title(ax, f"{drawable(name)}: {met[name]:.0%} reach h")
        return f"At h = {level:.2f}: " + "; ".join(f"{name}, {share:.1%}" for name, share in met.items()) + "."

    level = slider("level h", 0.05, 1.0, problem.level, 0.05)
    return Explorer("How often is the degree at least h?", paint, [1] * len(named), 2.9, level=level)


@public_picture
def observed(problem: Problem, tree: Tree) -> Picture:
    """A tree's past costs beside the normal curve that the model puts in their place."""
    if problem.observations is None:
        raise ValueError("This problem was not made from observations. Use fl.from_observations.")
    edges = list(tree)
    costs, totals = _effective_costs(problem, edges, problem.observations), problem.totals(edges)
    shares = f"Observed share {problem.observed_share(edges):.3f}, model {problem.probability(edges):.3f}."
    picture, (ax,) = new_picture(f"Past costs and the normal model. {shares}", height=3)
    ax.hist(costs, 45, density=True, color=FAINT, label="observed")
    grid = np.linspace(*padded([*costs, problem.threshold], 0.2), 300)
    ax.plot(
        grid,
        normal_density(grid, totals.add_up(problem.effective_cost), totals.sd),
        color=BLUE,
        linewidth=2,
        label="normal model",
    )
    upright(ax, problem.threshold, color=RED, linestyle="--", label="limit")
    ax.set(xlabel="effective cost of the tree", ylabel="density")
    legend(ax)
    return picture
