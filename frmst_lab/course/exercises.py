"""Three kinds of exercise: a number worked out by hand, a function, and a choice."""

import copy
import inspect
import textwrap
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

LARGEST_SHOWN = 25  # entries of an array


@dataclass(frozen=True, repr=False)
class Feedback:
    """``correct`` is None for an exercise not yet tried. ``evidence`` is a widget to show with the text."""

    correct: bool | None
    text: str
    evidence: object = None

    def __repr__(self) -> str:
        return {True: "✓ ", False: "✗ ", None: ""}[self.correct] + self.text

    def _ipython_display_(self) -> None:
        from IPython.display import display

        print(self)
        if self.evidence is not None:
            display(self.evidence)


UNANSWERED = Feedback(None, "Not answered yet. Fill in this cell and run it again when you are ready.")


class Exercise(Protocol):
    def judge(self, answer: object) -> Feedback: ...


@dataclass(frozen=True)
class ByHand:
    """``mistakes`` maps what to say to the value that the mistake leads to."""

    solution: Any
    mistakes: Mapping[str, Any]
    tolerance: float = 0.011

    def judge(self, answer: object) -> Feedback:
        if _is_blank(answer):
            return UNANSWERED
        if _same(answer, self.solution, self.tolerance):
            return Feedback(True, "That is right.")
        for message, value in self.mistakes.items():
            if _same(answer, value, self.tolerance):
                return Feedback(False, message)
        if not _same(answer, self.solution, np.inf):
            form = "a pair of numbers" if np.ndim(self.solution) else "one number"
            return Feedback(False, f"The answer should be {form}, without quotes.")
        if np.all(np.abs(self.solution) < 1) and _same(answer, np.multiply(self.solution, 100), 100 * self.tolerance):
            return Feedback(False, "That looks like a percentage. Give it as a number between 0 and 1.")
        advice = "" if isinstance(self.solution, int) else " Keep two decimals or more."
        return Feedback(False, f"Not quite. See the hint for the first step.{advice}")


@dataclass(frozen=True)
class InCode:
    """The student's function is tried on each of ``cases()``. ``mistakes`` maps what to say to a wrong version."""

    solution: Callable[..., Any]
    cases: Callable[[], Sequence[tuple[Any, ...]]]
    mistakes: Mapping[str, Callable[..., Any]]

    def judge(self, answer: object) -> Feedback:
        if _is_blank(answer):
            return UNANSWERED
        if not callable(answer):
            return Feedback(False, "Pass the function itself, by its name and without brackets.")
        cases, given = self.cases(), []
        for case in cases:
            try:
                given.append(answer(*copy.deepcopy(case)))
            except Exception as error:
                line = traceback.extract_tb(error.__traceback__)[-1].line
                return Feedback(False, f"Your function raised {type(error).__name__}: {error}\nat: {line}")
        if all(map(_is_blank, given)):
            return Feedback(None, f"{UNANSWERED.text} (A function must return its result.)")
        wrong = [(case, got) for case, got in zip(cases, given, strict=True) if not _same(got, self.solution(*case))]
        if not wrong:
            return Feedback(True, f"Right on all {len(cases)} test inputs.")
        case, got = wrong[0]
        example = f"You return {_brief(got)}, not {_brief(self.solution(*case))}, for:{_inputs(answer, case)}"
        for message, version in self.mistakes.items():
            if all(_same(got, version(*case)) for case, got in zip(cases, given, strict=True)):
                return Feedback(False, f"{message}\n{example}")
        return Feedback(False, example)


@dataclass(frozen=True)
class Choice:
    solution: str
    replies: Mapping[str, str]

    def judge(self, answer: object) -> Feedback:
        if _is_blank(answer):
            return UNANSWERED
        letter = str(answer).strip(" ().").lower()
        if letter not in self.replies:
            return Feedback(False, f"Answer with one of the letters {', '.join(self.replies)}, in quotes.")
        return Feedback(letter == self.solution, self.replies[letter])


def _is_blank(answer: object) -> bool:
    return answer is None or answer is Ellipsis


def _same(given: Any, wanted: Any, tolerance: float = 1e-7) -> bool:
    if isinstance(wanted, set | dict):
        kinds = (set, frozenset, list, tuple) if isinstance(wanted, set) else Mapping
        try:
            return isinstance(given, kinds) and type(wanted)(given) == wanted
        except TypeError:
            return False
    try:
        numbers = np.asarray(given)
    except ValueError:
        return False
    return (
        numbers.dtype.kind in "biuf"
        and numbers.shape == np.shape(wanted)
        and bool(np.all(np.abs(numbers.astype(float) - wanted) <= tolerance))
    )


def _inputs(function: Callable[..., Any], case: tuple[Any, ...]) -> str:
    """One line for each argument, under the name that the student gave it."""
    try:
        named = inspect.signature(function).bind(*case).arguments
    except (TypeError, ValueError):  # some built-in functions have no signature
        named = {f"argument {place}": value for place, value in enumerate(case, 1)}
    return "".join(f"\n  {name} = {_brief(value)}" for name, value in named.items())


def _brief(value: object) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        if value.size > LARGEST_SHOWN:
            return f"an array of shape {value.shape}"
        value = (value.round(3) if value.dtype.kind == "f" else value).tolist()
    return textwrap.shorten(repr(value), 200, placeholder=" …")
