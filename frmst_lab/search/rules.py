"""The procedures that the paper describes after its Steps, one generator each."""

from collections.abc import Iterator

import numpy as np

from ..fuzzy.arrays import Indices
from ..model.totals import totals_of_one
from .choice import Choice, best_allowed, improving, wandering
from .events import Event, Kind, Reason, Relinking
from .memories import ScoredTree
from .neighbourhood import Moves
from .run import Run

SHORTLIST_LIFE = 30  # moves between full sweeps


def build_initial_tree(run: Run) -> Iterator[Event]:
    """One edge at random, then the edge addition rule until the tree spans."""
    moves = run.graph.additions(run.graph.joining_edges())
    count = len(moves.scores)
    yield run.move(Choice(moves, int(run.rng.integers(count)), Reason.RANDOM, np.zeros(count, bool)), remember=False)
    while not run.graph.spans:
        yield run.move(best_allowed(run, run.graph.additions(run.graph.joining_edges())), remember=False)


def improve(run: Run) -> Iterator[Event]:
    """The improvement strategy: climb to a local optimum, look beyond it, and end on the best tree seen."""
    graph, run.setbacks = run.graph, 0
    peak = run.current
    while (choice := run.overruled(improving(run, graph.sweep()))).pick is not None:
        before = graph.score
        yield run.move(choice)
        if run.objective.beats(graph.score, peak.score):
            peak = run.current
        elif choice.reason is not Reason.FORCED and graph.score <= before:
            choice = improving(run, graph.sweep())._replace(pick=None)
            break  # the gain was rounding error, and chasing it might never end
    yield run.event(Kind.LOCAL_OPTIMUM, decision=run.explain(choice))
    yield from _look_beyond(run, peak)


def _look_beyond(run: Run, peak: ScoredTree) -> Iterator[Event]:
    """Best improvement with aspiration. It may make ``patience`` moves in a row that do not beat the peak."""
    for moves, shortlisted in _neighbourhoods(run):
        choice = best_allowed(run, moves, aspiration=True)
        if not run.objective.beats(moves.scores[choice.pick], peak.score):
            if run.setbacks >= run.parameters.patience and run.forced_move is None:
                break
            choice = wandering(choice)
        choice = run.overruled(choice._replace(shortlisted=True) if shortlisted else choice)
        promised = float(moves.scores[choice.pick])
        gains = run.objective.beats(promised, peak.score)
        run.setbacks = 0 if gains else run.setbacks + 1
        yield run.move(choice)
        if gains:  # at least the promised score, so that rounding cannot offer the same gain twice
            peak = ScoredTree(max(run.graph.score, promised), run.graph.edges)
    yield run.settle(peak, run.explain(choice._replace(pick=None, shortlisted=shortlisted)))


def _neighbourhoods(run: Run) -> Iterator[tuple[Moves, bool]]:
    """N(T) of whichever tree is current. Between full sweeps, only the ``shortlist`` best edges may enter."""
    graph = run.graph
    while True:
        moves = graph.sweep(smoothing=run.parameters.smoothing)
        tree = graph.edges
        yield moves, False
        if 0 < run.parameters.shortlist < len(graph.x) - len(tree):
            promise = np.full(len(graph.x), -np.inf)
            np.maximum.at(promise, np.asarray(moves.add), moves.scores if moves.smoothed is None else moves.smoothed)
            shortlist = np.union1d(tree, np.argsort(-promise, kind="stable")[: run.parameters.shortlist])
            for _ in range(SHORTLIST_LIFE):
                yield graph.sweep(shortlist, run.parameters.smoothing), True


def oscillate(run: Run, depth: int) -> Iterator[Event]:
    """Leave the spanning trees by adding edges, and come back by removing edges that lie on cycles."""
    graph = run.graph
    # With a constraint, cross its boundary too: ignore it on the way out, and obey it on the way back.
    relaxed = run.objective.constrained and run.objective.is_feasible(graph.score)
    for _ in range(min(depth, len(graph.outside_edges()))):
        choice = best_allowed(run, graph.additions(graph.outside_edges(), relaxed))
        yield run.move(choice._replace(relaxed=relaxed))
    while not graph.spans:
        choice = best_allowed(run, graph.removals(graph.cycle_edges(), relaxed))
        yield run.move(choice._replace(relaxed=relaxed))


def diversify(run: Run) -> Iterator[Event]:
    """Evict the edges that have stayed longest, and mend the tree with edges that have hardly been tried."""
    graph = run.graph
    # A bridge is in every tree, so it would always be evicted first and come straight back.
    evictable = np.unique(np.asarray(graph.sweep().remove))
    for _ in range(min(run.parameters.diversify_depth, len(evictable), len(graph.edges) - 1)):
        moves = graph.removals(evictable)
        stay = -run.residence[evictable]
        pick = int(np.lexsort([-moves.scores, stay])[0])
        choice = Choice(moves, pick, Reason.RESIDENCE, np.zeros(len(stay), bool), residence=stay)
        yield run.move(choice, tenure=run.parameters.long_tenure)
        evictable = evictable[graph.x[evictable] == 1]
    while not graph.spans:
        joining = graph.joining_edges()
        yield run.move(best_allowed(run, graph.additions(joining), residence=run.residence[joining]))


def intensify(run: Run) -> Iterator[Event]:
    """Start from the edges that most elite trees share, and finish with edges that any of them has."""
    graph, votes = run.graph, run.elite.votes(len(run.network.edges))
    # Majority edges can form a cycle; a maximum spanning tree of the votes drops the least popular.
    popular = run.network.cheapest_tree(-votes.astype(float))
    run.tabu.until[:] = 0
    run.jump(popular[2 * votes[popular] > len(run.elite.trees)])
    yield run.event(Kind.CORE)
    while not graph.spans:
        joining = graph.joining_edges()
        yield run.move(best_allowed(run, graph.additions(joining[votes[joining] > 0])), remember=False)


def relink(run: Run) -> Iterator[Event]:
    """Walk from one elite tree to another by the shortest way, then restart from the middle of the path."""
    graph, elite = run.graph, run.elite.trees
    order = run.rng.permutation(len(elite))
    start = elite[order[0]]
    end = elite[order[1]] if len(elite) > 1 else _random_tree(run)
    wanted = np.zeros(len(graph.x), dtype=bool)
    wanted[end.edges] = True
    length = int((~wanted[start.edges]).sum())
    run.tabu.until[:] = 0
    run.jump(start.edges)
    run.relinking = Relinking(start, end, length, 0, both_elite=len(elite) > 1)
    yield run.event(Kind.PATH_START)
    path: list[Indices] = [start.edges]
    for walked in range(1, length + 1):
        moves = graph.sweep()
        run.relinking = run.relinking._replace(walked=walked)
        yield run.move(best_allowed(run, moves.only(wanted[moves.add] & ~wanted[moves.remove])), remember=False)
        path.append(graph.edges)
    run.relinking = run.relinking._replace(walked=(length + 1) // 2)
    run.jump(path[run.relinking.walked])
    yield run.event(Kind.PATH_END)
    run.relinking = None


def _random_tree(run: Run) -> ScoredTree:
    edges = run.network.cheapest_tree(run.rng.random(len(run.network.edges)))
    problem = run.graph.problem
    return ScoredTree(float(run.objective.score(problem, totals_of_one(problem, edges))), edges)
