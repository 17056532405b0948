"""Trying a student's answer against its lesson's check."""

from .exercises import Feedback
from .lessons import all_exercises


def check(name: str, answer: object) -> Feedback:
    """Try an answer to an exercise. It never raises for a wrong or missing one, so Run All always finishes.

    >>> check("cut", (42, 66))  # doctest: +ELLIPSIS
    ✗ You went h spreads from the peak. ...
    """
    exercises = all_exercises()
    if name not in exercises:
        raise ValueError(f"There is no exercise called {name!r}. Leave the name as the notebook gives it.")
    return exercises[name].judge(answer)
