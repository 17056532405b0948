"""Exercises on the model: notebooks 00 to 05, 11 and 12."""

from typing import Any

import numpy as np

from ...fuzzy.goals import Goal
from ...fuzzy.measures import necessity, possibility
from ...fuzzy.numbers import LRNumber
from ...fuzzy.shapes import PowerShape
from ...model.problem import Problem
from ..examples import towns
from .kinds import ByHand, Choice, Exercise, InCode

_COST, _GOAL = LRNumber(110, 20, 10), Goal(90, 120)
_ROAD = Problem([("A", "B")], mean=100, sd=8, left_spread=12, right_spread=20, goal=(95, 125))


def covariance_cases() -> list[tuple[Any, ...]]:
    roots = np.random.default_rng(0).integers(-3, 4, size=(3, 4, 4)).astype(float)
    trees = ([1, 1, 0, 1], [0, 1, 1, 0], [1, 0, 1, 1])
    return [(root @ root.T, np.array(x, dtype=float)) for root, x in zip(roots, trees, strict=True)]


def _z_cases() -> list[tuple[Any, ...]]:
    mean, alpha = np.array([10.0, 12, 9, 14]), np.array([2.0, 1, 4, 3])
    return [(x, mean, alpha, v, 30, 40, h) for (v, x), h in zip(covariance_cases(), (0.7, 0.2, 1), strict=True)]


def _z(reach: Any = lambda h: 1 - h, share: Any = lambda h: 1 - h, risk: Any = lambda v, x: (x @ v @ x) ** 0.5) -> Any:
    return lambda x, m, alpha, v, full, none, h: (
        (full + share(h) * (none - full) - (m - reach(h) * alpha) @ x) / risk(v, x)
    )


def _curves() -> list[tuple[Any, ...]]:
    y = np.linspace(60, 160, 201)
    return [(LRNumber(peak, 20, 10).membership(y), _GOAL.membership(y)) for peak in (85, 100, 110, 125)]


def _connected(nodes: list[str], edges: list[tuple[str, str]]) -> bool:
    reached = {nodes[0]}
    for _ in nodes:
        reached |= {node for edge in edges if reached.intersection(edge) for node in edge}
    return len(reached) == len(nodes)


def _graphs() -> list[tuple[Any, ...]]:
    written = ("AB BC CD", "AB BC AC", "AB BC CD AD", "AB CD", "AD BD CD", "AB BC")
    graphs = [*(("ABCD", edges) for edges in written), ("ABCDE", "AB BC AC DE")]
    return [(list(nodes), [tuple(pair) for pair in edges.split()]) for nodes, edges in graphs]


def _tree_totals() -> list[tuple[Any, ...]]:
    problem = towns()
    trees = (problem.network.cheapest_tree(weights) for weights in (problem.mean, problem.sd, -problem.sd))
    return [(problem, problem.totals(problem.network.pairs(tree))) for tree in trees]


def _histories() -> list[tuple[Any, ...]]:
    past = np.random.default_rng(1).integers(5, 15, size=(8, 4)).astype(float)
    return [(past, np.array([1.0, 0, 1, 1]), 30.5), (past[:5], np.array([0.0, 1, 1, 0]), past[0, 1:3].sum())]


