"""Results that are worked out once, however many threads ask for them."""

from collections.abc import Callable, Hashable
from threading import Lock, RLock
from typing import Any, TypeVar

from ..progress import before_waiting

Result = TypeVar("Result")
_POLL = 0.02  # seconds


class Memo:
    """The first thread to ask does the work. The others wait for it, and can still be cancelled."""

    def __init__(self) -> None:
        self._results: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, RLock] = {}
        self._guard = Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def __reduce__(self) -> tuple[type, tuple]:
        """A lock cannot be pickled, and the results can be worked out again."""
        return Memo, ()

    def get(self, key: Hashable, work: Callable[[], Result]) -> Result:
        if key not in self._results:
            with self._guard:
                lock = self._locks.setdefault(key, RLock())
            while not lock.acquire(timeout=_POLL):
                before_waiting()
            try:
                if key not in self._results:
                    self._results[key] = work()
            finally:
                lock.release()
        return self._results[key]
