"""From a table's columns to bins, and back from bins to conditions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np
from Orange.data import Variable

from ...columns import Column, MemorySource, SetColumn
from ...columns.arrays import Floats, Ints, Mask
from ...columns.column import BinnedColumn
from ...columns.memory.index import BitRows
from ...columns.reading.scales import is_off_scale
from ...columns.screening import commonest
from ...discretize.sample import midpoints
from ...progress import Progress
from ..conditions import Between, Condition, Exceeds, Has, OneOf, Within, runs, thresholds
from ..examples import MOST_VALUES, classes_of, unusable
from .binned import Binned
from .evidence import information
from .pairs import comparable

MOST_ROWS = 50_000  # that are searched
_BINS, _BY_SHARE = 63, 55  # at most; the cuts that go by equal shares of the rows
_MOST_CELLS, _FEWEST_KEPT = 3_000_000, 60  # rows x columns; columns and members


@dataclass(frozen=True, eq=False)
class Subject:
    """A column in a few bins. Two bins may say if it has a member, or exceeds another column."""

    column: Column
    bins: np.ndarray  # of each of the column's codes; -1 for missing
    member: int = -1
    other: Variable | None = None

    @property
    def is_flag(self) -> bool:
        return self.member >= 0 or self.other is not None

    @property
    def is_ordered(self) -> bool:
        return not self.is_flag and _is_ordered(self.column)

    @property
    def sizes(self) -> Floats:
        return np.ones(2) if self.is_flag else np.bincount(self.bins[:-1]).astype(float)

    def condition(self, allowed: Mask, may_negate: bool) -> Condition:
        column = self.column
        if self.other is not None:
            return Exceeds(column.variable, not allowed[0], self.other)
        if isinstance(column, SetColumn):
            return Has.of(column, self.member, negated=not allowed[0])
        labels = allowed[self.bins[:-1]]
        if isinstance(column, BinnedColumn):
            edges = [-inf, *column.cuts.tolist(), inf]
            return Within.of(column.variable, ((edges[a], edges[b]) for a, b in runs(labels)))
        is_range = column.is_scale and labels.sum() > 2 and ((~labels).sum() > 1 or not may_negate)
        if is_range and not thresholds(column.variable):
            stretch = Between.of(column.variable, labels, may_negate=False)
            if not any(map(is_off_scale, stretch.allowed)):
                return stretch
        return OneOf.of(column.variable, labels, may_negate)


def _is_ordered(column: Column) -> bool:
    return isinstance(column, BinnedColumn) or column.is_scale or bool(thresholds(column.variable))


def read_bins(
    source: MemorySource, progress: Progress, most_rows: int = MOST_ROWS
) -> tuple[Binned, list[Subject], dict[str, str]]:
    """Read the features of labelled rows, and say why any column was left out."""
    variables, left_out = source.schema.features, source.schema.left_out(metas=False)
    if len(source) > most_rows:
        source = source.only(
            BitRows.of(np.random.default_rng(0).permutation(len(source)) < most_rows)
        )
    classes, weights = classes_of(source).astype(np.intp), source.effective_weights
    n_classes = len(source.data.domain.class_var.values)
    found: list[tuple[Subject, Ints]] = []
    for at, variable in enumerate(variables):
        progress(at / len(variables))
        column = _column(source, variable, left_out)
        codes = source.codes(column)
        if reason := unusable(column, codes):
            left_out[column.name] = reason
        else:
            found += [(own, codes) for own in _subjects(column, codes, weights)]
    tried, most = len(found), max(_MOST_CELLS // len(source), _FEWEST_KEPT)
    if tried > most:
        scores = [_evidence(own.bins[codes], classes, weights, n_classes) for own, codes in found]
        kept = np.argsort(np.argsort(np.negative(scores), kind="stable")) < most
        for (own, _), is_kept in zip(found, kept, strict=True):
            if not is_kept:
                why = (
                    "its members that tell least"
                    if own.member >= 0
                    else f"{most:,} others tell more"
                )
                left_out[own.column.name] = why
        found = [own for own, is_kept in zip(found, kept, strict=True) if is_kept]
    compared = list(_comparisons([own.column for own, _ in found], source))
    found, tried = found + compared, tried + len(compared)
    subjects = [own for own, _ in found]
    width = 1 + max((len(own.sizes) for own in subjects), default=1)
    matrix, sizes = np.empty((len(source), len(found)), np.uint8), np.zeros((len(found), width))
    for at, (own, codes) in enumerate(found):
        matrix[:, at] = (own.bins % width).astype(np.uint8)[codes]
        sizes[at, : len(own.sizes)] = own.sizes
    is_ordered = np.array([own.is_ordered for own in subjects], dtype=bool)
    is_flag = np.array([own.is_flag for own in subjects], dtype=bool)
    binned = Binned(matrix, classes, weights, n_classes, is_ordered, is_flag, sizes, tried)
    return binned, subjects, left_out


def _column(source: MemorySource, variable: Variable, left_out: dict[str, str]) -> Column:
    if (sets := source.sets(variable.name)) is not None:
        return commonest(sets, MOST_VALUES, left_out)
    if not variable.is_continuous:
        return source.plain(variable.name)
    tally = source.distribution(variable)
    is_kept = np.isfinite(tally.values) & (tally.counts > 0)
    values, places = tally.values[is_kept], _cut_places(tally.counts[is_kept])
    cuts = midpoints(values[places - 1], values[places])
    return BinnedColumn(variable, tuple(map(str, range(len(cuts) + 1))), cuts)


def _cut_places(counts: Floats) -> Ints:
    """Cut by equal shares of the rows, and where many share a value, of the distinct values.

    The class plays no part, so that the cuts tell nothing about rows that are held out.
    """
    if len(counts) <= _BINS:
        return np.arange(1, len(counts))
    below = counts.cumsum() / counts.sum()
    shares = np.linspace(0, 1, _BY_SHARE + 2)[1:-1]
    places = np.unique((np.searchsorted(below, shares - 1e-12) + 1).clip(1, len(counts) - 1))
    even = np.linspace(0, len(counts), _BINS + 1 - len(places))[1:-1].astype(np.intp)
    return np.union1d(places, even.clip(1, len(counts) - 1))


def _subjects(column: Column, codes: Ints, weights: Floats) -> Iterator[Subject]:
    if isinstance(column, SetColumn):
        by_member, others = (
            column.membership.T.tocsr(),
            np.where(column.answered, 1, -1).astype(np.int8),
        )
        for member in range(len(column.labels)):
            bins = others.copy()
            bins[by_member.indices[by_member.indptr[member] : by_member.indptr[member + 1]]] = 0
            yield Subject(column, bins, member)
        return
    count = len(column.labels)
    bins = np.arange(count)
    if count > _BINS and _is_ordered(column):
        bins = bins * _BINS // count
    elif count > _BINS:  # the rare values share a bin
        sizes = np.bincount(codes, weights, count)[:count]
        bins = np.argsort(np.argsort(-sizes, kind="stable")).clip(0, _BINS - 1)
    yield Subject(column, np.append(bins, -1))


def _comparisons(columns: Sequence[Column], source: MemorySource) -> Iterator[tuple[Subject, Ints]]:
    numeric = [own for own in columns if isinstance(own, BinnedColumn)]
    values = [source.values(own.variable) for own in numeric]
    for pair in comparable(values, source.weights):
        for one, other in (pair, pair[::-1]):
            codes = np.select(
                [values[one] > values[other], values[one] <= values[other]], [0, 1], 2
            )
            yield Subject(numeric[one], np.array([0, 1, -1]), other=numeric[other].variable), codes


def _evidence(bins: Ints, classes: Ints, weights: Floats, n_classes: int) -> float:
    """Give the G statistic of the bins and the class, in standard deviations above chance."""
    cells = (bins.astype(np.intp) + 1) * n_classes + classes
    table = np.bincount(cells, weights, (_BINS + 1) * n_classes).reshape(-1, n_classes)
    down, across = (int(np.count_nonzero(table.sum(axis=own))) for own in (0, 1))
    g, freedom = information(table), max((down - 1) * (across - 1), 1)
    return float((2 * g - freedom) / np.sqrt(2 * freedom))
