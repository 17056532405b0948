"""From the chance of a fuzzy event, problem (4), to the ratio z of problem (7)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..fuzzy.arrays import Values, plain
from ..fuzzy.measures import degree

if TYPE_CHECKING:
    from .problem import Problem
    from .totals import Totals


def reach(problem: Problem, level: Values) -> Values:
    """How many spreads from the peak the deciding cost lies: −L*(h) for possibility, R*(1 − h) for necessity."""
    if problem.measure == "possibility":
        return -problem.left_shape.inverse(level)
    return problem.right_shape.inverse(1 - level)


def deciding_spread(problem: Problem, of: Problem | Totals) -> Values:
    """Possibility looks left of the peak, and necessity right."""
    return of.left_spread if problem.measure == "possibility" else of.right_spread


def degree_at(problem: Problem, peak: Values, spread: Values) -> Values:
    """The degree to which a total cost with this peak and deciding spread meets the goal."""
    shape = problem.left_shape if problem.measure == "possibility" else problem.right_shape
    return degree(problem.measure, peak, spread, shape, problem.goal)


def meets(problem: Problem, effective_cost: Values) -> Values:
    """Inequality (5), with enough play for 0.1 + 0.2 to meet a budget of 0.3."""
    return effective_cost <= problem.threshold + problem.play


def rounding_play(problem: Problem) -> float:
    """Rounding follows the size of the terms in (5), and not that of its two sides, which may be near 0."""
    sizes = np.abs(problem.mean) + deciding_spread(problem, problem)
    cheapest = problem.network.cheapest_tree(problem.effective_cost)
    return 1e-13 * max(abs(problem.goal.full), abs(problem.threshold), float(sizes[cheapest].sum()))


def slack(problem: Problem, totals: Totals) -> Values:
    """The numerator of (7), a·x + g: by how much the tree meets inequality (5) on average."""
    return problem.threshold - totals.add_up(problem.effective_cost)


def z_value(problem: Problem, totals: Totals) -> Values:
    """z = slack / S. A tree with no variance succeeds or fails for certain: z is +∞ or −∞."""
    room, sd = slack(problem, totals), totals.sd
    certain = np.where(meets(problem, problem.threshold - room), np.inf, -np.inf)
    return plain(np.where(sd > 0, room / np.where(sd > 0, sd, 1), certain))


def largest_possible_sd(problem: Problem) -> float:
    """No tree's S is above this: variances add when costs are independent, and at worst sds do."""
    independent = problem.covariance.kind == "independent"
    weights = problem.covariance.variances if independent else problem.sd
    total = float(weights[problem.network.cheapest_tree(-weights)].sum())
    return float(np.sqrt(total)) if independent else total


def lowest_possible_z(problem: Problem) -> float:
    """No tree's z is below this."""
    cost = problem.effective_cost
    room = problem.threshold - float(cost[problem.network.cheapest_tree(-cost)].sum())
    sd = largest_possible_sd(problem)
    return -np.inf if room < 0 else room / sd if sd else np.inf
