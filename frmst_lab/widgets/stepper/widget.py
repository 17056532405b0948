"""The stepper as a notebook widget."""

import os
from collections.abc import Iterable
from typing import Any

import anywidget
import numpy as np
import traitlets

from ...common.arguments import whole_number
from ...experiments.basins import fits_landscape, map_landscape
from ...files.atomic import write_atomically
from ...model.problem import Problem
from ...pictures.canvas import Picture, drawing
from ...pictures.filmstrip import filmstrip
from ...pictures.subjects import Recorded
from ...search.engine import TabuSearch, search_with
from ...search.events import Event
from ..page import joined, pack, shared, standalone_page, unpack
from .branches import PlainFork, branched, comparison
from .recording import record, watched_events
from .scene import PANELS, checked_panels, describe_scene
from .still import still
from .storage import StoredEvents, make_room

OPEN_AT_ONCE = 2
OWN_SCRIPTS = ("charts.js", "panels.js", "choices.js", "transport.js", "stepper.js")
SCRIPT = shared("dom.js", "network.js") + joined(__package__, *OWN_SCRIPTS)
STYLES = shared("base.css") + joined(__package__, "stepper.css")


class Stepper(anywidget.AnyWidget, Recorded):
    """A recorded run. The browser holds all of it, so only forking needs the kernel."""

    _esm = SCRIPT
    _css = STYLES
    _packed = traitlets.Bytes().tag(sync=True)

    def __init__(self, search: TabuSearch, step: int, panels: Iterable[str] | None) -> None:
        problem = search.problem
        offered = list(PANELS) if panels is None else checked_panels(panels)
        if panels is None and not fits_landscape(problem):
            offered.remove("landscape")
        land = map_landscape(problem, search.objective) if "landscape" in offered else None
        make_room()
        events = watched_events(search)
        if whole_number(step, "step") >= len(events):
            raise ValueError(f"This run has steps 0 to {len(events) - 1}, so there is no step {step}.")
        data: dict[str, Any] = {
            "scene": describe_scene(search, land),
            "panels": {name: PANELS[name] for name in offered},
            "open": [] if panels is None else offered[:OPEN_AT_ONCE],
            "step": int(step),
            "runs": [record(problem, events, land) | {"forks": [], "slips": sorted(search.as_printed)}],
        }
        super().__init__(_packed=pack(data))
        self.search, self._land = search, land
        self._title, self._step, self._open = data["scene"]["title"], data["step"], data["open"]
        self._events, self._length = StoredEvents(events), len(events)
        self._fork_events = StoredEvents([])
        self._packed_fork: bytes | None = None
        self._rules: dict[str, Any] = {}
        self.on_msg(self._answer)

    @property
    def events(self) -> list[Event]:
        return self._events.get()

    def save_html(self, path: str | os.PathLike[str]) -> None:
        """Write one page that steps through the run, and its latest fork, with no Python and no network."""
        data = self._with_latest_fork()
        page = standalone_page(self._title, data, script=SCRIPT, styles=STYLES, purpose="steps through a tabu search")
        write_atomically(path, page.encode())

    def filmstrip(self, steps: Iterable[int]) -> Picture:
        """These steps of the run as a matplotlib figure."""
        return filmstrip(self.search, steps)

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
        self._packed = pack(self._with_latest_fork())
        return self

    def _branch(self, forks: list[PlainFork], slips: list[int]) -> bytes:
        events = watched_events(branched(self.search, forks, slips, self._rules))
        run = record(self.search.problem, events, self._land) | comparison(self.events, events, forks, slips)
        self._packed_fork, self._fork_events = pack(run), StoredEvents(events)
        return self._packed_fork

    def _with_latest_fork(self) -> dict[str, Any]:
        data: dict[str, Any] = unpack(self._packed)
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

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        live, live_metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        with drawing():
            picture = still(self.events, self._step, "why" in self._open, self._fork_events.get())
            stored, metadata = picture._repr_mimebundle_()
        return live | stored, live_metadata | metadata

    def __repr__(self) -> str:
        return f"Stepper: {self._title}, {self._length:,} steps"


def stepper(
    problem: Problem, seed: int = 0, *, step: int = 0, panels: Iterable[str] | None = None, **options: Any
) -> Stepper:
    """Step through the run that ``TabuSearch(problem, seed, **options)`` makes, opening at ``step``.

    ``panels`` names those to offer, and opens the first two: "steps", "progress", "why", "memory",
    "meaning", "landscape", "turn", "fork", "printed". By default all are offered and none is open.

    >>> from frmst_lab import towns
    >>> stepper(towns(), seed=0).events[-1].stopped_by
    'no progress'
    """
    return Stepper(search_with(problem, seed, options), step, panels)
