"""Exercises on the search: notebooks 06 to 10."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from scipy.special import ndtr

from ...search.engine import TabuSearch
from ...search.events import Event, Reason
from ...search.parameters import Parameters
from ..examples import towns, village
from .kinds import ByHand, Choice, Exercise, Feedback, InCode
from .modelling import covariance_cases

# Runs in which aspiration acts early, acts late, and never has to.
ASPIRATION_SEEDS = (21, 11, 0)
_VILLAGE = village()


def _village_z(links: str) -> float:
    return _VILLAGE.z([tuple(link) for link in links.split()])


def _exchange_cases() -> list[tuple[Any, ...]]:
    return [(v, x, int(x.argmax()), int(x.argmin())) for v, x in covariance_cases()]


def _variance_after(v: Any, x: Any, e: int, f: int) -> Any:
    y = x.copy()
    y[[e, f]] = 0, 1
    return y @ v @ y


def _held_by(elite: list[set[str]], least: float) -> set[str]:
    return {edge for edge, votes in Counter(edge for tree in elite for edge in tree).items() if votes >= least}


def _elites() -> list[tuple[Any, ...]]:
    written = (("AB BC CD", "AB BC AD", "AB AC AD"), ("AB CD AC", "AB CD AD", "AB BC AD", "BC CD AC"))
    return [([set(tree.split()) for tree in elite],) for elite in written]


class AspirationRule:
    """Runs the student's rule in the real engine, and opens the stepper where it first goes wrong."""

    on_paper = InCode(
        lambda move, current, best: move > best,
        lambda: [(1.3, 0.8, 1.1), (1.0, 0.8, 1.1), (1.1, 0.8, 1.1), (0.5, 0.8, 1.1), (-0.2, -0.9, -0.4)],
        {
            "Beating the current tree is not enough: undoing a downhill move always does that.": (
                lambda move, current, _: move > current
            ),
            "A tie must not count, or the search may walk straight back to its best tree.": (
                lambda move, _, best: move >= best
            ),
            "Your rule prefers lower values, but z is maximised.": lambda move, _, best: move < best,
            "Your rule lets every tabu move through, so nothing is tabu.": lambda move, current, best: True,
            "Your rule lets nothing through, not even a new best.": lambda move, current, best: False,
        },
    )

    def judge(self, answer: Any) -> Feedback:
        verdict = self.on_paper.judge(answer)
        if verdict.correct is None or not callable(answer):
            return verdict
        try:
            parting = next(self._partings(answer), None)
        except Exception as error:
            return Feedback(False, f"The search could not use your rule. {type(error).__name__}: {error}")
        if parting is None:
            return (
                replace(verdict, text="Your rule makes every decision as the paper's does.")
                if verdict.correct
                else verdict
            )
        from ...views.stepper.widget import Stepper

        search, theirs = parting
        fault = "lets a tabu move through" if theirs.reason is Reason.ASPIRATION else "keeps out a move to a new best"
        where = f"With seed {search.seed}, it first {fault} at step {theirs.number}; the stepper is open there."
        text = where if verdict.correct else f"{verdict.text}\n{where}"
        return Feedback(False, text, Stepper(search, theirs.number, ["why", "progress"]))

    def _partings(self, rule: Any) -> Iterator[tuple[TabuSearch, Event]]:
        for seed in ASPIRATION_SEEDS:
            paper = TabuSearch(towns(), seed)
            search = replace(paper, parameters=Parameters(aspiration=rule))
            for ours, theirs in zip(paper, search, strict=False):
                if (ours.kind, ours.added, ours.removed) != (theirs.kind, theirs.added, theirs.removed):
                    yield search, theirs


