"""Counts of attribute values: by weight, in rows, and as certain as they are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..columns import Column, Source
from ..columns.arrays import Floats, Ints
from ..progress import Progress
from .attributes import Attributes

_ROWS, _WEIGHTS, _SQUARES = range(3)


@dataclass(frozen=True, eq=False)
class Counts:
    """Sums of the powers 0, 1 and 2 of the rows' survey weights. Without those, all are alike.

    The last axis of `sums` has the size of a group, and then an entry for each value.
    """

    attributes: Attributes
    sums: Floats

    @classmethod
    def of(
        cls, source: Source, attributes: Attributes, count: Callable[[Source], Floats]
    ) -> Counts:
        """`count` gives groups by their size and their values, for a table as it is weighted."""
        if source.weighting.is_survey:
            return cls(attributes, np.stack([count(source.powered(own)) for own in range(3)]))
        once = count(source)
        return cls(attributes, np.broadcast_to(once, (3, *once.shape)))

    @classmethod
    def by(
        cls,
        source: Source,
        attributes: Attributes,
        column: Column | None,
        progress: Progress | None = None,
        known: Floats | None = None,
    ) -> Counts:
        """Count in the groups of a column. The counts by weight may be `known` already."""

        def count(own: Source) -> Floats:
            sizes, values = own.sizes(column), known if own is source else None
            if values is None:
                tables = own.count(attributes.counted, column, progress)
                values = attributes.value_counts(tables, sizes)
            return np.column_stack((sizes, values))

        return cls.of(source, attributes, count)

    def pooled(self, groups: Ints | slice = slice(None)) -> Counts:
        """Give some of the groups as one."""
        return Counts(self.attributes, self.sums[:, groups].sum(axis=1))

    def without(self, part: Counts) -> Counts:
        return Counts(self.attributes, (self.sums - part.sums).clip(0))

    def of_values(self, attributes: Attributes, values: Ints) -> Counts:
        return Counts(attributes, self.sums[..., np.append(0, values + 1)])

    @property
    def size(self) -> Floats:
        return self.sums[_WEIGHTS, ..., 0]

    @property
    def weights(self) -> Floats:
        return self.sums[_WEIGHTS, ..., 1:]

    @property
    def n_rows(self) -> Floats:
        return self.sums[_ROWS, ..., 0]

    @property
    def rows(self) -> Floats:
        return self.sums[_ROWS, ..., 1:]

    @property
    def effective_size(self) -> Floats:
        return self.size * _ratio(self.size, self.sums[_SQUARES, ..., 0])

    @cached_property
    def effective(self) -> Floats:
        """The weights, scaled in each attribute to the effective size of the rows that know it."""
        known = self.attributes.known
        return self.weights * _ratio(known(self.weights), known(self.sums[_SQUARES, ..., 1:]))


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.ones(np.shape(above)), where=below > 0)
