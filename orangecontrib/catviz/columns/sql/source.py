"""A `Source` whose rows stay in the database."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import Self

import scipy.sparse as sp
from Orange.data import DiscreteVariable, Domain, Table, Variable
from Orange.data.sql.backend.base import ToSql
from Orange.data.sql.table import SqlTable

from ...progress import Progress
from ..arrays import Floats, Ints, Mask
from ..column import Column, SetColumn
from ..measures import Measures
from ..memo import Memo
from ..memory.estimate import Estimate
from ..memory.source import MemorySource
from ..reading.hints import Reading
from ..reading.profile import Tally
from ..reading.schema import Schema
from ..rows import Index, Rows
from ..source import Source, view_in
from . import tables
from .census import GLANCE, SqlCensus
from .expressions import TRUE, all_of, own_filter
from .measured import SqlMeasures
from .rows import SqlIndex, SqlRows, condition_of
from .scope import Scope

SAMPLE = 50_000  # rows, for what needs single ones
ESTIMATED = 300_000  # rows, beyond which counting is slow enough for an estimate to be of use
_MOST_LISTED = 200  # for few matching rows, listing more would take a second scan


class SqlSource(Source):
    """Counts are exact. Only `sample` and `head` fetch rows, and few of them."""

    def __init__(self, census: SqlCensus, schema: Schema) -> None:
        super().__init__(census.data, schema, census.memo)
        self._census, self._scope = census, Scope(census)

    @classmethod
    def of(cls, data: SqlTable, schema: Schema | None = None) -> Self:
        """Open a table. With the `schema` of another one, its columns are read as those are."""
        census = SqlCensus(data)
        return cls(census, schema or Schema(data.domain, census, Reading()))

    def _rows(self, condition: str, local: Rows | None = None) -> SqlRows:
        return SqlRows(self._census.tallies, condition, local)

    def _in_memory(self, rows: Table) -> MemorySource:
        return MemorySource.of(view_in(rows, self.data.domain), self.schema)

    @property
    def _copy(self) -> MemorySource | None:
        """All rows of a table so small that each may get a tick in a picture."""
        if len(self) > GLANCE:
            return None
        return self._census.memo.get("copy", lambda: self._in_memory(self._census.glance))

    # Rows

    def __len__(self) -> int:
        return self._census.tallies.size(TRUE)

    def everything(self) -> Rows:
        return self._rows(TRUE, None if self._copy is None else self._copy.everything())

    def select(self, column: Column, labels: Sequence[int]) -> Rows:
        return self._rows(self._scope.condition(column, labels))

    def among(self, subset: Table) -> Rows:
        if not isinstance(subset, SqlTable) or _origin(subset) != _origin(self.data):
            raise ValueError("The Data Subset must be a selection from the same database table.")
        return self._rows(own_filter(subset))

    def where(self, rows: Rows) -> Self:
        narrowed = copy(self)
        narrowed._scope = self._scope.where(condition_of(rows))
        if narrowed._scope != self._scope:
            narrowed._memo = Memo()
        return narrowed

    @property
    def whole(self) -> Self:
        whole = copy(self)
        whole._scope, whole._memo = Scope(self._census), self._census.memo
        return whole

    def only(self, rows: Rows) -> Self:
        narrowed = self.of(tables.filtered(self.data, condition_of(rows), len(rows)), self.schema)
        narrowed._census.tallies.note_size(TRUE, len(rows))
        return narrowed

    def lifted(self, rows: Rows, part: Rows) -> Rows:
        both = all_of(condition_of(rows), condition_of(part))
        self._census.tallies.note_size(both, len(part))
        return self._rows(both)

    # Counts

    def weigh(self, rows: Rows) -> float:
        return self._scope.where(condition_of(rows)).size

    def distribution(self, variable: Variable, exact: bool = True) -> Tally:
        return self._census.spread(variable, self._scope.counted).numbers()

    def count(
        self,
        columns: Sequence[Column],
        by: Column | None = None,
        progress_callback: Progress | None = None,
    ) -> list[Floats]:
        if by is not None:
            return [table.toarray() for table in self.pairs(by, columns)]
        return [counts[None, :-1] for counts in self._scope.counts(columns)]

    def pairs(self, down: Column, across: Sequence[Column]) -> list[sp.csr_array]:
        first, others = self._census.coding(down), [*map(self._census.coding, across)]
        slots = self._census.tallies.pairs(first, others, self._scope.counted)
        return [
            first.cells[:, :-1].T.tocsr() @ table @ own.cells[:, :-1]
            for table, own in zip(slots, others, strict=True)
        ]

    def sums(self, variable: Variable, by: Column) -> tuple[Floats, Floats]:
        coding, relation = self._census.coding(by), self._scope.relation
        value = relation.cell(variable)
        finite = relation.where(f"abs({value}) < {relation.dialect.real(float('inf'))}")
        (groups,) = finite.grouped([coding.key], (), ("sum(v0)", "count(*)"), [value])
        cells = coding.cells[coding.slots(groups.keys)][:, :-1]
        return groups.measures[0] @ cells, groups.measures[1] @ cells

    def index(self, column: Column) -> Index:
        return SqlIndex(
            self._scope, column, None if self._copy is None else self._copy.index(column)
        )

    def prepare(self, columns: Sequence[Column], rows: Rows, parts: Sequence[Rows] = ()) -> None:
        self._scope.where(condition_of(rows)).counts(columns, [*map(condition_of, parts)])

    def cross(self, axes: Sequence[Column], columns: Sequence[Column], rows: Rows) -> None:
        if len(self) > ESTIMATED:
            coding, context = self._census.coding, self._scope.where(condition_of(rows)).counted
            self._census.tallies.crosses.fetch(
                [*map(coding, axes)], [*map(coding, columns)], context
            )

    def measures(
        self,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
        progress: Progress | None,
    ) -> Measures:
        if sets := [column.name for column in by if isinstance(column, SetColumn)]:
            raise ValueError(f"In a database, the multiple answers of '{sets[0]}' cannot be x.")

        def sampled(scope: Scope) -> Measures:
            rows = scope.relation.sample(SAMPLE, scope.size)[0]
            return self._in_memory(rows).measures(by, y, columns, None)

        def estimated() -> Measures:
            return self._stand_in(TRUE, True)[0].measures(by, y, columns, None)

        return SqlMeasures(
            self._scope, by, y, columns, sampled, estimated if len(self) > ESTIMATED else None
        )

    # Tables

    def transformed(self, domain: Domain) -> Table:
        return tables.in_domain(self.data, domain, len(self), self._census.relation)

    def marked(self, rows: Rows, domain: Domain, mark: DiscreteVariable) -> Table:
        no, yes = map(self._census.relation.dialect.literal, mark.values)
        mark.to_sql = ToSql(f"CASE WHEN {condition_of(rows)} THEN {yes} ELSE {no} END")
        return self.transformed(domain)

    def sample(self, subset: Table | None = None) -> tuple[Source, Table | None]:
        flag, scope = TRUE if subset is None else condition_of(self.among(subset)), self._scope
        rows, flags = self._memo.get(
            ("sample", SAMPLE, flag), lambda: scope.relation.sample(SAMPLE, scope.size, flag)
        )
        return self._in_memory(rows), None if subset is None else rows[flags]

    def _glimpse(self, flag: str) -> tuple[Table, Mask]:
        scope = self._scope
        return self._memo.get(
            ("glimpse", SAMPLE, flag), lambda: scope.relation.glimpse(SAMPLE, scope.size, flag)
        )

    def glimpse(self) -> Source:
        return (
            self.sample()[0] if len(self) <= ESTIMATED else self._in_memory(self._glimpse(TRUE)[0])
        )

    def estimate(self, subset: Table | None, is_read: bool) -> tuple[Source, Table | None] | None:
        if len(self) <= ESTIMATED:
            return None
        flag = TRUE if subset is None else condition_of(self.among(subset))
        source, flags = self._stand_in(flag, is_read)
        return source, None if subset is None else source.data[flags]

    def _stand_in(self, flag: str, is_read: bool) -> tuple[Source, Mask]:
        rows, flags = self._glimpse(flag)
        source = Estimate.of(view_in(rows, self.data.domain), self.schema if is_read else None)
        source = source.standing_for(self._scope.size, self if is_read else None)
        return source if is_read else source.reread(self.schema.reading), flags

    def head(self, rows: Rows, most: int) -> tuple[Source, Ints | None]:
        if self._copy is not None and isinstance(rows, SqlRows) and rows.local is not None:
            return self._copy.head(rows.local, most)[0], None
        count = min(most, _MOST_LISTED, len(rows))
        return self._in_memory(self._census.relation.where(condition_of(rows)).first(count)), None


def _origin(table: SqlTable) -> tuple[object, ...]:
    return table.table_name, table.backend.connection_params
