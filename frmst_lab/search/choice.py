"""Choosing one move from many: the tabu list, aspiration, and what to do when everything is tabu."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..fuzzy.arrays import Indices, Mask, Values
from .events import Candidate, Decision, Reason
from .neighbourhood import Moves

if TYPE_CHECKING:
    from .run import Run

ALL_LISTED_UP_TO = 48
LEADERS_LISTED = 8
PASSED_LISTED = 3


class Choice(NamedTuple):
    """The move picked, or None, with all that went into picking it."""

    moves: Moves
    pick: int | None
    reason: Reason
    blocked: Mask
    aspiring: Mask | None = None
    residence: Indices | None = None  # ranks the moves before their scores do; lower is better
    relaxed: bool = False
    shortlisted: bool = False


def best_allowed(run: Run, moves: Moves, *, aspiration: bool = False, residence: Indices | None = None) -> Choice:
    """The best move that is not tabu or that aspires. Failing that, the best of those released soonest."""
    blocked = run.tabu.blocked(moves, run.iteration + 1)
    aspiring = _aspiring(run, moves, blocked) if aspiration else None
    barred = blocked if aspiring is None else blocked ^ aspiring
    reason = run.preference
    if barred.all():
        expiry = run.tabu.expiry(moves)
        barred, reason = expiry > expiry.min(), Reason.FALLBACK
    if residence is not None:
        barred = barred | (residence > residence[~barred].min())
        reason = Reason.FALLBACK if reason is Reason.FALLBACK else Reason.RESIDENCE
    scores = -moves.scores if run.preference is Reason.WORST else moves.scores
    pick = int(np.where(barred, -np.inf, scores).argmax())
    if aspiring is not None and aspiring[pick]:
        reason = Reason.ASPIRATION
    return Choice(moves, pick, reason, blocked, aspiring, residence)


def wandering(choice: Choice) -> Choice:
    """With no gain on offer, follow the smoothed scores if there are any."""
    if choice.moves.smoothed is None or choice.reason is not Reason.BEST:
        return choice
    pick = int(np.where(choice.blocked, -np.inf, choice.moves.smoothed).argmax())
    return Choice(choice.moves, pick, Reason.SMOOTHED, choice.blocked, choice.aspiring)


def improving(run: Run, moves: Moves) -> Choice:
    """The first (or best) exchange that improves on the current tree and is not tabu, if there is one."""
    assert moves.add is not None
    assert moves.remove is not None
    blocked = run.tabu.blocked(moves, run.iteration + 1)
    better = np.flatnonzero(run.objective.beats(moves.scores, run.graph.score) & ~blocked)
    reason = Reason.FIRST if run.parameters.first_improvement else Reason.BEST
    if not len(better):
        return Choice(moves, None, reason, blocked)
    if reason is Reason.BEST:
        return Choice(moves, int(better[moves.scores[better].argmax()]), reason, blocked)
    # The scan takes edges to add in the order they are listed, and for each the edges to remove likewise.
    better = better[moves.add[better] == moves.add[better[0]]]
    return Choice(moves, int(better[moves.remove[better].argmin()]), reason, blocked)


def forced(run: Run, choice: Choice, move: tuple[int | None, int | None]) -> Choice:
    """Overrule a choice with another of the moves on offer, tabu or not."""
    moves = choice.moves
    matches = np.ones(len(moves.scores), dtype=bool)
    for side, edge in zip((moves.add, moves.remove), move, strict=True):
        matches &= (edge is None) if side is None else (side == edge)
    if not matches.any():
        named = zip(("add", "remove"), move, strict=True)
        wish = " and ".join(f"{verb} {run.network.name(edge)}" for verb, edge in named if edge is not None)
        kind = "an addition" if moves.remove is None else "a removal" if moves.add is None else "an exchange"
        raise ValueError(f"The next decision, in Step {run.step}, is {kind}, and to {wish} is not on offer.")
    return choice._replace(pick=int(matches.argmax()), reason=Reason.FORCED)


def explain(run: Run, choice: Choice) -> Decision:
    """Rank the candidates, and keep those that a student would ask about."""
    moves, pick, iteration = choice.moves, choice.pick, run.iteration + 1
    count = len(moves.scores)
    keys = [-moves.scores] if choice.residence is None else [-moves.scores, choice.residence]
    order = np.lexsort(keys)
    scan = np.lexsort([side for side in (moves.remove, moves.add) if side is not None])
    rank, place = np.argsort(order), np.argsort(scan)
    listed = set(order[: count if count <= ALL_LISTED_UP_TO else LEADERS_LISTED].tolist())
    if pick is not None:
        listed.add(pick)
        if choice.reason is Reason.FIRST:
            listed.update(scan[max(place[pick] - PASSED_LISTED, 0) : place[pick]].tolist())

    shown = np.array(sorted(listed, key=rank.__getitem__))

    def column(values: Values) -> list[Any]:
        return [None] * len(shown) if values is None else values[shown].tolist()

    until = dict(run.tabu.entries(iteration))
    adds, removes = column(moves.add), column(moves.remove)
    tabu = [
        tuple((edge, until[edge]) for edge in edges if edge in until) if blocked else ()
        for *edges, blocked in zip(adds, removes, column(choice.blocked), strict=True)
    ]
    ranking = (column(moves.scores), column(rank + 1), column(place + 1))
    residence = column(None if choice.residence is None else np.abs(choice.residence))
    verdicts = (tabu, map(bool, column(choice.aspiring)), residence, column(moves.smoothed), (shown == pick).tolist())
    candidates = tuple(map(Candidate, adds, removes, *ranking, *verdicts))
    before = run.graph.relaxed_score() if choice.relaxed else run.graph.score
    manner = (choice.relaxed, choice.shortlisted, choice.aspiring is not None)
    return Decision(candidates, count, int(choice.blocked.sum()), before, iteration, *manner)


def _aspiring(run: Run, moves: Moves, blocked: Mask) -> Mask | None:
    rule = run.parameters.aspiration
    if not callable(rule):
        return blocked & run.objective.beats(moves.scores, run.best_score) if rule else None
    value = run.objective.value
    current, best = value(run.graph.score), value(run.best_score)
    aspiring = np.zeros(len(blocked), dtype=bool)
    for move in np.flatnonzero(blocked):
        # A tree met again must not look better than itself to a rule that compares with a plain >.
        score = float(moves.scores[move])
        for known in (run.graph.score, run.best_score):
            if not run.objective.beats(score, known) and not run.objective.beats(known, score):
                score = known
        verdict = rule(value(score), current, best)
        if not isinstance(verdict, bool | np.bool_):
            raise ValueError(f"An aspiration rule must return True or False, but returned {verdict!r:.60}.")
        aspiring[move] = verdict
    return aspiring
