"""Solving with a certificate: the search, and whatever can be proved about its answer."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..model.objectives import Objective, Probability, as_objective
from ..model.problem import Problem
from ..search.budget import Budget, Stop
from ..search.engine import TabuSearch
from ..search.memories import ScoredTree
from ..search.neighbourhood import beats
from ..search.result import Result
from .bound import CLOSED, find_bound
from .enumeration import count_trees, enumerate_within

# Trees × nodes². It admits the complete graph on 8 nodes, which takes about a quarter of a second.
QUICK_ENUMERATION = 20_000_000
SHARE_FOR_PROOF = 0.3


def solve(problem: Problem, seed: int = 0, **options: Any) -> Result:
    """Run the tabu search, and prove what can be proved about the answer. Options are those of TabuSearch.

    The search ends as soon as it matches a proof. If the proof met a better tree, that one is returned.

    >>> from frmst_lab import towns
    >>> solve(towns()).certificate
    'proved optimal'
    """
    search = TabuSearch(problem, seed, **options)
    objective, limit = as_objective(search.objective), search.time_limit
    budget = Budget(limit and limit * SHARE_FOR_PROOF)
    try:
        bound, witness, exhaustive = _proof(problem, objective, budget)
    except KeyboardInterrupt:
        return replace(replace(search, max_steps=1).run(), stopped_by="interrupt")
    enough = None if bound is None else _just_below(bound)
    if enough is not None and enough > -math.inf:
        search = replace(search, target=min(enough, math.inf if search.target is None else search.target))
    if limit is not None:
        search = replace(search, time_limit=max(limit - budget.seconds, 1e-3))
    result = search.run()
    if witness is not None and beats(witness.score, float(objective.score(problem, problem.totals(result.tree)))):
        result = replace(result, tree=problem.network.pairs(witness.edges))
    proved = exhaustive or (enough is not None and result.value >= enough)
    if bound is not None:
        bound = result.value if proved else max(bound, result.value)
    return replace(result, upper_bound=bound, proved_optimal=proved and result.feasible)


def _proof(problem: Problem, objective: Objective, budget: Budget) -> tuple[float | None, ScoredTree | None, bool]:
    """A bound on the objective's value, the best tree seen, and whether every tree was seen."""
    nodes, spare = len(problem.nodes), len(problem.edges) - problem.network.tree_size
    if spare == 0:
        return objective.evaluate(problem, problem.edges), None, True
    # Only a nearly bare graph can have few trees, and counting those of a large one takes time.
    if spare <= 40 and nodes <= 500 and count_trees(problem) * nodes**2 <= QUICK_ENUMERATION:
        with suppress(Stop):
            trees = enumerate_within(problem, objective, budget)
            best = ScoredTree(float(trees.scores[0]), trees.indices[0])
            return objective.value(best.score), best, True
    if type(objective) is not Probability:
        return None, None, False
    bound = find_bound(problem, budget)
    return bound.z, bound.best, False


def _just_below(bound: float) -> float:
    return bound - CLOSED * (1 + abs(bound)) if math.isfinite(bound) else bound
