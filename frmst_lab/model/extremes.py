"""What holds for all of a problem's trees at once."""

import numpy as np

from .levels import deciding_spread
from .transform import Model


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
