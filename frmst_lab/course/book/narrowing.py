"""Laying a picture out again for a phone. Merely shrunk to fit, its lettering would be five pixels high."""

import textwrap
import warnings

from matplotlib.gridspec import GridSpec

from ...pictures.canvas import Picture

WIDTHS = (4.4, 5.0, 5.6, 6.4, 7.4)  # inches
SLIMMEST_PANEL = 0.3  # of the widest; anything slimmer is a margin to its neighbour, and stays beside it
LETTERS_PER_INCH = 12


def narrow(picture: Picture) -> None:
    """Stack the panels, and take the least width at which no lettering falls off the edge."""
    full_width, height = picture.get_size_inches()
    height *= _stack(picture)
    heading = picture.get_suptitle()
    for width in (*(width for width in WIDTHS if width < full_width), full_width):
        picture.set_size_inches(width, height)
        for text in picture.texts:
            if text.get_text().split() == heading.split():
                text.set_text(textwrap.fill(heading, int(width * LETTERS_PER_INCH)))
        if _fits(picture):
            return


def _stack(picture: Picture) -> float:
    """Returns how many times taller the picture must be."""
    places = {ax: spec for ax in picture.axes if (spec := ax.get_subplotspec()) is not None}
    grids = {spec.get_gridspec() for spec in places.values()}
    if len(grids) != 1:
        return 1
    (grid,) = grids
    widths = grid.get_width_ratios() or [1]
    if grid.ncols == 1 or min(widths) < SLIMMEST_PANEL * max(widths):
        return 1
    cells = sorted({spec.num1 for spec in places.values()})
    column = GridSpec(len(cells), 1, figure=picture)
    for ax, spec in places.items():
        ax.set_subplotspec(column[cells.index(spec.num1)])
    return 0.9 * len(cells) / grid.nrows


def _fits(picture: Picture) -> bool:
    with warnings.catch_warnings(record=True) as complaints:  # of a layout that has collapsed
        warnings.simplefilter("always", UserWarning)
        picture.draw_without_rendering()
    drawn = picture.get_tightbbox()
    return not complaints and drawn.x0 > -0.02 and drawn.x1 < picture.get_figwidth() + 0.02
