"""Notebook 06: Local search."""

from itertools import takewhile
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...experiments.basins import map_landscape
from ...model.objectives import Probability
from ...model.problem import Problem
from ...pictures.canvas import GREEN, GREY, Picture, new_picture, title
from ...pictures.landscape import draw_landscape, rank_lookup
from ...pictures.marks import across, padded
from ...pictures.narration import counted
from ...pictures.subjects import NamedTrees, public_picture
from ...search.budget import Budget
from ...search.engine import TabuSearch
from ...search.events import Kind
from ...search.neighbourhood import WorkingGraph
from ...search.parameters import Parameters
from ...widgets.explorer import Explorer, menu, slider
from ..exercises import ByHand, Exercise, InCode
from ..lesson_parts import covariance_cases, village_z

__all__ = ["climbs", "neighbours"]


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
        climb = takewhile(lambda event: event.kind is not Kind.LOCAL_OPTIMUM, run)
        path = [ranks[event.indices.tobytes()] for event in climb]
        draw_landscape(ax, land, places, path)
        begin, end, top = land.trees.scores[[path[0], path[-1], 0]]
        verdict = f"stuck below the best tree's {top:.3f}" if path[-1] else "the best tree of all"
        moves = counted(len(path) - 1, "exchange")
        return f"From z = {begin:.3f}, after {moves}, the climb ends at {end:.3f}: {verdict}."

    rule = menu("rule", [("best improvement", False), ("first improvement", True)])
    return Explorer("Where does a climb end?", paint, height=3.6, start=slider("starting tree", 1, 30, 1), first=rule)


def _exchange_cases() -> list[tuple[Any, ...]]:
    return [(v, x, int(x.argmax()), int(x.argmin())) for v, x in covariance_cases()]


def _variance_after(v: Any, x: Any, e: int, f: int) -> Any:
    y = x.copy()
    y[[e, f]] = 0, 1
    return y @ v @ y


EXERCISES: dict[str, Exercise] = {
    "best exchange": ByHand(
        village_z("BC AD AC"),
        {
            "That is the first exchange that improves. Best improvement looks at all five.": village_z("AB CD AD"),
            "That is the best exchange that adds A–B. Try adding A–C too.": village_z("AB BC AD"),
            "That tree is two exchanges away, so it is not a neighbour.": village_z("AB CD AC"),
            "That is the cheapest neighbour. The search goes by z.": village_z("BC CD AC"),
        },
    ),
    "variance update": InCode(
        _variance_after,
        _exchange_cases,
        {
            "You left out −2 V[e, f]: the new edge never shares a tree with the old one.": (
                lambda v, x, e, f: _variance_after(v, x, e, f) + 2 * v[e, f]
            ),
            "V[e, e] is added, not subtracted: −2(Vx)[e] has taken it away twice.": (
                lambda v, x, e, f: _variance_after(v, x, e, f) - 2 * v[e, e]
            ),
            "That is the change. Add it to the old variance.": lambda v, x, e, f: (
                _variance_after(v, x, e, f) - x @ v @ x
            ),
            "That treats the edges as independent.": lambda v, x, e, f: x @ v @ x - v[e, e] + v[f, f],
        },
    ),
    "restarts": ByHand(
        1 - 0.75**5,
        {
            "That is the chance that all five miss.": 0.75**5,
            "Chances of overlapping events do not add. Start from the chance that all five miss.": 5 * 0.25,
            "That is the chance that all five succeed.": 0.25**5,
        },
    ),
}
