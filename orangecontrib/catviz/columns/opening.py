"""From a table to its source. Only this module knows which engine holds a table."""

from __future__ import annotations

from collections.abc import Mapping
from weakref import WeakValueDictionary

from Orange.data import Table
from Orange.data.sql.table import SqlTable

from .memory.source import MemorySource
from .reading.cells import SEPARATORS
from .reading.hints import Reading
from .source import Source
from .sql.dialect import DatabaseError as DatabaseError
from .sql.rows import NO_ROWS
from .sql.source import SqlSource


class Share:
    """While anybody holds it, all who open its table share what has been read and counted.

    Only widgets hold one. A script may change a table in place between two calls.
    """

    def __init__(self, source: Source) -> None:
        self.source = source


_shares: WeakValueDictionary[int, Share] = WeakValueDictionary()


def share(data: Table | Source) -> Share:
    """Give the share of a table, or of a source's table. It takes no time and cannot fail."""
    table = data.data if isinstance(data, Source) else data
    found = _shares.get(id(table))
    if found is None:
        found = _shares[id(table)] = Share(data if isinstance(data, Source) else _new(table))
    return found


def _new(data: Table) -> Source:
    return MemorySource.of(data) if is_in_memory(data) else SqlSource.of(data)


def is_in_memory(data: Table) -> bool:
    """Tell whether a table's rows are at hand, so that asking about them is no query."""
    return not isinstance(data, SqlTable)


def extent(data: Table) -> int:
    """Give a number that changes when a table's rows are narrowed, without asking a database."""
    return len(data) if is_in_memory(data) else len(data.row_filters)


def open_source(
    data: Table | Source,
    reading: Reading | None = None,
    separators: Mapping[str, str | None] | None = None,
) -> Source:
    """Open a table for counting. A source is given back, unless it is to be read in another way.

    `separators` maps a column's name to one of `SEPARATORS`, or to None for "not a set".
    """
    if isinstance(data, Source):
        if reading is None and not separators:
            return data
        source, reading = data, reading or data.schema.reading
    else:
        shared = _shares.get(id(data))
        source = _new(data) if shared is None else shared.source
    domain = source.data.domain
    for name, separator in (separators or {}).items():
        if separator is not None and name not in domain:
            raise ValueError(f"The table has no column named '{name}'.")
        if separator is not None and (separator not in SEPARATORS or domain[name].is_continuous):
            raise ValueError(f"Column '{name}' cannot be split at {separator!r}.")
    return source.reread((reading or Reading()).with_separators(separators))


def open_rows(data: Table | Source, reading: Reading | None = None) -> MemorySource:
    """Open a table for a method that needs its single rows."""
    source = open_source(data, reading)
    if not isinstance(source, MemorySource):
        raise ValueError(NO_ROWS)
    return source