EXERCISES: dict[str, Exercise] = {
    "room to spare": ByHand(
        (750 - 735) / 10,
        {
            "That is the room in money. Divide it by the standard deviation.": 750 - 735,
            "The sign is reversed. Room to spare is the limit minus the cost.": (735 - 750) / 10,
            "You divided by the variance. z counts standard deviations.": (750 - 735) / 10**2,
        },
    ),
    "miss rate": InCode(
        lambda costs, limit: np.mean(costs > limit),
        lambda: [(np.array([700.0, 750, 760, 720, 790]), 750), (np.array([1.0, 2, 3, 4]), 0.5)],
        {
            "That is the share of years that meet the limit, not the share that miss.": lambda c, g: np.mean(c <= g),
            "That is a count. Divide by the number of years.": lambda c, g: np.sum(c > g),
            "A cost exactly at the limit meets it.": lambda c, g: np.mean(c >= g),
        },
    ),
    "why downhill": Choice(
        "b",
        {
            "a": "Read the sentence at step 9 again: the move was picked by rule, as the one that loses least.",
            "b": "Yes. A better tree can lie two moves away when none lies one move away.",
            "c": "Higher z is better. The search stores its best tree, so a loss along the way costs nothing.",
        },
    ),
    "kruskal": ByHand(
        10 + 11 + 14,
        {
            "The three cheapest links form the cycle A–B–C and leave D out.": 10 + 11 + 12,
            "Four houses need only three links. Skip the one that closes a cycle.": 10 + 11 + 12 + 14,
            "That is a spanning tree, but D has a cheaper link.": 10 + 11 + 15,
        },
    ),
    "spanning tree": InCode(
        lambda nodes, edges: len(edges) == len(nodes) - 1 and _connected(nodes, edges),
        _graphs,
        {
            "Counting is not enough: n − 1 edges can form a cycle and leave a node out.": (
                lambda nodes, edges: len(edges) == len(nodes) - 1
            ),
            "Touching every node is not enough: a triangle and a separate edge do that too.": (
                lambda nodes, edges: len(edges) == len(nodes) - 1 and set(sum(edges, ())) == set(nodes)
            ),
            "Connected is not enough: a tree has no spare edge.": _connected,
            "A node that no edge touches is missing from your graph. Add all the nodes first.": (
                lambda _, edges: (
                    len(edges) == len(touched := sorted(set(sum(edges, ())))) - 1 and _connected(touched, edges)
                )
            ),
        },
    ),
    "surcharge": Choice(
        "a",
        {
            "a": "Yes. Every tree has n − 1 links, so every total rises by the same amount.",
            "b": "That is so for shortest paths, but all spanning trees have the same number of links.",
            "c": "Kruskal looks only at the order of the costs. Does a flat fee change the order?",
        },
    ),
    "cut": ByHand(
        LRNumber(50, 10, 20).cut(0.8),
        {
            "You went h spreads from the peak. A higher level gives a narrower cut: go L*(h) = 1 − h.": (42, 66),
            "The spreads are swapped: α goes left and β goes right.": LRNumber(50, 20, 10).cut(0.8),
            "That is everything that is not ruled out. The level narrows it.": LRNumber(50, 10, 20).cut(0),
        },
    ),
    "membership": InCode(
        lambda t, peak, alpha, beta: LRNumber(peak, alpha, beta).membership(t),
        lambda: [(t, 50, 10, 20) for t in (45, 50, 55, 65, 30, 90)] + [(-2.5, -2, 1, 4)],
        {
            "Membership stops at 0: beyond a spread it must not go negative.": (
                lambda t, d, a, b: 1 - max((d - t) / a, (t - d) / b)
            ),
            "The spreads are swapped: α is for values below the peak.": lambda t, d, a, b: LRNumber(d, b, a).membership(
                t
            ),
            "Values above the peak use the right spread, β.": lambda t, d, a, _: LRNumber(d, a, a).membership(t),
        },
    ),
    "pseudo-inverse": InCode(
        lambda h, p: PowerShape(p).inverse(h),
        lambda: [(0.75, 2), (0.3, 1), (0.5, 0.5), (1, 3)],
        {
            "That is L(h). The pseudo-inverse goes the other way, from a height to a distance.": lambda h, p: 1 - h**p,
            "To undo a p-th power, take the power 1/p.": lambda h, p: (1 - h) ** p,
            "1 − h is right only for straight sides, where p = 1.": lambda h, _: 1 - h,
        },
    ),
    "half a membership": Choice(
        "c",
        {
            "a": "Memberships are not probabilities: the peak alone has 1, and they need not add up to anything.",
            "b": "That would be a median. A membership describes one value, not all those below it.",
            "c": "Yes. It grades how well one value fits the words, and counts nothing.",
        },
    ),
    "pair sd": ByHand(
        (20**2 + 10**2 - 2 * 0.5 * 20 * 10) ** 0.5,
        {
            "Standard deviations add only when ρ = 1. Work with variances.": 20 + 10,
            "That is the answer for independent links. Add the covariance term.": (20**2 + 10**2) ** 0.5,
            "The covariance counts twice, as V₁₂ and as V₂₁.": (20**2 + 10**2 - 0.5 * 20 * 10) ** 0.5,
            "That is the variance. Take its square root.": 20**2 + 10**2 - 20 * 10,
            "A negative correlation lowers the variance.": (20**2 + 10**2 + 20 * 10) ** 0.5,
        },
        0.05,
    ),
    "tree sd": InCode(
        lambda v, x: (x @ v @ x) ** 0.5,
        covariance_cases,
        {
            "That is the variance S². Take its square root.": lambda v, x: x @ v @ x,
            "You used only the diagonal of V, as if the links were independent.": lambda v, x: (
                (v.diagonal() @ x) ** 0.5
            ),
            "Standard deviations do not add.": lambda v, x: v.diagonal() ** 0.5 @ x,
        },
    ),
    "do spreads hedge": Choice(
        "b",
        {
            "a": "Correlation belongs to the peaks. The spreads are the same in every outcome.",
            "b": "Yes. The total's peak is certain, but it is still only 'about' that, with the spreads added.",
            "c": "Spreads add as they are. It is independent standard deviations that add in squares.",
        },
    ),
    "possibility": ByHand(
        possibility(_COST, _GOAL),
        {
            "You used the right spread; possibility looks left.": possibility(LRNumber(110, 10, 20), _GOAL),
            "That is the goal's membership at the peak. Cheaper costs are plausible too.": _GOAL.membership(110),
            "That is the necessity. Possibility is where the left side crosses the goal.": necessity(_COST, _GOAL),
            "That is the cost at the crossing. The possibility is its height.": _GOAL.inverse(
                possibility(_COST, _GOAL)
            ),
        },
    ),
    "necessity": InCode(
        lambda cost, goal: np.maximum(1 - cost, goal).min(),
        _curves,
        {
            "That is possibility. Necessity is the lowest point of the higher of 1 − μ and the goal.": (
                lambda cost, goal: np.minimum(cost, goal).max()
            ),
            "Necessity is 1 minus the possibility of missing the goal, not of meeting it.": (
                lambda cost, goal: 1 - np.minimum(cost, goal).max()
            ),
            "You left out the complement: use 1 − μ of the cost.": lambda cost, goal: np.maximum(cost, goal).min(),
        },
    ),
    "vaguer engineer": Choice(
        "c",
        {
            "a": "More vagueness makes dear costs plausible too, and necessity must answer for those.",
            "b": "More vagueness makes cheap costs plausible too, and one of those is all that possibility needs.",
            "c": "Yes. Vagueness helps the optimist and hurts the pessimist.",
        },
    ),
    "z": ByHand(
        _ROAD.z(_ROAD.edges),
        {
            "You used the right spread; possibility looks left.": (104 - 100 + 0.3 * 20) / 8,
            "L*(h) is 1 − h, not h.": (104 - 100 + 0.7 * 12) / 8,
            "μ*(h) lies near 'full' when h is high: it is none − h × (none − full).": (116 - 100 + 0.3 * 12) / 8,
            "The left spread lowers the effective cost, so it adds to the room.": (104 - 100 - 0.3 * 12) / 8,
            "You divided by the variance. Divide by S.": (104 - 100 + 0.3 * 12) / 64,
            "You left out the allowance L*(h) × A.": (104 - 100) / 8,
        },
    ),
    "z in code": InCode(
        _z(),
        _z_cases,
        {
            "L*(h) is 1 − h, not h.": _z(reach=lambda h: h),
            "The effective cost is m minus L*(h)α, not plus.": _z(reach=lambda h: h - 1),
            "μ*(h) is none − h × (none − full).": _z(share=lambda h: h),
            "You divided by the variance. Take its square root.": _z(risk=lambda v, x: x @ v @ x),
            "You used only the diagonal of V.": _z(risk=lambda v, x: (v.diagonal() @ x) ** 0.5),
        },
    ),
    "skewed peaks": Choice(
        "b",
        {
            "a": "Inequality (5) is about one outcome at a time, and uses no distribution at all.",
            "b": "Yes. Trees' standardised costs could then have different distributions, and z would not rank them.",
            "c": "Subtracting a mean and dividing by a positive number keeps any inequality true.",
        },
    ),
    "necessity z": ByHand(
        _ROAD.replace(measure="necessity").z(_ROAD.edges),
        {
            "Necessity needs R*(1 − h), which for straight sides is h.": (104 - 100 - 0.3 * 20) / 8,
            "You used the left spread; necessity looks right.": (104 - 100 - 0.7 * 12) / 8,
            "The right spread raises the effective cost, so it takes from the room.": (104 - 100 + 0.7 * 20) / 8,
            "That is z for possibility.": _ROAD.z(_ROAD.edges),
        },
    ),
    "own objective": InCode(
        lambda _, t: -(t.mean + 2 * t.sd + t.right_spread),
        _tree_totals,
        {
            "The search maximises, so this would find the dearest tree. Return minus the cost.": (
                lambda _, t: t.mean + 2 * t.sd + t.right_spread
            ),
            "Use totals.sd, not the variance.": lambda _, t: -(t.mean + 2 * t.variance + t.right_spread),
            "The dearest plausible cost lies to the right.": lambda _, t: -(t.mean + 2 * t.sd + t.left_spread),
            "The minus sign must cover the whole sum.": lambda _, t: -t.mean + 2 * t.sd + t.right_spread,
        },
    ),
    "no floor": Choice(
        "c",
        {
            "a": "Variance does not know good from bad. What is the variance of a degree that is always 0?",
            "b": "The variance of a number between 0 and 1 is always between 0 and ¼, so a least one exists.",
            "c": "Yes. Sure failure is perfectly steady, and only the floor rules it out.",
        },
    ),
    "loadings": ByHand(
        0.6 * -0.5 + 0.5 * 0.4,
        {
            "Keep the signs: rain moves the two links in opposite directions.": 0.6 * 0.5 + 0.5 * 0.4,
            "That is the rain factor alone. Add the other factor's product.": 0.6 * -0.5,
            "That is the covariance. A correlation leaves the standard deviations out.": (0.6 * -0.5 + 0.5 * 0.4) * 200,
        },
    ),
    "observed share": InCode(
        lambda past, x, limit: np.mean(past @ x <= limit),
        _histories,
        {
            "That is the share of dates over the limit.": lambda past, x, limit: np.mean(past @ x > limit),
            "That is a count. Divide by the number of dates.": lambda past, x, limit: np.sum(past @ x <= limit),
            "A cost exactly at the limit meets it.": lambda past, x, limit: np.mean(past @ x < limit),
            "Add up only the tree's edges.": lambda past, _, limit: np.mean(past.sum(axis=1) <= limit),
        },
    ),
    "too good": Choice(
        "a",
        {
            "a": "Yes. Among many trees, some cancel by luck in a few rows, and the search seeks exactly those.",
            "b": "A longer search would fit those same few rows even more closely.",
            "c": "The observed share comes from the rows that the tree was picked on, so it is no second opinion.",
        },
    ),
}
