"""The widgets on 10M rows in PostgreSQL, painting included."""

import time
from collections.abc import Iterator
from functools import partial

from orangecontrib.catviz.bargrams.choices import VALUES, Gesture
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams

from .database import Database, database
from .measure import Result, milliseconds
from .windows import close, first_and_exact, settle, timed

TEXTS = [f"c{at}" for at in range(8)]
_LETTER = "chr(97 + floor(10 * random())::int)"


def _table(server: Database, rows: int) -> str:
    """Eight categorical columns, a number, a date and a set."""
    name, letters = f"rows{rows}", ", ".join(f"{_LETTER} AS {own}" for own in TEXTS)
    server.run(
        f"SELECT setseed(0); CREATE UNLOGGED TABLE {name} AS SELECT {letters}, "
        "100 * random() AS amount, date '2020-01-01' + (1800 * random())::int AS day, "
        f"{_LETTER} || '|' || {_LETTER} || '|' || {_LETTER} AS tags FROM generate_series(1, {rows})"
    )
    server.run(f"VACUUM ANALYZE {name}")
    return name


def _by_hand(server: Database, widget: OWParallelBargrams, name: str, where: str) -> object:
    """The same cells; the sets are counted by their text, as ours are."""
    amount, day = (
        widget.scene.board.bargrams[own, VALUES].ranges.cuts for own in ("amount", "day")
    )
    dates = [time.strftime("%Y-%m-%d", time.gmtime(cut)) for cut in day]
    keys = ", ".join(
        [
            *TEXTS,
            f"width_bucket(amount, ARRAY{amount.tolist()}::float8[])",
            f"width_bucket(day, ARRAY{dates}::date[])",
            "tags",
        ]
    )
    return server.run(
        f"SELECT {keys}, count(*) FROM {name} WHERE {where} GROUP BY GROUPING SETS ({keys})"
    )


def run() -> Iterator[Result]:
    with database() as server:
        name = _table(server, 10_000_000)
        table = partial(open_table, server.url, table=name)
        widget, *opening = first_and_exact(OWParallelBargrams, table())
        by_hand = partial(_by_hand, server, settle(widget), name)
        scan = milliseconds(partial(by_hand, "TRUE"))
        yield from _opening(OWParallelBargrams.name, *opening, scan)
        for what, label in (("a click", "a"), ("another in that column", "b")):
            act = partial(widget.picture.acted.emit, Gesture.CHOOSE, [("c0", VALUES, label)])
            exact = timed(widget, act)[1]
            settle(widget)
            peer = milliseconds(partial(by_hand, f"c0 = '{label}'"))
            yield Result(f"Parallel Bargrams, {what}", exact, "one query by hand", peer, "ms", 1.5)
        close(widget)
        widget, *opening = first_and_exact(OWDiscriminator, table())
        yield from _opening(OWDiscriminator.name, *opening, scan)
        close(widget)
        widget, *opening = first_and_exact(OWGuidedSummary, table())
        yield from _opening(OWGuidedSummary.name, *opening, scan)
        press = partial(settle(widget).picture.pick, [("c1", "a")])
        took = milliseconds(lambda: (press(), settle(widget)))
        yield Result("a press in it, with findings", took, "a full count", scan, "ms", 1)
        close(widget)


def _opening(name: str, first: float, exact: float, scan: float) -> Iterator[Result]:
    yield Result(f"{name}, first picture", first, "the budget", 2_000, "ms", 1)
    yield Result(f"{name}, exact", exact, "a full count", scan, "ms", 2)
