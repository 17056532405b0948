"""The course's invented networks. Costs are in thousands of pounds."""

from itertools import product
from pathlib import Path

import numpy as np

from ..model.columns import whole_number
from ..model.problem import Problem
from ..yardsticks.landscape import map_landscape

TEMPLATE = Path(__file__).with_name("template.csv")
FACTORS = ("wet year", "fuel price", "building boom")
# How each kind of route responds to the factors.
ROUTES = {
    "river": (0.9, 0.0, 0.3),  # trenches flood
    "hill": (-0.8, 0.5, 0.0),  # wet ground digs easily, but haulage burns fuel
    "road": (0.0, -0.5, 0.8),  # dear fuel empties the roads, and a boom takes the crews
    "rail": (0.2, 0.3, -0.9),  # in a boom, other builders share the trench
}
PLACES = {
    "Ashby": (0, 19),
    "Brook": (13, 22),
    "Crag": (27, 20),
    "Dale": (2, 9.5),
    "Elm": (14, 11.5),
    "Ford": (29, 10),
    "Glen": (0.5, 0),
    "Holt": (15, 1),
    "Isle": (27, -1),
}
# ends, kind of route, mean, sd, left spread, right spread
LINKS = (
    ("Ashby", "Brook", "hill", 101, 14, 10, 10),
    ("Ashby", "Dale", "rail", 98, 8, 20, 30),
    ("Ashby", "Elm", "hill", 106, 26, 20, 35),
    ("Brook", "Crag", "rail", 98, 6, 20, 35),
    ("Brook", "Elm", "river", 97, 18, 15, 5),
    ("Crag", "Elm", "river", 103, 12, 5, 30),
    ("Crag", "Ford", "road", 94, 10, 20, 20),
    ("Dale", "Elm", "river", 96, 28, 5, 25),
    ("Dale", "Glen", "river", 92, 16, 10, 5),
    ("Dale", "Holt", "road", 100, 12, 20, 25),
    ("Elm", "Ford", "hill", 92, 18, 15, 25),
    ("Elm", "Holt", "rail", 96, 16, 10, 35),
    ("Ford", "Holt", "hill", 97, 12, 5, 30),
    ("Ford", "Isle", "road", 94, 28, 5, 25),
    ("Glen", "Holt", "rail", 97, 24, 10, 15),
    ("Holt", "Isle", "road", 101, 8, 20, 20),
)
COUNTY_COLUMNS, COUNTY_ROWS, COUNTY_FACTORS = 5, 4, 10
COUNTY_SEED = 33  # picked so that each long-term memory has a run in which it finds the best tree


def towns(variant: int | None = None) -> Problem:
    """The running example: nine towns to link with fibre, picked so that the obvious answer is a poor one.

    Each ``variant`` has the same map with costs of its own, drawn until the best tree beats the mean-cost
    tree by 0.2 in probability and there are four or more local optima. Give one to each student.

    >>> towns()
    Nine towns: 9 nodes, 16 edges, factor covariance, goal (720, 820), possibility at level 0.7
    """
    first, second, routes, mean, sd, left, right = zip(*LINKS, strict=True)
    problem = Problem(
        zip(first, second, strict=True),
        mean,
        sd=sd,
        left_spread=left,
        right_spread=right,
        loadings=[ROUTES[route] for route in routes],
        factors=FACTORS,
        goal=(720, 820),
        nodes=PLACES,
        positions=PLACES,
        name="Nine towns",
    )
    if variant is None:
        return problem
    rng = np.random.default_rng(whole_number(variant, "variant"))
    while True:
        loadings = rng.permutation(np.asarray(problem.loadings))
        drawn = _with_drawn_costs(problem.replace(loadings=loadings, factors=FACTORS), rng, 0.35)
        land = map_landscape(drawn)
        gain = drawn.probability(land.trees[0]) - drawn.probability(drawn.mean_cost_tree())
        if gain >= 0.2 and len(land.optima) >= 4:
            return drawn.replace(name=f"Nine towns, variant {variant}")


def village() -> Problem:
    """Four houses and five links, small enough to search by hand.

    One factor explains all the risk and nothing is fuzzy, so z = (50 − sum of means) / |sum of exposures|.

    >>> village().z([("A", "B"), ("C", "D"), ("A", "C")])
    3.0
    """
    exposure = np.array([-5, 8, 7, 2, -5])
    return Problem(
        [("A", "B"), ("B", "C"), ("C", "D"), ("A", "D"), ("A", "C")],
        [16, 10, 13, 14, 12],
        sd=np.abs(exposure),
        loadings=np.sign(exposure)[:, None],
        factors=FACTORS[:1],
        goal=(50, 50),
        positions={"A": (0, 1), "B": (1.4, 1), "C": (1.4, 0), "D": (0, 0)},
        name="The village",
    )


def county() -> Problem:
    """Twenty towns, A to T, with ten factors: room for long-term memory to matter.

    >>> len(county().edges)
    43
    """
    rng = np.random.default_rng(COUNTY_SEED)
    cells = list(product(range(COUNTY_ROWS), range(COUNTY_COLUMNS)))
    names = {cell: chr(ord("A") + number) for number, cell in enumerate(cells)}
    edges = []
    for row, column in cells:
        here, east, south, across = (names.get((row + i, column + j)) for i, j in product((0, 1), (0, 1)))
        diagonal = (here, across) if rng.random() < 0.5 else (east, south)
        edges += [pair for pair in ((here, east), (here, south), across and diagonal) if pair and all(pair)]
    loadings = rng.normal(size=(len(edges), COUNTY_FACTORS))
    problem = Problem(
        edges,
        100,
        sd=1,
        loadings=0.97 * loadings / np.linalg.norm(loadings, axis=1, keepdims=True),
        goal=(0, 0),
        nodes=names.values(),
        positions={name: rng.uniform(-0.17, 0.17, 2) + np.array([c, -r]) for (r, c), name in names.items()},
        name="The county",
    )
    return _with_drawn_costs(problem, rng, 0.8)


def _with_drawn_costs(problem: Problem, rng: np.random.Generator, z: float) -> Problem:
    """Close means and very different risks, with a goal that gives the mean-cost tree about this z."""
    count = len(problem.edges)
    drawn = problem.replace(
        mean=rng.integers(92, 109, count),
        sd=2 * rng.integers(3, 16, count),
        left_spread=5 * rng.integers(1, 5, count),
        right_spread=5 * rng.integers(1, 8, count),
    )
    totals = drawn.totals(drawn.mean_cost_tree())
    full = round(totals.add_up(drawn.effective_cost) + z * totals.sd - 30, -1)
    return drawn.replace(goal=(full, full + 100))
