"""Networks and spanning trees (notebooks 00 and 01)."""

from collections.abc import Iterable, Iterator
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes

from ...model.problem import Problem, Tree
from ...search.cycles import Cycles
from ...yardsticks.enumeration import enumerate_trees
from ..canvas import BLUE, Picture, new_picture, title
from ..explorer import Explorer, menu, slider
from ..fonts import as_text, drawable
from ..layout import has_own_places, node_places
from ..network import draw_network, indices
from ..subjects import NamedTrees, public_picture
from .parts import across, note

MOST_DRAWN = 24


@public_picture
def costs(problem: Problem) -> Picture:
    """The network with each edge's mean and standard deviation."""
    picture, (ax,) = new_picture("The map. Each link is labelled with its mean cost ± its sd.", height=4.4, width=7)
    labels = {edge: f"{mean:g} ± {sd:g}" for edge, (mean, sd) in enumerate(zip(problem.mean, problem.sd, strict=True))}
    draw_network(ax, problem.network, "mean cost ± standard deviation", labels=labels, font_size=9)
    return picture


@public_picture
def trees(problem: Problem, named: NamedTrees) -> Picture:
    """Trees side by side. In each after the first, edges that the first lacks are thick and marked +."""
    columns = 2 if len(named) == 4 else min(len(named), 3)
    rows = -(-len(named) // columns)
    picture, axes = new_picture(
        f"Spanning trees: {', '.join(named)}.", [1] * columns, rows * (3.1 if columns < 3 else 2.4), rows=rows
    )
    first = set(indices(problem, next(iter(named.values()))))
    for ax in axes:
        ax.set_axis_off()
    for ax, (name, tree) in zip(axes, named.items(), strict=False):
        edges = indices(problem, tree)
        new = sorted(set(edges) - first)
        draw_network(ax, problem.network, name, tree=edges, added=new, labels=dict.fromkeys(new, "+"))
    return picture


@public_picture
def every_tree(problem: Problem) -> Picture:
    """All the trees of a tiny network, cheapest first."""
    listed = enumerate_trees(problem, lambda _, totals: -totals.mean)
    if len(listed) > MOST_DRAWN:
        raise ValueError(f"This network has {len(listed):,} trees, and at most {MOST_DRAWN} fit. Try fl.landscape.")
    totals = ", ".join(f"{-score:g}" for score in listed.scores)
    rows = -(-len(listed) // 4)
    picture, axes = new_picture(
        f"All {len(listed)} spanning trees, with costs {totals}.", [1] * 4, 1.9 * rows, rows=rows
    )
    for ax in axes:
        ax.set_axis_off()
    for ax, edges, score in zip(axes, listed.indices, listed.scores, strict=False):
        draw_network(ax, problem.network, f"cost {-score:g}", tree=edges, labels=_means(problem, edges))
    return picture


@public_picture
def kruskal_and_prim(problem: Problem) -> Explorer:
    """Both algorithms, one decision at a time."""
    network = problem.network
    runs = {"Kruskal": list(_kruskal(problem)), "Prim": list(_prim(problem))}

    def paint(left: Axes, right: Axes, decision: int) -> str:
        sentences = []
        for ax, (name, run) in zip((left, right), runs.items(), strict=True):
            kept = [edge for edge, keep in run[:decision] if keep]
            edge, keep = run[min(decision, len(run)) - 1]
            now = [edge] if decision <= len(run) else []
            heading = f"{name}: {len(kept)} kept, total {problem.mean[kept].sum():g}"
            layers: dict[str, Any] = {"tree": kept, "added" if keep else "removed": now}
            draw_network(ax, network, heading, labels=_means(problem, range(len(problem.edges))), **layers)
            link = f"{network.name(edge)} ({problem.mean[edge]:g})"
            verdict = f"keeps {link}" if keep else f"skips {link}, which would close a cycle"
            sentences.append(f"{name} {verdict if now else 'has finished'}.")
        return " ".join(sentences)

    skipped = [number for number, (_, keep) in enumerate(runs["Kruskal"], 1) if not keep]
    decision = slider("decision", 1, len(runs["Kruskal"]), (skipped or [1])[0])
    return Explorer("Do Kruskal and Prim build the same tree?", paint, (1, 1), decision=decision)


@public_picture
def exchange(problem: Problem, tree: Tree) -> Explorer:
    """Add an edge, see its cycle, and drop one edge of the cycle."""
    network = problem.network
    edges = network.tree_indices(tree)
    cycles, total = Cycles(network, edges), problem.mean[edges].sum()
    outside = np.setdiff1d(np.arange(len(problem.edges)), edges)
    if not len(outside):
        raise ValueError("The tree holds every edge of this network, so there is none to add. Try fl.towns().")
    paths = {edge: cycles.paths(np.array([edge]))[1] for edge in outside.tolist()}

    def paint(left: Axes, right: Axes, add: int, drop: int) -> str:
        cycle = [add, *edges[paths[add]]]
        labels = _means(problem, cycle)
        draw_network(left, network, "add: one cycle", tree=edges, added=[add], cycle=cycle, labels=labels)
        after = [add, *(edge for edge in edges if edge != drop)]
        heading = "drop: a tree again" if drop in cycle else "drop: not a tree"
        stuck = [] if drop in cycle else cycle
        draw_network(right, network, heading, tree=after, added=[add], removed=[drop], cycle=stuck)
        if drop not in cycle:
            return f"{network.name(drop)} is not on the cycle. The cycle stays, and the network falls in two."
        return (
            f"{network.name(add)} closes a cycle of {len(cycle)} edges. Dropping {network.name(drop)} breaks it, "
            f"and the cost goes from {total:g} to {problem.mean[after].sum():g}."
        )

    longest = max(paths, key=lambda edge: len(paths[edge]))
    add = menu("add", [(network.name(edge), edge) for edge in paths], list(paths).index(longest))
    drop = menu("drop", [(network.name(edge), int(edge)) for edge in edges], int(paths[longest][0]))
    return Explorer("Which edges can a new edge replace?", paint, (1, 1), add=add, drop=drop)


@public_picture
def tree_counts() -> Picture:
    """Cayley's count against the time it would take to list the trees."""
    alt = "The number of trees on n towns passes a year's listing at n = 14 and the universe's age at n = 21."
    picture, (ax,) = new_picture(alt)
    towns = np.arange(3, 26)
    ax.semilogy(towns, towns ** (towns - 2.0), "o-", color=BLUE)
    for seconds, words in ((1, "a second"), (3.156e7, "a year"), (4.35e17, "the age of the universe")):
        across(ax, seconds * 1e6)
        note(ax, 2.3, seconds * 1.5e6, words, "left")
    ax.set(xlabel="towns, when any two can be linked", ylabel="spanning trees", xticks=towns[::2], xlim=(2, 26))
    title(ax, "Time to list them all, at a million trees a second")
    return picture


@public_picture
def on_map(problem: Problem, tree: Tree) -> Picture:
    """A tree on axes in the units of the positions, which for a geographic backbone are kilometres."""
    picture, (ax,) = new_picture(f"A spanning tree of {problem.name} on its map.", height=7.2, width=7)
    draw_network(ax, problem.network, tree=indices(problem, tree))
    if has_own_places(problem.network):
        ax.set_axis_on()
        ax.grid(linewidth=0.4, alpha=0.5)
        if _is_in_kilometres(problem):
            ax.set(xlabel="km east of the middle", ylabel="km north of the middle")
        else:
            ax.set(xlabel="x, in the map's own units", ylabel="y, in the map's own units")
    ax.set_title(drawable(problem.name), size=10.5, **as_text())
    return picture


def _is_in_kilometres(problem: Problem) -> bool:
    """A problem stores no unit. A backbone is known by its name, and only a geographic one is centred on (0, 0)."""
    middle = node_places(problem.network).mean(axis=0)
    return problem.name.endswith("(invented costs)") and bool(np.allclose(middle, 0, atol=1e-6))


def _means(problem: Problem, edges: Iterable[int]) -> dict[int, str]:
    return {int(edge): f"{problem.mean[edge]:g}" for edge in edges}


def _kruskal(problem: Problem) -> Iterator[tuple[int, bool]]:
    parts: Any = nx.utils.UnionFind()
    needed = problem.network.tree_size
    for edge in np.argsort(problem.mean, kind="stable").tolist():
        u, v = problem.edges[edge]
        keep = parts[u] != parts[v]
        parts.union(u, v)
        yield edge, keep
        if not (needed := needed - keep):
            return


def _prim(problem: Problem) -> Iterator[tuple[int, bool]]:
    reached = {problem.nodes[0]}
    while len(reached) < len(problem.nodes):
        leaving = [edge for edge, (u, v) in enumerate(problem.edges) if (u in reached) != (v in reached)]
        edge = min(leaving, key=problem.mean.__getitem__)
        reached.update(problem.edges[edge])
        yield edge, True
