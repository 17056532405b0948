"""What a search of one's own is written with. Trees are lists of links, and no edge has a number."""

import random

import numpy as np

from ..inputs.names import Pair
from ..model.objectives import CERTAIN, Probability
from ..model.problem import Problem, Tree, as_problem
from ..search.budget import Budget
from ..search.neighbourhood import WorkingGraph


class Move:
    """An exchange: put the link ``add`` in and take ``remove`` out, which gives ``tree`` with this ``z``."""

    __slots__ = ("_origin", "add", "remove", "z")

    def __init__(self, add: Pair, remove: Pair, z: float, origin: WorkingGraph) -> None:
        self.add = add
        self.remove = remove
        self.z = z
        self._origin = origin

    @property
    def tree(self) -> list[Pair]:
        network = self._origin.network
        edges = self._origin.edges.tolist()
        edges[edges.index(network.edge_index[self.remove])] = network.edge_index[self.add]
        return network.pairs(edges)

    def __repr__(self) -> str:
        return f"Move(add={self.add!r}, remove={self.remove!r}, z={self.z:.3f})"


def neighbours(problem: Problem, tree: Tree) -> list[Move]:
    """N(T): every exchange from this tree, as a move with ``add``, ``remove``, ``z`` and ``tree``.

    They come in the order of the problem's links, first by the link to add and then by the link to remove.

    >>> from frmst_lab.course import village
    >>> max(neighbours(village(), [("B", "C"), ("C", "D"), ("A", "C")]), key=lambda move: move.z)
    Move(add=('A', 'B'), remove=('B', 'C'), z=3.000)
    """
    links = as_problem(problem).edges
    graph = WorkingGraph(problem, Probability(), Budget())
    graph.reset(problem.network.tree_indices(tree))
    moves = graph.sweep()
    assert moves.add is not None
    assert moves.remove is not None
    values = np.where(np.abs(moves.scores) < CERTAIN, moves.scores, np.copysign(np.inf, moves.scores))
    exchanges = zip(moves.add.tolist(), moves.remove.tolist(), values.tolist(), strict=True)
    return [Move(links[add], links[remove], z, graph) for add, remove, z in exchanges]


def random_tree(problem: Problem, rng: np.random.Generator | random.Random | int | None = None) -> list[Pair]:
    """Kruskal's tree for the links in a random order. Any tree can come up, though not all equally often.

    ``rng`` is the generator that a method is given, or a seed.

    >>> from frmst_lab import towns
    >>> len(random_tree(towns(), 0))
    8
    """
    network = as_problem(problem).network
    if isinstance(rng, random.Random):
        rng = rng.getrandbits(64)
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(f"random_tree needs the method's rng, or a whole number as a seed, not {rng!r:.60}.") from None
    return network.pairs(network.cheapest_tree(generator.random(len(network.edges))))
