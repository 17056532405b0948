"""Notebook 09: The whole algorithm."""

from collections import Counter
from itertools import groupby, pairwise
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.text import Text

from ...model.problem import Problem
from ...pictures.canvas import BLUE, GREY, INK, Picture, new_picture
from ...pictures.narration import STEP_TITLES
from ...pictures.progress import draw_progress, say_early_ends
from ...pictures.runs import Run, as_events, problem_may_lead
from ...pictures.subjects import Recorded, public_picture, refusal
from ...search.engine import TabuSearch
from ..exercises import ByHand, Choice, Exercise, InCode

__all__ = ["flow", "progress"]

Point = tuple[float, float]
STOP = 10  # a box after the ten Steps
BOX_PLACES = (
    (4, 6.2),
    (4, 5.1),
    (4, 4),
    (8.4, 4),
    (4, 2.5),
    (8.4, 2.5),
    (4, 1.2),
    (0.7, 1.2),
    (4, 0),
    (4, -1.2),
    (8.4, -1.2),
)


class Arrow(NamedTuple):
    condition: str
    label_at: Point
    corners: tuple[Point, ...] = ()


ARROWS = {
    (0, 1): Arrow("", (4.3, 5.65)),
    (1, 2): Arrow("", (3.7, 4.55)),
    (2, 3): Arrow("NISmall ≤ MAX_Small", (6.25, 4.3)),
    (2, 4): Arrow("NISmall > MAX_Small", (2.6, 3.25)),
    (3, 2): Arrow("either way", (6.7, 3.72)),
    (4, 5): Arrow("NILarge ≤ MAX_Large", (6, 2.78)),
    (4, 6): Arrow("NILarge > MAX_Large", (2.6, 1.85)),
    (5, 2): Arrow("new best", (7.4, 3.38), corners=((8.4, 3.2), (5.2, 3.2))),
    (5, 4): Arrow("no new best", (6.25, 2.2)),
    (6, 7): Arrow("k ≤ Max_k", (2.35, 0.95)),
    (6, 8): Arrow("k > Max_k", (4.85, 0.6)),
    (7, 1): Arrow("", (0.95, 4.3), corners=((0.7, 5.1),)),
    (8, 2): Arrow("new best", (7.4, 0.2), corners=((9.8, 0), (9.8, 4.75), (5.2, 4.75))),
    (8, 9): Arrow("no new best", (4.9, -0.6)),
    (9, 1): Arrow("UNRIter ≤ Max_Iter", (1.3, -1), corners=((-0.5, -1.2), (-0.5, 5.7), (2.8, 5.7))),
    (9, STOP): Arrow("UNRIter > Max_Iter", (6.4, -1)),
}


@public_picture
def flow(search: TabuSearch) -> Picture:
    """The Steps as a diagram, with each arrow's condition and how often this run took it."""
    steps = []
    for event in search:
        steps += [event.step, STOP] if event.stopped_by == "no progress" else [event.step]
    counts = Counter(pairwise(steps))
    taken = ", ".join(
        f"{a} to {'stop' if b == STOP else b}{f' ({arrow.condition})' if arrow.condition else ''}: {counts[a, b]}"
        for (a, b), arrow in ARROWS.items()
    )
    picture, (ax,) = new_picture(f"Steps 0 to 9 as boxes, with how often the run took each arrow. {taken}.", height=5.4)
    frame = {"boxstyle": "round", "fc": "white", "ec": INK}
    names = [*(f"{step} · {name}" for step, name in enumerate(STEP_TITLES)), "Stop"]
    boxes = [
        ax.text(x, y, name, ha="center", va="center", size=9, bbox=frame)
        for name, (x, y) in zip(names, BOX_PLACES, strict=True)
    ]
    for step, follower in ARROWS:
        _draw_arrow(ax, boxes, step, follower, count=counts[step, follower])
    ax.set(xlim=(-0.7, 10), ylim=(-1.55, 6.5))
    ax.set_axis_off()
    return picture


def _draw_arrow(ax: Axes, boxes: list[Text], step: int, follower: int, count: int) -> None:
    arrow = ARROWS[step, follower]
    lift = 0 if (follower, step) not in ARROWS else 0.08 if follower > step else -0.08
    start, end = ((x, y + lift) for x, y in (BOX_PLACES[step], BOX_PLACES[follower]))
    for tail, head in pairwise([start, *arrow.corners, end]):
        style = {
            "arrowstyle": "-|>" if head == end else "-",
            "color": BLUE if count else GREY,
            "linestyle": "-" if count else ":",
            "linewidth": 1.6,
            "shrinkA": 0,
            "shrinkB": 0,
            "patchA": boxes[step].get_bbox_patch(),
            "patchB": boxes[follower].get_bbox_patch(),
        }
        ax.annotate("", head, tail, arrowprops=style)
    ax.text(*arrow.label_at, f"{arrow.condition}  ×{count}".strip(), ha="center", va="center", size=8, color=INK)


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
