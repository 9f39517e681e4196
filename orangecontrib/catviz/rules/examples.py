"""Training rows as small codes, and the tests that can be made of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np
from Orange.data import Variable

from ..columns import Column, MemorySource, SetColumn
from ..columns.arrays import Floats, Ints, Mask
from ..columns.column import BinnedColumn
from ..columns.screening import NO_VALUES, commonest, fault
from ..columns.thresholds import shortened
from ..discretize.edadb import Boundaries
from ..discretize.sample import Sample
from ..progress import Progress
from .conditions import Condition, Has, OneOf, Within, runs, thresholds

MOST_VALUES = 1_000  # of a categorical column, and members of a set-valued one


@dataclass(frozen=True, eq=False)
class Test:
    """Passes the rows whose code in a column is `allowed`. The last code is for missing."""

    column: int
    allowed: Mask
    member: int = -1  # of a set-valued column, whose codes stand for whole cells

    @property
    def subject(self) -> tuple[int, int]:
        return self.column, self.member

    @cached_property
    def key(self) -> tuple[int, int, bytes]:
        return self.column, self.member, self.allowed.tobytes()


def merged(tests: Sequence[Test]) -> list[Test]:
    """One test for each subject, in the order in which they came up."""
    found: dict[tuple[int, int], Test] = {}
    for test in tests:
        earlier = found.get(test.subject, test)
        found[test.subject] = Test(test.column, test.allowed & earlier.allowed, test.member)
    return list(found.values())


@dataclass(frozen=True, eq=False)
class Examples:
    columns: Sequence[Column]
    codes: Sequence[np.ndarray]  # for each column
    classes: Ints
    weights: Floats | None  # None if every row weighs 1
    totals: Floats  # of each class

    def passes(self, test: Test, rows: Ints | slice = slice(None)) -> Mask:
        return test.allowed.take(self.codes[test.column][rows])

    def weight(self, rows: Ints) -> float:
        return len(rows) if self.weights is None else float(self.weights[rows].sum())

    def covered(self, tests: Sequence[Test]) -> Mask:
        rows = np.ones(len(self.classes), dtype=bool)
        for test in tests:
            rows &= self.passes(test)
        return rows

    @cached_property
    def is_ordered(self) -> list[bool]:
        return [isinstance(c, BinnedColumn) or bool(thresholds(c.variable)) for c in self.columns]

    def condition(self, test: Test, may_negate: bool) -> Condition:
        column, allowed = self.columns[test.column], test.allowed[:-1]
        if isinstance(column, SetColumn):
            has = (test.allowed @ column.membership[:, [test.member]]).any()
            return Has.of(column, test.member, negated=not has)
        if isinstance(column, BinnedColumn):
            edges = [-inf, *column.cuts.tolist(), inf]
            return Within.of(column.variable, ((edges[a], edges[b]) for a, b in runs(allowed)))
        return OneOf.of(column.variable, allowed, may_negate)


def read_examples(source: MemorySource, progress: Progress) -> tuple[Examples, Mapping[str, str]]:
    """Read the features of labelled rows, and say why any column was left out."""
    domain, variables = source.data.domain, source.schema.features
    left_out = source.schema.left_out(metas=False)
    columns, codes = [], []
    for at, variable in enumerate(variables):
        progress(at / len(variables))
        column: Column | None = source.sets(variable.name)
        if column is not None:
            column = commonest(column, MOST_VALUES, left_out)
        elif variable.is_continuous:
            column = _cut(source, variable)
        else:
            column = source.plain(variable.name)
        own = source.codes(column)
        if reason := unusable(column, own):
            left_out[column.name] = reason
        else:
            columns.append(column)
            codes.append(own.astype(np.min_scalar_type(column.membership.shape[0])))
    classes = classes_of(source).astype(np.intp)
    weights = None if np.all(source.weights == 1) else source.effective_weights
    totals = np.bincount(classes, weights, len(domain.class_var.values)).astype(float)
    return Examples(columns, codes, classes, weights, totals), left_out


def classes_of(source: MemorySource) -> Floats:
    """Give each row's class among the stored ones, with all spellings of a class as one."""
    stored = source.data.domain.class_var
    read = source.variable(stored.name)
    if not read.is_discrete or read.values == stored.values:
        return source.values(stored)
    codes = np.fmin(source.values(read), len(read.values)).astype(np.intp)
    return np.append(stored.get_mapping_from(read), np.nan)[codes]


def _cut(source: MemorySource, variable: Variable) -> BinnedColumn:
    sample = Sample.of(source, variable)
    cuts = shortened(variable, Boundaries.of(sample).cuts(), sample.ordered)
    return BinnedColumn(variable, tuple(map(str, range(len(cuts) + 1))), cuts)


def unusable(column: Column, codes: Ints) -> str:
    if isinstance(column, SetColumn):
        return "" if column.labels else NO_VALUES
    counts = np.bincount(codes, minlength=len(column.labels))[: len(column.labels)]
    is_categorical = column.variable.is_discrete
    if is_categorical and np.count_nonzero(counts) > MOST_VALUES:
        return f"more than {MOST_VALUES:,} values"
    return fault(counts, may_be_identifier=is_categorical)
