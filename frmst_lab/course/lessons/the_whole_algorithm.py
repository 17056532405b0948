"""Notebook 09: The whole algorithm."""

from collections import Counter
from itertools import groupby, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text

from ...model.problem import Problem
from ...pictures.canvas import BLUE, GREY, INK, Picture, new_picture
from ...pictures.marks import note
from ...pictures.narration import STEP_TITLES
from ...pictures.progress import draw_progress, say_early_ends
from ...pictures.runs import Run, as_events, problem_may_lead
from ...pictures.subjects import Recorded, public_picture, refusal
from ...search.engine import TabuSearch
from ..exercises import ByHand, Choice, Exercise, InCode

__all__ = ["flow", "progress"]

STEP_PLACES = ((0, 1), (1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (2.2, 0), (4, -0.8), (1, -0.8))
# For each Step, those that may follow it.
ARROWS = {0: [1], 1: [2], 2: [3, 4], 3: [2], 4: [5, 6], 5: [4, 2], 6: [7, 8], 7: [1], 8: [2, 9], 9: [1]}


@public_picture
def flow(search: TabuSearch) -> Picture:
    """The Steps as a diagram, with how often this run took each arrow."""
    arrows = Counter((a.step, b.step) for a, b in pairwise(search) if a.step != b.step)
    taken = ", ".join(f"{a} to {b}: {count}" for (a, b), count in sorted(arrows.items()))
    picture, (ax,) = new_picture(f"Steps 0 to 9 as boxes, with how often the run took each arrow. {taken}.", height=4.2)
    frame = {"boxstyle": "round", "fc": "white", "ec": INK}
    boxes = []
    for step, (x, y) in enumerate(STEP_PLACES):
        boxes.append(ax.text(x, y, f"{step}\n{STEP_TITLES[step]}", ha="center", va="center", size=9, bbox=frame))
    for step, followers in ARROWS.items():
        for follower in followers:
            _draw_arrow(ax, boxes, step, follower, count=arrows[step, follower])
    ax.set(xlim=(-0.5, 4.5), ylim=(-1.15, 2.35))
    ax.set_axis_off()
    return picture


def _draw_arrow(ax: Axes, boxes: list[Text], step: int, follower: int, count: int) -> None:
    start, end = np.array(STEP_PLACES[step], float), np.array(STEP_PLACES[follower], float)
    two_way = step in ARROWS[follower]
    beside = np.array([0.08 * np.sign(follower - step), 0]) if two_way else np.zeros(2)
    style = {
        "arrowstyle": "-|>",
        "color": BLUE if count else GREY,
        "linestyle": "-" if count else ":",
        "linewidth": 1.6,
        "patchA": boxes[step].get_bbox_patch(),
        "patchB": boxes[follower].get_bbox_patch(),
    }
    ax.annotate("", tuple(end - beside), tuple(start - beside), arrowprops=style)
    x, y = (start + end) / 2 - 2 * beside
    if start[0] != end[0]:
        y += 0.05
    elif not two_way:
        x += 0.07
    note(ax, x, y, str(count))


@problem_may_lead
@public_picture
def progress(run: Run, fork: Run = (), *, problem: Problem | None = None) -> Picture:
    """The value of the current and the best tree through a run, and through a second one if given.

    Plain trees need their ``problem``, by name or as the first argument.
    """
    if problem is None:
        problem = next((given.problem for given in (run, fork) if isinstance(given, Recorded | TabuSearch)), None)
    events = as_events(run, problem)
    if not events:
        raise refusal("a run with at least one event", run)
    second = as_events(fork, problem, objective=events[0].objective)
    picture, (ax,) = new_picture("The value of the current tree and of the best tree, step by step.", height=3)
    draw_progress(ax, events, second)
    say_early_ends(picture, events, second)
    return picture


EXERCISES: dict[str, Exercise] = {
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
}
