"""Widgets on a virtual screen."""

import os
import time
from collections.abc import Callable
from functools import cache

from AnyQt.QtWidgets import QApplication
from Orange.widgets.widget import OWWidget


@cache
def _application() -> QApplication:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    return QApplication.instance() or QApplication(["benchmarks"])


def opened(cls: type[OWWidget], connect: Callable[[OWWidget], object]) -> OWWidget:
    _application()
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
