"""From the chance of a fuzzy event, problem (4), to the ratio z of problem (7)."""

from typing import Protocol

import numpy as np

from ..common.arrays import Floats, Values, plain
from ..fuzzy.goals import Goal
from ..fuzzy.measures import Measure, degree
from ..fuzzy.shapes import Shape
from .network import Network
from .totals import Costs, Totals


class Model(Costs, Protocol):
    """The part of a problem that the transform reads."""

    network: Network
    measure: Measure
    left_shape: Shape
    right_shape: Shape
    goal: Goal
    # Inequality (5) reads: effective cost of the tree ≤ threshold. In (7) they are −a and g.
    effective_cost: Floats
    threshold: float

    @property
    def play(self) -> float: ...


def reach(problem: Model, level: Values) -> Values:
    """How many spreads from the peak the deciding cost lies: −L*(h) for possibility, R*(1 − h) for necessity."""
    if problem.measure == "possibility":
        return -problem.left_shape.inverse(level)
    return problem.right_shape.inverse(1 - level)


def deciding_spread(problem: Model, of: Costs | Totals) -> Values:
    """Possibility looks left of the peak, and necessity right."""
    return of.left_spread if problem.measure == "possibility" else of.right_spread


def effective_costs(problem: Model, level: float) -> Floats:
    """Each edge's share of the left side of (5), on average: its mean, moved by its reach in spreads."""
    costs: Floats = problem.mean + reach(problem, level) * deciding_spread(problem, problem)
    costs.flags.writeable = False
    return costs


def degree_at(problem: Model, peak: Values, spread: Values) -> Values:
    """The degree to which a total cost with this peak and deciding spread meets the goal."""
    shape = problem.left_shape if problem.measure == "possibility" else problem.right_shape
    return degree(problem.measure, peak, spread, shape, problem.goal)


def meets(problem: Model, effective_cost: Values) -> Values:
    """Inequality (5), with enough play for 0.1 + 0.2 to meet a budget of 0.3."""
    return effective_cost <= problem.threshold + problem.play


def slack(problem: Model, totals: Totals) -> Values:
    """The numerator of (7), a·x + g: by how much the tree meets inequality (5) on average."""
    return problem.threshold - totals.add_up(problem.effective_cost)


def z_value(problem: Model, totals: Totals) -> Values:
    """z = slack / S. A tree with no variance succeeds or fails for certain: z is +∞ or −∞."""
    room, sd = slack(problem, totals), totals.sd
    certain = np.where(meets(problem, problem.threshold - room), np.inf, -np.inf)
    return plain(np.where(sd > 0, room / np.where(sd > 0, sd, 1), certain))


def rounding_play(problem: Model) -> float:
    """Rounding follows the size of the terms in (5), and not that of its two sides, which may be near 0."""
    sizes = np.abs(problem.mean) + deciding_spread(problem, problem)
    cheapest = problem.network.cheapest_tree(problem.effective_cost)
    return 1e-13 * max(abs(problem.goal.full), abs(problem.threshold), float(sizes[cheapest].sum()))


def largest_possible_sd(problem: Model) -> float:
    """No tree's S is above this: variances add when costs are independent, and at worst sds do."""
    independent = problem.covariance.kind == "independent"
    weights = problem.covariance.variances if independent else problem.covariance.sd
    total = float(weights[problem.network.cheapest_tree(-weights)].sum())
    return float(np.sqrt(total)) if independent else total


def lowest_possible_z(problem: Model) -> float:
    """No tree's z is below this."""
    cost = problem.effective_cost
    room = problem.threshold - float(cost[problem.network.cheapest_tree(-cost)].sum())
    sd = largest_possible_sd(problem)
    return -np.inf if room < 0 else room / sd if sd else np.inf
