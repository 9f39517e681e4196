"""The attributes that describe categories, and their values laid out in one row."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from Orange.data import Table, Variable

from ..columns import Column, SetColumn, Source
from ..columns.arrays import Floats, Ints, Mask
from ..columns.index import Rows
from ..columns.regroup import Regroup
from ..columns.screening import CONSTANT, NO_VALUES, commonest, fault
from ..progress import Progress, stage
from ..results import result_table
from .shares import share_name

MOST_VALUES = 5_000  # of one column
MOST_CELLS = 10_000_000  # categories x values
_MANY_VALUES = 30


@dataclass(frozen=True, eq=False)
class Attributes:
    """Every array has an entry per value, and the values of an attribute stand together.

    A plain column is one attribute. A set-valued column is a no/yes attribute per member.
    """

    columns: tuple[Column, ...]
    column: Ints  # position in `columns`
    code: Ints  # position in that column's labels
    negated: Mask  # the "no" of a member
    attribute: Ints  # counted from 0

    @classmethod
    def of(cls, columns: Sequence[Column], codes: Sequence[Ints]) -> Attributes:
        """Lay out the labels at `codes` of each column."""
        parts = [np.zeros((4, 0), dtype=np.intp)]
        for at, (column, kept) in enumerate(zip(columns, codes, strict=True)):
            if isinstance(column, SetColumn):
                code = np.repeat(kept, 2)
                negated = opens = np.arange(len(code)) % 2 == 0
            else:
                code, opens = kept, np.arange(len(kept)) == 0
                negated = np.zeros_like(opens)
            parts.append(np.array([np.full(len(code), at), code, negated, opens]))
        owner, code, negated, opens = np.hstack(parts)
        return cls(tuple(columns), owner, code, negated.astype(bool), np.cumsum(opens) - 1)

    def __len__(self) -> int:
        return len(self.code)

    @cached_property
    def starts(self) -> Ints:
        """Where each attribute's values begin."""
        return np.flatnonzero(np.diff(self.attribute, prepend=-1))

    @cached_property
    def arity(self) -> Ints:
        """How many values this value's attribute has."""
        return np.bincount(self.attribute)[self.attribute]

    @cached_property
    def absent(self) -> Mask:
        """The values that say that something is not there."""
        labels = np.concatenate([np.zeros(0, bool), *(column.absent for column in self.columns)])
        return self.negated | labels[self._label]

    @cached_property
    def _label(self) -> Ints:
        sizes = [len(column.labels) for column in self.columns]
        return np.cumsum([0, *sizes])[self.column] + self.code

    @cached_property
    def from_labels(self) -> sp.csr_array:
        """The labels of all columns by values: 1 for a value's label, -1 for its negation."""
        shape = (sum(len(column.labels) for column in self.columns), len(self))
        signs = np.where(self.negated, -1.0, 1.0)
        return sp.csr_array((signs, (self._label, np.arange(len(self)))), shape=shape)

    @cached_property
    def ambiguous(self) -> frozenset[str]:
        """The members that more than one set-valued column has."""
        sets = (column for column in self.columns if isinstance(column, SetColumn))
        uses = Counter(label for column in sets for label in column.labels)
        return frozenset(label for label, count in uses.items() if count > 1)

    def values_of(self, column: int) -> Ints:
        """The values of the column at this position; of a set, only each member's "yes"."""
        values = np.arange(*np.searchsorted(self.column, [column, column + 1]))
        return values[~self.negated[values]]

    def value_counts(self, label_counts: Sequence[Floats], sizes: Floats) -> Floats:
        """Groups by values, from each column's counts and the groups' sizes."""
        labels = np.hstack([np.zeros((len(sizes), 0)), *label_counts])
        return np.maximum(labels @ self.from_labels + np.outer(sizes, self.negated), 0)

    def known(self, counts: Floats) -> Floats:
        """For each value, the sum of `counts` over its attribute."""
        if not len(self):
            return counts
        return np.add.reduceat(counts, self.starts, axis=-1)[..., self.attribute]

    def smoothed(self, counts: Floats, alpha: float) -> Floats:
        """p(x | h) = (n(x, h) + alpha) / sum over y of (n(y, h) + alpha); equation 1d."""
        return (counts + alpha) / (self.known(counts) + alpha * self.arity)

    def mild_alpha(self, counts: Floats, sizes: Floats) -> float:
        """A power of ten, up to 1, that adds about a tenth to a median group's counts at most.

        With more, groups would be alike for being equally small. Only long lists of values count.
        """
        n_values = np.bincount(self.column, ~self.negated)
        mentions = np.bincount(self.column, counts.sum(axis=0) * ~self.negated)
        per_value = (mentions / n_values)[n_values > _MANY_VALUES] * np.median(sizes) / sizes.sum()
        return float(10.0 ** np.log10(per_value.min(initial=10) / 10).round().clip(-3, 0))

    def names(self, value: int) -> tuple[str, str]:
        """The name of a value's attribute, and its own."""
        column = self.columns[self.column[value]]
        label = column.labels[self.code[value]]
        if isinstance(column, SetColumn):
            return f"{column.name}: {label}", "no" if self.negated[value] else "yes"
        return column.name, label

    def statement(self, value: int) -> tuple[str, str]:
        """A value as subject and predicate: ("age", "< 30"), ("genres", "has Drama")."""
        column, code = self.columns[self.column[value]], self.code[value]
        if self.negated[value]:
            return column.name, f"lacks {column.labels[code]}"
        return column.name, column.predicate(code)

    def find(self, attribute: str, label: str) -> int | None:
        """The value that has these `names`."""
        return self._by_names.get((attribute, label))

    @cached_property
    def _by_names(self) -> dict[tuple[str, str], int]:
        return {self.names(value): value for value in range(len(self))}

    def table(self, name: str, values: Ints, numbers: Mapping[str, Floats]) -> Table:
        """A row for each of `values`, with its entry in each of the arrays of `numbers`."""
        names = np.array([self.names(value) for value in values], dtype=object).reshape(-1, 2)
        columns = {title: column[values] for title, column in numbers.items()}
        return result_table(name, columns, {"Attribute": names[:, 0], "Value": names[:, 1]})

    def select(self, source: Source, values: Sequence[int]) -> Rows:
        """The rows that have any of `values`."""
        rows = ~source.everything()
        for value in values:
            has = source.select(self.columns[self.column[value]], [self.code[value]])
            rows |= ~has if self.negated[value] else has
        return rows


