"""A table that answers questions about its columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import DiscreteVariable, Domain, Table, Variable
from Orange.data.sql.table import SqlTable
from Orange.misc.collections import natural_sorted

from ..progress import Progress, stage
from .arrays import Floats, Ints, Mask
from .bins import binned, stepped
from .cells import SEPARATORS, Pieces, split
from .column import CategoricalColumn, Column, NonZeroColumn, RecodedColumn, SetColumn, TextColumn
from .counting import count_codes, count_matrix
from .detection import detect_separator, may_hold_sets
from .index import Index, Rows, index_of
from .measured import Measured, Measures
from .members import MISSING_MARKS, read_sets
from .ranges import RangeColumn, Span, ranged

SAMPLE = 50_000  # rows of a database table, for what needs single rows


class Source:
    """Reads the columns of `data` and counts its rows, by weight.

    For a SqlTable it is a `SqlSource`. That answers everything but the questions under "Single
    rows", for which it gives a `sample`.

    `separators` overrules the detection of sets: it maps a column's name to one of `SEPARATORS`,
    or to None for "not a set".
    """

    def __new__(cls, data: Table | None = None, *_: object, **__: object) -> Source:
        if cls is Source and isinstance(data, SqlTable):
            from .sql.source import SqlSource  # which derives from this class

            return super().__new__(SqlSource)
        return super().__new__(cls)

    def __init__(self, data: Table, separators: Mapping[str, str | None] | None = None) -> None:
        self.data = data
        self._separators = dict(separators or {})
        self._groupings: dict[Column, Ints | None] = {}  # codes that every question needs again
        self._listings: dict[tuple[Variable, str], tuple[Pieces, Ints, int]] = {}
        self._weights: Floats | None = data.W.reshape(-1) if data.has_weights() else None
        if self._weights is not None and not np.all(np.isfinite(data.W) & (data.W >= 0)):
            raise ValueError("Some row weights are negative, infinite or missing.")
        for name, separator in self._separators.items():
            if separator is not None and (separator not in SEPARATORS or self._is_number(name)):
                raise ValueError(f"Column '{name}' cannot be split at {separator!r}.")

    def __len__(self) -> int:
        return len(self.data)

    def require_rows(self) -> None:
        if not self.weigh(self.everything()):
            raise ValueError("The table has no rows, or none with a weight. Choose other data.")

    # Parts of the table

    def where(self, rows: Rows) -> Source:
        """The same table, in which only `rows` count."""
        narrowed = copy(self)
        if len(rows) < len(self):
            narrowed._weights = self.weights * rows.mask()
        return narrowed

    def only(self, rows: Rows) -> Source:
        """A table of `rows` alone."""
        return Source(self.table(rows), self._separators)

    def bounded(self, variable: Variable, largest: float) -> Source:
        """The same table, in which no row counts whose number lies beyond ±`largest`."""
        return self.where(Rows.of(np.abs(self.values(variable)) <= largest))

    def with_whole_weights(self) -> Source:
        """Whole weights count as repeats of a row. If there are others, every row counts once."""
        whole = copy(self)
        if self._weights is not None and np.any(self._weights != np.round(self._weights)):
            whole._weights = (self._weights > 0).astype(float)
        return whole

    def lifted(self, rows: Rows, part: Rows) -> Rows:
        """A `part` of the table that `only(rows)` gives, as rows of this one."""
        mask = np.zeros(len(self), dtype=bool)
        mask[rows.positions[part.positions]] = True
        return Rows.of(mask)

    def table(self, rows: Rows) -> Table:
        return self.data[rows.positions]

    def transformed(self, domain: Domain) -> Table:
        return self.data if domain is self.data.domain else self.data.transform(domain)

    def marked(self, rows: Rows, domain: Domain, mark: DiscreteVariable) -> Table:
        """In `domain`, whose new variable `mark` has its second value in `rows`."""
        table = self.data.transform(domain)
        is_target = mark in domain.class_vars
        with table.unlocked(table.Y if is_target else table.metas):
            table.set_column(mark, rows.mask().astype(float))
        return table

    # Reading

    def variable(self, name: str) -> Variable:
        if not isinstance(name, str) or name not in self.data.domain:
            raise ValueError(f"The table has no column named '{name}'.")
        return self.data.domain[name]

    def plain(self, name: str) -> Column:
        """The column with one label to a cell: numbers and dates in bins, and no sets."""
        variable = self.variable(name)
        if variable.is_continuous:
            return binned(variable, *self.distribution(variable))
        cells = self.cells(variable)
        if variable.is_discrete:
            return cells
        # Sorted twice, as natural order alone leaves "a1" and "a01" in the order of the rows.
        return TextColumn(variable, tuple(natural_sorted(sorted({*cells.labels} - MISSING_MARKS))))

    def ranges(
        self, name: str, count: int, spans: Sequence[Span] = (), even: bool = False
    ) -> RangeColumn:
        """A numeric or date column in about `count` round ranges, none across an end of `spans`."""
        variable = self.variable(name)
        return ranged(variable, *self.distribution(variable), count, spans, even)

    def steps(self, name: str, most: int) -> Column:
        """A numeric or date column, cut at up to `most` thresholds that are worth trying."""
        variable = self.variable(name)
        return stepped(variable, *self.distribution(variable), most)

    def categories(self, name: str) -> Column:
        """A categorical or text column to group by, with only the labels that have rows."""
        if self._is_number(name):
            raise ValueError(f"'{name}' holds numbers, not categories. Bin it with Discretize.")
        whole = self.plain(name)
        kept = np.flatnonzero(self.sizes(whole))
        column = whole if len(kept) == len(whole.labels) else RecodedColumn.narrowed(whole, kept)
        self._groupings[column] = None
        return column

    def sets(self, name: str) -> SetColumn | None:
        """The column as sets, if it holds any."""
        variable = self.variable(name)
        if (
            variable.is_continuous
            or self._separators.get(name, "") is None
            or self.excess(variable)
        ):
            return None
        cells = self.cells(variable)
        if name not in self._separators and not may_hold_sets(cells.labels):
            return None
        weights = self.count([cells])[0][0]
        separator = self._separators.get(name) or detect_separator(cells.labels, weights)
        return None if separator is None else read_sets(cells, weights, separator)

    def nonzero(self, column: Column) -> Column:
        """`column` as zero against non-zero; unchanged if it has no zero, or two values at most."""
        variable = column.variable
        if len(column.labels) <= 2 or variable.is_time:
            return column
        if variable.is_continuous and 0 in self.distribution(variable)[0]:
            return NonZeroColumn(variable, ("0", "not 0"), 0)
        if variable.is_discrete and column.absent.any():
            zero = int(column.absent.argmax())
            return NonZeroColumn(
                variable, (column.labels[zero], f"not {column.labels[zero]}"), zero
            )
        return column

    def excess(self, variable: Variable) -> str:
        """In words, the values of a column that has too many to be read; none in memory has."""
        return ""

    def _is_number(self, name: str) -> bool:
        return bool(self.variable(name).is_continuous)

    def cells(self, variable: Variable) -> Column:
        """A categorical or text column as it is written: unsorted, and with any empty text."""
        if variable.is_discrete:
            return CategoricalColumn(variable, tuple(map(str, variable.values)))  # not numpy's str
        distinct = pd.Index(pd.unique(self.values(variable)), dtype=object).dropna()
        return TextColumn(variable, tuple(distinct.astype(str).unique()))

    def distinct(self, variable: Variable) -> Floats:
        """The numbers that occur, in rising order."""
        return self.distribution(variable)[0]

    def distribution(self, variable: Variable) -> tuple[Floats, Floats]:
        """The numbers that occur, and their weights."""
        values = self.values(variable)
        known = ~np.isnan(values)
        if self._weights is None:
            distinct, counts = np.unique(values[known], return_counts=True)
            return distinct, counts.astype(float)
        known &= self._weights > 0
        distinct, position = np.unique(values[known], return_inverse=True)
        return distinct, np.bincount(position, self._weights[known]).astype(float)

    # Counting

    def index(self, column: Column) -> Index:
        """For counting the column again and again, in one selection after another."""
        return index_of(column, self.codes(column), self._weights)

    def everything(self) -> Rows:
        return Rows.of(np.ones(len(self), dtype=bool))

    def select(self, column: Column, labels: Sequence[int]) -> Rows:
        """The rows that have any of the labels at these positions."""
        return Rows.of(self.rows(column, labels))

    def prepare(self, columns: Sequence[Column], rows: Rows, parts: Sequence[Rows] = ()) -> None:
        """Notice that these columns' indexes will count `rows`, and `rows` in each of `parts`."""

    def among(self, subset: Table) -> Rows:
        """The rows that are also in `subset`, by their ids."""
        if isinstance(subset, SqlTable):
            raise ValueError("The subset is in a database, and the data is not. Download both.")
        return Rows.of(np.isin(self.data.ids, subset.ids))

    def weigh(self, rows: Rows) -> float:
        return len(rows) if self._weights is None else float(self._weights[rows.positions].sum())

    def sizes(self, by: Column | None = None) -> Floats:
        """The weight of rows in each group, as in `count`."""
        if by is None:
            return np.array([len(self) if self._weights is None else self._weights.sum()], float)
        return np.bincount(self.codes(by), self._weights, len(by.labels))[: len(by.labels)].astype(
            float
        )

    def count(
        self,
        columns: Sequence[Column],
        by: Column | None = None,
        progress_callback: Progress | None = None,
    ) -> list[Floats]:
        """For each column, the weight of rows with each label (across) in each group (down).

        The groups are the labels of `by`. Without it, all rows are one group.
        """
        groups, n_groups = self._groups(by)
        grouping = (groups, n_groups + 1, self._weights)  # the last group is for the missing
        together = [column for column in columns if self._in_dense_matrix(column)]
        done = len(together) / max(len(columns), 1)
        counts: dict[Column, Floats] = {}
        if together:
            positions = [self.data.domain.index(column.name) for column in together]
            sizes = [len(column.labels) for column in together]
            progress = stage(progress_callback, 0, done)
            tables = count_matrix(self.data.X, positions, sizes, *grouping, progress)
            counts.update(zip(together, tables, strict=True))
        for column in columns:
            if column not in counts:
                stage(progress_callback)(len(counts) / len(columns))
                counts[column] = count_codes(self.codes(column), column.membership, *grouping)
        return [counts[column][:n_groups] for column in columns]

    def pairs(self, down: Column, across: Sequence[Column]) -> list[sp.csr_array]:
        """As `count`, but sparse, for columns with many labels. Any may hold sets."""
        codes, tables = self.codes(down), []
        for column in across:
            shape = down.membership.shape[0], column.membership.shape[0]
            cells = sp.csr_array((self.weights, (codes, self.codes(column))), shape=shape)
            tables.append(down.membership.T.tocsr() @ cells @ column.membership)
        return tables

    def _groups(self, by: Column | None) -> tuple[Ints, int]:
        return (np.zeros(len(self), np.intp), 1) if by is None else (self.codes(by), len(by.labels))

    def _in_dense_matrix(self, column: Column) -> bool:
        return (
            isinstance(column, CategoricalColumn)
            and not sp.issparse(self.data.X)
            and 0 <= self.data.domain.index(column.name) < self.data.X.shape[1]
        )

    def sums(self, name: str, by: Column) -> tuple[Floats, Floats]:
        """For each group, the weighted sum of a column's finite values, and their weight."""
        if not self._is_number(name):
            raise ValueError(f"Column '{name}' does not hold numbers.")
        return self._sums(self.variable(name), by)

    def _sums(self, variable: Variable, by: Column) -> tuple[Floats, Floats]:
        values, size = self.values(variable), len(by.labels)
        known = np.isfinite(values)
        groups, weights = self.codes(by)[known], self.weights[known]
        sums, sizes = (
            np.bincount(groups, own, size)[:size] for own in (weights * values[known], weights)
        )
        return sums.astype(float), sizes.astype(float)

    def measures(
        self,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
        progress: Progress | None,
    ) -> Measures:
        """`y` in each combination of the labels `by`, under constraints on the `columns`."""
        return Measured.of(self, by, y, columns, progress)

    # Tables in memory. For one that is there already, they cost nothing.

    def sample(self) -> Source:
        """Random rows among those that count: all, or of a database table `SAMPLE`."""
        return self

    def sample_with(self, subset: Table | None) -> tuple[Table, Table | None]:
        """Such a sample, and its rows that are in `subset`."""
        return self.data, subset

    @property
    def glance(self) -> Source:
        """At least the first rows, to judge what a column is."""
        return self

    def head(self, rows: Rows, most: int) -> tuple[Source, Ints | None]:
        """The first few of `rows`, and their positions if rows have any."""
        positions = rows.first(most)
        return Source(self.data[positions]), positions

    # Single rows

    @property
    def weights(self) -> Floats:
        return np.ones(len(self)) if self._weights is None else self._weights

    def blocks(self, size: int) -> Iterator[Source]:
        """The table in runs of `size` rows."""
        for start in range(0, len(self), size):
            block = Source(self.data[start : start + size])
            block._weights = None if self._weights is None else self._weights[start : start + size]
            yield block

    @cached_property
    def _by_column(self) -> sp.csc_array:
        return sp.csc_array(self.data.X)

    def values(self, variable: Variable) -> np.ndarray:
        """The cells of any variable, computed or matched by label as Orange would do it."""
        domain = self.data.domain
        if variable not in domain or (
            variable.is_discrete and variable.values != domain[variable].values
        ):
            return self.data.transform(Domain([], metas=[variable])).get_column(variable)
        position = self.data.domain.index(variable)
        if sp.issparse(self.data.X) and 0 <= position < self.data.X.shape[1]:
            return self._by_column[:, position : position + 1].toarray().ravel().astype(float)
        return np.ascontiguousarray(self.data.get_column(position))

    def codes(self, column: Column) -> Ints:
        codes = self._groupings.get(column)
        if codes is None:
            codes = column.encode(self.values(column.variable))
            if column in self._groupings:
                self._groupings[column] = codes
        return codes

    def rows(self, column: Column, labels: Sequence[int]) -> Mask:
        """As `select`, but a mask."""
        wanted = np.zeros(len(column.labels))
        wanted[list(labels)] = 1
        return (column.membership @ wanted > 0)[self.codes(column)]

    def having(self, variable: Variable, separator: str, member: str) -> Mask:
        """The rows whose cell lists `member`, whatever else this table's cells hold."""
        if (variable, separator) not in self._listings:
            cells = self.cells(variable)
            pieces = Pieces.of(cells.labels, separator)
            self._listings[variable, separator] = pieces, self.codes(cells), len(cells.labels)
        pieces, codes, count = self._listings[variable, separator]
        listed = np.zeros(count + 1, dtype=bool)
        listed[pieces.cells_with(split(member, ",") if separator == "," else [member])] = True
        return listed[codes]

    def indicators(self, columns: Sequence[Column]) -> sp.csr_array:
        """Rows by the labels of all `columns`, side by side: 1 where the row has the label."""
        parts = [column.membership[self.codes(column)] for column in columns]
        return sp.hstack([sp.csr_array((len(self), 0)), *parts], format="csr")
