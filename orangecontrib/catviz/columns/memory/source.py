"""A `Source` whose rows are in memory, and so can also be had one by one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Self

import numpy as np
import scipy.sparse as sp
from Orange.data import DiscreteVariable, Domain, StringVariable, Table, Variable
from Orange.data.sql.table import SqlTable

from ...progress import Progress, stage
from ..arrays import Floats, Ints, Mask
from ..column import CategoricalColumn, Column, TextColumn
from ..measures import Measures
from ..memo import Memo
from ..reading.cells import Pieces
from ..reading.converter import counterpart
from ..reading.hints import Reading
from ..reading.items import are_answers, cells_listing
from ..reading.profile import Tally
from ..reading.schema import Schema
from ..reading.weights import Weighting, are_counts, stamped
from ..rows import Index, Rows
from ..source import Source
from .census import MemoryCensus
from .counting import count_codes, count_matrix, fits_matrix
from .index import BitRows, index_of
from .measured import Measured
from .sorting import sketch_of, tally_of

_STEPS = 2**20  # to a row


class MemorySource(Source):
    def __init__(self, census: MemoryCensus, schema: Schema) -> None:
        super().__init__(census.data, schema, census.memo)
        self._census = census
        self._narrowed: Floats | None = None  # the weights, if some rows do not count

    @classmethod
    def of(cls, data: Table, schema: Schema | None = None) -> Self:
        """Open a table. With the `schema` of another one, its columns are read as those are."""
        census = MemoryCensus(data)
        return cls(census, schema or Schema(data.domain, census, Reading()))

    # Weights

    @property
    def _given(self) -> Floats | None:
        """The weights of the whole table, or None if it has none."""
        weight = self.schema.weight
        if weight is None or (self._census.has_weights and not self._is_chosen_here(weight)):
            return self._census.weights
        return self._census.memo.get(("weights", weight), lambda: self._read_weights(weight))

    def _is_chosen_here(self, weight: Variable) -> bool:
        return weight.name in self.schema.reading.hints

    def _read_weights(self, weight: Variable) -> Floats:
        weights = self.values(weight)
        is_whole = self.schema.census is self._census  # some of its rows may all lack a weight
        if np.any((weights < 0) | np.isinf(weights)) or (is_whole and not np.any(weights > 0)):
            raise ValueError(
                f"'{weight.name}' cannot be the weight: it must hold numbers from 0 up, "
                "and some above 0."
            )
        return np.nan_to_num(weights)

    @property
    def _weights(self) -> Floats | None:
        return self._given if self._narrowed is None else self._narrowed

    @property
    def weighting(self) -> Weighting:
        weights, weight = self._given, self.schema.weight
        if weights is None:
            return Weighting()
        name = None if weight is None else str(weight.name)
        is_survey = self.schema.reading.survey_weights
        if is_survey is None:
            is_survey = stamped(self.data, name)
        if is_survey is None:
            is_survey = not self._census.memo.get(("counts", weight), lambda: are_counts(weights))
        return Weighting(True, is_survey, name)

    def powered(self, power: int) -> Self:
        if power == 1 or not self.weighting.is_survey:
            return self
        key = "powered", power, self.schema.weight
        other = copy(self)
        other._narrowed, other._memo = self._memo.get(
            key, lambda: (np.where(self.weights > 0, self.weights**power, 0), Memo())
        )
        return other

    def _part(self, rows: Ints | slice) -> Self:
        part = self.data[rows]
        self.weighting.stamp(part)
        return self.of(part, self.schema)

    # Rows

    def __len__(self) -> int:
        return len(self.data)

    def everything(self) -> Rows:
        return BitRows.of(np.ones(len(self), dtype=bool))

    def select(self, column: Column, labels: Sequence[int]) -> Rows:
        wanted = np.zeros(len(column.labels))
        wanted[list(labels)] = 1
        return BitRows.of((column.membership @ wanted > 0)[self.codes(column)])

    def among(self, subset: Table) -> Rows:
        if isinstance(subset, SqlTable):
            raise ValueError(
                "The Data Subset is in a database, and the data is not. Download both."
            )
        return BitRows.of(np.isin(self.data.ids, subset.ids))

    def where(self, rows: Rows) -> Self:
        narrowed = copy(self)
        if len(rows) < len(self):
            narrowed._narrowed, narrowed._memo = self.weights * rows.mask(), Memo()
        return narrowed

    @property
    def whole(self) -> Self:
        whole = copy(self)
        whole._narrowed, whole._memo = None, self._census.memo
        return whole

    def only(self, rows: Rows) -> Self:
        return self._part(rows.positions)

    def lifted(self, rows: Rows, part: Rows) -> Rows:
        mask = np.zeros(len(self), dtype=bool)
        mask[rows.positions[part.positions]] = True
        return BitRows.of(mask)

    # Counts

    def weigh(self, rows: Rows) -> float:
        weights = self._weights
        if weights is None:
            return len(rows)
        return float((weights if len(rows) == len(self) else weights[rows.positions]).sum())

    def distribution(self, variable: Variable, exact: bool = True) -> Tally:
        weights = self._weights
        if weights is None:
            tally = self._census.tally(variable)
            return tally_of(self.values(variable), None) if exact and tally.is_sketch else tally
        values = self.values(variable)
        if self._given is None:  # rows count once or not at all, which sorts faster
            values, weights = values[weights > 0], None
        return (tally_of if exact else sketch_of)(values, weights)

    def count(
        self,
        columns: Sequence[Column],
        by: Column | None = None,
        progress_callback: Progress | None = None,
    ) -> list[Floats]:
        groups, n_groups = np.zeros(len(self), np.intp), 1
        if by is not None:
            groups, n_groups = self.codes(by), len(by.labels)
        grouping = (groups, n_groups + 1, self._weights)  # the last group is for the missing
        together = [own for own in columns if fits_matrix(own) and self._is_in_matrix(own.variable)]
        counts: dict[Column, Floats] = {}
        if len(together) > 1:
            positions = [self.data.domain.index(column.name) for column in together]
            progress = stage(progress_callback, 0, len(together) / len(columns))
            tables = count_matrix(self.data.X, positions, together, *grouping, progress)
            counts.update(zip(together, tables, strict=True))
        for column in columns:
            if column not in counts:
                stage(progress_callback)(len(counts) / len(columns))
                counts[column] = count_codes(self.codes(column), column.membership, *grouping)
        return [counts[column][:n_groups] for column in columns]

    def _is_in_matrix(self, variable: Variable) -> bool:
        domain = self.data.domain
        return (
            not sp.issparse(self.data.X)
            and variable in domain
            and 0 <= domain.index(variable) < len(domain.attributes)
            and getattr(variable, "values", None) == getattr(domain[variable], "values", None)
        )

    def pairs(self, down: Column, across: Sequence[Column]) -> list[sp.csr_array]:
        codes, tables = self.codes(down), []
        for column in across:
            shape = down.membership.shape[0], column.membership.shape[0]
            cells = sp.csr_array((self.weights, (codes, self.codes(column))), shape=shape)
            tables.append(down.membership.T.tocsr() @ cells @ column.membership)
        return tables

    def sums(self, variable: Variable, by: Column) -> tuple[Floats, Floats]:
        values, size = self.values(variable), len(by.labels)
        known = np.isfinite(values)
        groups, weights = self.codes(by)[known], self.weights[known]
        sums, sizes = (
            np.bincount(groups, own, size)[:size] for own in (weights * values[known], weights)
        )
        return sums.astype(float), sizes.astype(float)

    def index(self, column: Column) -> Index:
        return index_of(column, self.codes(column), self._weights)

    def measures(
        self,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
        progress: Progress | None,
    ) -> Measures:
        values = np.zeros(len(self)) if y is None else self.values(y)
        return Measured.of(values, self.weights, self.weighting, self.codes, by, columns, progress)

    # Tables

    def transformed(self, domain: Domain) -> Table:
        if domain is self.data.domain:
            return self.data
        with np.errstate(invalid="ignore"):  # Orange casts missing codes before it restores them
            return self.data.transform(domain)

    def marked(self, rows: Rows, domain: Domain, mark: DiscreteVariable) -> Table:
        table = self.transformed(domain)
        is_target = mark in domain.class_vars
        with table.unlocked(table.Y if is_target else table.metas):
            table.set_column(mark, rows.mask().astype(float))
        return table

    def sample(self, subset: Table | None = None) -> tuple[Self, Table | None]:
        return self, subset

    def head(self, rows: Rows, most: int) -> tuple[Self, Ints | None]:
        assert isinstance(rows, BitRows)
        positions = rows.first(most)
        return self._part(positions), positions

    # Single rows

    @property
    def weights(self) -> Floats:
        return np.ones(len(self)) if self._weights is None else self._weights

    @property
    def effective_weights(self) -> Floats:
        """The weights, scaled to add up to the effective size if they are survey weights.

        They are rounded to binary fractions, so that their scale cannot decide a tie.
        """
        weights = self.weights
        if not (self.weighting.is_survey and weights.any()):
            return weights
        scaled = weights * (weights.sum() / (weights @ weights))
        return np.maximum(np.round(scaled * _STEPS), weights > 0) / _STEPS

    def values(self, variable: Variable) -> np.ndarray:
        """Give the cells of any variable, also of one that was read from another table."""
        return self._census.values(variable)

    def codes(self, column: Column) -> Ints:
        if not column.variable.is_string:
            return column.encode(self.values(column.variable))
        codes, texts = self._census.texts(column.variable)
        return column.encode(np.append(texts, ""))[codes]

    def texts(self, variable: Variable) -> Column:
        """Read a column of any type as the texts that this table has in it."""
        texts = self._census.texts(variable)[1]
        stored = counterpart(variable, self.data.domain)
        if stored.is_discrete:
            return CategoricalColumn(stored, tuple(texts))
        return TextColumn(stored if stored.is_string else StringVariable(stored.name), tuple(texts))

    def having(self, variable: Variable, separator: str, member: str) -> Mask:
        """Give the rows whose cell lists `member`, whatever else this table's cells hold."""
        codes, texts = self._census.texts(variable)
        key = "pieces", variable, separator
        pieces = self._census.memo.get(key, lambda: Pieces.of(texts, separator))
        listed = np.zeros(len(texts) + 1, dtype=bool)
        listed[cells_listing(pieces, member, separator)] = True
        return listed[codes]

    def answered(self, variable: Variable) -> Mask:
        """Give the rows whose cell is neither blank nor a mark for missing."""
        codes, texts = self._census.texts(variable)
        return np.append(are_answers(texts), False)[codes]

    def indicators(self, columns: Sequence[Column]) -> sp.csr_array:
        """Give rows by the labels of all `columns`, side by side: 1 where the row has the label."""
        parts = [column.membership[self.codes(column)] for column in columns]
        return sp.hstack([sp.csr_array((len(self), 0)), *parts], format="csr")

    def blocks(self, size: int) -> Iterator[Self]:
        """Give the table in runs of `size` rows."""
        for start in range(0, len(self), size):
            block = self._part(slice(start, start + size))
            if self._narrowed is not None:
                block._narrowed = self._narrowed[start : start + size]
            yield block
