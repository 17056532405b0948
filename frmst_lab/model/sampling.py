"""A check on the transform that does not use it: draw outcomes, and apply the definitions to each."""

from dataclasses import dataclass, field

import numpy as np

from ..fuzzy.arrays import Floats
from ..fuzzy.measures import degrees_by_definition
from .columns import whole_number
from .problem import Problem, Tree

BATCH = 2_000


@dataclass(frozen=True, eq=False)
class Simulation:
    """Sampled outcomes of one tree: the peak of its total cost in each, and the degree that reaches."""

    probability: float
    standard_error: float
    peaks: Floats = field(repr=False)
    degrees: Floats = field(repr=False)


def simulate(problem: Problem, tree: Tree, count: int = 10_000, seed: int = 0) -> Simulation:
    """Estimate the objective of (4) by counting the outcomes in which the degree is at least h.

    >>> road = Problem([("A", "B")], mean=100, sd=8, left_spread=12, goal=(95, 125))
    >>> run = simulate(road, road.edges)
    >>> abs(run.probability - road.probability(road.edges)) < 3 * run.standard_error
    True
    """
    count = whole_number(count, "count", 1)
    rng = np.random.default_rng(whole_number(seed, "The seed"))
    edges = problem.network.tree_indices(tree)
    cost = problem.cost(problem.network.pairs(edges))
    sizes = np.diff([*range(0, count, BATCH), count])
    shifts = [problem.covariance.sample(rng, size, edges).sum(axis=1) for size in sizes]
    degrees = np.concatenate([degrees_by_definition(problem.measure, cost, s, problem.goal) for s in shifts])
    share = float(np.mean(degrees >= problem.level))
    return Simulation(share, (share * (1 - share) / count) ** 0.5, cost.peak + np.concatenate(shifts), degrees)
