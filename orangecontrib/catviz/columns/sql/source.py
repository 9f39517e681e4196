"""A `Source` whose rows stay in the database."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy

import numpy as np
import scipy.sparse as sp
from Orange.data import DiscreteVariable, Domain, Table, Variable
from Orange.data.sql.backend.base import ToSql
from Orange.data.sql.table import SqlTable

from ...progress import Progress
from ..arrays import Floats, Ints
from ..column import Column, TextColumn
from ..index import Index, Rows
from ..measured import Measures
from ..source import SAMPLE, Source
from . import tables
from .census import MOST_TEXTS, Spread, take_census
from .coding import Coding
from .expressions import TRUE, all_of, cell, literal, own_filter, real
from .relation import Relation
from .rows import NO_ROWS, SqlIndex, SqlRows
from .tallies import Tallies

_GLANCE = 2_000  # rows; a table with no more may get a tick for each
_FIRST = "first"
_MOST_LISTED = 200  # for few matching rows, listing more would take a second scan
_QUANTILES = 6_000


class SqlSource(Source):
    """Counts are exact. Only `sample`, `glance`, `head` and `copy` fetch rows, and few of them."""

    def __init__(self, data: SqlTable, separators: Mapping[str, str | None] | None = None) -> None:
        super().__init__(data, separators)
        self._table = Relation(data)
        self._counted = TRUE  # which of its rows count; see `where`
        self._tallies = Tallies(self._table)
        self._censuses: dict[str, Mapping[Variable, Spread | None]] = {}
        self._samples: dict[str, Source] = {}
        self._codings: dict[Column, Coding] = {}

    @property
    def relation(self) -> Relation:
        return self._table.where(self._counted)

    def __len__(self) -> int:
        return self.size_of(TRUE)

    def size_of(self, condition: str) -> int:
        return self._tallies.size(condition)

    def note_size(self, condition: str, size: float) -> None:
        self._tallies.note_size(condition, size)

    @property
    def weights(self) -> Floats:
        raise ValueError(NO_ROWS)

    def values(self, variable: Variable) -> np.ndarray:
        raise ValueError(NO_ROWS)

    # Parts of the table

    def where(self, rows: Rows) -> SqlSource:
        narrowed = copy(self)
        narrowed._counted = all_of(self._counted, _condition(rows))
        return narrowed

    def only(self, rows: Rows) -> Source:
        narrowed = SqlSource(self.table(rows), self._separators)
        narrowed.note_size(TRUE, len(rows))
        return narrowed

    def bounded(self, variable: Variable, largest: float) -> Source:
        if np.all(np.abs(self.spread(variable).keys[:-1]) <= largest):
            return self
        return self.where(SqlRows(self, f"abs({cell(variable)}) <= {real(largest)}"))

    def table(self, rows: Rows) -> Table:
        return tables.filtered(self.data, _condition(rows), len(rows))

    def transformed(self, domain: Domain) -> Table:
        return tables.in_domain(self.data, domain, len(self))

    def marked(self, rows: Rows, domain: Domain, mark: DiscreteVariable) -> Table:
        no, yes = map(literal, mark.values)
        mark.to_sql = ToSql(f"CASE WHEN {_condition(rows)} THEN {yes} ELSE {no} END")
        return self.transformed(domain)

    def lifted(self, rows: Rows, part: Rows) -> Rows:
        both = SqlRows(self, all_of(_condition(rows), _condition(part)))
        self.note_size(both.condition, len(part))
        return both

    # Single rows

    def sample(self) -> Source:
        if self._counted not in self._samples:
            self._samples[self._counted] = self.drawn()
        return self._samples[self._counted]

    def drawn(self) -> Source:
        """A sample that is not kept."""
        return Source(
            self.relation.sample(SAMPLE, self.size_of(self._counted))[0], self._separators
        )

    def measures(
        self,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
        progress: Progress | None,
    ) -> Measures:
        from .measured import SqlMeasures  # which needs this module

        return SqlMeasures(self, by, y, columns)

    def sample_with(self, subset: Table | None) -> tuple[Table, Table | None]:
        flag = TRUE if subset is None else self._filter_of(subset)
        data, flags = self._table.sample(SAMPLE, len(self), flag)
        return data, None if subset is None else data[flags]

    @property
    def glance(self) -> Source:
        if _FIRST not in self._samples:
            self._samples[_FIRST] = Source(self._table.first(_GLANCE), self._separators)
        return self._samples[_FIRST]

    @property
    def copy(self) -> Source | None:
        return self.glance if len(self) <= _GLANCE else None

    def head(self, rows: Rows, most: int) -> tuple[Source, Ints | None]:
        if self.copy is not None and isinstance(rows, SqlRows) and rows.local is not None:
            return self.copy.head(rows.local, most)[0], None
        count = min(most, _MOST_LISTED, len(rows))
        return Source(self._table.where(_condition(rows)).first(count)), None

    # Reading

    def spread(self, variable: Variable) -> Spread:
        spread = self._census(self._counted if variable.is_continuous else TRUE)[variable]
        if spread is None:
            raise ValueError(
                f"'{variable.name}' has {self.excess(variable)}. Choose another column."
            )
        return spread

    def _census(self, condition: str) -> Mapping[Variable, Spread | None]:
        """Of every column at once, as every widget goes on to ask about them all."""
        if condition not in self._censuses:
            domain = self.data.domain
            variables = [
                v for v in domain.variables + domain.metas if condition == TRUE or v.is_continuous
            ]
            total, self._censuses[condition] = take_census(self._table.where(condition), variables)
            self.note_size(condition, total)
        return self._censuses[condition]

    def excess(self, variable: Variable) -> str:
        is_countless = self._census(TRUE)[variable] is None
        return f"over {MOST_TEXTS:,} different texts" * is_countless

    def cells(self, variable: Variable) -> Column:
        if variable.is_discrete:
            return super().cells(variable)
        spread = self.spread(variable)
        return TextColumn(variable, tuple(dict.fromkeys(spread.values[spread.counts > 0])))

    def distinct(self, variable: Variable) -> Floats:
        """Of very many numbers, some that divide the rows evenly."""
        values, counts = self.distribution(variable)
        if not self.spread(variable).is_sketch:
            return values
        steps = np.linspace(0, counts.sum(), _QUANTILES)
        return values[np.unique(np.searchsorted(counts.cumsum(), steps).clip(0, len(values) - 1))]

    def distribution(self, variable: Variable) -> tuple[Floats, Floats]:
        spread = self.spread(variable)
        return spread.keys[:-1], spread.counts[:-1]

    def coding(self, column: Column) -> Coding:
        if column not in self._codings:
            self._codings[column] = Coding(column, self._whole().spread(column.variable))
        return self._codings[column]

    def _whole(self) -> SqlSource:
        whole = copy(self)
        whole._counted = TRUE
        return whole

    # Counting

    def index(self, column: Column) -> Index:
        return SqlIndex(self, column)

    def everything(self) -> Rows:
        local = None if self.copy is None else self.copy.everything()
        return SqlRows(self, TRUE, local)

    def select(self, column: Column, labels: Sequence[int]) -> Rows:
        return SqlRows(self, self.condition(column, labels))

    def condition(self, column: Column, cells: Sequence[int]) -> str:
        """For the rows in any of the cells, whose number the census may know already."""
        coding = self.coding(column)
        condition, counts = coding.condition(cells), coding.whole_counts()
        if counts is None:
            return condition
        size = counts @ (coding.cells[:, list(cells)].sum(axis=1) > 0)
        self.note_size(condition, size)
        return TRUE if size == len(self) else condition

    def among(self, subset: Table) -> Rows:
        return SqlRows(self, self._filter_of(subset))

    def _filter_of(self, subset: Table) -> str:
        if not isinstance(subset, SqlTable) or _origin(subset) != _origin(self.data):
            raise ValueError("The subset must be a selection from the same database table.")
        return own_filter(subset)

    def weigh(self, rows: Rows) -> float:
        return self.size_of(all_of(self._counted, _condition(rows)))

    def prepare(self, columns: Sequence[Column], rows: Rows, parts: Sequence[Rows] = ()) -> None:
        self._slot_counts(columns, _condition(rows), [_condition(part) for part in parts])

    def tally(self, column: Column, rows: Rows) -> Floats:
        """The rows in each label, and then in the blank cell."""
        return self._slot_counts([column], _condition(rows))[0] @ self.coding(column).cells

    def _slot_counts(
        self, columns: Sequence[Column], condition: str, parts: Sequence[str] = ()
    ) -> list[Floats]:
        codings, condition = [*map(self.coding, columns)], all_of(self._counted, condition)
        known = [own.whole_counts() if condition == TRUE and not parts else None for own in codings]
        asked = [own for own, counts in zip(codings, known, strict=True) if counts is None]
        fetched = iter(self._tallies.counts(asked, condition, parts))
        return [next(fetched) if counts is None else counts for counts in known]

    def sizes(self, by: Column | None = None) -> Floats:
        if by is None:
            return np.array([self.size_of(self._counted)], dtype=float)
        return self.count([by])[0][0]

    def count(
        self,
        columns: Sequence[Column],
        by: Column | None = None,
        progress_callback: Progress | None = None,
    ) -> list[Floats]:
        if by is not None:
            return [table.toarray() for table in self.pairs(by, columns)]
        counts = zip(columns, self._slot_counts(columns, TRUE), strict=True)
        return [(own @ self.coding(column).cells)[None, :-1] for column, own in counts]

    def pairs(self, down: Column, across: Sequence[Column]) -> list[sp.csr_array]:
        first, others = self.coding(down), [*map(self.coding, across)]
        found = zip(self._tallies.pairs(first, others, self._counted), others, strict=True)
        return [first.cells[:, :-1].T.tocsr() @ table @ own.cells[:, :-1] for table, own in found]

    def _sums(self, variable: Variable, by: Column) -> tuple[Floats, Floats]:
        coding, value = self.coding(by), cell(variable)
        finite = self.relation.where(f"abs({value}) < 'Infinity'")
        (groups,) = finite.grouped([coding.key], (), ("sum(v)", "count(*)"), value)
        cells = coding.cells[coding.slots(groups.keys)][:, :-1]
        return groups.measures[0] @ cells, groups.measures[1] @ cells


def _condition(rows: Rows) -> str:
    assert isinstance(rows, SqlRows)
    return rows.condition


def _origin(table: SqlTable) -> tuple[object, ...]:
    return table.table_name, table.backend.connection_params
