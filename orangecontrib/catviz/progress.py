"""Progress reports from long calls.

A callback takes the share of the work that is done, from 0 to 1. It cancels the call by raising.
"""

from collections.abc import Callable

Progress = Callable[[float], object]


def stage(progress: Progress | None, start: float = 0, end: float = 1) -> Progress:
    """A callback for the part of the work from `start` to `end`; silent without `progress`."""
    if progress is None:
        return lambda _: None
    return lambda done: progress(start + done * (end - start))
