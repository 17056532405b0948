"""Why each candidate was or was not taken: the words behind "Why this move?" and "Your turn"."""

import math
from typing import Any

from ..search.details import Candidate, Decision
from ..search.events import Event, Kind, Reason
from .narration import digits, figure, pool, signed, tabu_clause

RULES = {
    Reason.FIRST: "Take the first exchange in the list that improves and is not tabu.",
    Reason.RESIDENCE: "Go by residence, and break a tie by the score.",
    Reason.SMOOTHED: "No move gains, so take the best smoothed score that is not tabu.",
    Reason.WORST: "As printed, take the lowest score that is not tabu.",
}


def describe_decision(event: Event, decision: Decision) -> dict[str, Any]:
    """The table of candidates, ready to show."""
    objective = event.objective
    chosen = next((candidate for candidate in decision.candidates if candidate.chosen), None)
    rows = []
    for candidate in decision.candidates:
        status, note = _status(event, decision, candidate, chosen)
        change = objective.value(candidate.score) - objective.value(decision.before)
        if objective.is_feasible(candidate.score) != objective.is_feasible(decision.before):
            change = math.nan  # the two are not on one scale
        row = {
            "add": candidate.add,
            "remove": candidate.remove,
            "rank": candidate.rank,
            "place": candidate.place,
            "value": figure(objective, candidate.score),
            "change": "–" if math.isnan(change) or event.number == 0 else signed(change, digits(objective)),
            "status": status,
            "note": note,
        }
        if candidate.residence is not None:
            row["extra"] = str(candidate.residence)
        elif event.reason is Reason.SMOOTHED and candidate.smoothed is not None:
            row["extra"] = figure(objective, candidate.smoothed)
        rows.append(row)
    listed = f"; {len(rows)} listed" if len(rows) < decision.offered else ""
    relaxed = ", scored without the constraint" if decision.relaxed else ""
    start = "" if event.number == 0 else f", from {objective.name} = {figure(objective, decision.before)}"
    return {
        "heading": f"Iteration {decision.iteration}: {pool(event, decision)}{relaxed}{start}{listed}",
        "extra": "smoothed" if event.reason is Reason.SMOOTHED else "residence" if "extra" in rows[0] else None,
        "scanned": event.reason is Reason.FIRST,
        "question": _question(event),
        "unlisted": f"it is not {'among the leaders of' if listed else 'one of'} the {pool(event, decision)}."
        + (" An exchange must remove an edge of the cycle that it closes." if event.kind is Kind.EXCHANGE else ""),
        "rows": rows,
    }


def _question(event: Event) -> str | None:
    """What to ask in "Your turn". A random or forced move cannot be worked out."""
    if event.reason in (None, Reason.RANDOM, Reason.FORCED):
        return None
    wanted = {Kind.ADD: "Which edge is added?", Kind.REMOVE: "Which edge is removed?"}
    rule = RULES.get(event.reason, "Take the best move that is allowed.")
    return f"{wanted.get(event.kind, 'Which exchange is made?')} {rule}"


def _status(event: Event, decision: Decision, candidate: Candidate, chosen: Candidate | None) -> tuple[str, str]:
    if candidate.aspires:
        lead = "chosen, by aspiration" if candidate.chosen else "allowed by aspiration, but not the best"
        return "chosen" if candidate.chosen else "aspires", f"{lead}: {tabu_clause(event, candidate)}"
    if candidate.chosen:
        return "chosen", f"chosen, although {tabu_clause(event, candidate)}" if candidate.tabu else "chosen"
    if candidate.tabu:
        return "tabu", tabu_clause(event, candidate) + _why_no_aspiration(event, candidate)
    improves = event.objective.beats(candidate.score, decision.before)
    if chosen is None:
        if event.kind is Kind.SETTLE:
            return "worse", "does not beat the peak, and patience has run out"
        return "worse", "does not improve"
    if event.reason is Reason.FIRST:
        if candidate.place < chosen.place:
            return "passed", "passed over: does not improve"
        return "unseen", "improves, but the scan stopped before it" if improves else "not reached, and no better"
    if event.reason in (Reason.RANDOM, Reason.FORCED):
        return "unseen", "not drawn" if event.reason is Reason.RANDOM else "not the move you forced"
    if candidate.residence != chosen.residence:
        return "worse", "has been in the tree " + ("more" if event.kind is Kind.ADD else "less")
    if event.reason is Reason.SMOOTHED:
        return "worse", "worse smoothed score"
    if event.reason is Reason.WORST:
        return "worse", "not the lowest"
    return "worse", "worse" if event.objective.beats(chosen.score, candidate.score) else "ties with the move chosen"


def _why_no_aspiration(event: Event, candidate: Candidate) -> str:
    """Say so where a student would expect aspiration to act, and it does not."""
    assert event.detail is not None
    decision, rule = event.detail.decision, event.detail.parameters.aspiration
    assert decision is not None
    if event.kind in (Kind.ADD, Kind.REMOVE) or not event.objective.beats(candidate.score, decision.before):
        return ""
    if not decision.aspiration:
        return "; aspiration waits for a local optimum" if rule else "; aspiration is off"
    if callable(rule):
        return "; your aspiration rule says no"
    return "; no new best, so no aspiration" if rule else "; aspiration is off"
