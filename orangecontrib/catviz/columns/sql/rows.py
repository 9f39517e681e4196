"""Rows as a condition, and a column's cells as such conditions."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from ..arrays import Floats, Ints, Mask
from ..column import Column
from ..rows import Index, Rows
from .expressions import TRUE, all_of, any_of, negation
from .scope import Scope
from .tallies import Tallies

NO_ROWS = "Single rows of a database table are not at hand. Take a sample, or download it."


class SqlRows(Rows):
    """`local` is the same rows in a copy in memory, if the table is small enough to have one."""

    def __init__(self, tallies: Tallies, condition: str, local: Rows | None = None) -> None:
        self._tallies, self.condition, self.local = tallies, condition, local
        self.total = tallies.size(TRUE)

    def __and__(self, other: Rows) -> Rows:
        assert isinstance(other, SqlRows)
        local = None if self.local is None or other.local is None else self.local & other.local
        return SqlRows(self._tallies, all_of(self.condition, other.condition), local)

    def __or__(self, other: Rows) -> Rows:
        return SqlRows(self._tallies, any_of(self.condition, condition_of(other)))

    def __invert__(self) -> Rows:
        local = None if self.local is None else ~self.local
        return SqlRows(self._tallies, negation(self.condition), local)

    def __len__(self) -> int:
        return self._tallies.size(self.condition)

    @property
    def is_placed(self) -> bool:
        return self.local is not None

    def mask(self) -> Mask:
        if self.local is None:
            raise ValueError(NO_ROWS)
        return self.local.mask()


def condition_of(rows: Rows) -> str:
    assert isinstance(rows, SqlRows)
    return rows.condition


class SqlIndex(Index):
    def __init__(self, scope: Scope, column: Column, local: Index | None) -> None:
        self._scope, self._column, self._local = scope, column, local

    def rows(self, cells: Sequence[int]) -> Rows:
        condition = self._scope.condition(self._column, cells)
        local = self._local.rows(cells) if self._local else None
        return SqlRows(self._scope.census.tallies, condition, local)

    def count(self, rows: Rows) -> Floats:
        return self._scope.where(condition_of(rows)).counts([self._column])[0]

    def cells_at(self, positions: Ints) -> sp.csr_array:
        if self._local is None:
            raise ValueError(NO_ROWS)
        return self._local.cells_at(np.asarray(positions))

    @property
    def nbytes(self) -> int:
        return 0 if self._local is None else self._local.nbytes
