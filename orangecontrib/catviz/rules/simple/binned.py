"""Training rows with every column in a few bins, so that one histogram holds them all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...columns.arrays import Floats, Ints, Mask


class Clause(NamedTuple):
    """Passes the rows whose bin in a column is `allowed`. The bin of missing values never is."""

    column: int
    allowed: Mask


@dataclass(frozen=True, eq=False)
class Binned:
    """Each column has as many bins as the widest needs, and the last is for missing values."""

    codes: np.ndarray  # rows by columns
    classes: Ints
    weights: Floats
    n_classes: int
    is_ordered: Mask  # of each column
    is_flag: Mask  # of each column: whether its two bins are a yes and a no
    sizes: Floats  # columns by bins: how many values each stands for, which is 0 if it is unused
    n_tried: int  # the columns and members that were looked at, of which these are the best

    def __len__(self) -> int:
        return len(self.classes)

    @property
    def width(self) -> int:
        return int(self.sizes.shape[1])

    @cached_property
    def totals(self) -> Floats:
        return self.counts(slice(None))

    @cached_property
    def slots(self) -> np.ndarray:
        """The codes as places in a histogram of all columns."""
        return self.codes + np.arange(0, self.sizes.size, self.width)

    @cached_property
    def _columns(self) -> np.ndarray:
        return np.ascontiguousarray(self.codes.T)

    def passes(self, clause: Clause, rows: Ints | None = None) -> Mask:
        codes = self._columns[clause.column]
        return clause.allowed.take(codes if rows is None else codes.take(rows))

    def covered(self, clauses: Sequence[Clause]) -> Ints:
        rows = np.flatnonzero(self.passes(clauses[0]))
        for clause in clauses[1:]:
            rows = rows[self.passes(clause, rows)]
        return rows

    def counts(self, rows: Ints | slice) -> Floats:
        return np.bincount(self.classes[rows], self.weights[rows], self.n_classes).astype(float)

    def weighted(self, weights: Floats) -> Binned:
        """Give the rows that have a weight, with equal ones merged and in an order of their own.

        So the rules depend neither on the order of the rows nor on whether they are repeated.
        """
        rows = np.flatnonzero(weights > 0)
        factors = np.random.default_rng(0).integers(
            2**63, size=len(self.sizes) + 1, dtype=np.uint64
        )
        keys = self.classes[rows].astype(np.uint64) * factors[0]
        for codes, factor in zip(self._columns, factors[1:], strict=True):
            keys += codes[rows] * factor
        _, first, places = np.unique(keys, return_index=True, return_inverse=True)
        merged, rows = np.bincount(places, weights[rows]).astype(float), rows[first]
        return replace(self, codes=self.codes[rows], classes=self.classes[rows], weights=merged)


def joined(clauses: Sequence[Clause]) -> list[Clause]:
    """Give one clause for each column, in the order in which the columns came up."""
    found: dict[int, Mask] = {}
    for column, allowed in clauses:
        found[column] = found.get(column, allowed) & allowed
    return [Clause(*own) for own in found.items()]
