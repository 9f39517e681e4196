"""Brushing 1M rows by 10 columns in Parallel Coordinates: finding the rows, and painting."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from orangecontrib.catviz.coordinates.picks import RANGE
from orangecontrib.catviz.views.sheet.picture import Picture
from orangecontrib.catviz.widgets.owparallelcoordinates import OWParallelCoordinates

from .measure import Result, milliseconds
from .tables import segments
from .windows import close, opened


def _brush(picture: Picture, low: float, high: float) -> None:
    picture.select([(RANGE, "x3", low, high), (RANGE, "x7", -3, None)])
    picture.viewport().repaint()


def run() -> Iterator[Result]:
    data = segments(1_000_000, 9, 3, numeric=True)
    widget = opened(OWParallelCoordinates, lambda widget: widget.set_data(data))
    brushes = {
        "a step of a drag": [(-2, high) for high in np.linspace(-2, 3, 40)],
        "a jump to the other half of the rows": [(None, 0), (0, None)] * 10,
    }
    for what, ranges in brushes.items():
        times = [milliseconds(partial(_brush, widget.picture, *ends)) for ends in ranges]
        slow = np.percentile(times, 90)
        yield Result(f"{what}, 90th percentile", slow, "the budget", 100, "ms", 1)
    close(widget)
