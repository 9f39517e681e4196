"""Parallel Bargrams on 20 columns of 10 values: counting, previewing, and the index's size."""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from string import ascii_letters

import duckdb
import numpy as np
import pandas as pd
from AnyQt.QtWidgets import QApplication
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.bargrams.catalogue import Catalogue
from orangecontrib.catviz.bargrams.choices import VALUES, Choices, Gesture
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams

from .measure import Result, milliseconds, peak_megabytes, race
from .tables import tagged
from .windows import close, opened

LABELS = list("abcdefghij")
NAMES = [f"x{at}" for at in range(20)]


def _table(rows: int, labels: Sequence[str] = LABELS) -> Table:
    codes = np.random.default_rng(0).integers(len(labels), size=(rows, 20), dtype=np.uint8)
    return Table.from_numpy(
        Domain([DiscreteVariable(n, labels) for n in NAMES]), codes.astype(float)
    )


def _index_megabytes(data: Table) -> float:
    catalogue = Catalogue(open_source(data))
    board = catalogue.board([(name, VALUES) for name in catalogue.variables], Choices(), {})
    return sum(bargram.index.nbytes for bargram in board.bargrams.values()) / 1e6


def _counting(data: Table) -> Iterator[Result]:
    bargrams = Bargrams(data)
    codes = data.X.astype(np.int8).T
    frame = pd.DataFrame(
        {n: pd.Categorical.from_codes(own, LABELS) for n, own in zip(NAMES, codes, strict=True)}
    )
    database = duckdb.connect()
    database.from_df(frame).create("t")
    for what, labels in (("one cell", ["a"]), ("half a bargram", LABELS[:5])):
        query = (
            f"SELECT {', '.join(NAMES)}, count(*) FROM t WHERE x0 IN {tuple(labels)} "
            f"GROUP BY GROUPING SETS ({', '.join(NAMES)})"
        )

        def by_pandas(labels: list[str] = labels) -> dict[str, pd.Series]:
            chosen = frame[frame.x0.isin(labels)]
            return {name: chosen[name].value_counts(sort=False) for name in NAMES}

        count = partial(bargrams.counts, {"x0": labels})
        assert count() == {name: own.to_dict() for name, own in by_pandas().items()}
        ours, pandas, duck = race(
            count, by_pandas, lambda query=query: database.execute(query).fetchall(), rounds=15
        )
        yield Result(f"all counts, 1M rows, {what}", ours, "pandas", pandas, "ms", 1 / 3)
        yield Result(f"all counts, 1M rows, {what}", ours, "DuckDB", duck, "ms")


def _until(is_done: Callable[[], object]) -> None:
    while not is_done():
        QApplication.processEvents()
        time.sleep(0.0002)


def _pointing(data: Table, what: str, budget: float) -> Iterator[Result]:
    """The window is tall enough for every bargram to be counted and painted."""
    widget = opened(OWParallelBargrams, lambda widget: widget.set_data(data))
    widget.resize(1280, 1100)
    QApplication.processEvents()
    picture, keys = widget.picture, widget.picture.drawing.keys
    assert len(picture.lines_in_view()) == len(widget.scene.lines)

    def hover(key: tuple[str, str, str]) -> None:
        picture.drawing.preview = None
        picture.aimed.emit(Gesture.CHOOSE, [key])
        _until(lambda: picture.drawing.preview)
        QApplication.processEvents()  # paints

    def click(key: tuple[str, str, str]) -> None:
        picture.acted.emit(Gesture.CHOOSE, [key])
        _until(lambda: widget.task is None)
        QApplication.processEvents()

    slow = np.percentile([milliseconds(partial(hover, key)) for key in keys[:40]], 90)
    yield Result(f"hover to repaint, {what}", slow, "the budget", budget, "ms", 1)
    slow = np.percentile([milliseconds(partial(click, key)) for key in keys[:10]], 90)
    target = 1 if len(data) <= 1_000_000 else None
    yield Result(f"click without a hover, {what}", slow, "the budget", 100, "ms", target)
    close(widget)


def run() -> Iterator[Result]:
    data = _table(1_000_000)
    yield from _counting(data)
    yield Result(
        "index, 1M rows", _index_megabytes(data), "the table", data.X.nbytes / 1e6, "MB", 0.25
    )
    yield from _pointing(data, "1M rows", 30)
    yield from _pointing(_table(10_000_000), "10M rows", 150)
    yield from _pointing(_table(1_000_000, ascii_letters), "1M rows of 52 values", 30)

    rows, members = 1_000_000, 100_000
    sets, bits = tagged(rows, members), rows * members / 8e6
    what = "3M mentions of 100,000 members"
    yield Result(f"index, {what}", _index_megabytes(sets), "a bit for each pair", bits, "MB")
    peak = peak_megabytes(partial(Bargrams, sets))
    yield Result("peak while reading them", peak, "a bit for each pair", bits, "MB")
    yield from _pointing(sets, "those sets, expanded", 150)
