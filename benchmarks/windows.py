"""Widgets on a virtual screen."""

import os
import time
from collections.abc import Callable
from functools import cache

from AnyQt.QtWidgets import QApplication
from Orange.widgets.widget import OWWidget


@cache
def application() -> QApplication:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QApplication.instance() or QApplication(["benchmarks"])


def opened(cls: type[OWWidget], connect: Callable[[OWWidget], object]) -> OWWidget:
    application()
    widget = cls()
    widget.show()
    widget.resize(1280, 680)
    connect(widget)
    widget.handleNewSignals()
    while widget.task is not None:
        QApplication.processEvents()
        time.sleep(0.002)
    widget.repaint()
    return widget


def close(widget: OWWidget) -> None:
    widget.hide()
    widget.onDeleteWidget()


def settle(widget: OWWidget) -> OWWidget:
    """Wait until it has nothing left to do."""
    while widget.busy:
        QApplication.processEvents()
        time.sleep(0.002)
    QApplication.processEvents()
    return widget


def timed(widget: OWWidget, act: Callable[[], object]) -> tuple[float, float]:
    """Give the milliseconds until a new picture is painted, and until the exact one is."""
    picture, times = widget.pictures()[0], []
    shown, start = picture.content, time.perf_counter()
    act()
    while widget.task is not None or not times:
        QApplication.processEvents()
        if picture.content is not shown and picture.content is not None:
            shown = picture.content
            widget.repaint()
            times.append(1000 * (time.perf_counter() - start))
        assert not widget.Error.failed.is_shown(), widget.Error.failed
        time.sleep(0.02 if times else 0.002)  # asking often would take a core from the query
    return times[0], times[-1]


def first_and_exact(
    cls: type[OWWidget], data: object, **settings: object
) -> tuple[OWWidget, float, float]:
    """Give a new widget on the table, and its times as `timed` does."""
    widget = opened(cls, lambda _: None)
    for name, value in settings.items():
        setattr(widget, name, value)
    return widget, *timed(widget, lambda: (widget.set_data(data), widget.handleNewSignals()))
