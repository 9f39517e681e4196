"""Rows as a condition, and a column's cells as such conditions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse as sp

from ..arrays import Floats, Ints, Mask
from ..column import Column
from ..index import Index, Rows
from .expressions import all_of, any_of, negation

if TYPE_CHECKING:
    from .source import SqlSource

NO_ROWS = "Single rows of a database table are not at hand. Take a sample, or download it."


class SqlRows(Rows):
    """`local` is the same rows in the source's own copy, if it is small enough to have one."""

    def __init__(self, source: SqlSource, condition: str, local: Rows | None = None) -> None:
        self.source, self.condition, self.local = source, condition, local
        self.total = len(source)

    def __and__(self, other: Rows) -> Rows:
        assert isinstance(other, SqlRows)
        local = None if self.local is None or other.local is None else self.local & other.local
        return SqlRows(self.source, all_of(self.condition, other.condition), local)

    def __or__(self, other: Rows) -> Rows:
        assert isinstance(other, SqlRows)
        return SqlRows(self.source, any_of(self.condition, other.condition))

    def __invert__(self) -> Rows:
        local = None if self.local is None else ~self.local
        return SqlRows(self.source, negation(self.condition), local)

    def __len__(self) -> int:
        return self.source.size_of(self.condition)

    @property
    def is_placed(self) -> bool:
        return self.local is not None

    def mask(self) -> Mask:
        if self.local is None:
            raise ValueError(NO_ROWS)
        return self.local.mask()


class SqlIndex(Index):
    def __init__(self, source: SqlSource, column: Column) -> None:
        self._source, self._column = source, column
        self._local = None if source.copy is None else source.copy.index(column)

    def rows(self, cells: Sequence[int]) -> Rows:
        condition = self._source.condition(self._column, cells)
        return SqlRows(self._source, condition, self._local.rows(cells) if self._local else None)

    def count(self, rows: Rows) -> Floats:
        return self._source.tally(self._column, rows)

    def cells_at(self, positions: Ints) -> sp.csr_array:
        if self._local is None:
            raise ValueError(NO_ROWS)
        return self._local.cells_at(np.asarray(positions))

    @property
    def nbytes(self) -> int:
        return 0 if self._local is None else self._local.nbytes
