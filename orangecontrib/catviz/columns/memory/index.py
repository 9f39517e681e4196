"""Columns held so that any selection of rows can be counted in a moment."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ..arrays import Floats, Ints, Mask
from ..column import Column, SetColumn
from ..rows import Index, Rows

Words = NDArray[np.uint64]

# With more cells, a bit for each would pass a quarter of the eight bytes that the table spends.
_MOST_PLANES = 15
_BLOCK = 1 << 14  # words, few enough to stay in the processor's cache


class BitRows(Rows):
    """A bit for each row."""

    def __init__(self, words: Words, total: int) -> None:
        self.words, self.total = words, total

    @classmethod
    def of(cls, mask: Mask) -> BitRows:
        packed = np.packbits(mask)
        return cls(np.pad(packed, (0, -len(packed) % 8)).view(np.uint64), len(mask))

    def __and__(self, other: Rows) -> BitRows:
        return BitRows(self.words & _words(other), self.total)

    def __or__(self, other: Rows) -> BitRows:
        return BitRows(self.words | _words(other), self.total)

    def __invert__(self) -> BitRows:
        words = ~self.words
        spare = words.view(np.uint8)[self.total // 8 :]
        spare[:1] &= 0xFF00 >> self.total % 8 & 0xFF
        spare[1:] = 0
        return BitRows(words, self.total)

    def __len__(self) -> int:
        return self._size

    @cached_property
    def _size(self) -> int:
        return int(np.bitwise_count(self.words).sum())

    @property
    def is_placed(self) -> bool:
        return True

    def mask(self) -> Mask:
        return np.unpackbits(self.words.view(np.uint8), count=self.total).view(bool)

    def first(self, count: int) -> Ints:
        """The positions of that many, without going through the rest."""
        words = np.flatnonzero(self.words)[:count]
        bits = np.flatnonzero(np.unpackbits(self.words[words].view(np.uint8)))[:count]
        return words[bits >> 6] * 64 + (bits & 63)


def _words(rows: Rows) -> Words:
    assert isinstance(rows, BitRows)
    return rows.words


def index_of(column: Column, codes: Ints, weights: Floats | None) -> Index:
    size = len(column.labels) + 1
    if isinstance(column, SetColumn):
        return _Sets(_Codes(codes, column.membership.shape[0], weights), column.membership)
    if weights is None and size <= _MOST_PLANES:
        return _Planes(codes.astype(np.uint8), size)
    return _Codes(codes, size, weights)


class _Planes(Index):
    """A bitset for each cell. Counting takes two instructions for 64 rows of a cell."""

    def __init__(self, codes: NDArray[np.uint8], size: int) -> None:
        self._total, self._size = len(codes), size
        used = int(codes.max(initial=0)) + 1  # most columns have no missing value
        self._planes = np.array([BitRows.of(codes == code).words for code in range(used)])

    def rows(self, cells: Sequence[int]) -> Rows:
        planes = self._planes[[cell for cell in cells if cell < len(self._planes)]]
        return BitRows(np.bitwise_or.reduce(planes, axis=0), self._total)

    def count(self, rows: Rows) -> Floats:
        counts, planes = np.zeros(self._size), self._planes[1:]
        for start in range(0, len(_words(rows)), _BLOCK):
            both = planes[:, start : start + _BLOCK] & _words(rows)[start : start + _BLOCK]
            counts[1 : len(self._planes)] += np.bitwise_count(both).sum(axis=1, dtype=np.uint32)
        counts[0] = len(rows) - counts.sum()
        return counts

    def cells_at(self, positions: Ints) -> sp.csr_array:
        bits = self._planes.view(np.uint8)[:, positions >> 3] >> (7 - (positions & 7)) & 1
        cells = sp.csr_array(bits.T)
        cells.resize(len(positions), self._size)
        return cells

    @property
    def nbytes(self) -> int:
        return int(self._planes.nbytes)


class _Codes(Index):
    """The cell of each row, in as few bytes as will do."""

    def __init__(self, codes: Ints, size: int, weights: Floats | None) -> None:
        self.codes = codes.astype(np.min_scalar_type(size - 1))
        self._size, self._weights = size, weights

    def rows(self, cells: Sequence[int]) -> Rows:
        if len(cells) == 1:
            return BitRows.of(self.codes == int(cells[0]))
        wanted = np.zeros(self._size, dtype=bool)
        wanted[list(cells)] = True
        return BitRows.of(wanted.take(self.codes))

    def count(self, rows: Rows) -> Floats:
        weights = None if self._weights is None else self._weights.take(rows.positions)
        return np.bincount(self.codes.take(rows.positions), weights, self._size).astype(float)

    def cells_at(self, positions: Ints) -> sp.csr_array:
        entries = np.ones(len(positions)), self.codes[positions], np.arange(len(positions) + 1)
        return sp.csr_array(entries, shape=(len(positions), self._size))

    @property
    def nbytes(self) -> int:
        return int(self.codes.nbytes)


class _Sets(Index):
    """A code for each distinct text, so that rows which are written alike are split only once."""

    def __init__(self, texts: _Codes, membership: sp.csr_array) -> None:
        self._texts, self._membership = texts, membership
        self._is_empty = np.diff(membership.indptr) == 0

    def rows(self, cells: Sequence[int]) -> Rows:
        wanted = np.zeros(self._membership.shape[1] + 1)
        wanted[list(cells)] = 1
        texts = (self._membership @ wanted[:-1] > 0) | (self._is_empty & bool(wanted[-1]))
        return BitRows.of(texts.take(self._texts.codes))

    def count(self, rows: Rows) -> Floats:
        by_text = self._texts.count(rows)
        if 4 * len(rows) < len(by_text):
            used = np.flatnonzero(by_text > 0)
            counts = by_text[used] @ self._membership[used]
        else:
            counts = by_text @ self._membership
        return np.append(counts, by_text[self._is_empty].sum())

    def cells_at(self, positions: Ints) -> sp.csr_array:
        texts = self._texts.codes[positions].astype(np.intp)
        empty = sp.csr_array(self._is_empty[texts, None].astype(float))
        return sp.hstack((self._membership[texts], empty), format="csr")

    @property
    def nbytes(self) -> int:
        matrix = self._membership
        parts = self._texts, self._is_empty, matrix.data, matrix.indices, matrix.indptr
        return sum(part.nbytes for part in parts)
