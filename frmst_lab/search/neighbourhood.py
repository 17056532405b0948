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
BLOCK = 1 << 21
# Up to this many entries, the columns of V that belong to the tree are kept from move to move.
LARGEST_CACHE = 1 << 17


class Moves(NamedTuple):
    """Candidate moves, side by side. A plain addition has no ``remove``, and a plain removal no ``add``."""

    add: Indices | None
    remove: Indices | None
    scores: Floats
    smoothed: Floats | None = None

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
        return Moves._make(None if column is None else column[kept] for column in self)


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
        return np.sort(np.append(self.cycles.slots[np.unique(self.cycles.paths(extras)[1])], extras))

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
            extra, slot = self.cycles.paths(np.array(self._extras))
            stand_in = self._extras[extra[self.cycles.slots[slot] == edge][0]]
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

    def sweep(self, among: Indices | None = None, smoothing: float = 0.0) -> Moves:
        """Score N(T), every exchange of a tree edge e for an outside edge f, in order of f.

        ``among`` limits the choice of f. With ``smoothing``, each move gets a second score in which that
        share of the variance that comes from shared factors is left out.
        """
        outside = self.outside_edges() if among is None else among[self.x.take(among) == 0]
        rows = max(BLOCK // self.network.tree_size, 1)
        if len(outside) <= rows:
            return self._exchanges(outside, smoothing)
        blocks = []
        for first in range(0, len(outside), rows):
            self.budget.check_time()
            blocks.append(self._exchanges(outside[first : first + rows], smoothing))
        return Moves._make(None if side[0] is None else np.concatenate(side) for side in zip(*blocks, strict=True))

    def relaxed_score(self) -> float:
        return self._own_score(relaxed=True)

    def _swap(self, added: int, removed: int) -> None:
        slot = self.cycles.exchange(added, removed)
        if self._cross is not None:
            self._cross[:, slot] = self._covariance.column(added)

    def _rescore(self) -> None:
        # From scratch after every move, so that rounding cannot build up over a long run.
        self.edges = self.x.nonzero()[0]
        self._coupling = self._covariance.times(self.x)
        self.variance = float(self.x.dot(self._coupling))
        if self.variance <= self._noise and self.variance <= self._rounding():
            self.variance = 0.0
        self.score = self._own_score() if len(self.edges) else 0.0

    def _rounding(self) -> float:
        return ROUNDING * float(self.x @ self._covariance.variances)

    def _own_score(self, relaxed: bool = False) -> float:
        return float(self._scores(self.x.dot, self.variance, len(self.edges), relaxed))

    def _exchanges(self, outside: Indices, smoothing: float) -> Moves:
        slots, x = self.cycles.slots, self.x
        row, slot = self.cycles.paths(outside)
        add, remove = outside.take(row), slots.take(slot)
        # Exchanging e for f changes S² by (V_ff + 2(Vx)_f) + (V_ee − 2(Vx)_e) − 2V_ef.
        twice = self._coupling + self._coupling
        variance = (self._covariance.variances + twice + self.variance).take(add)
        variance += (self._covariance.variances - twice).take(remove)
        variance -= 2 * self._pair_covariances(outside, row, slot, add)
        sums: dict[int, tuple[Floats, Floats]] = {}

        def add_up(weights: Floats) -> Floats:
            if id(weights) not in sums:  # holding the weights keeps their id from being reused
                sums[id(weights)] = weights, (weights + x.dot(weights)).take(add) - weights.take(remove)
            return sums[id(weights)][1]

        scores = self._candidate_scores(add_up, variance, add, 0, False)
        if not smoothing or not len(add):
            return Moves(add, remove, scores)
        calmer = np.abs(variance + smoothing * (add_up(self._covariance.own_variances) - variance))
        return Moves(add, remove, scores, self._scores(add_up, calmer, len(slots), False))

    def _pair_covariances(self, outside: Indices, row: Indices, slot: Indices, add: Indices) -> Floats:
        slots = self.cycles.slots
        if len(self.x) * len(slots) > LARGEST_CACHE:
            return self._covariance.entries(outside, slots, row, slot)
        if self._cross is None:
            self._cross = np.ascontiguousarray(self._covariance.block(np.arange(len(self.x)), slots))
        return self._cross.take(add * len(slots) + slot)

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


def beats(score: Values, rival: Values) -> Values:
    """Better by more than rounding, so that two equal trees never pass for an improvement on each other."""
    return score > rival + 1e-11 * (1 + abs(rival))
