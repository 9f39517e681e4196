"""The graph with 200 categories, painting included, beside Orange's MDS on the same distances."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from AnyQt.QtWidgets import QApplication, QSlider
from Orange.data import Table
from Orange.widgets.unsupervised.owmds import OWMDS

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph

from .measure import Result, milliseconds, race
from .tables import segments
from .windows import close, opened


def _notch(graph: OWSimilarityGraph, slider: QSlider, value: int) -> None:
    slider.setValue(value)
    graph.picture.viewport().repaint()


def _sliding(graph: OWSimilarityGraph, slider: QSlider, is_dragged: bool) -> list[float]:
    """The time of each step, from one end to the other and back."""
    steps = np.linspace(0, slider.maximum(), 50).astype(int).tolist()
    start = slider.value()
    slider.setSliderDown(is_dragged)
    times = []
    for step in steps[1:] + steps[-2::-1]:
        times.append(milliseconds(partial(_notch, graph, slider, step)))
        QApplication.processEvents()
    slider.setValue(start)
    slider.setSliderDown(False)
    return times


def _opening(data: Table) -> Result:
    distances = CategoryModel(data, "segment").distances()
    ours, peer = race(
        lambda: close(opened(OWSimilarityGraph, lambda widget: widget.set_data(data))),
        lambda: close(opened(OWMDS, lambda widget: widget.set_disimilarity(distances))),
        rounds=3,
    )
    return Result(f"opening, {len(distances)} categories", ours, "MDS", peer, "ms")


def run() -> Iterator[Result]:
    data = segments(100_000, 30, 200)
    yield (opening := _opening(data))
    yield Result(opening.what, opening.ours, "the budget", 1000, "ms", 1)
    yield _opening(segments(100_000, 30, 500))
    graph = opened(OWSimilarityGraph, lambda widget: widget.set_data(data))
    for what, slider, is_dragged in (
        ("link slider", graph.link_slider, True),
        ("combine slider, dragged", graph.level_slider, True),
        ("combine slider by key, with outputs", graph.level_slider, False),
    ):
        slow = float(np.percentile(_sliding(graph, slider, is_dragged), 90))
        yield Result(f"{what}, 90th percentile", slow, "the budget", 50, "ms", 1)
    close(graph)
