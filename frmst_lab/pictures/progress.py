"""A run's current and best value, step by step."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..search.events import Event
from .canvas import BLUE, GREEN, ORANGE, PURPLE, Picture, legend
from .fonts import as_text, drawable
from .method_story import early_end, is_method
from .runs import visits

LOOKS = (("current tree", "best so far", BLUE, ORANGE, "-"), ("fork, current", "fork, best", PURPLE, GREEN, "--"))


def say_early_ends(picture: Picture, *runs: Sequence[Event]) -> None:
    """Head the picture with any method's error or cutting off, or the run would pass for a whole one."""
    if words := " ".join(dict.fromkeys(filter(None, map(early_end, runs)))):
        picture.alt += f" {words}"
        picture.suptitle(textwrap.fill(drawable(words), 115, max_lines=3, placeholder=" …"), size=9.5, **as_text())


def draw_progress(ax: Axes, *runs: Sequence[Event]) -> None:
    for events, (current_label, best_label, thin, thick, dashes) in zip(runs, LOOKS, strict=False):
        trees = [event for event in visits(events) if event.objective.is_feasible(event.score)]
        if events:
            numbers = [event.number for event in trees]
            ax.plot(numbers, [event.value for event in trees], dashes, color=thin, lw=0.9, label=current_label)
            best = np.array([event.best_value for event in trees], dtype=float)
            ax.plot(numbers, best, dashes, color=thick, lw=2.4, drawstyle="steps-post", label=best_label)
    ax.set(xlabel="step", ylabel=runs[0][0].objective.name)
    if is_method(runs[0]):  # which may be only a few steps long
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
        if len(trees := visits(runs[0])) == 1:
            ax.plot(trees[0].number, trees[0].value, "o", color=ORANGE)
    ax.relim()
    ax.autoscale()
    low, high = ax.get_ylim()
    ax.set_ylim(low - 0.2 * (high - low), high)  # room for the key
    legend(ax, "lower right", columns=2)
