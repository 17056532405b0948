"""A run's current and best value, step by step."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes

from ..search.events import Event
from .canvas import BLUE, GREEN, ORANGE, PURPLE, Picture, legend, new_picture
from .subjects import public_picture, refusal

LOOKS = (("current tree", "best so far", BLUE, ORANGE, "-"), ("fork, current", "fork, best", PURPLE, GREEN, "--"))


def draw_progress(ax: Axes, *runs: Sequence[Event]) -> None:
    for events, (current_label, best_label, thin, thick, dashes) in zip(runs, LOOKS, strict=False):
        trees = [event for event in events if event.spans and event.objective.is_feasible(event.score)]
        if events:
            numbers = [event.number for event in trees]
            ax.plot(numbers, [event.value for event in trees], dashes, color=thin, lw=0.9, label=current_label)
            best = np.array([event.best_value for event in trees], dtype=float)
            ax.plot(numbers, best, dashes, color=thick, lw=2.4, drawstyle="steps-post", label=best_label)
    ax.set(xlabel="step", ylabel=runs[0][0].objective.name)
    ax.relim()
    ax.autoscale()
    low, high = ax.get_ylim()
    ax.set_ylim(low - 0.2 * (high - low), high)  # room for the key
    legend(ax, "lower right", columns=2)


@public_picture
def progress(run: Iterable[Event], fork: Iterable[Event] = ()) -> Picture:
    """The value of the current and the best tree through a run, and through a second one if given."""
    if not run:
        raise refusal("a run with at least one event", run)
    picture, (ax,) = new_picture("The value of the current tree and of the best tree, step by step.", height=3)
    draw_progress(ax, list(run), list(fork))
    return picture
