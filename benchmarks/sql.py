"""The widgets on 10M rows in PostgreSQL: time, queries and the client's memory."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from unittest.mock import patch

from AnyQt.QtWidgets import QApplication
from Orange.data import DiscreteVariable, Domain
from Orange.data.sql.table import SqlTable

from orangecontrib.catviz.bargrams.choices import VALUES, Gesture
from orangecontrib.catviz.columns.sql.postgres import Postgres
from orangecontrib.catviz.widgets.owcategoryprofiles import OWCategoryProfiles
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owordervalues import OWOrderValues
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from orangecontrib.catviz.widgets.shared.pictorial import OWPictureWidget

from .database import Database, database
from .measure import Result, milliseconds, peak_megabytes, race
from .windows import close, opened

LABELS = list("abcdefghij")
TEXTS = [f"c{at}" for at in range(8)]
_LETTER = "chr(97 + floor(10 * random())::int)"


def _table(server: Database, rows: int) -> SqlTable:
    """Eight categorical columns, a number, a date and a set."""
    name, letters = f"rows{rows}", ", ".join(f"{_LETTER} AS {own}" for own in TEXTS)
    server.run(
        f"SELECT setseed(0); CREATE UNLOGGED TABLE {name} AS SELECT {letters}, "
        "100 * random() AS amount, date '2020-01-01' + (1800 * random())::int AS day, "
        f"{_LETTER} || '|' || {_LETTER} || '|' || {_LETTER} AS tags FROM generate_series(1, {rows})"
    )
    server.run(f"VACUUM ANALYZE {name}")
    return server.open(name, Domain([DiscreteVariable(own, LABELS) for own in TEXTS]))


def _settle(widget: OWPictureWidget) -> OWPictureWidget:
    while widget.busy:
        QApplication.processEvents()
        time.sleep(0.002)
    QApplication.processEvents()
    return widget


def _open(cls: type[OWPictureWidget], data: SqlTable) -> OWPictureWidget:
    return _settle(opened(cls, lambda widget: widget.set_data(data)))


def _watched(what: str, work: Callable[[], object], scan: float) -> Result:
    with patch.object(Postgres, "fetch", autospec=True, side_effect=Postgres.fetch) as fetch:
        took = milliseconds(work)
    bounded = sum(
        "LIMIT" in own.args[2] and "random()" not in own.args[2] for own in fetch.mock_calls
    )
    what = f"{what}: {fetch.call_count - bounded} + {bounded} queries"
    return Result(what, took, "counting all by hand", scan, "ms")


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


def _click(widget: OWParallelBargrams, labels: list[str], names: Iterator[str]) -> None:
    """In another column each time, so that nothing is remembered."""
    widget.trail, name = type(widget.trail)(), next(names)
    widget.picture.acted.emit(Gesture.CHOOSE, [(name, VALUES, label) for label in labels])
    _settle(widget)


def run() -> Iterator[Result]:
    with database() as server:
        small, large = _table(server, 1_000_000), _table(server, 10_000_000)
        widget = _open(OWParallelBargrams, large)
        by_hand = partial(_by_hand, server, widget, large.table_name)
        for what, labels in (("one cell", LABELS[:1]), ("half a bargram", LABELS[:5])):
            where = f"c0 IN ({', '.join(map(repr, labels))})"
            ours, peer = race(
                partial(_click, widget, labels, iter(TEXTS)), partial(by_hand, where), rounds=3
            )
            yield Result(f"bargram click, {what}", ours, "one query by hand", peer, "ms", 1.5)
        scan = milliseconds(partial(by_hand, "TRUE"))
        yield _watched("bargram click", partial(_click, widget, ["j"], iter(TEXTS)), scan)
        close(widget)

        for cls in (
            OWParallelBargrams,
            OWSimilarityGraph,
            OWCategoryProfiles,
            OWOrderValues,
            OWGuidedSummary,
        ):
            made: list[OWPictureWidget] = []
            yield _watched(
                f"opening {cls.name}",
                lambda cls=cls, made=made: made.append(_open(cls, large)),
                scan,
            )
            if cls is OWGuidedSummary:
                press = partial(made[0].picture.pick, [("c1", "a")])
                yield _watched(
                    "a press in it, with findings",
                    lambda press=press, made=made: (press(), _settle(made[0])),
                    scan,
                )
            close(made[0])

        for cls in (OWParallelBargrams, OWSimilarityGraph):
            peaks = [
                peak_megabytes(lambda cls=cls, own=own: close(_open(cls, own)))
                for own in (large, small)
            ]
            yield Result(f"client memory, {cls.name}", peaks[0], "1M rows", peaks[1], "MB", 1.2)
