"""The checks behind the notebooks' exercises."""

from . import modelling, searching
from .kinds import Feedback

EXERCISES = modelling.EXERCISES | searching.EXERCISES


def check(name: str, answer: object) -> Feedback:
    """Try an answer to an exercise. It never raises for a wrong or missing one, so Run All always finishes.

    >>> check("cut", (42, 66))  # doctest: +ELLIPSIS
    ✗ You went h spreads from the peak. ...
    """
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise called {name!r}. Leave the name as the notebook gives it.")
    return EXERCISES[name].judge(answer)
