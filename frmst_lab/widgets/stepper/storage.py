"""Keeping old runs small.

IPython keeps every cell's result and ipywidgets every widget, and neither knows whether a stepper is still wanted. So
none is closed. Its events are compressed when the next stepper is made, and come back when they are asked for.
Running the search again would not do: a time limit or a student's own rule may not repeat itself.
"""

import io
import pickle
import threading
import zlib
from weakref import WeakSet

from ...search.events import Event

_LOCK = threading.Lock()  # a fork from the browser runs on another thread than cells do
_UNPACKED: "WeakSet[StoredEvents]" = WeakSet()


class StoredEvents:
    def __init__(self, events: list[Event]) -> None:
        self._events: list[Event] | None = events
        self._packed = b""
        # These may hold a student's functions, which cannot be pickled, so they stay as they are.
        self._shared: dict[int, object] = {}
        for event in events:
            for part in (event.network, event.objective):
                self._shared[id(part)] = part
            if event.detail is not None:
                self._shared[id(event.detail.parameters)] = event.detail.parameters
        with _LOCK:
            _UNPACKED.add(self)

    def get(self) -> list[Event]:
        with _LOCK:
            if self._events is None:
                self._events = _Reader(zlib.decompress(self._packed), self._shared).load()
                _UNPACKED.add(self)
            assert self._events is not None
            return self._events

    def _put_away(self) -> None:
        if not self._packed:
            buffer = io.BytesIO()
            _Writer(buffer, self._shared).dump(self._events)
            self._packed = zlib.compress(buffer.getbuffer(), level=1)
        self._events = None


def make_room() -> None:
    """Compress every run so far."""
    with _LOCK:
        for stored in list(_UNPACKED):
            stored._put_away()
        _UNPACKED.clear()


class _Writer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, shared: dict[int, object]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._shared = shared

    def persistent_id(self, part: object) -> int | None:
        return id(part) if id(part) in self._shared else None


class _Reader(pickle.Unpickler):
    def __init__(self, data: bytes, shared: dict[int, object]) -> None:
        super().__init__(io.BytesIO(data))
        self._shared = shared

    def persistent_load(self, key: int) -> object:
        return self._shared[key]
