"""Some rows of a table, and a column that is ready to count any such rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.sparse as sp

from .arrays import Floats, Ints, Mask


class Rows(ABC):
    """Some of a table's `total` rows. Only rows of the same table can be combined."""

    total: int

    @abstractmethod
    def __and__(self, other: Rows) -> Rows: ...

    @abstractmethod
    def __or__(self, other: Rows) -> Rows: ...

    @abstractmethod
    def __invert__(self) -> Rows: ...

    def __sub__(self, other: Rows) -> Rows:
        return self & ~other

    @abstractmethod
    def __len__(self) -> int:
        """Count the rows, which a database may need a query for."""

    @property
    @abstractmethod
    def is_placed(self) -> bool:
        """Whether it knows where its rows are, and so has a `mask`."""

    @abstractmethod
    def mask(self) -> Mask: ...

    @cached_property
    def positions(self) -> Ints:
        return np.flatnonzero(self.mask())


class Index(ABC):
    """A column's cells are its labels, and then one for the missing value or the empty set."""

    @abstractmethod
    def rows(self, cells: Sequence[int]) -> Rows:
        """The rows that are in any of the cells."""

    @abstractmethod
    def count(self, rows: Rows) -> Floats:
        """The weight of `rows` in each cell."""

    @abstractmethod
    def cells_at(self, positions: Ints) -> sp.csr_array:
        """Those rows by the cells: 1 where the row is in the cell."""

    @property
    @abstractmethod
    def nbytes(self) -> int: ...
