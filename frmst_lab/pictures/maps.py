"""The network as a matplotlib picture."""

from collections.abc import Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..common.arrays import Floats
from ..model.network import Network
from ..model.problem import Problem, Tree
from ..search.result import Result
from .canvas import BLUE, FAINT, GREEN, INK, ORANGE, PURPLE, RED, Picture, drawing, new_picture
from .fonts import as_text, drawable
from .layout import node_places
from .subjects import as_edges, problem_of

# From the bottom layer up. Width and dashes carry the meaning as well as colour does.
STYLES: dict[str, dict[str, Any]] = {
    "cycle": {"color": ORANGE, "linewidth": 9, "alpha": 0.4},
    "tree": {"color": BLUE, "linewidth": 2.6},
    "added": {"color": GREEN, "linewidth": 5},
    "tabu": {"color": PURPLE, "linewidth": 3.2, "linestyle": (0, (0.8, 1.2))},
    "removed": {"color": RED, "linewidth": 2.6, "linestyle": (0, (3, 1.6))},
}
MOST_NAMES = 60
MOST_IDLE_EDGES = 1_500
SIDES = np.array([(0, 1), (0, -1), (-1, 0), (1, 0), (-0.8, 0.8), (0.8, 0.8), (-0.8, -0.8), (0.8, -0.8)])
LABEL_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}


def draw_network(
    ax: Axes,
    network: Network,
    heading: str = "",
    *,
    labels: Mapping[int, str] | None = None,
    names: bool = True,
    font_size: float = 8.5,
    **layers: Iterable[int],
) -> None:
    """Draw every edge faintly, then each layer named in STYLES. ``labels`` go on the edges."""
    places = node_places(network)
    segments = places[network.ends]
    if len(segments) <= MOST_IDLE_EDGES:
        ax.add_collection(LineCollection(list(segments), color=FAINT, linewidth=0.9, zorder=1), autolim=False)
    drawn: list[int] = []
    for layer, style in STYLES.items():
        if edges := list(layers.get(layer, ())):
            ax.add_collection(LineCollection(list(segments[edges]), zorder=2, **style), autolim=False)
            drawn += edges
    ax.plot(*places.T, "o", color=INK, markersize=5 if len(places) <= 20 else 3, zorder=3)
    for edge, text in (labels or {}).items():
        x, y = segments[edge].mean(axis=0)
        ax.text(x, y, text, ha="center", va="center", fontsize=font_size, bbox=LABEL_BOX, zorder=4)
    low, high = places.min(axis=0), places.max(axis=0)
    margin = (high - low).max() * np.array([0.16 if names else 0.05, 0.11 if names else 0.05])
    ax.set(xlim=(low[0] - margin[0], high[0] + margin[0]), ylim=(low[1] - margin[1], high[1] + margin[1]))
    ax.set_aspect("equal")  # or a correct minimum spanning tree would look wrong
    ax.set_axis_off()
    ax.set_title(drawable(heading), fontsize=10.5, y=1.0, **as_text())
    if names and len(places) <= MOST_NAMES:
        _name_nodes(ax, network, places, drawn, font_size if len(places) <= 20 else 7)


def _name_nodes(ax: Axes, network: Network, places: Floats, drawn: list[int], size: float) -> None:
    """Put each name where it covers least. On a crowded map, leave out one that would hide the tree."""
    points_wide, points_high = (
        np.multiply(ax.figure.bbox.size, ax.get_position(original=True).size) * 72 / ax.figure.dpi
    )
    scale = min(points_wide / np.ptp(ax.get_xlim()), points_high / np.ptp(ax.get_ylim()))
    crowded, points = len(places) > 20, places * scale
    # A small map keeps clear of every edge, so that its names stay put when the tree changes.
    ends = points[network.ends[drawn] if crowded else network.ends]
    along = np.linspace(0, 1, 25)[:, None, None]
    ink = np.concatenate([points, (along * ends[:, 0] + (1 - along) * ends[:, 1]).reshape(-1, 2)])
    taken = np.empty((0, 4))  # the middle and half-size of each name so far
    for node, point in zip(network.nodes, points, strict=True):
        text = drawable(node)
        half = size * np.array([0.3 * len(text) + 0.1, 0.6])
        spots = point + SIDES * (half + 0.45 * size)
        covered = (np.abs(ink - spots[:, None]) < half).all(axis=2).sum(axis=1)
        covered += 100 * (np.abs(taken[:, :2] - spots[:, None]) < taken[:, 2:] + half).all(axis=2).sum(axis=1)
        if not (crowded and covered.min()):
            spot = spots[covered.argmin()]
            taken = np.vstack([taken, [*spot, *half]])
            x, y = spot / scale
            ax.text(x, y, text, ha="center", va="center", size=size, bbox=LABEL_BOX, zorder=1.5, **as_text())


def add_key(picture: Picture, *layers: str) -> None:
    """Say below the picture what the line styles mean."""
    handles = [Line2D([], [], label=layer, **STYLES[layer]) for layer in layers]
    picture.legend(
        handles=handles,
        loc="outside lower center" if picture.get_constrained_layout() else "lower center",
        ncols=len(handles),
        frameon=False,
        fontsize=9,
    )


def indices(problem: Problem, edges: Tree) -> list[int]:
    return [problem.network.index(edge) for edge in edges]


@drawing()
def draw(subject: "Problem | Result | nx.Graph[Any]", tree: Tree | None = None) -> Picture:
    """A picture of a result, or of a problem or networkx graph with any edges picked out. It has a ``save`` method.

    >>> from frmst_lab import tabu_search, towns
    >>> draw(tabu_search(towns())).png()[1:4]
    b'PNG'
    """
    if isinstance(subject, nx.Graph):  # it needs no costs and no goal to be drawn
        network = Network(subject.edges(), subject.nodes, nx.get_node_attributes(subject, "pos"))
        heading = str(subject.name)
    else:
        problem = problem_of(subject)
        network, heading = problem.network, problem.name
    if isinstance(subject, Result) and tree is None:
        tree, heading = subject.tree, f"{heading}: probability {subject.probability:.3f}".lstrip(": ")
    edges = [] if tree is None else [network.index(edge) for edge in as_edges(tree, network)]
    size = 3.8 if len(network.nodes) <= 20 else 7.0
    alt = f"{heading or 'A network'}: {len(network.nodes)} nodes, with {len(edges)} edges picked out."
    picture, (ax,) = new_picture(alt, height=size, width=size + 1.5)
    draw_network(ax, network, heading, tree=edges)
    return picture
