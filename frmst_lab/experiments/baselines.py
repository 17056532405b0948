"""Simpler searches on the same neighbourhood code, to show what the paper's machinery adds."""

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from ..common.arguments import whole_number
from ..model.objectives import ObjectiveLike, as_objective
from ..model.problem import Problem, as_problem
from ..search.budget import Budget, Stop
from ..search.memories import ScoredTree, TabuList
from ..search.neighbourhood import WorkingGraph
from ..search.result import Result

# A walk moves the graph from tree to tree and pauses at each. Whoever drives it keeps the best.
Walk: TypeAlias = Callable[[WorkingGraph, np.random.Generator], Iterator[None]]

RESTART_AFTER_PER_EDGE = 5
# Temperatures, as multiples of the typical loss of the ten best moves at a local optimum.
HOT, COLD = 0.7, 0.25


def mean_cost_tree(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    graph.reset(graph.network.cheapest_tree(graph.problem.mean))
    yield


def hill_climbing(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    """Best improvement from a random tree, again and again."""
    while True:
        yield from _climb_from_random_tree(graph, rng)


def textbook_tabu(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    """A tabu list with random tenures, aspiration, and a restart when nothing improves."""
    tenure = max(3, round(0.5 * (len(graph.x) - graph.network.tree_size) ** 0.5))
    while True:
        yield from _random_tree(graph, rng)
        tabu, best, iteration, improved_at = TabuList(len(graph.x)), graph.score, 0, 0
        while iteration - improved_at < RESTART_AFTER_PER_EDGE * len(graph.x):
            iteration += 1
            moves = graph.sweep()
            barred = tabu.blocked(moves, iteration) & ~graph.objective.beats(moves.scores, best)
            added, removed = moves.edges(int(np.where(barred, -np.inf, moves.scores).argmax()))
            graph.apply(added, removed)
            tabu.until[added] = iteration + 1 + int(rng.random() * 2)
            tabu.until[removed] = iteration + tenure + int(rng.random() * (tenure / 2 + 1))
            if graph.objective.beats(graph.score, best):
                best, improved_at = graph.score, iteration
            yield


def annealing(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    """Metropolis moves, cooled geometrically over the budget.

    One sweep gives every acceptance probability, so the next accepted move is drawn directly and no
    time goes on rejections.
    """
    yield from _climb_from_random_tree(graph, rng)
    typical_loss = float(np.sort(graph.score - graph.sweep().scores)[:10].mean()) or 1.0
    while True:
        moves = graph.sweep()
        temperature = abs(typical_loss) * HOT * (COLD / HOT) ** min(graph.budget.share_spent, 1)
        loss = np.maximum(graph.score - moves.scores, 0)
        odds = np.exp(np.maximum((loss.min() - loss) / temperature, -60)).cumsum()
        graph.apply(*moves.edges(int(odds.searchsorted(rng.random() * odds[-1]))))
        yield


BASELINES: dict[str, Walk] = {
    "mean-cost tree": mean_cost_tree,
    "hill climbing": hill_climbing,
    "textbook tabu": textbook_tabu,
    "annealing": annealing,
}


def baseline(
    problem: Problem,
    method: str,
    seed: int = 0,
    *,
    max_effort: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    objective: ObjectiveLike = None,
) -> Result:
    """Run "mean-cost tree", "hill climbing", "textbook tabu" or "annealing" until a limit is reached.

    >>> from frmst_lab import towns
    >>> baseline(towns(), "hill climbing", max_effort=500).stopped_by
    'effort limit'
    """
    if not isinstance(method, str) or method not in BASELINES:
        raise ValueError(f"There is no baseline called {method!r}. Choose from: {', '.join(BASELINES)}.")
    if max_effort is None and time_limit is None and BASELINES[method] is not mean_cost_tree:
        raise ValueError(f"The baseline {method!r} never stops by itself. Give max_effort or time_limit.")
    budget = Budget(time_limit, max_effort, target)
    graph = WorkingGraph(as_problem(problem), as_objective(objective), budget)
    best, stopped_by = ScoredTree(-math.inf, graph.edges), "finished"
    try:
        for _ in BASELINES[method](graph, np.random.default_rng(whole_number(seed, "The seed"))):
            if graph.score > best.score:
                best = ScoredTree(graph.score, graph.edges)
            if len(graph.x) == len(graph.edges):
                raise Stop("only one tree")
            budget.check(graph.objective.value(best.score))
    except Stop as stop:
        stopped_by = str(stop)
    return Result.of(graph, best, stopped_by)


def _random_tree(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    graph.reset(graph.network.cheapest_tree(rng.random(len(graph.x))))
    yield


def _climb_from_random_tree(graph: WorkingGraph, rng: np.random.Generator) -> Iterator[None]:
    yield from _random_tree(graph, rng)
    while graph.objective.beats((moves := graph.sweep()).scores.max(), graph.score):
        graph.apply(*moves.edges(int(moves.scores.argmax())))
        yield
