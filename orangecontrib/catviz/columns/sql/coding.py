"""A reading of a column in the database: what to group by, and what each group then means."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf

import numpy as np
import scipy.sparse as sp

from ..arrays import Ints, Mask
from ..column import Column
from .dialect import Dialect
from .expressions import FALSE, TRUE, all_of, any_of, negation
from .relation import Key
from .spreads import Spread

_FEW_NUMBERS = 5_000


class Coding:
    """A slot is a distinct text, or the numbers between two breaks. The last one is NULL."""

    def __init__(self, column: Column, spread: Spread, dialect: Dialect) -> None:
        self._column, self._spread, self._cell = column, spread, spread.key.sql
        self._dialect, self._is_number = dialect, spread.key.is_number
        self.key, values = Key(self._cell, False), spread.values
        if self._is_number:
            self._breaks = breaks = column.breaks
            lowest = np.nextafter(breaks[0], -inf) if len(breaks) else 0
            self.key, values = (
                Key(dialect.bucket(self._cell, breaks), True),
                np.r_[lowest, breaks, np.nan],
            )
        #: Of each slot.
        self.codes = column.encode(values)

    def __len__(self) -> int:
        return len(self.codes)

    def slots(self, keys: np.ndarray) -> Ints:
        if self._is_number:
            return np.fmin(keys, len(self) - 1).astype(np.intp)
        return self._spread.places(keys)

    @property
    def quick_key(self) -> Key:
        """What to group by for counts alone. Few numbers are quicker grouped than put in ranges."""
        spread = self._spread
        return spread.key if len(spread.keys) <= _FEW_NUMBERS and not spread.is_sketch else self.key

    def quick_slots(self, keys: np.ndarray) -> Ints:
        if self.quick_key == self.key:
            return self.slots(keys)
        return np.where(np.isnan(keys), len(self) - 1, np.searchsorted(self._breaks, keys, "right"))

    def whole_counts(self) -> np.ndarray | None:
        """The rows of each slot, if the census knows them."""
        spread = self._spread
        if not self._is_number:
            return spread.counts
        slots = np.append(np.searchsorted(self._breaks, spread.keys[:-1], "right"), len(self) - 1)
        return None if spread.is_sketch else np.bincount(slots, spread.counts, len(self))

    @cached_property
    def cells(self) -> sp.csr_array:
        """Slots by the column's labels, and then by its blank cell."""
        labels = self._column.membership[self.codes]
        is_blank = np.diff(labels.indptr) == 0
        return sp.hstack((labels, sp.csr_array(1.0 * is_blank[:, None])), format="csr")

    def slots_in(self, cells: Sequence[int]) -> Mask:
        wanted = np.zeros(self.cells.shape[1])
        wanted[list(cells)] = 1
        return self.cells @ wanted > 0

    def condition(self, cells: Sequence[int]) -> str:
        slots = self.slots_in(cells)
        if slots.all():
            return TRUE
        if not self._is_number and (slots[-1] or slots.mean() > 0.5):
            return negation(self._listing(~slots))
        return self._listing(slots)

    def _listing(self, slots: Mask) -> str:
        x, parts = self._cell, [f"{self._cell} IS NULL" if slots[-1] else FALSE]
        if self._is_number:
            ends = [None, *map(self._dialect.real, self._breaks), None]
            runs = np.flatnonzero(np.diff(slots[:-1], prepend=False, append=False)).reshape(-1, 2)
            for start, stop in runs.tolist():
                low = f"{x} IS NOT NULL" if ends[start] is None else f"{x} >= {ends[start]}"
                parts.append(all_of(low, TRUE if ends[stop] is None else f"{x} < {ends[stop]}"))
        elif slots[:-1].any():
            texts = map(self._dialect.literal, self._spread.keys[:-1][slots[:-1]])
            parts.append(f"{x} IN ({', '.join(texts)})")
        return str(any_of(*parts))  # as one term

    def mapping(self, numbers: Ints) -> Key:
        """Gives each row the number of its slot."""
        if self._is_number:
            found = self._dialect.element([*map(str, numbers[:-1])], self.key.sql)
            return Key(f"COALESCE({found}, {numbers[-1]})", True)
        usual = np.bincount(numbers).argmax()
        listed = np.flatnonzero(numbers[:-1] != usual)
        table = dict(zip(self._spread.keys[listed], numbers[listed].tolist(), strict=True))
        found = f"COALESCE({self._dialect.lookup(self._cell, table)}, {usual})"
        return Key(f"CASE WHEN {self._cell} IS NULL THEN {numbers[-1]} ELSE {found} END", True)
