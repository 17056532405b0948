"""Mathematics written as text, and parsed into parts that a browser sets with no fonts or scripts of its own.

``[name|…]`` marks a stretch of text. The name is one of LAYOUT, or that of a thing in the picture, which makes
the stretch a term. Other square brackets stand for themselves. Users' text is never parsed.
"""

import math
import re
from typing import Any, TypeAlias

import numpy as np

# Text, or {"name": …, "parts": […]}.
Part: TypeAlias = str | dict[str, Any]

# "new" is what a move changed, and "keep" is never broken across lines.
LAYOUT = frozenset({"i", "b", "sub", "sup", "fraction", "top", "bottom", "root", "tilde", "new", "keep"})
BRACKET = re.compile(r"(\[\w+\||\[|\])")
OPERATOR = re.compile(" ([−+>≥]) ")  # a sentence must not break at one
LONE_LETTER = re.compile(r"(?<![A-Za-z'])([A-Za-zα-ω])(?![A-Za-z])")


def parse(text: str, *, italics: bool = True) -> list[Part]:
    """With ``italics``, a letter that stands alone is a variable.

    >>> parse("[mean|E[W]] = 3", italics=False)
    [{'name': 'mean', 'parts': ['E', '[', 'W', ']']}, ' = 3']
    """
    whole: dict[str, Any] = {"name": "", "parts": []}
    opened = [whole]
    for token in filter(None, BRACKET.split(text)):
        inside = opened[-1]
        if token == "[":
            inside["parts"].append(token)
            opened.append(inside)
        elif token == "]":
            if opened.pop() is opened[-1]:
                inside["parts"].append(token)
        elif token.startswith("["):
            opened.append({"name": token[1:-1], "parts": []})
            inside["parts"].append(opened[-1])
        elif italics and inside["name"] != "b":
            inside["parts"].extend(_with_italics(token))
        else:
            inside["parts"].append(OPERATOR.sub("\u00a0\\1\u00a0", token))
    if len(opened) > 1:
        raise ValueError(f"A bracket is never closed in {text!r}.")
    return list(whole["parts"])


def _with_italics(text: str) -> list[Part]:
    pieces = LONE_LETTER.split(text)
    return [{"name": "i", "parts": [piece]} if place % 2 else piece for place, piece in enumerate(pieces) if piece]


def over(top: str, bottom: str) -> str:
    return f"[fraction|[top|{top}][bottom|{bottom}]]"


def clauses(*texts: str) -> str:
    """A line that may be broken only between these."""
    return " ".join(f"[keep|{text}]" for text in texts)


def figure(value: float, unit: float = 0.1) -> str:
    """A number, to the places that give ``unit`` three digits.

    >>> figure(-56.432, unit=21), figure(0.37215), figure(-1e-9)
    ('−56.4', '0.372', '0')
    """
    places = max(0, 2 - math.floor(math.log10(unit)))
    return np.format_float_positional(round(float(value), places) + 0.0, trim="-").replace("-", "−")


def operand(number: str) -> str:
    """A figure as it stands after a plus or minus sign."""
    return f"({number})" if number.startswith("−") else number


def finest(*sizes: float) -> float:
    """The unit for figures among which these differences must all show."""
    return min((abs(size) for size in sizes if size), default=1.0)
