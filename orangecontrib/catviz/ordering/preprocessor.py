"""Ordering as a preprocessor. Saved learners refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from Orange.data import Domain, Table
from Orange.preprocess import Preprocess

from ..columns import Column, Reading, Source, open_source
from ..columns.arrays import Ints
from ..columns.reading.natural import natural_order
from ..columns.reading.profile import MISSING_MARKS
from ..columns.reading.scales import scale_order
from ..columns.regroup import Regroup
from ..progress import Progress, stage
from .occurrences import Occurrences
from .orders import Orders, by_measure, by_similarity, completed
from .reading import Candidates, companion, ordered
from .reordered import reordered

SIMILARITY, FREQUENCY, MEAN, NATURAL = METHODS = "similarity", "frequency", "mean", "natural"
Names = str | Sequence[str] | None


@dataclass(frozen=True)
class Ordering:
    source: Source
    occurrences: Occurrences
    orders: Orders

    def labels(self, column: Column) -> list[str]:
        return [column.labels[code] for code in self.orders[column].tolist()]

    def domain(self) -> Domain:
        """The table's, with the new orders. Text becomes categorical, and stays a meta."""
        domain, changed = self.source.data.domain, {}
        for column in self.orders:
            if column.name not in domain:
                raise ValueError(
                    f"'{column.name}' is no column of the table yet. Make it one in Tidy Columns."
                )
            stored, labels = domain[column.name], self.labels(column)
            if stored.is_string:  # NA and its like are not ordered, but not lost either
                texts = MISSING_MARKS.intersection(self.source.schema.census.tally(stored).values)
                labels += sorted(texts - {"", "?"})
            changed[column.name] = reordered(stored, labels, stored in domain.class_vars)
        roles = domain.attributes, domain.class_vars, domain.metas
        return Domain(*([changed.get(own.name, own) for own in role] for role in roles))


class OrderValues(Preprocess):
    """Reorders the values of `columns` in each table that it is called with, anew.

    By "similarity", values that occur with the same values of the columns `by` stand together, and
    several `columns` are ordered by each other too, so that their orders agree. The other methods
    are "frequency", "natural", and "mean", for which `by` is a numeric column. Columns that are not
    given are chosen from the table. `separators` overrules the detection of sets, and `reading`
    anything else about how the columns are read.
    """

    reading: Reading | None = None  # which one that 0.1 saved lacks

    def __init__(
        self,
        columns: Names = None,
        by: Names = None,
        method: str = SIMILARITY,
        reverse: bool = False,
        separators: Mapping[str, str | None] | None = None,
        *,
        reading: Reading | None = None,
    ) -> None:
        if method not in METHODS:
            raise ValueError(f"The method must be one of {', '.join(METHODS)}, not {method!r}.")
        self.columns, self.by = _names(columns), _names(by)
        self.method, self.reverse = method, reverse
        self.separators, self.reading = dict(separators or {}), reading

    def __call__(self, data: Table) -> Table:
        source = open_source(data, self.reading, self.separators)
        return source.transformed(self.ordering(source).domain())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OrderValues) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.columns, self.by, self.method, self.reverse))

    def orders(
        self, data: Table, progress_callback: Progress | None = None
    ) -> dict[str, list[str]]:
        """Each column's labels in their new order."""
        ordering = self.ordering(
            open_source(data, self.reading, self.separators), progress_callback
        )
        return {column.name: ordering.labels(column) for column in ordering.orders}

    def ordering(self, source: Source, progress: Progress | None = None) -> Ordering:
        occurrences = self.occurrences(source, stage(progress, 0, 0.2))
        if self.method == SIMILARITY:
            orders = by_similarity(occurrences, stage(progress, 0.2))
        else:
            orders = {own: self._plain_order(source, occurrences, own) for own in occurrences.plan}
        for column, order in orders.items() if self.reverse else ():
            orders[column] = completed(column, order[occurrences.totals[column][order] > 0][::-1])
        return Ordering(source, occurrences, orders)

    def occurrences(self, source: Source, progress: Progress | None = None) -> Occurrences:
        names, by = self.columns, self.by
        if names is None or (by is None and len(names) == 1 and self.method == SIMILARITY):
            candidates = Candidates(source)
            names = tuple(candidates.to_order()) if names is None else names
            by = tuple(candidates.to_order_by(names)) if by is None else by
        if not names:
            raise ValueError("No column has categories that repeat. Make one with Discretize.")
        columns = [ordered(source, name) for name in names]
        others = [companion(source, name) for name in by or () if name not in names]
        if self.method == MEAN and [c.variable.is_continuous for c in others] != [True]:
            raise ValueError(f"To order '{names[0]}' by a mean, choose one numeric column.")
        if self.method == SIMILARITY and len(columns) + len(others) < 2:
            raise ValueError(
                f"There is nothing to order '{names[0]}' by. "
                "Choose another column for that, or order by frequency."
            )
        partners = [] if self.method == MEAN else columns
        plan = {c: [own for own in (*partners, *others) if own is not c] for c in columns}
        return Occurrences(source, plan, progress)

    def _plain_order(self, source: Source, occurrences: Occurrences, column: Column) -> Ints:
        if self.method == NATURAL:
            return _own_order(column)
        if self.method == FREQUENCY:
            return by_measure(occurrences, column, -occurrences.totals[column])
        sums, weights = source.sums(occurrences.plan[column][0].variable, column)
        return by_measure(occurrences, column, sums / np.where(weights, weights, np.nan))


def _own_order(column: Column) -> Ints:
    """Give the order of a scale, else one that was chosen in Tidy Columns, else natural order."""
    if scale := scale_order(column.labels):
        return np.array([column.labels.index(label) for label in scale])
    if column.is_scale and not isinstance(column.variable.compute_value, Regroup):
        return np.arange(len(column.labels))
    return natural_order(column.labels)


def _names(names: Names) -> tuple[str, ...] | None:
    if names is None:
        return None
    return (names,) if isinstance(names, str) else tuple(dict.fromkeys(names))
