"""The state of one run, and the few things that can be done to it. Each yields one event."""

import math

import numpy as np

from ..fuzzy.arrays import Indices
from ..model.columns import whole_number
from ..model.objectives import Objective
from ..model.problem import Problem
from .budget import Budget
from .choice import Choice, explain, forced
from .events import Counters, Decision, Detail, Event, Kind, Reason, Relinking
from .memories import EliteSet, ScoredTree, TabuList
from .neighbourhood import WorkingGraph
from .parameters import Parameters


class Run:
    """xᶜ is ``graph`` and xᵇ is ``best``. An iteration is over each time moves arrive at a spanning tree."""

    preference = Reason.BEST

    def __init__(
        self,
        problem: Problem,
        objective: Objective,
        parameters: Parameters,
        seed: int,
        budget: Budget,
        explaining: bool,
    ) -> None:
        self.network, self.objective, self.parameters = problem.network, objective, parameters
        self.rng = np.random.default_rng(seed)
        self.explaining = explaining
        self.graph = WorkingGraph(problem, objective, budget)
        self.best: ScoredTree | None = None
        self.record = -math.inf
        self.tabu = TabuList(len(problem.edges))
        self.residence = np.zeros(len(problem.edges), dtype=np.intp)
        self.elite = EliteSet(objective)
        self.relinking: Relinking | None = None
        self.forced_move: tuple[int | None, int | None] | None = None
        self.step = self.iteration = self.events = self.setbacks = 0
        self.small_failures = self.large_failures = self.rounds = self.stale_rounds = 0
        self.admitted = False

    @property
    def best_score(self) -> float:
        return -math.inf if self.best is None else self.best.score

    @property
    def current(self) -> ScoredTree:
        return ScoredTree(self.graph.score, self.graph.edges)

    def enter(self, step: int) -> None:
        self.step = step
        if step not in (3, 5):  # these two judge what the Step before them did
            self.record = self.best_score

    def broke_record(self) -> bool:
        """The paper's test z(xᶜ) > z(xᵇ), against xᵇ as it was before this Step's moves."""
        return bool(self.objective.beats(self.graph.score, self.record))

    def count_round(self) -> None:
        self.rounds += 1

    def reset_oscillation(self) -> None:
        self.small_failures = self.large_failures = 0

    def keep_if_best(self) -> None:
        if self.graph.spans and (self.best is None or self.objective.beats(self.graph.score, self.best.score)):
            self.best = self.current
            self.stale_rounds = 0

    def overruled(self, choice: Choice) -> Choice:
        """The search's own choice, unless a fork has forced another."""
        if self.forced_move is None:
            return choice
        move, self.forced_move = self.forced_move, None
        return forced(self, choice, move)

    def move(self, choice: Choice, *, remember: bool = True, tenure: int | None = None) -> Event:
        """Carry out a choice, and make the edges it moves tabu."""
        choice = self.overruled(choice)
        assert choice.pick is not None
        decision = self.explain(choice)
        added, removed = choice.moves.edges(choice.pick)
        if added is not None and removed is not None:
            self.graph.exchange(added, removed)
        elif added is not None:
            self.graph.add(added)
        elif removed is not None:
            self.graph.remove(removed)
        for edge in (added, removed) if remember else ():
            if edge is not None:
                wait = self._tenure(edge == added) if tenure is None else tenure
                self.tabu.until[edge] = self.iteration + 1 + min(wait, 2**30)
        if self.graph.spans:
            self.count_iteration()
        kind = Kind.ADD if removed is None else Kind.REMOVE if added is None else Kind.EXCHANGE
        return self.event(kind, reason=choice.reason, added=added, removed=removed, decision=decision)

    def count_iteration(self) -> None:
        self.iteration += 1
        self.residence[self.graph.edges] += 1
        self.keep_if_best()

    def jump(self, edges: Indices) -> None:
        """Go straight to a tree or forest, which is not an iteration."""
        if not np.array_equal(edges, self.graph.edges):
            self.graph.reset(edges)
            self.keep_if_best()

    def settle(self, tree: ScoredTree, decision: Decision | None) -> Event:
        """End the improvement strategy on this tree, and offer it to the elite set."""
        self.jump(tree.edges)
        self.admitted = self.elite.offer(tree, self.parameters.elite_size, self.parameters.elite_gap)
        return self.event(Kind.SETTLE, decision=decision)

    def explain(self, choice: Choice) -> Decision | None:
        return explain(self, choice) if self.explaining else None

    def event(
        self,
        kind: Kind,
        *,
        reason: Reason | None = None,
        next_step: int | None = None,
        added: int | None = None,
        removed: int | None = None,
        decision: Decision | None = None,
        stopped_by: str | None = None,
    ) -> Event:
        detail = None
        if self.explaining:
            memories = (self.tabu.entries(self.iteration + 1), self.elite.trees, self.relinking)
            detail = Detail(self.parameters, decision, *memories, self.record, self.setbacks, self.admitted)
        counters = Counters(self.small_failures, self.large_failures, self.rounds, self.stale_rounds)
        edges = self.graph.edges
        edges.flags.writeable = False
        self.events += 1
        what = (self.events - 1, self.step, kind, reason, next_step, self.iteration, counters, added, removed)
        return Event(*what, edges, self.graph.score, self.best, stopped_by, detail, self.network, self.objective)

    def _tenure(self, added: bool) -> int:
        tenure, jitter = self.parameters.tenure, self.parameters.tenure_jitter
        if callable(tenure):
            return whole_number(tenure(self.iteration + 1, added), "What a tenure rule returns")
        if added:
            return self.parameters.added_tenure
        return tenure + int(self.rng.random() * (jitter + 1)) if jitter and tenure else tenure
