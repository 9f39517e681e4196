"""Showing a result from a sample while a database counts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from AnyQt.QtCore import QEvent, QObject, Qt
from AnyQt.QtWidgets import QLabel, QWidget

from ...progress import Progress, WouldWaitError, without_waiting
from ...views.style.colors import WARM
from .tasks import Job

ESTIMATE = "Estimate from a sample · counting all rows…"
UNCOUNTED = "Not exact · the count failed"
_MARGIN = 10  # pixels


@dataclass(frozen=True)
class Estimated:
    result: Any


def at_once(job: Job, progress: Progress) -> list[Any]:
    """Give the job's result in a list, or none if it would have to wait for a query."""
    try:
        with without_waiting():
            return [job(progress)]
    except WouldWaitError:
        return []


def estimate_first(rough: Job, exact: Job, progress: Progress) -> Iterator[Any]:
    """Yield the exact result, and before it an estimate unless all its counts are at hand."""
    if not (known := at_once(exact, progress)):
        with suppress(ValueError):  # the sample may lack the rows; a real fault comes up below
            yield from map(Estimated, at_once(rough, lambda _: progress(0)))
    yield known[0] if known else exact(progress)


class EstimateMark(QLabel):
    """A label that floats in the upper right corner of a picture, so that nothing moves for it."""

    def __init__(self) -> None:
        super().__init__(visible=False)
        self.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.setStyleSheet(
            f"background: {WARM.darker(115).name()}; color: white; border-radius: 9px; "
            "padding: 2px 10px"
        )

    def show_on(self, picture: QWidget, text: str) -> None:
        self.setText(text)
        if self.parent() is not picture:
            self.setParent(picture)
            picture.installEventFilter(self)
        self._place()
        self.show()

    def _place(self) -> None:
        self.adjustSize()
        self.move(self.parent().width() - self.width() - 2 * _MARGIN, _MARGIN)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Resize:
            self._place()
        return False
