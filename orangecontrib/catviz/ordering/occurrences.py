"""What the values of some columns occur with, as counts and as a similarity graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

import numpy as np
import scipy.sparse as sp

from ..columns import Column, Source
from ..columns.arrays import Floats, Ints
from ..columns.reading.natural import natural_order
from ..progress import Progress, stage
from .graph import Graph

#: For each column to order, the columns to order it by. Two that name each other share a line.
Plan = Mapping[Column, Sequence[Column]]


class Occurrences:
    """A vertex is a value that has rows. They are in natural order, whatever the table's is.

    The similarities across two columns weigh `agreement` times as much as those within one.
    """

    def __init__(
        self, source: Source, plan: Plan, progress: Progress | None = None, agreement: float = 4
    ) -> None:
        self.plan, self._agreement = plan, agreement
        self.pairs: dict[tuple[Column, Column], sp.csr_array] = {}
        for at, (column, others) in enumerate(plan.items()):
            stage(progress)(at / len(plan))
            new = [other for other in others if (other, column) not in self.pairs]
            tables = dict(zip(new, source.pairs(column, new), strict=True))
            for other in others:
                mirrored = self.pairs.get((other, column))
                self.pairs[column, other] = (
                    tables[other] if mirrored is None else mirrored.T.tocsr()
                )
        involved = list(dict.fromkeys([*plan, *(other for _, other in self.pairs)]))
        self.totals = {c: own[0] for c, own in zip(involved, source.count(involved), strict=True)}
        self._used: dict[Column, Ints] = {}

    def used(self, column: Column) -> Ints:
        """The labels that have rows, in natural order."""
        if column not in self._used:
            is_scale, labels = column.variable.is_continuous, column.labels
            order = np.arange(len(labels)) if is_scale else natural_order(labels)
            self._used[column] = order[self.totals[column][order] > 0]
        return self._used[column]

    def between(self, column: Column, other: Column) -> sp.csr_array:
        return self.pairs[column, other][self.used(column)][:, self.used(other)]

    def multisets(self, column: Column) -> sp.csr_array:
        """A row for each used value. A row in a range counts in part for the two beside it."""
        parts = [sp.csr_array((len(self.used(column)), 0))]
        for other in self.plan[column]:
            parts.append(self.between(column, other))
            if other.variable.is_continuous and (size := parts[-1].shape[1]) > 2:
                parts[-1] @= sp.diags_array(
                    [0.25, 0.5, 0.25], offsets=[-1, 0, 1], shape=(size,) * 2
                )
        return sp.hstack(parts, format="csr").sorted_indices()

    def across(self, column: Column, other: Column) -> sp.csr_array:
        """Between two columns' used values: twice the rows with both over the rows of each."""
        both = self.between(column, other).tocoo()
        down, along = (self.totals[own][self.used(own)] for own in (column, other))
        both.data = 2 * both.data / (down[both.row] + along[both.col])
        return both.tocsr()

    def leanings(self, column: Column) -> Floats:
        """For each used value, how far its rows lie above the middle of the first scale."""
        scale = next((other for other in self.plan[column] if other.variable.is_continuous), None)
        if scale is None:
            return np.zeros(len(self.used(column)))
        weights = self.totals[scale][self.used(scale)]
        return self.between(column, scale) @ (
            (weights.cumsum() - weights / 2) / weights.sum() - 0.5
        )

    @cached_property
    def starts(self) -> list[int]:
        """Of each column's vertices, and then their number."""
        return [0, *accumulate(len(self.used(column)) for column in self.plan)]

    @cached_property
    def graph(self) -> Graph:
        """With several columns, each block of similarities is scaled to a fixed sum."""
        columns = list(self.plan)
        multisets = [self.multisets(column) for column in columns]
        if len(columns) == 1:
            return Graph.of(multisets[0])
        sides = np.repeat(np.arange(len(columns)), np.diff(self.starts))
        apart = Graph.of(sp.block_diag(multisets, format="csr"))
        sums = np.bincount(sides, apart.degrees, len(columns))
        links = sp.block_array(
            [[self._links(a, b) for b in columns] for a in columns], format="csr"
        )
        return replace(apart, sides=sides, links=links, emphasis=1 / sums.clip(1e-300))

    def _links(self, column: Column, other: Column) -> sp.csr_array:
        if column is other or not ((column, other) in self.pairs and (other, column) in self.pairs):
            return sp.csr_array((len(self.used(column)), len(self.used(other))))
        across = self.across(column, other)
        return across * (self._agreement / (across.sum() or 1))
