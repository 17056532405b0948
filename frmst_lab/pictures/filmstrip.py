"""Chosen steps of a run as a still picture, for slides and for reading without a kernel."""

import math
import textwrap
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

import networkx as nx
from matplotlib.axes import Axes

from ..common.arguments import whole_number
from ..search.engine import TabuSearch
from ..search.events import Event
from .canvas import Picture, new_picture
from .fonts import as_text, drawable
from .maps import add_key, draw_network
from .narration import STEP_TITLES, narrate
from .subjects import is_collection, public_picture

PER_ROW = 3
MOST_FRAMES = 24


def draw_event(ax: Axes, event: Event, heading: str, font_size: float = 8.5) -> None:
    """The network as the stepper shows it after this event."""
    assert event.detail is not None
    added = [] if event.added_index is None else [event.added_index]
    removed = [] if event.removed_index is None else [event.removed_index]
    tabu = [edge for edge, _ in event.detail.tabu if edge not in added + removed]
    layers = {"tree": event.indices.tolist(), "added": added, "removed": removed, "tabu": tabu}
    if len(event.indices) > event.network.tree_size:
        bridges: Any = nx.bridges(nx.Graph(event.edges))
        layers["cycle"] = sorted(set(layers["tree"]) - set(map(event.network.index, bridges)))
    labels = dict.fromkeys(added, "+") | dict.fromkeys(removed, "−")
    names = len(event.network.nodes) <= 20
    draw_network(ax, event.network, heading, labels=labels, names=names, font_size=font_size, **layers)


def step_heading(event: Event) -> str:
    if event.step is None:
        return f"step {event.number}"
    return f"{event.number} · Step {event.step}, {STEP_TITLES[event.step].lower()}"


@public_picture
def filmstrip(search: TabuSearch, steps: Iterable[int]) -> Picture:
    """One frame for each step number, with its sentence underneath.

    >>> from frmst_lab import towns
    >>> len(filmstrip(TabuSearch(towns(), seed=0), [7, 8, 9]).axes)
    6
    """
    listed = steps if is_collection(steps) else [steps]
    wanted = [whole_number(step, "A step number") for step in listed]
    if not 0 < len(wanted) <= MOST_FRAMES:
        raise ValueError(f"A filmstrip holds from 1 to {MOST_FRAMES} steps, not {len(wanted)}.")
    events = list(islice(replace(search, explain=True), max(wanted) + 1))
    if max(wanted) >= len(events):
        raise ValueError(f"This run has steps 0 to {len(events) - 1}, so there is no step {max(wanted)}.")
    sentences = [narrate(events[step], events[step - 1] if step else None) for step in wanted]
    columns = 2 if len(wanted) == 4 else min(len(wanted), PER_ROW)
    rows = math.ceil(len(wanted) / columns)
    picture, axes = new_picture(" ".join(sentences), [1] * columns, 3.5 * rows + 0.3, rows=2 * rows)
    grid = axes[0].get_gridspec()
    assert grid is not None
    grid.set_height_ratios([2.3, 1] * rows)
    for ax in axes:
        ax.set_axis_off()
    for frame, (step, sentence) in enumerate(zip(wanted, sentences, strict=True)):
        above = frame + frame // columns * columns
        draw_event(axes[above], events[step], step_heading(events[step]), font_size=7.5)
        caption = textwrap.fill(drawable(sentence), 126 // columns)
        axes[above + columns].text(0.5, 1, caption, ha="center", va="top", size=8.5, **as_text()).set_in_layout(False)
    add_key(picture, "tree", "added", "removed", "tabu", "cycle")
    return picture