def read_attributes(
    source: Source, by: Column | None, nonzero: bool, progress: Progress
) -> tuple[Attributes, Floats, dict[str, str]]:
    """The attributes, their counts in each group of `by`, and why any column was left out."""
    sizes = source.sizes(by)
    columns = _read_columns(source, by and by.variable, nonzero, stage(progress, 0, 0.4))
    left_out = {
        column.name: f"more than {MOST_VALUES:,} values"
        for column in columns
        if not isinstance(column, SetColumn)
        and len(column.labels) > MOST_VALUES
        and np.count_nonzero(source.count([column])[0]) > MOST_VALUES
    }
    columns = [
        commonest(column, MOST_VALUES, left_out)
        for column in columns
        if column.name not in left_out
    ]
    if len(sizes) * (n_values := sum(len(column.labels) for column in columns)) > MOST_CELLS:
        raise ValueError(
            f"{len(sizes):,} categories by {n_values:,} values are over {MOST_CELLS:,} counts. "
            "Keep fewer columns with Select Columns."
        )
    kept: dict[Column, tuple[Ints, Floats]] = {}
    for column, table in zip(columns, source.count(columns, by, stage(progress, 0.4)), strict=True):
        totals = table.sum(axis=0)
        codes = np.flatnonzero(totals > 0)
        if isinstance(column, SetColumn):
            codes = codes[~np.isclose(totals[codes], sizes.sum(), rtol=1e-12, atol=0)]
            reason = "" if len(codes) else CONSTANT if totals.any() else NO_VALUES
        else:
            reason = fault(totals)
        if reason:
            left_out[column.name] = reason
        else:
            kept[column] = codes, table
    attributes = Attributes.of(list(kept), [codes for codes, _ in kept.values()])
    return attributes, attributes.value_counts([t for _, t in kept.values()], sizes), left_out


def _read_columns(
    source: Source, category: Variable | None, nonzero: bool, progress: Progress
) -> list[Column]:
    """The features and the set-valued metas, less the category and what it was regrouped from."""
    excluded = set()
    while category is not None:
        excluded.add(category.name)
        origin = category.compute_value
        excluded.update(share_name(category.name, own) for own in getattr(category, "values", ()))
        category = origin.variable if isinstance(origin, Regroup) else None
    domain = source.data.domain
    variables = [v for v in domain.attributes + domain.metas if v.name not in excluded]
    columns: list[Column] = []
    for at, variable in enumerate(variables):
        progress(at / len(variables))
        if sets := source.sets(variable.name):
            columns.append(sets)
        elif domain.index(variable) >= 0:
            column = source.plain(variable.name)
            columns.append(source.nonzero(column) if nonzero else column)
    return columns
