"""A hover and a click in every widget on a million rows: the slowest of eight parts."""

import time
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

import numpy as np
from AnyQt.QtCore import QEvent, QPoint, QPointF, Qt
from AnyQt.QtGui import QMouseEvent
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QApplication
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, StringVariable, Table
from Orange.widgets.widget import OWWidget

from orangecontrib.catviz import widgets

from .measure import Result
from .windows import close, opened, settle

ROWS, TARGET, TRIES = 1_000_000, 100, 8  # the target is in milliseconds


def trips() -> Table:
    """Give numbers, short and long lists of categories, and sets, which all go with the class."""
    generator = np.random.default_rng(0)
    kinds = generator.integers(6, size=ROWS)
    columns = {
        ContinuousVariable(f"number {at}"): generator.lognormal(kinds * at / 8, 1).round(2)
        for at in range(5)
    }
    for count in (3, 5, 12, 200, 5_000):
        codes = (generator.zipf(1.3, ROWS) + kinds * (generator.random(ROWS) < 0.4)) % count
        columns[DiscreteVariable(f"one of {count}", [f"value {at}" for at in range(count)])] = codes
    cells = [
        "|".join(f"tag {at}" for at in set(own)) for own in generator.zipf(1.4, (20_000, 3)) % 2_000
    ]
    tags = np.array(cells, dtype=object)[generator.integers(len(cells), size=ROWS)]
    domain = Domain([*columns], DiscreteVariable("kind", list("abcdef")), [StringVariable("tags")])
    return Table.from_numpy(domain, np.column_stack([*columns.values()]), kinds, tags[:, None])


def classes() -> Iterator[type[OWWidget]]:
    for path in sorted(Path(widgets.__file__).parent.glob("ow*.py")):
        module = import_module(f"{widgets.__name__}.{path.stem}")
        found = (own for name, own in vars(module).items() if name.lower() == path.stem)
        yield from (own for own in found if own.get_signals("inputs"))


def shown(widget: OWWidget, act: Callable[[], object]) -> tuple[float, float]:
    """Give the milliseconds until the window is first painted, and until its counts are new too."""
    picture, start = widget.pictures()[0], time.perf_counter()
    act()
    picture.repaint()
    first = last = time.perf_counter() - start

    def is_waiting() -> bool:
        is_previewing = hasattr(widget, "previews") and widget.previews.previewer.task is not None
        return widget.task is not None or (is_previewing and picture.drawing.preview is None)

    if is_waiting():
        while is_waiting():
            QApplication.processEvents()
            time.sleep(0.001)
        QApplication.processEvents()
        last = time.perf_counter() - start
    settle(widget)
    QTest.qWait(300)  # for an animation to end
    return 1000 * first, 1000 * last


def point(widget: OWWidget, at: QPoint) -> None:
    picture = widget.pictures()[0]
    event = QMouseEvent(
        QEvent.MouseMove, QPointF(at), QPointF(at), Qt.NoButton, Qt.NoButton, Qt.NoModifier
    )
    QApplication.sendEvent(picture.viewport(), event)
    picture.tooltip_at(at)


def measure(widget: OWWidget) -> np.ndarray:
    """Give tries by hover and click by first and last painting, for parts all over the picture."""
    picture, times = widget.pictures()[0], []
    for share in np.linspace(0, 1, TRIES):
        keys = picture.stops()
        key = keys[round(share * (len(keys) - 1))]
        picture.reveal(key)
        at = picture.from_sheet(picture.drawing.centre_of(key))
        picture.repaint()
        hover = shown(widget, lambda at=at: point(widget, at))
        click = shown(
            widget, lambda at=at: QTest.mouseClick(picture.viewport(), Qt.LeftButton, pos=at)
        )
        times.append((hover, click))
        widget.history.undo_action.trigger()
        settle(widget)
    return np.array(times)


def run() -> Iterator[Result]:
    data = trips()
    for cls in classes():
        widget = settle(opened(cls, lambda own: own.set_data(data)))
        (_, hover), (click, counted) = measure(widget).max(axis=0)
        close(widget)
        yield Result(f"{cls.name}: a hover, with its preview", hover, "the budget", TARGET, "ms", 1)
        yield Result(f"{cls.name}: a click", click, "the budget", TARGET, "ms", 1)
        if counted > 1.1 * click:
            yield Result(
                f"{cls.name}: a click, with all new counts", counted, "the budget", TARGET, "ms", 1
            )
