"""Dice similarity between multisets, applied to vectors without forming its matrix."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
import scipy.sparse as sp

from ..columns.arrays import Floats, Ints

_TOLERANCE = 1e-4  # the greatest error of a similarity in a product with a vector
_CELLS = 2_000_000  # of scratch arrays


@dataclass(frozen=True, eq=False)
class Similarity(ABC):
    """Twice what rows i and j of `counts` share, over the sum of their `sizes`."""

    counts: sp.csr_array
    sizes: Floats

    @property
    @abstractmethod
    def roots(self) -> sp.csr_array:
        """The square roots of the counts."""

    @abstractmethod
    def _shared(self, vectors: Floats) -> Floats:
        """The matrix of what two rows share, times `vectors`."""

    @abstractmethod
    def _shared_blocks(self, size: int) -> Floats:
        """That matrix's blocks, one under the other."""

    def __matmul__(self, vector: Floats) -> Floats:
        factors = self._factors
        return np.einsum("ij,ij->i", factors, self._shared(factors * vector[:, None]))

    @property
    def diagonal(self) -> Floats:
        """As products have it: within the tolerance of 1 for a multiset that is not empty."""
        return np.einsum("ij,ij,i->i", self._factors, self._factors, self.sizes)

    def blocks(self, size: int) -> Floats:
        """The exact matrix of each run of `size` rows, if no two runs have a column in common."""
        halves = np.where(self.sizes > 0, self.sizes, 1).reshape(-1, size, 1) / 2
        return self._shared_blocks(size).reshape(-1, size, size) / (halves + halves.swapaxes(1, 2))

    def part(self, rows: Ints) -> Self:
        return replace(self, counts=self.counts[rows], sizes=self.sizes[rows])

    def averaged(self, means: sp.csr_array) -> MeanDice:
        """Between groups of rows. `means` has each row's share of each group."""
        return MeanDice(means @ self.roots, means @ self.sizes)

    @cached_property
    def _factors(self) -> Floats:
        """F with F Fᵀ ≈ 2 / (size i + size j), by pivoted Cholesky. A few columns are enough."""
        codes, sizes = pd.factorize(np.where(self.sizes > 0, self.sizes, 1), sort=True)
        roots, rest = np.sqrt(sizes), np.ones(len(sizes))
        factors = np.zeros((len(sizes), 0))
        while rest.max(initial=0) > _TOLERANCE:
            pivot = rest.argmax()
            column = 2 * roots * roots[pivot] / (sizes + sizes[pivot]) - factors @ factors[pivot]
            factors = np.column_stack((factors, column / np.sqrt(rest[pivot])))
            rest -= factors[:, -1] ** 2
        return (factors / roots[:, None])[codes]


class Dice(Similarity):
    """2 |A ∩ B| / (|A| + |B|), where each row of `counts` is a multiset.

    |A ∩ B| is the sum over the columns of the lesser count. With a column's counts in rising
    order, its part of a product with a vector is two running sums, which take linear time.
    """

    @classmethod
    def of(cls, counts: sp.csr_array) -> Dice:
        return cls(counts, counts.sum(axis=1))

    @cached_property
    def roots(self) -> sp.csr_array:
        counts = self.counts
        return sp.csr_array((np.sqrt(counts.data), counts.indices, counts.indptr), counts.shape)

    @cached_property
    def _stairs(self) -> tuple[Any, ...]:
        """A step is a count that occurs in a column; they are numbered by column, then by count.

        Gives rows by steps, and for each step its count and where its column starts and stops.
        """
        counts = self.counts
        ranks, distinct = pd.factorize(counts.data, sort=True)
        steps, keys = pd.factorize(counts.indices * np.int64(len(distinct)) + ranks, sort=True)
        columns, ranks = np.divmod(keys, max(len(distinct), 1))
        parts = np.ones(counts.nnz), steps.astype(counts.indices.dtype), counts.indptr
        return (
            sp.csr_array(parts, shape=(counts.shape[0], len(keys))),
            distinct[ranks][:, None],
            np.searchsorted(columns, columns),
            np.searchsorted(columns, columns, side="right"),
        )

    def _shared(self, vectors: Floats) -> Floats:
        steps, heights, starts, stops = self._stairs
        at_step = steps.T @ vectors
        plain, weighted = np.zeros((2, len(at_step) + 1, vectors.shape[1]))
        np.cumsum(at_step, axis=0, out=plain[1:])
        np.cumsum(at_step * heights, axis=0, out=weighted[1:])
        lower = weighted[1:] - weighted.take(starts, axis=0)
        return steps @ (lower + heights * (plain.take(stops, axis=0) - plain[1:]))

    def _shared_blocks(self, size: int) -> Floats:
        width = max(_CELLS // max(self._stairs[0].shape), 1)
        places = np.arange(len(self.sizes))[:, None] % size
        units = (1.0 * (places == np.arange(size)[at : at + width]) for at in range(0, size, width))
        return np.hstack([self._shared(own) for own in units]).clip(0)


class MeanDice(Similarity):
    """About the mean Dice similarity between two groups' rows. `counts` holds their mean roots.

    The geometric mean of two counts stands in for the lesser, which makes it a matrix product.
    """

    @property
    def roots(self) -> sp.csr_array:
        return self.counts

    def _shared(self, vectors: Floats) -> Floats:
        return self.counts @ (self.counts.T @ vectors)

    def _shared_blocks(self, size: int) -> Floats:
        product = (self.counts @ self.counts.T).tocoo()
        places = product.row, product.col % size
        return sp.coo_array((product.data, places), shape=(len(self.sizes), size)).toarray()
