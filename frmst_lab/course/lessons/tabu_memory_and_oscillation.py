"""Notebook 07: Tabu memory and oscillation."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...experiments.basins import map_landscape
from ...model.problem import Problem, Tree
from ...pictures.canvas import BLUE, ORANGE, legend
from ...pictures.marks import across, padded
from ...pictures.narration import counted
from ...pictures.subjects import public_picture
from ...search.engine import TabuSearch
from ...search.events import Event, Kind, Reason
from ...search.parameters import Parameters
from ...widgets.explorer import Explorer, slider
from ...widgets.stepper.widget import Stepper
from ..examples import towns
from ..exercises import ByHand, Choice, Exercise, Feedback, InCode
from ..lesson_parts import village_z

__all__ = ["tenures"]

# Runs in which aspiration acts early, acts late, and never has to.
ASPIRATION_SEEDS = (21, 11, 0)


@public_picture
def tenures(problem: Problem, start: Tree) -> Explorer:
    """Best improvement that never stops, with a tabu list of a chosen length."""
    moves, tree, land = 30, list(start), map_landscape(problem)
    top = land.trees.scores[0]

    def paint(ax: Axes, tenure: int) -> str:
        run = TabuSearch(problem, start=tree, parameters=Parameters(tenure=tenure, patience=moves))
        walk = list(islice((event for event in run if event.kind in (Kind.START, Kind.EXCHANGE)), moves + 1))
        keys, z = [event.indices.tobytes() for event in walk], np.array([event.value for event in walk])
        fresh = np.array([keys.index(key) == place for place, key in enumerate(keys)])
        ax.plot(z, color=BLUE, linewidth=1)
        ax.plot(np.flatnonzero(fresh), z[fresh], "o", color=BLUE, label="a new tree")
        ax.plot(np.flatnonzero(~fresh), z[~fresh], "o", color=BLUE, mfc="white", label="seen before")
        across(ax, top, color=ORANGE, linestyle="--", linewidth=2, label="the best tree")
        ax.set(
            xlim=(-0.5, moves + 0.5),
            ylim=padded([np.quantile(land.trees.scores, 0.1), top], 0, 0.2),
            xlabel="move",
            ylabel="z",
        )
        legend(ax, "upper center", 3)
        seen = counted(int(fresh.sum()), "different tree")
        return f"In {moves} moves it sees {seen}, and the best has z = {z.max():.3f}."

    return Explorer("How much memory does it take to get away?", paint, height=3.1, tenure=slider("tenure", 0, 12, 0))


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
    "two iterations": ByHand(
        village_z("AB BC AD"),
        {
            "A–C is tabu, and a move that only ties the best does not aspire.": village_z("AB CD AC"),
            "That is where iteration 1 ends. Make one more move.": village_z("AB CD AD"),
            "That tree needs A–C, which is tabu in iteration 2.": village_z("BC AD AC"),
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
}
