"""LR fuzzy numbers and their arithmetic."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Real

import numpy as np

from ..common.arguments import as_floats, finite_number
from ..common.arrays import Values, plain
from ..common.html import outline_svg
from .shapes import LINEAR, Shape, side_shape


@dataclass(frozen=True)
class LRNumber:
    """A value known only as "about ``peak``" (d), with spreads α and β and shapes L and R.

    >>> cost = LRNumber(10, 2, 4)
    >>> cost.membership(12), cost.cut(0.5)
    (0.5, (9.0, 12.0))
    >>> cost + LRNumber.triangular(4, 5, 6)
    LRNumber(peak=15, left_spread=3, right_spread=5)
    """

    peak: float
    left_spread: float = 0.0
    right_spread: float = 0.0
    left_shape: Shape = LINEAR
    right_shape: Shape = LINEAR

    __array_ufunc__ = None  # so that a NumPy scalar times a fuzzy number reaches __rmul__

    def __post_init__(self) -> None:
        for name in ("peak", "left_spread", "right_spread"):
            value = finite_number(getattr(self, name), name)
            if value < 0 and name != "peak":
                raise ValueError(f"{name} is {value:g}, but a spread is a distance and cannot be negative.")
            object.__setattr__(self, name, value)
        for name in ("left_shape", "right_shape"):
            object.__setattr__(self, name, side_shape(getattr(self, name)))

    @classmethod
    def triangular(cls, low: float, peak: float, high: float) -> LRNumber:
        """The number with straight sides from ``low`` up to ``peak`` and down to ``high``."""
        low, peak, high = finite_number(low, "low"), finite_number(peak, "peak"), finite_number(high, "high")
        if not low <= peak <= high:
            raise ValueError(
                f"A triangular number needs low ≤ peak ≤ high, not ({low:.12g}, {peak:.12g}, {high:.12g})."
            )
        return cls(peak, peak - low, high - peak)

    def membership(self, value: Values) -> Values:
        """μ(t): how well a value, or each of an array of values, fits this number."""
        offset = as_floats(value, "A value") - self.peak
        left = _side(self.left_shape, offset, self.left_spread)
        return plain(np.where(offset <= 0, left, _side(self.right_shape, offset, self.right_spread)))

    def cut(self, level: Values) -> tuple[Values, Values]:
        """The ends of the interval on which membership is at least ``level``; level 0 gives the support."""
        return (
            self.peak - self.left_shape.inverse(level) * self.left_spread,
            self.peak + self.right_shape.inverse(level) * self.right_spread,
        )

    def __add__(self, other: LRNumber | float) -> LRNumber:
        if isinstance(other, Real):
            return replace(self, peak=self.peak + float(other))
        if not isinstance(other, LRNumber):
            return NotImplemented
        return LRNumber(
            self.peak + other.peak,
            self.left_spread + other.left_spread,
            self.right_spread + other.right_spread,
            _shared_shape((self.left_shape, self.left_spread), (other.left_shape, other.left_spread)),
            _shared_shape((self.right_shape, self.right_spread), (other.right_shape, other.right_spread)),
        )

    def __mul__(self, factor: float) -> LRNumber:
        if not isinstance(factor, Real):
            return NotImplemented
        size = abs(float(factor))
        left, right = size * self.left_spread, size * self.right_spread
        if factor < 0:  # a mirror image: the sides change places
            return LRNumber(-size * self.peak, right, left, self.right_shape, self.left_shape)
        return LRNumber(size * self.peak, left, right, self.left_shape, self.right_shape)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> LRNumber:
        return self * -1

    def __repr__(self) -> str:
        text = f"peak={self.peak:g}, left_spread={self.left_spread:g}, right_spread={self.right_spread:g}"
        if (self.left_shape, self.right_shape) != (LINEAR, LINEAR):
            text += f", left_shape={self.left_shape}, right_shape={self.right_shape}"
        return f"LRNumber({text})"

    def _repr_html_(self) -> str:
        low, high = self.cut(0.0)
        levels = np.linspace(0, 1, 25)
        left, right = self.cut(levels)
        return f"{outline_svg(levels, left, right)} about <b>{self.peak:g}</b>, from {low:g} to {high:g}"


def as_number(number: object) -> LRNumber:
    """Accept a fuzzy number, or an ordinary one, which has no spread."""
    if isinstance(number, LRNumber):
        return number
    if isinstance(number, Real):
        return LRNumber(finite_number(number, "The number"))
    raise ValueError(
        f"Give a fuzzy number first, such as LRNumber(10, 2, 4) or LRNumber.triangular(8, 10, 14), not {number!r:.60}."
    )


def _side(shape: Shape, offset: Values, spread: float) -> Values:
    if spread == 0:
        return (offset == 0).astype(float)
    return shape(np.minimum(np.abs(offset), spread) / spread)


def _shared_shape(first: tuple[Shape, float], second: tuple[Shape, float]) -> Shape:
    """The shape of one side of a sum. A side with no spread has no say."""
    shapes = [shape for shape, spread in (first, second) if spread > 0]
    if len(shapes) == 2 and shapes[0] != shapes[1]:
        raise ValueError(
            f"Spreads add only when the shapes match, but one number has {shapes[0]} where the other has "
            f"{shapes[1]}. Give both the same Shape object."
        )
    return shapes[0] if shapes else first[0]
