"""Rows by attribute values, in memory that goes by the unusual values alone."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy.sparse as sp

from ..columns import MemorySource, SetColumn
from ..columns.arrays import Floats, Ints, Mask
from .attributes import Attributes


@dataclass(frozen=True, eq=False)
class Indicators:
    """Every row starts with the `usual` value of each attribute, and `matrix` has its departures.

    A 1 under a usual value says that the attribute is missing. After the values comes a place for
    each column, where a 1 says that a set was not answered. So the rows' values are
    `matrix @ changes + usual`.
    """

    matrix: sp.csr_array
    changes: sp.csr_array
    usual: Mask

    @classmethod
    def of(cls, source: MemorySource, attributes: Attributes) -> Indicators:
        usual, count = attributes.negated.copy(), len(attributes)
        rows, values = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
        for at, column in enumerate(attributes.columns):
            own, codes = attributes.values_of(at), source.codes(column)
            if isinstance(column, SetColumn):
                mentions = column.membership[:, attributes.code[own]][codes].tocoo()
                rows.append(mentions.row.astype(np.int32))
                values.append(own[mentions.col].astype(np.int32))
                rows.append(np.flatnonzero(~column.answered[codes]).astype(np.int32))
                values.append(np.full(len(rows[-1]), count + at, np.int32))
                continue
            weights = np.bincount(codes, source.weights, len(column.labels))[attributes.code[own]]
            commonest = own[weights.argmax()]
            usual[commonest] = True
            lookup = np.full(len(column.labels) + 1, commonest, np.int32)
            lookup[attributes.code[own]] = own
            rows.append(np.flatnonzero(codes != attributes.code[commonest]).astype(np.int32))
            values.append(lookup[codes[rows[-1]]])
        places = np.concatenate(rows), np.concatenate(values)
        width = count + len(attributes.columns)
        matrix = sp.csr_array((np.ones(len(places[0])), places), shape=(len(source), width))
        replaced = np.arange(count), np.flatnonzero(usual)[attributes.attribute]
        lost = sp.csr_array((np.ones(count), replaced), shape=(count, count))
        skipped = sp.csr_array(
            (-1.0 * attributes.negated, (attributes.column, np.arange(count))),
            shape=(width - count, count),
        )
        changes = sp.vstack((sp.diags_array(1.0 * ~usual, format="csr") - lost, skipped), "csr")
        return cls(matrix, changes, usual)

    def part(self, rows: Ints) -> Indicators:
        return replace(self, matrix=self.matrix[rows])

    def distinct(self, weights: Floats, repeats: Floats) -> tuple[Indicators, Floats, Floats]:
        """Give each different row once, with its sums of both, in an order of their own."""
        kept = np.flatnonzero(weights)
        projected = self.matrix @ np.random.default_rng(0).random(self.matrix.shape[1])
        kinds, found = pd.factorize(projected[kept], sort=True)
        examples = np.zeros(len(found), np.intp)
        examples[kinds] = kept
        summed, counted = (
            np.bincount(kinds, own[kept]).astype(float) for own in (weights, repeats)
        )
        return self.part(examples), summed, counted

    @property
    def is_blank(self) -> Mask:
        """The rows in which every attribute is missing."""
        return self.sums(np.ones((1, len(self.usual))))[:, 0] < 0.5

    def counts(self, weights: Floats | sp.csr_array) -> Floats:
        """Groups by values, from each row's weight in each group."""
        departures = self.changes.T @ (self.matrix.T @ weights)
        departures = departures if isinstance(departures, np.ndarray) else departures.toarray()
        return np.maximum(departures.T + np.outer(weights.sum(axis=0), self.usual), 0)

    def sums(self, scores: Floats) -> Floats:
        """Rows by groups: the sum over the row's values of the group's `scores`."""
        return self.matrix @ (self.changes @ scores.T) + scores[:, self.usual].sum(axis=1)
