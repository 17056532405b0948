"""An upper bound on z with no branching. docs/algorithm.md derives it.

Picture every tree as a point (variance, effective cost). For any θ ≥ 0 we can find a line of slope −θ that
lies under them all. Above such lines z is largest at a corner, so we keep cutting off the worst corner.
"""

import math
from typing import TypeAlias

import numpy as np

from ..model.extremes import largest_possible_sd
from ..model.problem import Problem, as_problem
from ..model.transform import meets
from . import work
from .incumbent import Incumbent
from .lines import Mixture
from .terms import Terms, terms_of
from .work import Working

Line: TypeAlias = tuple[float, float]  # (θ, height): cost + θ·variance ≥ height

MOST_LINES = 200
MOST_STEPS = 600  # spent on a bound that is not going to close
STEPS_PER_LINE = 15
GOOD_ENOUGH = 1e-6  # stop when more work could close only this share of the gap
STEEPEST = 1e12  # θ·variance as a multiple of the slack, beyond which a line is lost in rounding


def upper_bound(problem: Problem) -> float | None:
    """A number that no tree's z exceeds, or None. With independent costs and z > 0 it is the optimum.

    >>> from frmst_lab import tabu_search, towns
    >>> upper_bound(towns()) >= tabu_search(towns()).z
    True
    """
    root = root_bound(as_problem(problem))
    return root.z if root.z < math.inf or root.incumbent.best.z == math.inf else None


def root_bound(problem: Problem) -> "Root":
    """The finished bound, with its lines and the best tree met."""
    root = Root(problem, Incumbent(problem))
    if not root.settled:
        work.finish(root.cut(work.finish(terms_of(problem))))
    return root


class Root:
    """No tree has z above ``z``, at any moment. It is ∞ while nothing is known."""

    def __init__(self, problem: Problem, incumbent: Incumbent) -> None:
        self.problem, self.incumbent = problem, incumbent
        cheapest = float(problem.effective_cost[list(incumbent.cheapest.edges)].sum())
        self.lines: list[Line] = [(0.0, cheapest)]
        self.least_variance = 0.0
        self.most_sd = largest_possible_sd(problem)
        self.aim = np.zeros(0)  # the last y, from which branching can go on
        # Whether a tree may meet the threshold. Lines bound only those that do, and ``ceiling`` is their bound.
        self.reachable = incumbent.cheapest.z >= 0 or (incumbent.cheapest.sd > 0 and bool(meets(problem, cheapest)))
        self.ceiling = math.inf if self.reachable else -math.inf
        # If even the cheapest tree costs more than the threshold, z is best when S is largest.
        room = incumbent.cheapest.room
        self.below_zero = room / self.most_sd if room < 0 < self.most_sd else -math.inf

    @property
    def z(self) -> float:
        return max(self.ceiling, self.below_zero, self.incumbent.best.z)

    @property
    def settled(self) -> bool:
        """Whether more lines would be of no use."""
        return self.ceiling <= self.incumbent.target

    def cut(self, terms: Terms) -> Working[None]:
        """Add lines until more would hardly lower the bound."""
        cheapest, mixture = self.incumbent.cheapest, Mixture(self.problem, terms, self.incumbent)
        self.least_variance = max(float(terms.own[self.problem.network.cheapest_tree(terms.own)].sum()), 0)
        lines = [(0.0, terms.threshold - cheapest.room)]
        room = max(cheapest.room, 1e-9 * cheapest.sd)
        theta = room / (2 * cheapest.sd**2)
        floor = -math.inf  # the best z of a mixture, which no line can cut off
        while len(lines) < MOST_LINES and mixture.steps < MOST_STEPS:
            height = yield from mixture.height(theta, STEPS_PER_LINE)
            lines.append((theta, height))
            self.lines.append((theta, height + terms.offset))
            z, corner = worst_corner(lines, terms.threshold, self.least_variance, terms.play)
            self.ceiling, self.aim = min(self.ceiling, z), mixture.exposure
            variance, cost = mixture.point()
            floor = max(floor, float(terms.z_limit(cost, math.sqrt(variance))))
            if self.settled or floor == math.inf:
                return
            if z < math.inf and z - floor <= GOOD_ENOUGH * (z - self.incumbent.best.exact_z):
                return
            # The next slope is that of the curve of constant z through the corner.
            theta = z / (2 * math.sqrt(corner)) if corner > 0 else 4 * max(lines)[0]
            if theta * cheapest.sd**2 > STEEPEST * (room + cheapest.sd) and corner == 0:
                return


def worst_corner(lines: list[Line], threshold: float, least_variance: float, play: float = 0.0) -> tuple[float, float]:
    """The highest z in the region above all the lines, and the variance at which it occurs."""
    slopes, heights = np.array(lines).T
    first, second = np.nonzero(slopes[:, None] > slopes)
    crossings = (heights[first] - heights[second]) / (slopes[first] - slopes[second])
    variances = np.append(crossings[crossings > least_variance], least_variance)
    just_past = variances[:, None] * (1 + 1e-14)  # or rounding could put a steep line above its own corner
    room = threshold - (heights - slopes * just_past).max(axis=1)
    z = np.maximum(room, 0) / np.sqrt(np.where(variances > 0, variances, 1))  # far to the right, z tends to 0
    z[(variances == 0) & (room >= -play)] = np.inf
    worst = int(z.argmax())
    return float(z[worst]), float(variances[worst])
