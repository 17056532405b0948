"""The picture that stands in for a stepper where no widget can run."""

import textwrap
from collections.abc import Sequence
from itertools import pairwise

from matplotlib.axes import Axes

from ...pictures.canvas import INK, Picture, new_picture, title
from ...pictures.filmstrip import draw_event, step_heading
from ...pictures.fonts import as_text, drawable
from ...pictures.maps import add_key
from ...pictures.narration import action, is_new_best, narrate
from ...pictures.progress import draw_progress
from ...pictures.verdicts import describe_decision
from ...search.events import Event

ROWS = 6


def still(events: Sequence[Event], step: int, with_candidates: bool, fork: Sequence[Event]) -> Picture:
    """The opening step; or, for a run that opens at its start, the last step that found a better tree."""
    event = events[step]
    if step == 0:
        gains = [later for earlier, later in pairwise(events) if is_new_best(later, earlier)]
        event = gains[-1] if gains else events[-1]
    sentence = narrate(event, events[event.number - 1] if event.number else None)
    picture, (left, right) = new_picture(f"The stepper at step {event.number}. {sentence}", (1, 1.15), 4.1)
    # Fixed margins halve the time, which a live stepper waits for too.
    picture.set_layout_engine("none")
    left.set_position((0.01, 0.09, 0.44, 0.72))
    right.set_position((0.53, 0.2, 0.45, 0.62))
    picture.suptitle(textwrap.fill(drawable(sentence), 110), size=9.5, **as_text())
    draw_event(left, event, step_heading(event))
    if with_candidates and not fork and event.detail is not None and event.detail.decision is not None:
        _draw_candidates(right, event)
    else:
        draw_progress(right, events, fork)
        right.axvline(event.number, color=INK, linestyle=":")
    add_key(picture, "tree", "added", "removed", "tabu", "cycle")
    return picture


def _draw_candidates(ax: Axes, event: Event) -> None:
    assert event.detail is not None
    assert event.detail.decision is not None
    rows = describe_decision(event, event.detail.decision)["rows"]
    shown = [row for place, row in enumerate(rows) if place < ROWS - 1 or row["status"] == "chosen"]
    for line, row in enumerate(shown):
        weight = "bold" if row["status"] == "chosen" else "normal"
        text = f"{row['rank']}. {action(event, row['add'], row['remove'])}   {row['change']}"
        for drop, words, size in ((0, text, 8.5), (0.062, "    " + row["note"], 7.5)):
            y = 0.93 - line / ROWS - drop
            ax.text(0, y, drawable(words), size=size, weight=weight, **as_text()).set_in_layout(False)
    title(ax, f"Why this move? Change in {event.objective.name}")
    ax.set_axis_off()
