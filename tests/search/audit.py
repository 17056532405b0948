"""Runs of the paper's algorithm on random problems, beside memories that are rebuilt from the moves alone."""

from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby

import networkx as nx
import numpy as np

import frmst_lab as fl
from tests.examples import exchanges, z_from_scratch


@dataclass
class Moment:
    """An event, with the state just before it."""

    event: fl.Event
    problem: fl.Problem
    limits: fl.Parameters
    edges: frozenset
    counters: tuple
    until: dict
    iteration: int
    residence: Counter
    best: float
    elite: list
    past_local_optimum: bool

    @property
    def move(self):
        return self.event.added, self.event.removed

    @property
    def after(self):
        return frozenset(self.event.edges)

    def z(self, edges):
        return z_from_scratch(self.problem, edges)

    def expiry(self, move):
        return max(self.until.get(edge, 0) for edge in move)

    def is_tabu(self, move):
        return self.expiry(move) >= self.iteration

    def allowed(self, moves):
        """Those that are not tabu or, if all are, those released soonest."""
        soonest = max(min(map(self.expiry, moves)), self.iteration - 1)
        return {move: z for move, z in moves.items() if self.expiry(move) <= soonest}

    @cached_property
    def exchanges(self):
        """In the order of a first-improvement scan."""
        tree = [edge for edge in self.problem.edges if edge in self.edges]
        return {move: self.z(edges) for move, edges in exchanges(self.problem, tree).items()}

    @property
    def additions(self):
        return {(edge, None): self.z(self.edges | {edge}) for edge in self.problem.edges if edge not in self.edges}

    @property
    def joining(self):
        return {move: z for move, z in self.additions.items() if nx.is_forest(nx.Graph([*self.edges, move[0]]))}

    def removals(self, but_for):
        return {(None, edge): self.z(self.edges - {edge}) for edge in self.edges if tuple(sorted(edge)) not in but_for}


def bridges(edges):
    return {tuple(sorted(edge)) for edge in nx.bridges(nx.Graph(list(edges)))}


def audit(seed):
    rng = np.random.default_rng(seed)
    problem = fl.random_problem("hedged", 8, seed, edges=int(rng.integers(11, 20)))
    ranges = {"small_depth": (1, 3), "large_depth": (3, 5), "diversify_depth": (1, 5), "elite_size": (2, 6)}
    ranges |= {"tenure": (1, 5), "added_tenure": (1, 3), "long_tenure": (5, 9)}
    ranges |= dict.fromkeys(("max_small", "max_large", "max_rounds", "max_stale"), (0, 3))
    limits = fl.Parameters.paper(**{name: int(rng.integers(*ends)) for name, ends in ranges.items()})
    edges, counters, until, iteration, residence = frozenset(), (0, 0, 0, 0), {}, 1, Counter()
    best, elite, past = -np.inf, [], False
    for event in fl.TabuSearch(problem, seed, parameters=limits, explain=True, max_steps=3_000):
        moment = Moment(event, problem, limits, edges, counters, until, iteration, residence, best, elite, past)
        yield moment
        edges, counters = moment.after, tuple(event.counters)
        if event.kind in ("core", "path start"):
            until = {}
        elif event.step not in (0, 9) and (event.step, event.kind) != (8, "add"):
            out = limits.long_tenure if event.step == 7 else limits.tenure
            waits = {event.added: limits.added_tenure, event.removed: out}
            until = until | {edge: iteration + wait for edge, wait in waits.items() if edge}
        if event.tree:
            best = max(best, moment.z(edges))
            if event.reason:
                iteration, residence = iteration + 1, residence + Counter(edges)
        if event.kind == "settle":
            elite = sorted({*elite, edges}, key=moment.z, reverse=True)[: limits.elite_size]
        past = event.kind == "local optimum" or (past and event.kind != "settle")


@cache
def runs():
    return [list(audit(seed)) for seed in range(40)]


def moments(steps=range(10), kinds=None):
    """Fails unless the runs hold several such moments, so that no rule passes for want of a case."""
    found = [m for run in runs() for m in run if m.event.step in steps and (kinds is None or m.event.kind in kinds)]
    assert len(found) >= 10
    return found


def visits(step):
    """Each stay in one Step, as a list of moments, with the moment that follows it."""
    found = []
    for run in runs():
        for number, group in groupby(run[:-1], key=lambda moment: moment.event.step):
            if number == step:
                visit = list(group)
                found.append((visit, run[visit[-1].event.number + 1]))
    assert len(found) >= 10
    return found
