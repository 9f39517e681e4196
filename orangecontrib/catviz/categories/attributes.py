"""The attributes that describe categories, and their values laid out in one row."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from Orange.data import Table

from ..columns import Column, Rows, SetColumn, Source
from ..columns.arrays import Floats, Ints, Mask
from ..results import OBVIOUS, result_table
from ..wording import short_names

MANY_VALUES = 30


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
        labels = np.concatenate([np.zeros(0, bool), *(column.absent for column in self.counted)])
        return self.negated | labels[self._label]

    @cached_property
    def is_number(self) -> Mask:
        return np.array([own.variable.is_continuous for own in self.columns], bool)[self.column]

    @cached_property
    def may_hide(self) -> Mask:
        """The absent values, but for a zero among ranges, which is a finding of its own."""
        return self.absent & ~(self.is_number & (self.arity > 2))

    @cached_property
    def counted(self) -> list[Column]:
        """The columns as they are counted, where a set has a last label for no answer."""
        return [*map(as_counted, self.columns)]

    @cached_property
    def _ends(self) -> Ints:
        return np.cumsum([0, *(len(column.labels) for column in self.counted)])

    @cached_property
    def _label(self) -> Ints:
        return self._ends[self.column] + self.code

    @cached_property
    def from_labels(self) -> sp.csr_array:
        """The labels of the `counted` columns by values.

        A value's label has 1. For the "no" of a member, both the member and no answer have -1.
        """
        negated = np.flatnonzero(self.negated)
        labels = np.concatenate((self._label, self._ends[self.column[negated] + 1] - 1))
        values = np.concatenate((np.arange(len(self)), negated))
        signs = np.where(self.negated[values], -1.0, 1.0)
        return sp.csr_array((signs, (labels, values)), shape=(self._ends[-1], len(self)))

    @cached_property
    def ambiguous(self) -> frozenset[str]:
        """The members that more than one set-valued column has."""
        sets = (column for column in self.columns if isinstance(column, SetColumn))
        uses = Counter(label for column in sets for label in column.labels)
        return frozenset(label for label, count in uses.items() if count > 1)

    @cached_property
    def label_uses(self) -> Counter[str]:
        return Counter(label for column in self.columns for label in column.labels)

    @cached_property
    def short_names(self) -> dict[str, str]:
        return short_names(column.name for column in self.columns)

    def values_of(self, column: int) -> Ints:
        """The values of the column at this position; of a set, only each member's "yes"."""
        values = np.arange(*np.searchsorted(self.column, [column, column + 1]))
        return values[~self.negated[values]]

    def without(self, names: Container[str]) -> tuple[Attributes, Ints]:
        """Leave out some columns. Also give the places that the other values had."""
        kept = [at for at, column in enumerate(self.columns) if column.name not in names]
        if len(kept) == len(self.columns):
            return self, np.arange(len(self))
        codes = [self.code[self.values_of(at)] for at in kept]
        narrowed = Attributes.of([self.columns[at] for at in kept], codes)
        return narrowed, np.flatnonzero(np.isin(self.column, kept))

    def value_counts(self, label_counts: Sequence[Floats], sizes: Floats) -> Floats:
        """Give groups by values, from the counts of the `counted` columns and the groups' sizes."""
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
        per_value = (mentions / n_values)[n_values > MANY_VALUES] * np.median(sizes) / sizes.sum()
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

    def condition(self, value: int) -> str:
        """A value as a clause: "age < 30", "kind is cash"."""
        name, predicate = self.statement(value)
        return f"{name} is {predicate[2:]}" if predicate.startswith("= ") else f"{name} {predicate}"

    def find(self, attribute: str, label: str) -> int | None:
        """The value that has these `names`."""
        return self.by_names.get((attribute, label))

    @cached_property
    def _all_names(self) -> np.ndarray:
        """The `names` of every value, made a column at a time."""
        names = np.empty((len(self), 2), dtype=object)
        bounds = np.searchsorted(self.column, np.arange(len(self.columns) + 1))
        for column, start, stop in zip(self.columns, bounds, bounds[1:], strict=False):
            labels = np.array(column.labels, dtype=object)[self.code[start:stop]]
            if isinstance(column, SetColumn):
                names[start:stop, 0] = f"{column.name}: " + labels
                names[start:stop, 1] = np.array(["yes", "no"], object)[
                    self.negated[start:stop].astype(int)
                ]
            else:
                names[start:stop, 0], names[start:stop, 1] = column.name, labels
        return names

    @cached_property
    def by_names(self) -> dict[tuple[str, str], int]:
        return {
            (name, label): value for value, (name, label) in enumerate(self._all_names.tolist())
        }

    def table(
        self,
        name: str,
        values: Ints,
        numbers: Mapping[str, Floats],
        why_obvious: Callable[[int], str] | None = None,
    ) -> Table:
        """A row for each of `values`, with its entry in each of the arrays of `numbers`."""
        names = self._all_names[values]
        columns = {title: column[values] for title, column in numbers.items()}
        texts = {"Attribute": names[:, 0], "Value": names[:, 1]}
        if why_obvious is not None:
            texts[OBVIOUS] = np.array([*map(why_obvious, values)], dtype=object)
        return result_table(name, columns, texts)

    def select(self, source: Source, values: Sequence[int]) -> Rows:
        """The rows that have any of `values`."""
        rows, wanted = ~source.everything(), np.array(values, dtype=np.intp)
        for value in wanted[self.negated[wanted]]:
            column = self.counted[self.column[value]]
            rows |= ~source.select(column, [self.code[value], len(column.labels) - 1])
        wanted = wanted[~self.negated[wanted]]
        for at in np.unique(self.column[wanted]):
            codes = self.code[wanted[self.column[wanted] == at]]
            rows |= source.select(self.counted[at], codes.tolist())
        return rows

    def known_rows(self, source: Source, value: int) -> Rows:
        """The rows that have any value of this one's attribute."""
        return self.select(source, np.flatnonzero(self.attribute == self.attribute[value]).tolist())


def as_counted(column: Column) -> Column:
    """Give a set a last label for the rows that did not answer."""
    return column.with_unanswered if isinstance(column, SetColumn) else column
