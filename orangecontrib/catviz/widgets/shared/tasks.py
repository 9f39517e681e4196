"""Jobs off the GUI thread. A job takes a progress callback, which raises once it is cancelled."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Future, wait
from functools import partial
from typing import Any

from AnyQt.QtCore import QObject, Qt, Signal
from Orange.widgets.utils.concurrent import ConcurrentMixin, TaskState

from ...progress import Progress, before_waiting, watched

Job = Callable[[Progress], Any]
_PAUSE = 0.05  # seconds between reports, each of which repaints the progress bar


def run_job(job: Job, state: TaskState) -> Any:
    reported = time.monotonic()

    def check() -> None:
        if state.is_interruption_requested():
            raise CancelledError

    def progress(done: float) -> None:
        nonlocal reported
        check()
        if time.monotonic() - reported >= _PAUSE:
            reported = time.monotonic()
            state.set_progress_value(100 * done)

    with watched(check):
        return job(progress)


def stream_job(job: Callable[[Progress], Iterable[Any]], state: TaskState) -> Any:
    """Pass on all that the job yields. The last of it is its result."""

    def follow(progress: Progress) -> Any:
        latest = None
        for latest in job(progress):
            state.set_partial_result(latest)
        return latest

    return run_job(follow, state)


def after(other: Future | None, job: Job, progress: Progress) -> Any:
    """Do a job once another has ended, which is counting what it needs."""
    while other is not None and not other.done():
        before_waiting()
        wait([other], _PAUSE / 5)
    return job(progress)


def report_failure(message: Callable[..., object], error: Exception) -> str:
    """Show the error of a job as a widget's message. Any but bad input keeps its traceback."""
    text = failure_text(error)
    message(text, exc_info=None if isinstance(error, ValueError) else error)
    return text


def failure_text(error: Exception) -> str:
    is_bad_input = isinstance(error, ValueError)
    return str(error) if is_bad_input else f"Unexpected {type(error).__name__}: {error}"


def is_busy(widget: QObject) -> bool:
    """Tell whether the widget or one of its workers has a job."""
    return any(runner.task is not None for runner in (widget, *widget.findChildren(Worker)))


def forget_finished(runner: QObject) -> None:
    """Orange keeps every task as a child of its runner, and with it the task's result."""
    for state in runner.findChildren(TaskState, options=Qt.FindDirectChildrenOnly):
        if state is not runner.task and state.future.done():
            state.deleteLater()


class Worker(QObject, ConcurrentMixin):
    """Runs one job at a time, for results that no output waits for."""

    done = Signal(object)
    advanced = Signal(object)  # what a streaming job has so far
    failed = Signal(Exception)
    progressed = Signal(float)  # in percent

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        ConcurrentMixin.__init__(self)

    def run(self, job: Job) -> None:
        self._begin(partial(run_job, job))

    def stream(self, job: Callable[[Progress], Iterable[Any]]) -> None:
        self._begin(partial(stream_job, job))

    def _begin(self, task: Callable[[TaskState], Any]) -> None:
        self.start(task)
        forget_finished(self)
        self.task.progress_changed.connect(self._report)

    def _report(self, percent: float) -> None:
        if self.sender() is self.task:
            self.progressed.emit(percent)

    def on_partial_result(self, result: Any) -> None:
        self.advanced.emit(result)

    def on_done(self, result: Any) -> None:
        self.done.emit(result)

    def on_exception(self, ex: Exception) -> None:
        self.failed.emit(ex)
