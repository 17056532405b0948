"""What the search remembers: recent moves, how long edges have stayed, and its best trees."""

from typing import NamedTuple

import numpy as np

from ..fuzzy.arrays import Indices, Mask
from ..model.objectives import Objective
from .neighbourhood import Moves


class ScoredTree(NamedTuple):
    score: float
    edges: Indices


class TabuList:
    """An edge that has just moved may not move back until iteration ``until[edge]`` is over."""

    def __init__(self, edge_count: int) -> None:
        self.until = np.zeros(edge_count, dtype=np.intp)

    def blocked(self, moves: Moves, iteration: int) -> Mask:
        """Which moves touch a tabu edge during this iteration."""
        tabu = self.until >= iteration
        sides = [tabu.take(side) for side in moves[:2] if side is not None]
        return sides[0] | sides[-1]

    def expiry(self, moves: Moves) -> Indices:
        """The last iteration in which each move is tabu."""
        sides = [self.until[side] for side in (moves.add, moves.remove) if side is not None]
        return np.maximum(sides[0], sides[-1])

    def entries(self, iteration: int) -> tuple[tuple[int, int], ...]:
        edges = np.flatnonzero(self.until >= iteration)
        return tuple(zip(edges.tolist(), self.until[edges].tolist(), strict=True))


class EliteSet:
    """The best trees that the improvement strategy has ended on, best first."""

    def __init__(self, objective: Objective) -> None:
        self._objective = objective
        self.trees: tuple[ScoredTree, ...] = ()

    def offer(self, tree: ScoredTree, size: int, gap: int) -> bool:
        """Admit a tree unless a member within ``gap`` exchanges is as good; it replaces those it beats."""
        members = set(tree.edges.tolist())
        near = [len(members.difference(other.edges.tolist())) <= gap for other in self.trees]
        pairs = list(zip(self.trees, near, strict=True))
        if any(close and not self._objective.beats(tree.score, other.score) for other, close in pairs):
            return False
        ranked = sorted([*(other for other, close in pairs if not close), tree], key=lambda t: -t.score)
        self.trees = tuple(ranked[:size])
        return any(member is tree for member in self.trees)

    def votes(self, edge_count: int) -> Indices:
        """For each edge, how many elite trees hold it."""
        return np.bincount(np.concatenate([tree.edges for tree in self.trees]), minlength=edge_count)
