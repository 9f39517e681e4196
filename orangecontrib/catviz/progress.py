"""Progress reports from long calls.

A callback takes the share of the work that is done, from 0 to 1. It cancels the call by raising.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

Progress = Callable[[float], object]
Value = TypeVar("Value")


def stage(progress: Progress | None, start: float = 0, end: float = 1) -> Progress:
    """A callback for the part of the work from `start` to `end`; silent without `progress`."""
    if progress is None:
        return lambda _: None
    return lambda done: progress(start + done * (end - start))


_check: ContextVar[Callable[[], object]] = ContextVar("check", default=lambda: None)


@contextmanager
def _holding(variable: ContextVar[Value], value: Value) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def watched(check: Callable[[], object]) -> AbstractContextManager[None]:
    """Within it, a long wait calls `check` now and then, which cancels it by raising."""
    return _holding(_check, check)


def check_in() -> None:
    _check.get()()


class WouldWaitError(Exception):
    """The work needs a query, and was asked for only what is at hand."""


_may_wait: ContextVar[bool] = ContextVar("may_wait", default=True)


def without_waiting() -> AbstractContextManager[None]:
    """Within it, work that would query a database raises `WouldWaitError`."""
    return _holding(_may_wait, False)


def before_waiting() -> None:
    check_in()
    if not _may_wait.get():
        raise WouldWaitError
