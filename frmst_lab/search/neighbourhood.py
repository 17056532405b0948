"""The graph being worked on, and the scores of everything one move away from it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..fuzzy.arrays import Floats, Indices, Values
from ..model.objectives import Objective, checked_scores
from ..model.problem import Problem
from ..model.totals import ROUNDING, Totals
from .budget import Budget
from .cycles import Cycles

# A sweep takes this many (edge, slot) pairs at a time, which bounds its memory and the wait for a time limit.
BLOCK = 1 << 19


class Moves(NamedTuple):
    """Candidate moves, side by side. A plain addition has no ``remove``, and a plain removal no ``add``."""

    add: Indices | None
    remove: Indices | None
    scores: Floats

    def edges(self, move: int) -> tuple[int | None, int | None]:
        return (
            None if self.add is None else int(self.add[move]),
            None if self.remove is None else int(self.remove[move]),
        )

    def exchange(self, move: int) -> tuple[int, int]:
        added, removed = self.edges(move)
        assert added is not None
        assert removed is not None
        return added, removed

    def only(self, kept: Values) -> "Moves":
        add, remove = (None if side is None else side[kept] for side in (self.add, self.remove))
        return Moves(add, remove, self.scores[kept])


class WorkingGraph:
    """The paper's x: mostly a spanning tree, for a while a forest or a tree with extra edges.

    A graph of k edges is scored as if its totals were scaled to n − 1 edges. For z that is the same as
    giving it k/(n − 1) of the goal, so that a few edges are not judged against the whole budget.
    """

    def __init__(self, problem: Problem, objective: Objective, budget: Budget) -> None:
        self.problem, self.objective, self.budget = problem, objective, budget
        self.network, self._covariance = problem.network, problem.covariance
        self._noise = ROUNDING * float(self._covariance.variances.sum())
        self.reset(np.empty(0, dtype=np.intp))

    def reset(self, edges: Indices) -> None:
        """Start again from a forest or a spanning tree."""
        self.x = np.zeros(len(self.network.edges))
        self.x[edges] = 1
        self._extras: list[int] = []
        self._cycles: Cycles | None = None
        self._cross: Floats | None = None
        self._parts = self.network.parts(edges) if len(edges) < self.network.tree_size else None
        self._rescore()

    @property
    def spans(self) -> bool:
        return len(self.edges) == self.network.tree_size

    @property
    def cycles(self) -> Cycles:
        if self._cycles is None:
            self._cycles = Cycles(self.network, self.edges)
        return self._cycles

    def joining_edges(self) -> Indices:
        """The edges that would make no cycle: the paper's E_NC."""
        assert self._parts is not None
        u, v = self._parts[self.network.ends.T]
        return np.flatnonzero(u != v)

    def outside_edges(self) -> Indices:
        return np.flatnonzero(self.x == 0)

    def cycle_edges(self) -> Indices:
        """The edges that lie on some cycle: the paper's CY."""
        extras = np.array(self._extras)
        return np.sort(np.append(self.cycles.slots[self.cycles.paths(extras).any(axis=0)], extras))

    def add(self, edge: int) -> None:
        if self._parts is None:
            self._cycles = self.cycles  # the tree under the extra edges
            self._extras.append(edge)
        else:
            u, v = self._parts[self.network.ends[edge]]
            self._parts[self._parts == u] = v
            if len(self.edges) + 1 == self.network.tree_size:
                self._parts = None
        self.x[edge] = 1
        self._rescore()

    def remove(self, edge: int) -> None:
        if not self._extras:
            self.reset(self.edges[self.edges != edge])
            return
        stand_in = edge
        if edge not in self._extras:
            crossing = self.cycles.paths(np.array(self._extras))[:, self.cycles.slots == edge]
            stand_in = self._extras[int(crossing.argmax())]
            self._swap(stand_in, edge)
        self._extras.remove(stand_in)
        self.x[edge] = 0
        self._rescore()

    def exchange(self, added: int, removed: int) -> None:
        self._swap(added, removed)
        self.x[added], self.x[removed] = 1, 0
        self._rescore()

    def additions(self, edges: Indices, relaxed: bool = False) -> Moves:
        return Moves(edges, None, self._flip_scores(edges, +1, relaxed))

    def removals(self, edges: Indices, relaxed: bool = False) -> Moves:
        return Moves(None, edges, self._flip_scores(edges, -1, relaxed))

    def sweep(self) -> Moves:
        """Score N(T), every exchange of a tree edge e for an outside edge f, in order of f."""
        slots = self.cycles.slots
        # Exchanging e for f changes S² by (2(Vx)_f + V_ff) + (V_ee − 2(Vx)_e) − 2V_ef.
        entering = self._covariance.variances + 2 * self._coupling
        leaving = self.variance + entering[slots] - 4 * self._coupling[slots]
        if len(self.x) * len(slots) <= BLOCK:
            if self._cross is None:
                self._cross = -2 * self._covariance.block(slice(None), slots)
            paths = self.cycles.paths(slice(None))
            paths[slots] = False
            pairs, add, slot = _true_cells(paths)
            return self._exchanges(add, slot, entering.take(add) + leaving.take(slot) + self._cross.take(pairs))
        outside, blocks, rows = self.outside_edges(), [], BLOCK // len(slots)
        for first in range(0, len(outside), rows):
            self.budget.check_time()
            edges = outside[first : first + rows]
            _, row, slot = _true_cells(self.cycles.paths(edges))
            add, cross = edges.take(row), self._covariance.entries(edges, slots, row, slot)
            blocks.append(self._exchanges(add, slot, entering.take(add) + leaving.take(slot) - 2 * cross))
        return Moves(*map(np.concatenate, zip(*blocks, strict=True)))

    def relaxed_score(self) -> float:
        return self._own_score(relaxed=True)

    def _swap(self, added: int, removed: int) -> None:
        slot = self.cycles.exchange(added, removed)
        if self._cross is not None:
            self._cross[:, slot] = -2 * self._covariance.column(added)

    def _rescore(self) -> None:
        # From scratch after every move, so that rounding cannot build up over a long run.
        self.edges = self.x.nonzero()[0]
        self._coupling = self._covariance.times(self.x)
        self.variance = float(self.x @ self._coupling)
        if self.variance <= self._noise and self.variance <= self._rounding():
            self.variance = 0.0
        self.score = self._own_score() if len(self.edges) else 0.0

    def _rounding(self) -> float:
        return ROUNDING * float(self.x @ self._covariance.variances)

    def _own_score(self, relaxed: bool = False) -> float:
        return float(self._scores(self.x.dot, self.variance, len(self.edges), relaxed))

    def _exchanges(self, add: Indices, slot: Indices, variance: Floats) -> Moves:
        remove, x = self.cycles.slots.take(slot), self.x
        scores = self._candidate_scores(
            lambda weights: (weights + x @ weights).take(add) - weights.take(remove), variance, add, 0, False
        )
        return Moves(add, remove, scores)

    def _flip_scores(self, edges: Indices, sign: int, relaxed: bool) -> Floats:
        variance = self.variance + 2 * sign * self._coupling[edges] + self._covariance.variances[edges]
        return self._candidate_scores(
            lambda weights: self.x @ weights + sign * weights[edges], variance, edges, sign, relaxed
        )

    def _candidate_scores(
        self, add_up: Callable[[Floats], Floats], variance: Floats, moved: Indices, growth: int, relaxed: bool
    ) -> Floats:
        if not len(variance):
            return variance
        if variance.min() <= self._noise:
            variance[variance <= self._rounding() + ROUNDING * self._covariance.variances[moved]] = 0
        self.budget.effort += len(variance)
        scores: Floats = self._scores(add_up, variance, len(self.edges) + growth, relaxed)
        return scores

    def _scores(self, add_up: Callable[[Floats], Values], variance: Values, size: int, relaxed: bool) -> Values:
        if size == self.network.tree_size:
            totals = Totals(self.problem, add_up, variance)
        else:
            scale = self.network.tree_size / size
            totals = Totals(self.problem, lambda weights: scale * add_up(weights), scale**2 * variance)
        return checked_scores(self.objective, self.problem, totals, relaxed)


def _true_cells(table: Values) -> tuple[Indices, Indices, Indices]:
    """Flat positions, rows and columns; several times faster than a two-dimensional nonzero."""
    flat = table.ravel().nonzero()[0]
    rows = flat // table.shape[1]
    return flat, rows, flat - rows * table.shape[1]


def beats(score: Values, rival: float) -> Values:
    """Better by more than rounding, so that two equal trees never pass for an improvement on each other."""
    return score > rival + 1e-11 * (1 + abs(rival))
