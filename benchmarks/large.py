"""The widgets on 100M x 10 in Parquet, painting included, beside hand-written DuckDB queries.

CATVIZ_PARQUET may name a file or folder of `write_parquet` to use instead, of any length.
"""

import os
import resource
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import duckdb
import numpy as np

from orangecontrib.catviz.bargrams.choices import VALUES, Gesture
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams

from .measure import Result, milliseconds
from .parquet import TEXTS, write_parquet
from .windows import close, first_and_exact, settle, timed

ROWS = 100_000_000
CLICKED = ("c1", "c2", "c3")  # a click is timed in each, and the median is given


def _by_hand(path: Path, where: str = "TRUE", by: str = "", sums: str = "") -> float:
    """Time one query for all columns, with the amount and the day in about as many ranges."""
    amount = " ".join(f"WHEN amount < {15 * at} THEN {at}" for at in range(1, 10))
    keys = [own for own in TEXTS if own != by] + ["a", "d"]
    sets = ", ".join(f"({by}, {key})" if by else key for key in keys)
    files = f"{path}/*.parquet" if path.is_dir() else path
    query = (
        f"SELECT {by}{', ' * bool(by)}{', '.join(keys)}, count(*){sums} FROM (SELECT *, "
        f"CASE {amount} END AS a, (day - DATE '2020-01-01') // 183 AS d FROM '{files}' "
        f"WHERE {where}) GROUP BY GROUPING SETS ({sets})"
    )
    with duckdb.connect(config={"memory_limit": "1GB"}) as connection:
        connection.execute("SET enable_progress_bar = false")
        return milliseconds(lambda: connection.execute(query).fetchall())


def _opening(name: str, first: float, exact: float, peer: float) -> Iterator[Result]:
    yield Result(f"{name}, first picture", first, "the budget", 2_000, "ms", 1)
    yield Result(f"{name}, exact", exact, "one query by hand", peer, "ms", 3)


def _click(name: str, first: float, exact: float, peer: float) -> Iterator[Result]:
    yield Result(f"{name}, repainted", first, "the budget", 100, "ms", 1)
    yield Result(f"{name}, exact", exact, "one query by hand", peer, "ms", 1.2)


def _measure(path: Path) -> Iterator[Result]:
    yield Result(
        "opening the file", milliseconds(partial(open_table, path)), "the budget", 2_000, "ms"
    )
    widget, *times = first_and_exact(OWParallelBargrams, open_table(path))
    yield from _opening("Bargrams", *times, _by_hand(path))

    def choose(name: str, label: str) -> None:
        widget.picture.acted.emit(Gesture.CHOOSE, [(name, VALUES, label)])

    def click(name: str, label: str = "a") -> tuple[float, ...]:
        times = timed(settle(widget), partial(choose, name, label))
        settle(widget)
        return *times, _by_hand(path, f"{name} = '{label}'")

    firsts, seconds = [], []
    for name in CLICKED:
        firsts.append(click(name))
        seconds.append(click(name, "b"))
        widget.picture.acted.emit(Gesture.TOGGLE, [(name, VALUES, "b")])
    yield from _click("Bargrams, a click", *np.median(firsts, axis=0))
    yield from _click("Bargrams, another in that column", *np.median(seconds, axis=0))
    close(widget)

    widget, *times = first_and_exact(OWDiscriminator, open_table(path), chosen_column="c0")
    yield from _opening("Discriminator", *times, peer := _by_hand(path, by="c0"))
    times = timed(settle(widget), partial(widget.lists["first"].categories_chosen.emit, ["b"]))
    yield from _click("Discriminator, another group", *times, peer)
    close(widget)

    widget, *times = first_and_exact(
        OWGuidedSummary, open_table(path), x_name="c0", y_name="amount"
    )
    by_hand = partial(_by_hand, path, by="c0", sums=", avg(amount)")
    settle(widget)
    yield from _opening("Guided Summary", *times, by_hand())
    presses = []
    for name in CLICKED:
        times = timed(settle(widget), partial(widget.picture.pick, [(name, "a")]))
        settle(widget)
        presses.append([*times, by_hand(f"{name} = 'a'")])
    yield from _click("Guided Summary, a press", *np.median(presses, axis=0))
    close(widget)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    yield Result(
        "the most memory of the process, peers included", peak, "the budget", 2_000, "MB", 1
    )


def run() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        given = os.environ.get("CATVIZ_PARQUET")
        yield from _measure(
            Path(given) if given else write_parquet(Path(folder, "t.parquet"), ROWS)
        )
