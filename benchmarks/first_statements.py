"""The wait before anything is said: finding relations, and the first latent classes."""

import time
from collections.abc import Iterator
from functools import partial

from AnyQt.QtWidgets import QApplication
from Orange.data import Table

from orangecontrib.catviz.categories import LatentClasses
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.relations import relations_of
from orangecontrib.catviz.widgets.owlatentclasses import OWLatentClasses

from .category_model import describe
from .measure import Result, milliseconds, race
from .tables import segments
from .windows import close, opened


def run() -> Iterator[Result]:
    for kind, is_numeric in (("categories", False), ("numbers", True)):
        data = segments(1_000_000, 50, 20, numeric=is_numeric)
        (model,) = race(partial(describe, data), rounds=3)
        source = open_source(data)
        ours = milliseconds(partial(relations_of, source))
        yield Result(f"relations, 1M x 50 {kind}", ours, "the category model", model, "ms", 1)
        del source
    for kind, is_numeric in (("categories", False), ("numbers", True)):
        data = segments(200_000, 20, 6, numeric=is_numeric)
        first, last = _classes(data)
        yield Result(f"first classes, 200,000 x 20 {kind}", first, "the budget", 2_000, "ms", 1)
        by_bic = milliseconds(partial(LatentClasses().fit, data))
        yield Result(f"final classes, those {kind}", last, "choosing by BIC", by_bic, "ms")


def _classes(data: Table) -> tuple[float, float]:
    """Give the milliseconds until the widget shows any classes, and until it is done."""
    widget, first = opened(OWLatentClasses, lambda _: None), None
    start = time.perf_counter()
    widget.set_data(data)
    widget.handleNewSignals()
    while widget.task is not None:
        QApplication.processEvents()
        time.sleep(0.002)
        if first is None and widget.picture.content is not None:
            widget.repaint()
            first = time.perf_counter()
    last = time.perf_counter()
    close(widget)
    return 1000 * ((first or last) - start), 1000 * (last - start)
