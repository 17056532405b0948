"""Ending a student's loop that never hands control back."""

import ctypes
import threading
from collections.abc import Callable

TICK = 0.05  # seconds between looks


class CutOff(BaseException):
    """Raised inside a student's method. It is no Exception, so that their ``except Exception`` lets it pass."""


class Watchdog:
    """While ``armed``, raises CutOff in the thread that made it whenever ``overdue()`` says so.

    A signal would do this in the main thread only, and a pool may run a method in any.
    """

    def __init__(self, overdue: Callable[[], bool]) -> None:
        self._overdue = overdue
        self._lock = threading.Lock()
        self._watched: int | None = None
        self._fired = False
        self._closed = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def arm(self) -> None:
        self._watched = threading.get_ident()

    def disarm(self) -> None:
        """CutOff may still arrive during this call, but not after it."""
        with self._lock:
            self._watched = None
        if self._fired:
            self._fired = False
            _use_up_cut_off()

    def close(self) -> None:
        self._closed.set()

    def _watch(self) -> None:
        while not self._closed.wait(TICK):
            with self._lock:
                if self._watched is not None and self._overdue():
                    self._fired = True
                    _cut_off(self._watched)


def _cut_off(thread: int) -> None:
    """The thread gets it at its next step. It takes the place of any that has not arrived yet."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(CutOff))


def _use_up_cut_off() -> None:
    """Python can withdraw one instead, but 3.11 then waits for it for ever as soon as a debugger or tracer starts."""
    try:
        _cut_off(threading.get_ident())
        while True:
            pass
    except CutOff:
        return
