"""The stepper as a notebook widget."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...common.arguments import whole_number
from ...methods.failures import Method
from ...model.problem import Problem
from ...pictures.canvas import Picture
from ...search.engine import TabuSearch, search_with
from ..page import pack, unpack
from .base import BaseStepper, checked_step
from .branches import PlainFork, branched, comparison
from .debugger import MethodStepper, method_stepper
from .recording import record, watched_events
from .scene import PANELS, describe_paper, describe_scene, offered_panels
from .still import still
from .storage import StoredEvents, make_room

OPEN_AT_ONCE = 2


class Stepper(BaseStepper):
    """A recorded run. The browser holds all of it, so only forking needs the kernel."""

    def __init__(self, search: TabuSearch, step: int, panels: Iterable[str] | None) -> None:
        problem = search.problem
        offered, land = offered_panels(problem, search.objective, panels, PANELS)
        make_room()
        events = watched_events(search)
        title = f"{problem.name or 'Tabu search'}, seed {search.seed}"
        data: dict[str, Any] = {
            "scene": describe_scene(problem, search.objective, title, land) | describe_paper(),
            "panels": {name: PANELS[name] for name in offered},
            "open": [] if panels is None else offered[:OPEN_AT_ONCE],
            "step": checked_step(step, events),
            "runs": [record(problem, events, land) | {"forks": [], "slips": sorted(search.as_printed)}],
        }
        super().__init__(_packed=pack(data))
        self.search, self.problem, self._land = search, problem, land
        self._title, self._step, self._open = data["scene"]["title"], data["step"], data["open"]
        self._events, self._length = StoredEvents(events), len(events)
        self._fork_events = StoredEvents([])
        self._packed_fork: bytes | None = None
        self._rules: dict[str, Any] = {}
        self.on_msg(self._answer)

    def fork(self, at: int, *, add: Any = None, remove: Any = None, **changes: Any) -> "Stepper":
        """Show a second run beside this one: after step ``at``, other parameters or a forced move."""
        if whole_number(at, "A fork's step") >= self._length - 1:
            raise ValueError(f"This run stops at step {self._length - 1}, so fork it before that.")
        network = self.search.problem.network
        added = None if add is None else network.index(add)
        removed = None if remove is None else network.index(remove)
        for name, value in changes.items():
            if callable(value):  # a function cannot go to the browser, so its name goes for it
                changes[name] = f"your rule {len(self._rules) + 1}"
                self._rules[changes[name]] = value
            elif isinstance(value, np.generic):
                changes[name] = value.item()
        fork = {"at": int(at), "changes": changes, "add": added, "remove": removed}
        self._branch([fork], sorted(self.search.as_printed))
        self._packed = pack(self._data())
        return self

    def _branch(self, forks: list[PlainFork], slips: list[int]) -> bytes:
        events = watched_events(branched(self.search, forks, slips, self._rules))
        run = record(self.search.problem, events, self._land) | comparison(self.events, events, forks, slips)
        self._packed_fork, self._fork_events = pack(run), StoredEvents(events)
        return self._packed_fork

    def _data(self) -> dict[str, Any]:
        data = super()._data()
        if self._packed_fork is not None:
            data["runs"][1:] = [unpack(self._packed_fork)]
        return data

    def _answer(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        self.send({"id": request["id"], "alive": True})
        if "forks" in request:
            try:
                self.send({"id": request["id"]}, [self._branch(request["forks"], request["slips"])])
            except Exception as error:  # a student's own rule may raise anything
                self.send({"id": request["id"], "error": f"{type(error).__name__}: {error}"})

    def _still(self) -> Picture:
        return still(self.events, self._step, "why" in self._open, self._fork_events.get())

    def __repr__(self) -> str:
        return f"Stepper: {self._title}, {self._length:,} steps"


def stepper(
    problem: Problem,
    seed: int = 0,
    *,
    step: int = 0,
    panels: Iterable[str] | None = None,
    method: Method | None = None,
    **options: Any,
) -> Stepper | MethodStepper:
    """Step through the run that ``TabuSearch(problem, seed, **options)`` makes, opening at ``step``.

    ``panels`` names those to offer, and opens the first two: "steps", "progress", "why", "memory",
    "meaning", "landscape", "turn", "fork", "printed". By default all are offered and none is open.

    With ``method``, a generator function of (problem, rng), step through that instead, beside its source and its
    variables. Its panels are "source", "variables", "why", "progress", "meaning" and "landscape", and its options
    are ``objective``, ``max_steps``, ``max_effort``, ``time_limit`` and ``target``.

    >>> from frmst_lab import towns
    >>> stepper(towns(), seed=0).events[-1].stopped_by
    'no progress'
    """
    if callable(seed):
        raise ValueError("The seed must be a whole number. Give your function by name: stepper(problem, method=...).")
    if method is not None:
        return method_stepper(problem, method, seed, step, panels, options)
    return Stepper(search_with(problem, seed, options), step, panels)
