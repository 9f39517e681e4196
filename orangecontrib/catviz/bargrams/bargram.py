"""One column as a line of cells."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from Orange.misc.collections import natural_sorted

from ..columns import Column, SetColumn, Source
from ..columns.arrays import Floats, Ints
from ..columns.column import MISSING
from ..columns.natural import natural_order
from ..columns.ranges import RangeColumn, merged
from .choices import COMBINATIONS, SIZES, VALUES, Clause, Line, Pick, Value

EMPTY = "(none)"
AUTOMATIC, BY_COUNT, BY_VALUE, AS_DEFINED = "automatic", "count", "value", "variable"
BY_SIMILARITY = "similarity"  # which depends on the neighbours, and so is not a bargram's own
_FEW_CATEGORIES = 12
_SAMPLE = 200


class Bargram:
    """A cell for each label of `column`, and a last, blank one for the rows that have none."""

    def __init__(self, source: Source, column: Column, facet: str = VALUES) -> None:
        self.column = column
        self.line: Line = column.name, facet
        self.is_set = isinstance(column, SetColumn)
        self.ranges = column if isinstance(column, RangeColumn) else None
        self.index = source.index(column)
        self._everything = source.everything()
        self.blank = len(column.labels)
        blank = EMPTY if self.is_set or facet == COMBINATIONS else MISSING
        while blank in column.labels:
            blank = f"({blank})"
        self.labels = (*column.labels, blank)
        self._size = len(source)
        self._orders: dict[str, Ints] = {}

    @cached_property
    def totals(self) -> Floats:
        return self.index.count(self._everything)

    @property
    def name(self) -> str:
        name, facet = self.line
        return {VALUES: name, SIZES: f"{name}, set size"}.get(facet, f"{name}, {facet}")

    @property
    def is_scale(self) -> bool:
        """Whether its cells follow one another, so that none can be set aside."""
        return self.ranges is not None or self.line[1] == SIZES

    @property
    def listed(self) -> range:
        """The cells worth reporting: the blank one only if it has rows."""
        return range(self.blank + bool(self.totals[-1]))

    @cached_property
    def items(self) -> sp.csc_array:
        """Rows by cells. It is as long as the table, and so only for small ones."""
        return self.index.cells_at(np.arange(self._size)).tocsc()

    # Cells and picks

    def pick(self, cell: int) -> Pick:
        values = self.column.labels if self.ranges is None else self.ranges.spans
        return *self.line, None if cell == self.blank else values[cell]

    def cells(self, values: Sequence[Value]) -> list[int]:
        """A value that no row has may have no cell."""
        cells: list[int] = []
        for value in values:
            if value is None:
                cells.append(self.blank)
            elif isinstance(value, tuple):
                cells += [] if self.ranges is None else self.ranges.within(value).tolist()
            elif value in self._cells:
                cells.append(self._cells[value])
        return cells

    def cell(self, label: str) -> int:
        if label != self.labels[-1] and label not in self._cells:
            raise ValueError(f"Column '{self.name}' has no cell labelled {label!r}.")
        return self._cells.get(label, self.blank)

    @cached_property
    def _cells(self) -> dict[str, int]:
        return {label: cell for cell, label in enumerate(self.column.labels)}

    def resolve(self, pick: Pick) -> list[Pick]:
        """The same rows in today's cells; nothing if the column is no longer of that kind.

        A text or a range that has lost its rows stays, and then matches none.
        """
        value, variable = pick[2], self.column.variable
        if value is not None and isinstance(value, tuple) != (self.ranges is not None):
            return []
        is_closed = variable.is_discrete and not self.is_set and self.line[1] == VALUES
        return [self.pick(cell) for cell in self.cells([value])] or [pick] * (not is_closed)

    def texts(self, clause: Clause) -> list[str]:
        """Its values in words, with neighbouring ranges joined."""
        values = clause.values
        texts = [value for value in values if isinstance(value, str)]
        if self.ranges is not None:
            texts += map(self.ranges.describe, merged(v for v in values if isinstance(v, tuple)))
        return texts + [self.labels[-1]] * (None in values)

    # Order

    def order(self, sort: str) -> Ints:
        """The cells from left to right. The blank one is always last."""
        if sort not in self._orders:
            self._orders[sort] = np.append(self._sorted(sort), self.blank)
        return self._orders[sort]

    def _sorted(self, sort: str) -> Ints:
        sort = self._usual_sort() if sort == AUTOMATIC else sort
        if sort == BY_COUNT:
            return np.argsort(-self.totals[:-1], kind="stable")
        is_defined = not self.is_set and self.line[1] == VALUES
        if self.is_scale or (sort == AS_DEFINED and is_defined):
            return np.arange(self.blank)
        return natural_order(self.column.labels)

    def _usual_sort(self) -> str:
        if self.is_scale:
            return AS_DEFINED
        if self.is_set or self.line[1] != VALUES:
            return BY_COUNT
        column = self.column
        heads = [label.lstrip("<≥ ")[:1].isdigit() for label in column.labels[:_SAMPLE]]
        is_short = column.variable.is_discrete and self.blank <= _FEW_CATEGORIES
        if sum(heads) < 0.8 * len(heads):
            return AS_DEFINED if is_short else BY_COUNT
        # Orange sorts what it reads from a file, and puts "1,000" before "2".
        return BY_VALUE if list(column.labels) == natural_sorted(column.labels) else AS_DEFINED
