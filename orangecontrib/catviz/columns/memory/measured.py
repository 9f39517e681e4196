"""`Measures` of rows in memory."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod

import numpy as np
import scipy.sparse as sp

from ...progress import Progress, stage
from ..aggregates import ADDITIVE, AGGREGATES, aggregate, from_sums, run_sums
from ..arrays import Floats, Ints, Mask
from ..column import Column, SetColumn
from ..measures import LARGEST, Constraints, Measures, Totals
from ..reading.weights import Weighting
from ..rows import Rows
from .index import BitRows

MOST_SEARCHED = 250_000
_MOST_KEYS = 1 << 16  # whose sums stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Measured(Measures):
    """In memory, sorted by group and then by value.

    Any subset of them is then sorted too, so its medians are found without sorting. Each plain
    column in `codes` must have a label for every row.
    """

    table_size: int
    positions: Ints  # in the table
    groups: Ints
    size: int
    values: Floats
    weights: Floats | None
    codes: Mapping[Column, np.ndarray]
    is_survey: bool = False
    _members: dict[Column, sp.csc_array] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        values: Floats,
        weights: Floats,
        weighting: Weighting,
        codes_of: Callable[[Column], Ints],
        by: Sequence[Column],
        columns: Sequence[Column],
        progress: Progress | None = None,
    ) -> Measured:
        """A group is a combination of labels of the columns `by`, the last changing fastest.

        If one of them holds sets, a row stands once in the group of each of its members.
        """
        kept = np.flatnonzero((np.abs(values) <= LARGEST) & (weights > 0))
        groups = np.zeros(len(kept), dtype=np.intp)
        for column in by:
            codes = codes_of(column)[kept]
            if isinstance(column, SetColumn):
                places, codes = column.membership[codes].nonzero()
            else:
                places = np.flatnonzero(codes < len(column.labels))
                codes = codes[places]
            kept, groups = kept[places], groups[places] * len(column.labels) + codes
        size = prod(len(column.labels) for column in by)
        order = np.argsort(values[kept], kind="stable")
        order = order[np.argsort(groups.astype(np.min_scalar_type(size))[order], kind="stable")]
        kept, groups = kept[order], groups[order]
        read = {}
        for at, column in enumerate(columns):
            stage(progress)(at / len(columns))
            kind = np.min_scalar_type(column.membership.shape[0])
            read[column] = codes_of(column).astype(kind).take(kept)
        own = weights[kept] if weighting.is_weighted else None
        return cls(len(values), kept, groups, size, values[kept], own, read, weighting.is_survey)

    def __len__(self) -> int:
        return len(self.positions)

    def take(self, rows: Ints, weights: Floats | None) -> Measured:
        """Those rows, in rising order and perhaps repeated, with new weights."""
        codes = {column: own[rows] for column, own in self.codes.items()}
        parts = self.positions[rows], self.groups[rows], self.size, self.values[rows]
        return Measured(self.table_size, *parts, weights, codes, self.is_survey)

    @cached_property
    def starts(self) -> Ints:
        """Where each group begins, and the last one ends."""
        return np.searchsorted(self.groups, np.arange(self.size + 1))

    @cached_property
    def _has_repeats(self) -> bool:
        return len(self.chosen({})) < len(self)

    @cached_property
    def efficiency(self) -> float:
        """The effective size over the number of rows, which is 1 but for survey weights."""
        weights = self.weights
        if weights is None or not self.is_survey or not len(self):
            return 1
        return float(weights.sum() ** 2 / (weights @ weights) / len(self))

    # Choosing rows

    def indicators(self, column: Column) -> sp.csr_array:
        """Rows by labels."""
        return column.membership[self.codes[column].astype(np.intp)]

    def having(self, column: Column, labels: Collection[int]) -> Mask:
        """With no labels, every row."""
        mask = np.full(len(self), not labels)
        if isinstance(column, SetColumn) and labels:
            if column not in self._members:
                self._members[column] = self.indicators(column).tocsc()
            mask[self._members[column][:, sorted(labels)].indices] = True
        else:
            for label in labels:
                mask |= self.codes[column] == int(label)
        return mask

    def passing(self, constraints: Constraints) -> Mask:
        mask = np.ones(len(self), dtype=bool)
        for column, labels in constraints.items():
            mask &= self.having(column, labels)
        return mask

    def chosen(self, constraints: Constraints) -> Rows:
        mask = np.zeros(self.table_size, dtype=bool)
        mask[self.positions[self.passing(constraints)]] = True
        return BitRows.of(mask)

    def used(self, columns: Sequence[Column]) -> list[Ints]:
        counts = (np.bincount(self.codes[own], None, own.membership.shape[0]) for own in columns)
        return [np.flatnonzero(n @ own.membership) for n, own in zip(counts, columns, strict=True)]

    def searched(self, constraints: Constraints) -> tuple[Measured, bool]:
        rows = np.flatnonzero(self.passing(constraints))
        if self._has_repeats:  # tests need each row once, so it keeps a random one of its groups
            rows = np.random.default_rng(0).permutation(rows)
            rows = np.sort(rows[np.unique(self.positions[rows], return_index=True)[1]])
        if self.weights is not None and not self.is_survey:
            counts = np.rint(self.weights[rows])
            if counts.sum() <= MOST_SEARCHED:
                return self.take(rows.repeat(counts.astype(np.intp)), None), False
        if is_sample := len(rows) > MOST_SEARCHED:
            rows = np.sort(np.random.default_rng(0).choice(rows, MOST_SEARCHED, replace=False))
        return self.take(rows, None if self.weights is None else self.weights[rows]), is_sample

    # Summing up

    def overview(
        self, constraints: Constraints, drawn: str = "median"
    ) -> tuple[dict[str, Floats], Floats, Floats]:
        rows = np.flatnonzero(self.passing(constraints))
        found = {kind: self.totals(kind, rows)[0] for kind in AGGREGATES}
        return found, np.nan_to_num(found["count"]), self.deviations(rows)

    def total(self, kind: str, constraints: Constraints) -> Floats:
        return self.totals(kind, np.flatnonzero(self.passing(constraints)))[0]

    def sizes(self, constraints: Sequence[Constraints]) -> list[Floats]:
        return [self.totals("count", np.flatnonzero(self.passing(own)))[1] for own in constraints]

    def counted(self, constraints: Constraints) -> tuple[Floats, Floats]:
        if not self.is_survey:
            return super().counted(constraints)
        rows = np.flatnonzero(self.passing(constraints))
        return np.diff(np.searchsorted(rows, self.starts)).astype(float), self._effective(rows)

    def _effective(self, rows: Ints) -> Floats:
        sizes = self.totals("count", rows)[1]
        if self.weights is None or not self.is_survey:
            return sizes
        squares = run_sums(self.weights[rows] ** 2, np.searchsorted(rows, self.starts))
        return sizes**2 / np.where(squares > 0, squares, 1)

    def totals(self, kind: str, rows: Ints) -> Totals:
        return aggregate(kind, self.values, self.weights, rows, np.searchsorted(rows, self.starts))

    def deviations(self, rows: Ints) -> Floats:
        """The sample standard deviation in each group; NaN with one row or less."""
        means, sizes = self.totals("mean", rows)
        squares = (self.values[rows] - means[self.groups[rows]]) ** 2
        squares *= 1 if self.weights is None else self.weights[rows]
        sums = run_sums(squares, np.searchsorted(rows, self.starts))
        effective = self._effective(rows)
        freedom = np.where(effective > 1 + 1e-9, effective - 1, np.nan)
        return np.sqrt(sums * (effective / np.where(sizes > 0, sizes, 1)) / freedom)

    def totals_by(self, kind: str, rows: Ints, labels: Ints, count: int) -> Totals:
        """Labels by groups. The `rows` must stand by their `labels`, and rise within each."""
        keys = labels * self.size + self.groups[rows]
        bounds = np.searchsorted(keys, np.arange(count * self.size + 1))
        found, sizes = aggregate(kind, self.values, self.weights, rows, bounds)
        return found.reshape(count, -1), sizes.reshape(count, -1)

    def toggled(
        self, kind: str, constraints: Constraints, columns: Sequence[Column], progress: Progress
    ) -> dict[Column, Totals]:
        rows = np.flatnonzero(self.passing(constraints))
        free = [c for c in columns if not constraints.get(c) and not isinstance(c, SetColumn)]
        found = dict(self._summed(kind, rows, free)) if kind in ADDITIVE else {}
        for at, column in enumerate(columns):
            progress(at / len(columns))
            if column not in free:
                found[column] = self._one_by_one(kind, constraints, column)
            elif column not in found:
                found[column] = self._sorted(kind, rows, column)
        return {column: found[column] for column in columns}

    def _one_by_one(self, kind: str, constraints: Constraints, column: Column) -> Totals:
        others = self.passing({c: own for c, own in constraints.items() if c is not column})
        pressed = set(constraints.get(column, ()))
        totals = [
            self.totals(kind, np.flatnonzero(others & self.having(column, pressed ^ {label})))
            for label in range(len(column.labels))
        ]
        found, sizes = np.reshape(totals, (-1, 2, self.size)).swapaxes(0, 1)
        return found, sizes

    def _sorted(self, kind: str, rows: Ints, column: Column) -> Totals:
        is_all, count = len(rows) == len(self), len(column.labels)
        codes = self.codes[column] if is_all else self.codes[column].take(rows)
        order = np.argsort(codes, kind="stable")  # a radix sort, for numbers this small
        order = order if is_all else rows.take(order)
        ends = np.cumsum([np.count_nonzero(codes == label) for label in range(count)])
        runs = np.split(order, ends[:-1])
        inner = [
            end - len(run) + np.searchsorted(run, self.starts[:-1])
            for run, end in zip(runs, ends, strict=True)
        ]
        found, sizes = aggregate(
            kind, self.values, self.weights, order, np.append(inner, len(order))
        )
        return found.reshape(count, -1), sizes.reshape(count, -1)

    def _summed(
        self, kind: str, rows: Ints, columns: Sequence[Column]
    ) -> Iterator[tuple[Column, Totals]]:
        """One pass over the rows serves all the columns of a bundle."""
        chosen = slice(None) if len(rows) == len(self) else rows
        weights = None if self.weights is None else self.weights[chosen]
        values = self.values[chosen] if weights is None else self.values[chosen] * weights
        for bundle, keys in self._bundles:
            if set(bundle).isdisjoint(columns):
                continue
            shape = (self.size, *(len(column.labels) for column in bundle))
            wide = keys[chosen].astype(np.intp)
            tables = [
                np.bincount(wide, own, prod(shape)).reshape(shape) for own in (values, weights)
            ]
            for axis, column in enumerate(bundle, 1):
                others = tuple(set(range(1, len(shape))) - {axis})
                sums, sizes = (table.sum(axis=others, dtype=float).T for table in tables)
                yield column, (from_sums(kind, sums, sizes), sizes)

    @cached_property
    def _bundles(self) -> list[tuple[list[Column], np.ndarray]]:
        """A few columns each, with one number for a row's group and its labels in them all."""
        bundles: list[list[Column]] = []
        room, most = 0.0, min(_MOST_KEYS, len(self)) / self.size
        for column in self.codes:
            if not isinstance(column, SetColumn):
                if (room := room / max(len(column.labels), 2)) < 1:
                    bundles.append([])
                    room = most / len(column.labels)
                bundles[-1].append(column)
        keyed = []
        for bundle in bundles:
            shape = (self.size, *(len(column.labels) for column in bundle))
            keys = np.ravel_multi_index([self.groups, *(self.codes[own] for own in bundle)], shape)
            keyed.append((bundle, keys.astype(np.min_scalar_type(prod(shape)))))
        return keyed
