"""Drawing one picture again and again. Lettering is most of matplotlib's work, so it is kept as pixels."""

import io
from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.text import Text

MOST_STAMPS = 500


class Repainter:
    """For a figure whose layout is settled. Its axes are drawn again only when their scales or labels change."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self._canvas: Any = FigureCanvasAgg(figure)
        self._blank: Any = FigureCanvasAgg(figure)  # where lettering is drawn by itself
        self._frames: object = None
        self._stamps: dict[Hashable, tuple[int, int, Any]] = {}

    def wipe(self) -> None:
        """Much quicker than ax.clear(), which builds every tick again."""
        for ax in self._figure.axes:
            for artist in _contents(ax):
                artist.remove()
            ax.containers.clear()

    def png(self) -> bytes:
        moving = [artist for ax in self._figure.axes for artist in _foreground(ax)]
        if (frames := [_frame(ax) for ax in self._figure.axes]) != self._frames:
            for artist in moving:
                artist.set_animated(True)  # which leaves it out of an ordinary drawing
            self._canvas.draw()
            for artist in moving:
                artist.set_animated(False)
            self._frames, self._backdrop = frames, self._canvas.copy_from_bbox(self._figure.bbox)
        self._canvas.restore_region(self._backdrop)
        renderer = self._canvas.get_renderer()
        for artist in moving:
            if type(artist) is Text:
                self._stamp(artist, renderer)
            else:
                artist.draw(renderer)
        buffer = io.BytesIO()
        imsave(buffer, renderer.buffer_rgba(), format="png", origin="upper", pil_kwargs={"compress_level": 1})
        return buffer.getvalue()

    def _stamp(self, text: Text, renderer: Any) -> None:
        place = (*text.get_transform().transform(text.get_position()), text.get_rotation())
        alignment = (text.get_horizontalalignment(), text.get_verticalalignment())
        look = (hash(text.get_fontproperties()), text.get_color(), text.get_bbox_patch() is None)
        if (key := (text.get_text(), place, alignment, look)) not in self._stamps:
            if len(self._stamps) > MOST_STAMPS:
                self._stamps.clear()
            blank = self._blank.get_renderer()
            blank.clear()
            text.draw(blank)
            left, bottom, right, top = np.maximum(text.get_window_extent(blank).padded(6).extents, 0).astype(int)
            self._stamps[key] = left, bottom, np.asarray(blank.buffer_rgba())[::-1][bottom:top, left:right].copy()
        renderer.draw_image(renderer.new_gc(), *self._stamps[key])


def _contents(ax: Axes) -> list[Artist]:
    legend = ax.get_legend()
    added = {*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.images}
    return [artist for artist in ax.get_children() if artist in added or artist is legend]


def _foreground(ax: Axes) -> list[Artist]:
    spines = list(ax.spines.values()) if ax.axison else []
    return sorted([*_contents(ax), *spines, ax.title], key=Artist.get_zorder)


def _frame(ax: Axes) -> object:
    """All that decides how the axes look with nothing in them."""
    frame: list[object] = [ax.get_xlim(), ax.get_ylim(), ax.get_aspect()]
    for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
        ticks = list(axis.get_majorticklocs())
        frame += [axis.get_label_text(), ticks, axis.get_major_formatter().format_ticks(ticks)]
    return frame
