"""Running a student's generator as a search: each tree that it yields is checked, scored and told as an event."""

from collections.abc import Iterator
from contextlib import suppress
from numbers import Real
from time import perf_counter
from types import FrameType
from typing import Any

import numpy as np

from ..common.arguments import whole_number
from ..common.arrays import Indices
from ..common.blame import Line, is_students, students_line
from ..common.effort import METER
from ..model.objectives import ObjectiveLike, as_objective, checked_scores
from ..model.problem import Problem, as_problem
from ..model.totals import totals_of_one
from ..search.budget import Budget, Stop
from ..search.events import Counters, Event, Kind
from ..search.memories import ScoredTree
from .failures import Method, MethodError, NotATreeError, StalledError, checked_method, method_name
from .watchdog import CutOff, Watchdog

STALLED_AFTER = 10.0  # seconds without a tree, and without spending any of a limit on effort
NO_COUNTERS = Counters(small_failures=0, large_failures=0, rounds=0, stale_rounds=0)


class MethodRun:
    """One run of ``method(problem, rng)``. Iterate over it once; the last event is a stop, on the best tree.

    If the method goes wrong after it has yielded a tree, the run stops by "error", and ``failure`` says how.
    """

    def __init__(
        self,
        problem: Problem,
        method: Method,
        seed: int = 0,
        *,
        objective: ObjectiveLike = None,
        max_steps: int | None = None,
        max_effort: int | None = None,
        time_limit: float | None = None,
        target: float | None = None,
    ) -> None:
        self.problem, self.method = as_problem(problem), checked_method(method)
        self.name, self.seed = method_name(method), whole_number(seed, "The seed")
        self.objective = as_objective(objective)
        self.max_steps = None if max_steps is None else whole_number(max_steps, "max_steps", 1)
        self.budget = Budget(time_limit=time_limit, max_effort=max_effort, target=target)
        self.best: ScoredTree | None = None
        self.failure: MethodError | None = None
        self._trees: Iterator[Any] | None = None
        self._current: ScoredTree | None = None
        self._steps = 0
        self._last_progress = 0.0

    def __iter__(self) -> Iterator[Event]:
        watchdog = Watchdog(self._overdue)
        try:
            while True:
                event = self._event_for(self._advance(watchdog))
                yield event
                self.budget.check(event.best_value)
                if self._steps == self.max_steps:
                    raise Stop("step limit")
        except Stop as stop:
            stopped_by = str(stop)
        except MethodError as failure:
            self.failure, stopped_by = failure, "error"
        finally:
            watchdog.close()
        if self.best is None:
            ending = "ended" if stopped_by == "finished" else f"reached its {stopped_by}"
            raise self.failure or MethodError(f"{self.name} {ending} before it had yielded a tree.")
        complaint = None if self.failure is None else str(self.failure)
        yield self._event(Kind.STOP, self.best, note=complaint, stopped_by=stopped_by)

    def frames(self) -> list[FrameType]:
        """Where the method is paused: its own frame, and then those that it is yielding from."""
        found, generator = [], self._trees
        while (frame := getattr(generator, "gi_frame", None)) is not None:
            if is_students(frame.f_code.co_filename):
                found.append(frame)
            generator = getattr(generator, "gi_yieldfrom", None)
        return found

    def _advance(self, watchdog: Watchdog) -> object:
        """Let the student's code run as far as its next yield, with the meter on."""
        self._last_progress = perf_counter()
        outer_meter = METER.set(self._charge)
        try:
            try:
                watchdog.arm()
                return next(self._trees or self._start())
            finally:
                watchdog.disarm()
        except StopIteration:
            raise Stop("finished") from None
        except CutOff as cut:
            watchdog.disarm()  # in case it was the disarming that was cut off
            raise self._why_cut_off(cut) from None
        except MethodError:
            raise
        except Exception as error:
            # Python turns a StopIteration inside a generator into a RuntimeError that has none of their lines.
            stray = error.__cause__ if isinstance(error.__cause__, StopIteration) else error
            raise MethodError(f"{self.name} raised {type(stray).__name__}: {stray}", students_line(stray)) from stray
        finally:
            METER.reset(outer_meter)

    def _start(self) -> Iterator[Any]:
        trees = self.method(self.problem, np.random.default_rng(self.seed))
        if not isinstance(trees, Iterator):
            raise MethodError(
                f"{self.name} returns {trees!r:.60}, but a method hands over its trees one by one. Write "
                "'yield tree' wherever it arrives at one."
            )
        self._trees = trees
        return trees

    def _charge(self, trees: int) -> None:
        if self._spent():
            raise CutOff
        self.budget.effort += trees
        if self.budget.max_effort is not None:
            self._last_progress = perf_counter()

    def _spent(self) -> bool:
        return self.budget.max_effort is not None and self.budget.effort >= self.budget.max_effort

    def _overdue(self) -> bool:
        if self.budget.time_limit is not None:
            return self.budget.seconds >= self.budget.time_limit
        return perf_counter() - self._last_progress > STALLED_AFTER

    def _why_cut_off(self, cut: CutOff) -> Stop | MethodError:
        if self._spent():
            return Stop("effort limit")
        if self.budget.time_limit is not None:
            return Stop("time limit")
        complaint = f"{self.name} ran for {STALLED_AFTER:g} s without yielding a tree, so it was cut off."
        return StalledError(f"{complaint} Is there a loop with no way out?", students_line(cut))

    def _event_for(self, yielded: Any) -> Event:
        note = None
        if isinstance(yielded, tuple) and len(yielded) == 2 and isinstance(yielded[1], str | Real | None):
            yielded, note = yielded[0], None if yielded[1] is None else str(yielded[1])
        edges = self._spanning_tree(yielded)
        self.budget.effort += 1
        score = checked_scores(self.objective, self.problem, totals_of_one(self.problem, edges))
        before, tree = self._current, ScoredTree(float(score), edges)
        self._current = tree
        if self.best is None or self.objective.beats(tree.score, self.best.score):
            self.best = tree
        if before is None:
            return self._event(Kind.START, tree, note=note)
        added, removed = changes(before.edges, edges)
        if len(added) == 1:
            return self._event(Kind.EXCHANGE, tree, added=added[0], removed=removed[0], note=note)
        return self._event(Kind.JUMP if added else Kind.STAY, tree, note=note)

    def _spanning_tree(self, links: Any) -> Indices:
        try:
            return self.problem.network.tree_indices(links)
        except ValueError as error:
            paused = self.frames()
            line = (
                Line(paused[-1].f_code.co_filename, paused[-1].f_lineno, paused[-1].f_code.co_name) if paused else None
            )
            fault = self._wrapping(links) or error
            raise NotATreeError(f"What {self.name} yielded at step {self._steps} was refused. {fault}", line) from None

    def _wrapping(self, yielded: Any) -> str | None:
        """What to say if it is no tree, but holds one."""
        if not isinstance(yielded, list | tuple) or not yielded:
            return None
        with suppress(ValueError):
            self.problem.network.tree_indices(yielded[-1])
            if len(yielded) == 2 and isinstance(yielded[0], str | Real):
                return "The tree comes first, and then the note: yield tree, note."
            return "It is a collection of trees. Yield one at a time, such as the best of them."
        return None

    def _event(
        self,
        kind: Kind,
        tree: ScoredTree,
        added: int | None = None,
        removed: int | None = None,
        note: str | None = None,
        stopped_by: str | None = None,
    ) -> Event:
        self._steps += 1
        return Event(
            number=self._steps - 1,
            step=None,
            kind=kind,
            reason=None,
            next_step=None,
            iteration=self._steps - (kind is Kind.STOP),
            counters=NO_COUNTERS,
            added_index=added,
            removed_index=removed,
            indices=tree.edges,
            score=tree.score,
            best=self.best,
            stopped_by=stopped_by,
            detail=None,
            network=self.problem.network,
            objective=self.objective,
            effort=self.budget.effort,
            note=note,
        )


def changes(before: Indices, after: Indices) -> tuple[list[int], list[int]]:
    """The edges that came in, and those that went out."""
    old, new = set(before.tolist()), set(after.tolist())
    return sorted(new - old), sorted(old - new)