EXERCISES: dict[str, Exercise] = {
    "best exchange": ByHand(
        _village_z("BC AD AC"),
        {
            "That is the first exchange that improves. Best improvement looks at all five.": _village_z("AB CD AD"),
            "That is the best exchange that adds A–B. Try adding A–C too.": _village_z("AB BC AD"),
            "That tree is two exchanges away, so it is not a neighbour.": _village_z("AB CD AC"),
            "That is the cheapest neighbour. The search goes by z.": _village_z("BC CD AC"),
        },
    ),
    "variance update": InCode(
        _variance_after,
        _exchange_cases,
        {
            "You left out −2 V[e, f]: the new edge never shares a tree with the old one.": (
                lambda v, x, e, f: _variance_after(v, x, e, f) + 2 * v[e, f]
            ),
            "V[e, e] is added, not subtracted: −2(Vx)[e] has taken it away twice.": (
                lambda v, x, e, f: _variance_after(v, x, e, f) - 2 * v[e, e]
            ),
            "That is the change. Add it to the old variance.": lambda v, x, e, f: (
                _variance_after(v, x, e, f) - x @ v @ x
            ),
            "That treats the edges as independent.": lambda v, x, e, f: x @ v @ x - v[e, e] + v[f, f],
        },
    ),
    "restarts": ByHand(
        1 - 0.75**5,
        {
            "That is the chance that all five miss.": 0.75**5,
            "Chances of overlapping events do not add. Start from the chance that all five miss.": 5 * 0.25,
            "That is the chance that all five succeed.": 0.25**5,
        },
    ),
    "two iterations": ByHand(
        _village_z("AB BC AD"),
        {
            "A–C is tabu, and a move that only ties the best does not aspire.": _village_z("AB CD AC"),
            "That is where iteration 1 ends. Make one more move.": _village_z("AB CD AD"),
            "That tree needs A–C, which is tabu in iteration 2.": _village_z("BC AD AC"),
        },
    ),
    "aspiration": AspirationRule(),
    "long tenure": Choice(
        "b",
        {
            "a": "Try it in the explorer: a longer tenure also forbids good trees that were never visited.",
            "b": "Yes. Only eight edges lie outside the tree, so soon all are tabu and age picks the move.",
            "c": "When everything is tabu, the search falls back on the moves released soonest.",
        },
    ),
    "path length": ByHand(
        len({"AB", "AC", "CE", "DE", "BF"} - {"AB", "BC", "CD", "DE", "EF"}),
        {
            "Each exchange mends two differences: one edge in, one edge out.": 6,
            "That is the number of edges the trees share.": 2,
            "That counts the trees on the path, ends included. Count the exchanges.": 4,
        },
    ),
    "core": InCode(
        lambda elite: _held_by(elite, (len(elite) + 1) / 2),
        _elites,
        {
            "That keeps only edges that every elite tree has. A majority is enough.": lambda e: _held_by(e, len(e)),
            "That keeps every edge that any elite tree has.": lambda e: _held_by(e, 1),
            "Exactly half is not most.": lambda e: _held_by(e, len(e) / 2),
        },
    ),
    "bridge": Choice(
        "a",
        {
            "a": "Yes. It has the longest residence possible, and nothing can replace it, so our Step 7 skips it.",
            "b": "No other edge reaches that town, so no other tree can be formed.",
            "c": "It is in every spanning tree, so no edge has been resident longer.",
        },
    ),
    "counter": ByHand(
        len(range(2 + 1)),
        {
            "The test is NISmall > MAX_Small, so Step 2 still oscillates when the two are equal.": 2,
            "Step 2 is entered four times, but the last visit only leaves for Step 4.": 4,
        },
    ),
    "visits": InCode(
        lambda steps: dict(Counter(step for step, _ in groupby(steps))),
        lambda: [([0, 0, 1, 1, 1, 2, 2, 3, 2, 2, 3, 2, 4],), ([0, 1, 2, 4, 6, 7, 7, 1],)],
        {
            "That counts events. Several in a row from one Step are one visit.": lambda steps: dict(Counter(steps)),
            "The run's very first Step is a visit too.": (
                lambda steps: dict(Counter([step for step, _ in groupby(steps)][1:]))
            ),
        },
    ),
    "which slip": Choice(
        "a",
        {
            "a": "Yes. Only slip 2 can put a worse tree into xᵇ.",
            "b": "Slip 3 fails to store a better tree, so xᵇ stalls, but it never falls.",
            "c": "Slip 4 skips oscillation, but leaves xᵇ alone.",
        },
    ),
    "gap": ByHand(
        ndtr(1.5) - ndtr(1.0),
        {
            "That is the gap in z. Turn each z into a probability first.": 1.5 - 1.0,
            "Φ is not linear: take Φ of each z, then subtract.": ndtr(1.5 - 1.0),
            "That is the distance from certainty. The bound rules out part of it.": 1 - ndtr(1.0),
        },
        0.003,
    ),
    "standard error": InCode(
        lambda z: z.std(ddof=1) / len(z) ** 0.5,
        lambda: [(np.array([1.0, 1.2, 1.5, 1.5]),), (np.array([0.3, 0.9, 0.4, 0.8, 0.7, 0.7]),)],
        {
            "That is the scatter of single runs. A mean of n runs is steadier by √n.": lambda z: z.std(ddof=1),
            "NumPy divides by n unless told ddof=1; a sample needs n − 1.": lambda z: z.std() / len(z) ** 0.5,
            "Divide by the square root of n, not by n.": lambda z: z.std(ddof=1) / len(z),
        },
    ),
    "fair race": Choice(
        "c",
        {
            "a": "One run of each shows little, and they did not spend the same.",
            "b": "More seeds would only measure an unfair race more exactly.",
            "c": "Yes. Give hill climbing the same effort, in restarts, and repeat over seeds.",
        },
    ),
}
