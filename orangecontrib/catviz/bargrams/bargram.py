"""One column as a line of cells."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from Orange.misc.collections import natural_sorted

from ..columns import Column, Rows, SetColumn, Source
from ..columns.arrays import Floats, Ints
from ..columns.column import MISSING, NO_ANSWER, RecodedColumn
from ..columns.ranges import RangeColumn, merged
from ..columns.reading.natural import natural_order
from ..columns.rows import Index
from .choices import SIZES, VALUES, Clause, Line, Pick, Value

EMPTY, EMPTY_OR_NO_ANSWER = "(none)", "(none or no answer)"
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
        self._is_survey = source.weighting.is_survey
        self._indexes: dict[int, Index] = {}
        self._everything = source.everything()
        self.blank = len(column.labels)
        self._is_text = source.schema.field(column.name).stored[0].is_string
        self._source = source
        self._unanswered: Rows | None = None  # if they share the blank cell with empty sets
        self._is_skipped = False  # whether the blank cell has only rows that did not answer
        sets = column.whole if facet != VALUES and isinstance(column, RecodedColumn) else column
        blank = self._blank_of(sets) if isinstance(sets, SetColumn) else MISSING
        self.labels = (*column.labels, _unused(blank, column.labels))
        self._size = len(source)
        self._orders: dict[str, Ints] = {}

    def _blank_of(self, sets: SetColumn) -> str:
        """Name the blank cell of a set after the rows that it holds."""
        written = self._source.count([sets.cells])[0][0]
        is_empty = (np.diff(sets.membership.indptr) == 0) & sets.answered
        if sets.blank_is_none or not self._source.sizes(sets.with_unanswered)[-1]:
            return EMPTY
        if self.line[1] == SIZES or not written[is_empty[:-1]].any():
            self._is_skipped = True
            return NO_ANSWER
        self._unanswered = self._source.select(sets.with_unanswered, [len(sets.labels)])
        return EMPTY_OR_NO_ANSWER

    def unanswered(self, rows: Rows, counts: Floats) -> float:
        """Give the weight of those `rows` that did not answer a set, given their `counts`."""
        if self._unanswered is not None:
            return self._source.weigh(rows & self._unanswered)
        return float(counts[-1]) if self._is_skipped else 0

    @cached_property
    def all_unanswered(self) -> float:
        return self.unanswered(self._everything, self.totals)

    @cached_property
    def totals(self) -> Floats:
        return self.index.count(self._everything)

    @cached_property
    def row_totals(self) -> Floats:
        return self.powered(0, self._everything) if self._is_survey else self.totals

    def powered(self, power: int, rows: Rows) -> Floats:
        """Sum a power of the survey weights of `rows` in each cell."""
        if power not in self._indexes:
            self._indexes[power] = self._source.powered(power).index(self.column)
        return self._indexes[power].count(rows)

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

    def has(self, label: str) -> bool:
        return label in self._cells or label in (self.labels[-1], self.scripted_blank)

    @property
    def scripted_blank(self) -> str:
        """The label of the blank cell in scripts, where it does not depend on the rows."""
        return _unused(EMPTY if self.is_set else MISSING, self.column.labels)

    def cell(self, label: str) -> int:
        if not self.has(label):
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
        is_closed = (
            variable.is_discrete and not (self.is_set or self._is_text) and self.line[1] == VALUES
        )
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
        if self.is_scale or (is_defined and (sort == AS_DEFINED or self.column.is_scale)):
            return np.arange(self.blank)
        return natural_order(self.column.labels)

    def _usual_sort(self) -> str:
        if self.is_scale or (self.column.is_scale and not self.is_set):
            return AS_DEFINED
        if self.is_set or self.line[1] != VALUES:
            return BY_COUNT
        column = self.column
        heads = [label.lstrip("<≥ ")[:1].isdigit() for label in column.labels[:_SAMPLE]]
        is_short = not self._is_text and self.blank <= _FEW_CATEGORIES
        if sum(heads) < 0.8 * len(heads):
            return AS_DEFINED if is_short else BY_COUNT
        # Orange sorts what it reads from a file, and puts "1,000" before "2".
        return BY_VALUE if list(column.labels) == natural_sorted(column.labels) else AS_DEFINED


def _unused(label: str, taken: Sequence[str]) -> str:
    return _unused(f"({label})", taken) if label in taken else label
