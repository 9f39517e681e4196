"""The data rows of a file as texts in DuckDB, where they are cleaned without being fetched."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from ..columns.sql.backend import Backend
from ..columns.sql.dialect import Address, DatabaseError
from ..progress import check_in
from . import limits
from .options import RAGGED, Line

_CELLS = 1_000_000  # that are Python objects at a time


def embedded() -> Backend:
    """Start a DuckDB of its own."""
    return Backend(Address("duckdb"))


class Grid:
    """The columns c0, c1 and so on, with NULL for a blank, in the order of `rowid`."""

    def __init__(self, backend: Backend, table: str, width: int) -> None:
        self.backend, self.table = backend, table
        self.columns = [f"c{at}" for at in range(width)]
        self.literal = backend.dialect.literal
        self.reset()

    def reset(self) -> None:
        #: The rows with too few cells, which are kept, by their `rowid`; and those with too many.
        self.short: dict[int, Line] = {}
        self.long: list[Line] = []
        columns = ", ".join(f"{own} VARCHAR" for own in self.columns)
        self.execute(f"CREATE OR REPLACE TABLE {self.table} ({columns})")

    def execute(self, statement: str) -> list[tuple]:
        rows: list[tuple] = self.backend.dialect.run(
            self.backend, statement, lambda cursor, _: cursor.fetchall()
        )
        return rows

    def __len__(self) -> int:
        return int(self.execute(f"SELECT count(*) FROM {self.table}")[0][0])

    def _insertion(self, origin: str) -> str:
        texts = (f"{own}::VARCHAR" for own in self.columns)
        cells = (  # trimming is slow, and few cells need it
            f"CASE WHEN {own} < '!' OR suffix({own}, ' ') "
            f"THEN NULLIF(trim({own}), '') ELSE {own} END"
            for own in texts
        )
        return f"INSERT INTO {self.table} SELECT {', '.join(cells)} FROM {origin}"

    def add_file(self, path: Path, separator: str, skipped_lines: int) -> bool:
        """Let DuckDB parse a file, which is fast. It adds nothing and says so if a row is amiss."""
        columns = ", ".join(f"'{own}': 'VARCHAR'" for own in self.columns)
        origin = (
            f"read_csv({self.literal(escaped(path))}, auto_detect = false, header = false, "
            f"compression = 'none', hive_partitioning = false, skip = {skipped_lines}, "
            f"delim = {self.literal(separator)}, quote = '\"', escape = '\"', strict_mode = true, "
            f"max_line_size = {limits.MOST_CHARACTERS}, columns = {{{columns}}})"
        )
        try:
            self.execute(self._insertion(origin))
        except DatabaseError:  # `add_lines` finds the cause, and reads on
            return False
        return True

    def add_cells(self, cells: np.ndarray | Sequence[Sequence[str]]) -> None:
        frame = pd.DataFrame(cells, dtype=object).reindex(columns=range(len(self.columns)))
        frame.columns = self.columns
        self.backend.connection.register("block", frame)
        self.backend.connection.execute(self._insertion("block"))
        self.backend.connection.unregister("block")

    def add_lines(self, lines: Iterable[Line]) -> None:
        width, count, lines = len(self.columns), len(self), iter(lines)
        while block := list(islice(lines, max(_CELLS // width, 1))):
            check_in()
            rows: list[Sequence[str]] = []
            for line in block:
                if len(line.cells) > width and any(own.strip() for own in line.cells[width:]):
                    self.long.append(line._replace(role=RAGGED))
                    continue
                if len(line.cells) < width and any(line.cells):
                    self.short[count + len(rows)] = line._replace(role=RAGGED)
                rows.append(line.cells[:width])
            self.add_cells(rows)
            count += len(rows)

    def converted(self, cells: Sequence[str], repeating: Collection[int]) -> str:
        """Make a table of expressions, named c0 and so on, that is quick to fetch.

        The `repeating` ones become enumerations, which spares Python an object for every row.
        """
        for at in repeating:
            distinct = f"SELECT DISTINCT {cells[at]} AS v FROM {self.table} WHERE v IS NOT NULL"
            self.execute(f"CREATE TYPE values{at} AS ENUM ({distinct})")
        named = (
            f"({own})::values{at} AS c{at}" if at in repeating else f"{own} AS c{at}"
            for at, own in enumerate(cells)
        )
        self.execute(f"CREATE TABLE converted AS SELECT {', '.join(named)} FROM {self.table}")
        return "converted"

    def rows(self, clauses: str) -> dict[int, list[str]]:
        """Give some rows by their `rowid`."""
        found = self.execute(f"SELECT rowid, * FROM {self.table} {clauses}")
        return {place: [cell or "" for cell in cells] for place, *cells in sorted(found)}

    def delete(self, condition: str) -> int:
        return int(self.execute(f"DELETE FROM {self.table} WHERE {condition}")[0][0])

    def delete_rows_like(self, row: Sequence[str]) -> int:
        cells = [*row, *[""] * len(self.columns)]
        tests = (
            f"{column} = {self.literal(cell)}" if cell else f"{column} IS NULL"
            for column, cell in zip(self.columns, cells, strict=False)
        )
        return self.delete(" AND ".join(tests))


def escaped(path: Path) -> str:
    """Keep DuckDB from reading a path as a pattern, or as an address."""
    return "".join(f"[{own}]" if own in "*?[" else own for own in str(path.resolve()))
