"""An upper bound on z from ordinary minimum spanning trees. docs/algorithm.md derives it.

Picture every tree as a point (variance, effective cost). For any θ ≥ 0 we can find a line of slope −θ that
lies under them all. Above such lines z is largest at a corner, so we keep cutting off the worst corner.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from ..common.arrays import Floats, Indices
from ..model.extremes import largest_possible_sd
from ..model.objectives import Probability
from ..model.problem import Problem, as_problem
from ..model.totals import totals_of_one
from ..model.transform import meets
from ..search.budget import Budget, Stop
from ..search.memories import ScoredTree

MOST_LINES = 200
MOST_TREES = 600  # minimum spanning trees spent on a bound that is not going to close
STEPS_PER_LINE = 15
GOOD_ENOUGH = 0.02  # stop when more work could close only this share of the gap
CLOSED = 1e-9
# The split of a dense covariance cannot be interrupted, so it is begun only if it should fit the time.
DENSE_EDGES_CUBED_PER_SECOND = 4e9


@dataclass
class Bound:
    """No tree has z above ``z`` (None if nothing is known). ``best`` is the best tree met on the way."""

    best: ScoredTree
    z: float | None = None
    least_variance: float = 0.0
    lines: list[tuple[float, float]] = field(default_factory=list)  # cost + θ·variance ≥ height
    interrupted: bool = False


def upper_bound(problem: Problem) -> float | None:
    """A number that no tree's z exceeds, or None. With independent costs and z > 0 it is the optimum.

    >>> from frmst_lab import tabu_search, towns
    >>> upper_bound(towns()) >= tabu_search(towns()).z
    True
    """
    bound = find_bound(as_problem(problem), Budget())
    if bound.interrupted:
        raise KeyboardInterrupt
    return bound.z


def find_bound(problem: Problem, budget: Budget) -> Bound:
    cutter = _Cutter(problem, budget)
    try:
        with suppress(Stop):
            cutter.cut()
    except KeyboardInterrupt:
        cutter.bound.interrupted = True
    return cutter.bound


class _Cutter:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget, self.cost = problem, budget, problem.effective_cost
        cheapest = problem.network.cheapest_tree(self.cost)
        self.bound = Bound(self._scored(cheapest), lines=[(0.0, float(self.cost[cheapest].sum()))])
        self.point = self._vector(cheapest)  # a mixture of trees, moved by Frank–Wolfe
        self.spent = 0
        self.mixture_z = -math.inf  # the best z of any such mixture, which no line can cut off

    def cut(self) -> None:
        problem, bound = self.problem, self.bound
        room, most_sd = problem.threshold - bound.lines[0][1], largest_possible_sd(problem)
        found = Probability().value(bound.best.score)
        if most_sd == 0 or found == math.inf:
            bound.z = found
            return
        if not meets(problem, bound.lines[0][1]):  # no tree reaches ½, so z is best when S is largest
            bound.z = room / most_sd
            return
        own = self._own_variances()
        bound.least_variance = float(own[problem.network.cheapest_tree(own)].sum())
        theta = max(room, 1e-9 * most_sd) / (2 * (totals_of_one(problem, bound.best.edges).variance or 1))
        exact = problem.covariance.kind == "independent"
        while len(bound.lines) < MOST_LINES and (exact or self.spent < MOST_TREES):
            bound.lines.append((theta, self._height(theta, own)))
            z, variance = worst_corner(bound.lines, problem.threshold, bound.least_variance)
            found = Probability().value(bound.best.score)
            bound.z = max(z, found) if z < math.inf or found == math.inf else None
            if bound.z is not None and (
                bound.z <= found + CLOSED * (1 + abs(found)) / 2
                or (not exact and bound.z - self.mixture_z <= GOOD_ENOUGH * (bound.z - found))
            ):
                return
            steepest = max(slope for slope, _ in bound.lines)
            # This slope is that of the curve of constant z through the corner.
            theta = z / (2 * variance**0.5) if variance > 0 else 4 * steepest
            if variance == 0 and steepest * most_sd**2 > 1e12 * (room + most_sd):
                return

    def _own_variances(self) -> Floats:
        covariance, limit = self.problem.covariance, self.budget.time_limit
        needed = len(self.cost) ** 3 / DENSE_EDGES_CUBED_PER_SECOND
        if covariance.kind == "dense" and limit is not None and needed > limit - self.budget.seconds:
            return np.zeros(len(self.cost))
        return covariance.own_variances

    def _height(self, theta: float, own: Floats) -> float:
        """A number below cost + θS² for every tree.

        With Q = V − diag(d) positive semidefinite, xᵀQx ≥ 2xᵀQy − yᵀQy for any y, and that is linear in x.
        """
        times, height = self.problem.covariance.times, -math.inf
        linear = self.cost + theta * own
        pull = times(self.point) - own * self.point
        for _ in range(STEPS_PER_LINE):
            self.budget.check_time()
            self.spent += 1
            weights = linear + 2 * theta * pull
            tree = self.problem.network.cheapest_tree(weights)
            self.bound.best = max(self.bound.best, self._scored(tree), key=lambda scored: scored.score)
            height = max(height, float(weights[tree].sum() - theta * (self.point @ pull)))
            direction = self._vector(tree) - self.point
            change = times(direction) - own * direction
            slope, curve = float(weights @ direction), 2 * theta * float(direction @ change)
            step = min(1.0, max(-slope, 0) / curve) if curve > 0 else 1.0
            self.point = self.point + step * direction
            pull = pull + step * change
            cost, variance = float(self.point @ self.cost), float(self.point @ (own + pull))
            if variance > 0:
                self.mixture_z = max(self.mixture_z, (self.problem.threshold - cost) / variance**0.5)
            if cost + theta * variance - height <= 1e-9 * abs(height):
                break
        return height

    def _vector(self, tree: Indices) -> Floats:
        return np.bincount(tree, minlength=len(self.cost)).astype(float)

    def _scored(self, tree: Indices) -> ScoredTree:
        return ScoredTree(float(Probability().score(self.problem, totals_of_one(self.problem, tree))), tree)


def worst_corner(lines: list[tuple[float, float]], threshold: float, least_variance: float) -> tuple[float, float]:
    """The highest z in the region above all the lines, and the variance at which it occurs."""
    slopes, heights = np.array(lines).T
    first, second = np.nonzero(slopes[:, None] > slopes)
    crossings = (heights[first] - heights[second]) / (slopes[first] - slopes[second])
    variances = np.append(crossings[crossings > least_variance], least_variance)
    room = threshold - (heights - slopes * variances[:, None]).max(axis=1)
    z = np.where(variances > 0, room / np.sqrt(np.where(variances > 0, variances, 1)), np.inf)
    z[room < 0] = 0  # never binding: far to the right, z tends to 0 from above
    worst = int(z.argmax())
    return float(z[worst]), float(variances[worst])
