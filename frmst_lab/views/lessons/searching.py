"""Local search and the tabu search's memories (notebooks 06 to 09). Every run comes from the real engine."""

from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise, takewhile

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ...fuzzy.arrays import Indices
from ...model.columns import whole_number
from ...model.objectives import Probability
from ...model.problem import Problem, Tree
from ...search.budget import Budget
from ...search.engine import TabuSearch
from ...search.events import Event, Kind
from ...search.neighbourhood import WorkingGraph
from ...search.parameters import Parameters
from ...yardsticks.landscape import map_landscape
from ..canvas import BLUE, FAINT, GREEN, GREY, INK, ORANGE, Picture, legend, new_picture, title
from ..explorer import Explorer, menu, slider
from ..landscape import draw_landscape, rank_lookup
from ..layout import node_places
from ..narration import STEP_TITLES, counted
from ..network import draw_network
from ..subjects import NamedTrees, public_picture
from .parts import across, look, note, padded, upright

STEP_PLACES = ((0, 1), (1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (2.2, 0), (4, -0.8), (1, -0.8))


@public_picture
def neighbours(problem: Problem, named: NamedTrees) -> Picture:
    """The change in z of every exchange from each tree."""
    changes = {}
    for name, tree in named.items():
        graph = WorkingGraph(problem, Probability(), Budget())
        graph.reset(problem.network.tree_indices(tree))
        changes[name] = np.sort(graph.sweep().scores - graph.score)[::-1]
    headings = [f"{name}: {(row > 0).sum()} of {len(row)} improve" for name, row in changes.items()]
    picture, axes = new_picture("The change in z of each exchange. " + "; ".join(headings) + ".", [1] * len(named), 2.8)
    for ax, row, heading in zip(axes, changes.values(), headings, strict=True):
        ax.bar(np.arange(1, len(row) + 1), row, color=[GREEN if change > 0 else GREY for change in row])
        across(ax, 0, linestyle="-")
        ax.set(
            xlabel="exchanges, best first", ylabel="change in z", ylim=padded(np.concatenate([*changes.values(), [0]]))
        )
        ax.locator_params("x", integer=True)
        title(ax, heading)
    return picture


@public_picture
def climbs(problem: Problem) -> Explorer:
    """Hill climbing from a chosen tree, drawn on the landscape."""
    land = map_landscape(problem)
    ranks, places = rank_lookup(land), land.across()
    starts = np.random.default_rng(0).integers(len(land.trees), size=30)

    def paint(ax: Axes, start: int, first: bool) -> str:
        settings = Parameters(tenure=0, first_improvement=first)
        run = TabuSearch(problem, start=land.trees[starts[start - 1]], parameters=settings)
        path = [ranks[event.indices.tobytes()] for event in takewhile(lambda e: e.kind is not Kind.LOCAL_OPTIMUM, run)]
        draw_landscape(ax, land, places, path)
        begin, end, top = land.trees.scores[[path[0], path[-1], 0]]
        verdict = f"stuck below the best tree's {top:.3f}" if path[-1] else "the best tree of all"
        moves = counted(len(path) - 1, "exchange")
        return f"From z = {begin:.3f}, after {moves}, the climb ends at {end:.3f}: {verdict}."

    rule = menu("rule", [("best improvement", False), ("first improvement", True)])
    return Explorer("Where does a climb end?", paint, height=3.6, start=slider("starting tree", 1, 30, 1), first=rule)


@public_picture
def tenures(problem: Problem, start: Tree) -> Explorer:
    """Best improvement that never stops, with a tabu list of a chosen length."""
    moves, tree, land = 30, list(start), map_landscape(problem)
    top = land.trees.scores[0]

    def paint(ax: Axes, tenure: int) -> str:
        run = TabuSearch(problem, start=tree, parameters=Parameters(tenure=tenure, patience=moves))
        walk = list(islice((event for event in run if event.kind in (Kind.START, Kind.EXCHANGE)), moves + 1))
        keys, z = [event.indices.tobytes() for event in walk], np.array([event.value for event in walk])
        fresh = np.array([keys.index(key) == place for place, key in enumerate(keys)])
        ax.plot(z, color=BLUE, linewidth=1)
        ax.plot(np.flatnonzero(fresh), z[fresh], "o", color=BLUE, label="a new tree")
        ax.plot(np.flatnonzero(~fresh), z[~fresh], "o", color=BLUE, mfc="white", label="seen before")
        across(ax, top, color=ORANGE, linestyle="--", linewidth=2, label="the best tree")
        ax.set(
            xlim=(-0.5, moves + 0.5),
            ylim=padded([np.quantile(land.trees.scores, 0.1), top], 0, 0.2),
            xlabel="move",
            ylabel="z",
        )
        legend(ax, "upper center", 3)
        seen = counted(int(fresh.sum()), "different tree")
        return f"In {moves} moves it sees {seen}, and the best has z = {z.max():.3f}."

    return Explorer("How much memory does it take to get away?", paint, height=3.1, tenure=slider("tenure", 0, 12, 0))


@public_picture
def residence(search: TabuSearch) -> Explorer:
    """How often each edge has been in the tree, up to a chosen iteration."""
    network = search.problem.network
    graphs: list[Indices] = []  # one for each iteration; whole events would stay in memory with the explorer
    reached, first_round = 0, None
    for event in search:
        if event.iteration > reached:
            graphs.append(event.indices)
        reached = event.iteration
        if event.step == 6 and first_round is None:
            first_round = event.iteration
    present = [np.bincount(edges, minlength=len(network.edges)) for edges in graphs]
    stays = np.cumsum(present, axis=0, dtype=np.int32)
    segments = node_places(network)[network.ends]

    def paint(left: Axes, right: Axes, iteration: int) -> str:
        shares = stays[iteration - 1] / iteration
        left.add_collection(
            LineCollection(list(segments), color=GREY, alpha=0.4, linewidths=11 * shares), autolim=False
        )
        draw_network(left, network, "band width: residence", tree=graphs[iteration - 1], names=len(network.nodes) <= 12)
        right.stairs(np.sort(shares)[::-1], fill=True, color=GREY)
        right.set(
            xlim=(0, len(shares)),
            ylim=(0, 1.02),
            xlabel="edges, longest resident first",
            ylabel="share of iterations in the tree",
        )
        return (
            f"After {counted(iteration, 'iteration')}, edges that have never left: {(shares == 1).sum()} of the "
            f"tree's {network.tree_size}. Edges never tried: {(shares == 0).sum()} of {len(shares)}."
        )

    return Explorer(
        "How much of the network has the search tried?",
        paint,
        (1, 1),
        iteration=slider("iteration", 1, len(graphs), first_round or len(graphs)),
    )


def _event_at(search: TabuSearch, step: int, kind: Kind) -> tuple[Event, list[Event]]:
    events = list(replace(search, explain=True))
    earlier = [event for event in events[: whole_number(step, "step") + 1] if event.kind is kind]
    if not earlier:
        raise ValueError(f"This run has no '{kind}' event at or before step {step}.")
    return earlier[-1], events


@public_picture
def elite(search: TabuSearch, step: int) -> Picture:
    """The elite trees at the last intensification up to this step, and the edges most of them share."""
    event, _ = _event_at(search, step, Kind.CORE)
    assert event.detail is not None
    members = event.detail.elite[:5]
    alt = f"{len(members)} elite trees, and the {len(event.indices)} edges that most of them share."
    picture, axes = new_picture(alt, (1, 1, 1), 4.4, rows=2)
    for ax in axes:
        ax.set_axis_off()
    for ax, tree in zip(axes, members, strict=False):
        draw_network(ax, event.network, f"elite, z = {tree.score:.3f}", tree=tree.edges, names=False)
    draw_network(
        axes[len(members)],
        event.network,
        f"shared by most: {len(event.indices)} edges",
        added=event.indices,
        names=False,
    )
    return picture


@public_picture
def relinking(search: TabuSearch, step: int) -> Picture:
    """z along the last relinking path up to this step, and in the improvement that follows."""
    start, events = _event_at(search, step, Kind.PATH_START)
    path = list(takewhile(lambda event: event.kind is not Kind.PATH_END, events[start.number :]))
    later = events[start.number + len(path) :]
    climb = [later[0], *(e for e in takewhile(lambda e: e.kind is not Kind.SETTLE, later) if e.kind is Kind.EXCHANGE)]
    walk = f"A path of {len(path) - 1} exchanges from z = {path[0].value:.3f} to {path[-1].value:.3f}"
    picture, (ax,) = new_picture(f"{walk}, and a climb from its middle to {climb[-1].value:.3f}.", height=3)
    middle = len(path) // 2
    ax.plot([event.value for event in path], marker="o", **look(1, "the path between two elite trees"))
    ax.plot(
        middle + np.arange(len(climb)),
        [event.value for event in climb],
        marker="^",
        **look(2, "Step 1, from its middle"),
    )
    across(ax, float(start.best_value or 0), color=ORANGE, linestyle="--", label="the best before")
    upright(ax, middle, color=FAINT, zorder=0)
    ax.set(xlabel="exchanges made", ylabel="z", xticks=range(max(len(path), middle + len(climb))))
    legend(ax, "best")
    return picture


@public_picture
def flow(search: TabuSearch) -> Picture:
    """The Steps as a diagram, with how often this run took each arrow."""
    arrows = Counter((a.step, b.step) for a, b in pairwise(search) if a.step != b.step)
    taken = ", ".join(f"{a} to {b}: {count}" for (a, b), count in sorted(arrows.items()))
    picture, (ax,) = new_picture(f"Steps 0 to 9 as boxes, with how often the run took each arrow. {taken}.", height=4.2)
    boxes = [
        ax.text(
            x,
            y,
            f"{step}\n{STEP_TITLES[step]}",
            ha="center",
            va="center",
            size=9,
            bbox={"boxstyle": "round", "fc": "white", "ec": INK},
        )
        for step, (x, y) in enumerate(STEP_PLACES)
    ]
    for a, b in (
        (0, 1),
        (1, 2),
        (2, 3),
        (3, 2),
        (2, 4),
        (4, 5),
        (5, 4),
        (5, 2),
        (4, 6),
        (6, 7),
        (7, 1),
        (6, 8),
        (8, 2),
        (8, 9),
        (9, 1),
    ):
        start, end = np.array(STEP_PLACES[a], float), np.array(STEP_PLACES[b], float)
        beside = np.array([0.08 * np.sign(b - a), 0]) if {a, b} in ({2, 3}, {4, 5}) else np.zeros(2)
        style = {
            "arrowstyle": "-|>",
            "color": BLUE if arrows[a, b] else GREY,
            "linestyle": "-" if arrows[a, b] else ":",
            "linewidth": 1.6,
        }
        ends = {"patchA": boxes[a].get_bbox_patch(), "patchB": boxes[b].get_bbox_patch()}
        ax.annotate("", tuple(end - beside), tuple(start - beside), arrowprops=style | ends)
        x, y = (start + end) / 2 - 2 * beside
        note(
            ax, x + 0.07 * (start[0] == end[0] and not beside.any()), y + 0.05 * (start[0] != end[0]), str(arrows[a, b])
        )
    ax.set(xlim=(-0.5, 4.5), ylim=(-1.15, 2.35))
    ax.set_axis_off()
    return picture
