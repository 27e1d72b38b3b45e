"""Time spent on a run, without the time spent compiling."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event

SECONDS_A_SLICE = 0.01  # what a slice of work counts for under a work limit

_thread = threading.local()


class Clock:
    """Stands still while one of its threads compiles a kernel, or loads it from the cache."""

    def __init__(self) -> None:
        self.slices = 0  # the time under a work limit
        self._lock = threading.Lock()
        self._spent = 0.0
        self._since = time.monotonic()
        self._compilers = 0

    @property
    def compiling(self) -> bool:
        """Whether the clock stands still."""
        return self._compilers > 0

    @property
    def seconds(self) -> float:
        """Since it was made."""
        with self._lock:
            return self._spent + (0 if self._compilers else time.monotonic() - self._since)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Makes the calling thread one of this clock's."""
        before = getattr(_thread, "clock", None)
        _thread.clock = self
        try:
            yield
        finally:
            _thread.clock = before

    def count_compiler(self, change: int) -> None:
        """Notes that one of its threads begins (+1) or ends (-1) compiling."""
        with self._lock:
            now = time.monotonic()
            if not self._compilers:
                self._spent += now - self._since
            self._since = now
            self._compilers += change


class _CompilerListener(event.Listener):
    def on_start(self, _: object) -> None:
        if clock := getattr(_thread, "clock", None):
            clock.count_compiler(+1)

    def on_end(self, _: object) -> None:
        if clock := getattr(_thread, "clock", None):
            clock.count_compiler(-1)


event.register("numba:compiler_lock", _CompilerListener())
