"""An explorer's frames, painted by its own Python at every point of a grid over its controls."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

from PIL import Image

from ...pictures.canvas import drawing
from ...widgets.explorer import Explorer
from ...widgets.repaint import Repainter
from .media import Media
from .narrowing import narrow

MOST_FRAMES = 400
MOST_NOTCHES = 101  # a finger can find no more on a phone
QUICK_FRAMES = 8
STRIDES = (1, 2, 4, 5, *(digits * 10**power for power in range(6) for digits in (10, 20, 25, 40, 50)))


class Dial(NamedTuple):
    """The values at which one control is recorded."""

    label: str
    is_menu: bool
    values: list[Any]
    texts: list[str]
    opening: int


def dials_for(controls: Sequence[Any], most_frames: int) -> tuple[list[Dial], bool]:
    """Thins the finest slider until the grid is small enough, and says whether any was thinned. Menus stay whole."""
    ladders = [list(_ever_coarser(control)) for control in controls]
    finest = [ladder[0] for ladder in ladders]
    while open_to_thinning := [ladder for ladder in ladders if len(ladder) > 1]:
        longest = max(open_to_thinning, key=lambda ladder: len(ladder[0].values))
        if prod(len(ladder[0].values) for ladder in ladders) <= most_frames and len(longest[0].values) <= MOST_NOTCHES:
            break
        del longest[0]
    dials = [ladder[0] for ladder in ladders]
    return dials, any(dial is not whole for dial, whole in zip(dials, finest, strict=True))


def _ever_coarser(control: Any) -> Iterator[Dial]:
    """A slider always keeps its ends and its opening value, and between them round numbers."""
    if hasattr(control, "options"):
        pairs = [option if isinstance(option, tuple) else (option, option) for option in control.options]
        texts, values = [str(text) for text, _ in pairs], [value for _, value in pairs]
        yield Dial(control.description, True, values, texts, control.index)
        return
    count = int((control.max - control.min) / control.step + 1e-9)
    notches = [round(control.min + place * control.step, 10) for place in range(count + 1)]
    opening, last_size = round(control.value, 10), None
    for stride in (*STRIDES, None):
        round_ones = [value for value in notches if stride and round(value / control.step) % stride == 0]
        values = sorted({notches[0], notches[-1], opening, *round_ones})
        if last_size is None or len(values) < last_size:
            last_size = len(values)
            texts = [format(value + 0, control.readout_format).replace("-", "−") for value in values]
            yield Dial(control.description, False, values, texts, values.index(opening))


class Frame(NamedTuple):
    address: str
    sentence: str


def record_frames(explorer: Explorer, dials: list[Dial], media: Media, phone: bool) -> tuple[list[Frame], list[int]]:
    """The frames, with the last control changing fastest, and their size in pixels."""
    picture, axes = explorer.blank()
    with drawing():
        explorer.paint(*axes, **{name: control.value for name, control in explorer.controls.items()})
        if phone:
            narrow(picture)
        picture.draw_without_rendering()
        picture.set_layout_engine("none")
        repainter, frames = Repainter(picture), []
        for values in product(*(dial.values for dial in dials)):
            repainter.wipe()
            sentence = explorer.paint(*axes, **dict(zip(explorer.controls, values, strict=True)))
            image = Image.fromarray(repainter.pixels())
            frames.append(Frame(media.image(image), sentence))
    return frames, list(image.size)
