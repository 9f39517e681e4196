"""Progress reports from long calls.

A callback takes the share of the work that is done, from 0 to 1. It cancels the call by raising.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[float], object]


def stage(progress: Progress | None, start: float = 0, end: float = 1) -> Progress:
    """A callback for the part of the work from `start` to `end`; silent without `progress`."""
    if progress is None:
        return lambda _: None
    return lambda done: progress(start + done * (end - start))


_check: ContextVar[Callable[[], object]] = ContextVar("check", default=lambda: None)


@contextmanager
def watched(check: Callable[[], object]) -> Iterator[None]:
    """Within it, a long wait calls `check` now and then, which cancels it by raising."""
    token = _check.set(check)
    try:
        yield
    finally:
        _check.reset(token)


def check_in() -> None:
    _check.get()()


class WouldWaitError(Exception):
    """The work needs a query, and was asked for only what is at hand."""


_may_wait: ContextVar[bool] = ContextVar("may_wait", default=True)


@contextmanager
def without_waiting() -> Iterator[None]:
    """Within it, work that would query a database raises `WouldWaitError`."""
    token = _may_wait.set(False)
    try:
        yield
    finally:
        _may_wait.reset(token)


def before_waiting() -> None:
    check_in()
    if not _may_wait.get():
        raise WouldWaitError
