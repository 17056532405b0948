"""Solving with a certificate: the search and the proof take turns.

Turns are measured in counted work, so a run repeats exactly. The clock is consulted only to keep a time limit.
"""

import math
from contextlib import closing
from dataclasses import replace
from typing import Any

from ..model.problem import Problem
from ..search.engine import OpenSearch, TabuSearch, search_with
from ..search.result import Result
from . import work
from .progress_bar import ProgressBar
from .prover import Prover

BRIEF_SEARCH = work.PER_SECOND // 500
HEAD_START = work.PER_SECOND // 10  # how far the proof may be ahead of the search; most need no more
HOPELESS = 8 * work.PER_SECOND  # with no time limit, a proof gives up here
ASKED_TO_STOP = ("step limit", "effort limit", "target reached")


def solve(problem: Problem, seed: int = 0, *, progress: bool = True, **options: Any) -> Result:
    """Find the best tree, and prove it the best if that can be done. Options are those of TabuSearch.

    The tabu search and a proof take turns, and the best tree that either meets is returned. A finished proof ends
    the search. An unfinished one leaves a bound: it gives up after about 10 s of work, or at ``time_limit`` if
    there is one. Long work shows a bar, unless ``progress`` is False.

    >>> from frmst_lab import towns
    >>> solve(towns()).certificate
    'proved optimal'
    """
    turns = _Turns(search_with(problem, seed, options))
    try:
        with closing(ProgressBar(progress)) as bar:
            return turns.result(turns.take(bar))
    except KeyboardInterrupt:
        return turns.result("interrupt")


class _Turns:
    """Whose turn it is, and when to stop."""

    def __init__(self, options: TabuSearch) -> None:
        self._search = OpenSearch(options)
        self._budget = self._search.budget  # one clock and one limit for both
        self._prover: Prover | None = None
        self._proof_seconds = self._longest_turn = 0.0

    def take(self, bar: ProgressBar) -> str:
        """Work until there is no more to do, and say what stopped it."""
        search, prover = self._search, self._begun_prover()
        while True:
            if prover.finished and prover.proved:
                return search.stopped_by or "target reached"
            if search.stopped_by is None and self._target_met(prover):
                search.stopped_by = "target reached"

            if search.stopped_by is None and not self._proof_is_due(prover):
                search.advance()
                prover.offer(search.run.best)
            elif search.stopped_by is not None and not self._proof_may_go_on(prover):
                return search.stopped_by
            elif self._out_of_time():
                return "time limit"
            else:
                self._prove(prover)

            if self._budget.seconds >= bar.due:
                self._show(bar, prover)

    def result(self, why: str) -> Result:
        result = self._begun_prover().certify(self._search.result(why))
        return replace(result, seconds=self._budget.seconds)

    def _begun_prover(self) -> Prover:
        if self._prover is None:
            self._prover = Prover(self._search.run.problem, self._search.run.objective)
            self._proof_seconds = self._budget.seconds
        return self._prover

    def _prove(self, prover: Prover) -> None:
        before = self._budget.seconds
        prover.advance()
        taken = self._budget.seconds - before
        self._proof_seconds += taken
        self._longest_turn = max(self._longest_turn, taken)

    def _proof_is_due(self, prover: Prover) -> bool:
        """While the search runs, the two do equal work, and half of any time limit is kept for the search."""
        limit, searched = self._budget.time_limit, self._search_work()
        if limit is not None and self._proof_seconds + self._longest_turn > limit / 2:
            return False
        return searched >= BRIEF_SEARCH and prover.work < searched + HEAD_START and self._proof_may_go_on(prover)

    def _proof_may_go_on(self, prover: Prover) -> bool:
        return not prover.finished and prover.work < self._allowance(prover)

    def _allowance(self, prover: Prover) -> float:
        """The most work that the proof may do. Whoever cuts the search short does not want a long proof either."""
        most = HOPELESS if self._budget.time_limit is None else math.inf
        if self._search.stopped_by in ASKED_TO_STOP and prover.branching:
            return min(most, self._search_work() + HEAD_START)
        return most

    def _search_work(self) -> int:
        return work.of_search(self._search.run.events, self._budget.effort)

    def _target_met(self, prover: Prover) -> bool:
        return self._budget.target is not None and prover.best_value >= self._budget.target

    def _out_of_time(self) -> bool:
        return self._budget.time_limit is not None and self._budget.seconds >= self._budget.time_limit

    def _show(self, bar: ProgressBar, prover: Prover) -> None:
        run, seconds, limit = self._search.run, self._budget.seconds, self._budget.time_limit
        proof_share = 1.0 if prover.finished else prover.work / self._allowance(prover)
        searched = -math.inf if run.best is None else run.objective.value(run.best.score)
        bar.show(
            seconds=seconds,
            share=max(min(self._search.share_done, proof_share), seconds / limit if limit else 0.0),
            name=run.objective.name,
            best=max(searched, prover.best_value),
            bound=prover.upper_bound,
        )
