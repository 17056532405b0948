"""Solving with a certificate: the search, and whatever can be proved about its answer."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ..model.objectives import Objective, Probability, as_objective
from ..model.problem import Problem
from ..model.totals import totals_of
from ..search.budget import Budget, Stop
from ..search.engine import search_with
from ..search.memories import ScoredTree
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
    search = search_with(problem, seed, options)
    objective, limit = as_objective(search.objective), search.time_limit
    budget = Budget(limit and limit * SHARE_FOR_PROOF)
    try:
        proof = _prove(problem, objective, budget)
    except KeyboardInterrupt:
        proof = _Proof(interrupted=True)
    if proof.interrupted:
        result = replace(replace(search, max_steps=1).run(), stopped_by="interrupt")
        return _certified(result, proof)
    if proof.enough > -math.inf and proof.bound is not None:
        search = replace(search, target=min(proof.enough, math.inf if search.target is None else search.target))
    if limit is not None:
        search = replace(search, time_limit=max(limit - budget.seconds, 1e-3))
    return _certified(search.run(), proof)


@dataclass(frozen=True)
class _Proof:
    """No tree's value is above ``bound``. ``exhaustive`` means that ``witness`` is the best of all trees."""

    bound: float | None = None
    witness: ScoredTree | None = None
    enough: float = math.inf  # a value that matches the bound, but for rounding
    exhaustive: bool = False
    interrupted: bool = False


def _prove(problem: Problem, objective: Objective, budget: Budget) -> _Proof:
    nodes, spare = len(problem.nodes), len(problem.edges) - problem.network.tree_size
    if spare == 0:
        return _Proof(bound=objective.evaluate(problem, problem.edges), exhaustive=True)
    # Only a nearly bare graph can have few trees, and counting those of a large one takes time.
    if spare <= 40 and nodes <= 500 and count_trees(problem) * nodes**2 <= QUICK_ENUMERATION:
        with suppress(Stop):
            trees = enumerate_within(problem, objective, budget)
            best = ScoredTree(float(trees.scores[0]), trees.indices[0])
            value = objective.value(best.score)
            return _Proof(bound=value, witness=best, enough=_just_below(value, 0), exhaustive=True)
    if type(objective) is not Probability:
        return _Proof()
    bound = find_bound(problem, budget)
    enough = math.inf if bound.z is None else _just_below(bound.z, 1)
    return _Proof(bound=bound.z, witness=bound.best, enough=enough, interrupted=bound.interrupted)


def _certified(result: Result, proof: _Proof) -> Result:
    """The better of the search's tree and the proof's, with all that is known about it."""
    problem, objective = result.problem, result.objective
    if proof.witness is not None:
        found = totals_of(problem, problem.network.tree_indices(result.tree)[None])
        # No allowance for rounding: how much is rounding depends on the objective, and a better tree does no harm.
        if proof.witness.score > objective.score(problem, found)[0]:
            result = replace(result, tree=problem.network.pairs(proof.witness.edges))
    if proof.bound is None:
        return result
    if not result.feasible:
        return replace(result, upper_bound=-math.inf)
    if proof.exhaustive or result.value >= proof.enough:
        return replace(result, upper_bound=result.value, proved_optimal=True)
    return replace(result, upper_bound=max(proof.bound, result.value))


def _just_below(bound: float, natural_size: float) -> float:
    return bound - CLOSED * (natural_size + abs(bound)) if math.isfinite(bound) else bound
