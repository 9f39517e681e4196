"""A few thousand rows, which are enough to show what holds by definition."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..memory.index import BitRows
from ..memory.source import MemorySource
from ..reading.field import Field
from ..rows import Rows
from ..source import Source

_FLAGS = frozenset("0 1 0.0 1.0 no yes n y f t false true absent present none off on".split())


def few_rows(source: Source, most: int, rows: Rows | None = None) -> tuple[MemorySource, Ints]:
    """Give random rows in memory, and their positions there with a row's count spelt out."""
    if not isinstance(source, MemorySource):
        source, rows = (source if rows is None else source.only(rows)).glimpse(), None
    assert isinstance(source, MemorySource)
    places = np.arange(len(source)) if rows is None else rows.positions
    counts = np.ones(len(places), np.intp)
    if source.weighting.is_weighted and not source.weighting.is_estimate:
        counts = np.ceil(source.powered(0).weights[places]).astype(np.intp)
    ends = np.cumsum(counts)
    total = int(ends[-1]) if len(ends) else 0
    drawn = np.sort(np.random.default_rng(0).choice(total, min(total, most), replace=False))
    distinct, positions = np.unique(
        places[np.searchsorted(ends, drawn, "right")], return_inverse=True
    )
    if len(distinct) == len(source):
        return source, positions
    mask = np.zeros(len(source), dtype=bool)
    mask[distinct] = True
    return source.only(BitRows.of(mask)), positions


@dataclass(frozen=True, eq=False)
class Cells:
    """One column in the sample: numbers, or the codes of categories, with NaN for missing."""

    field: Field
    values: Floats

    @classmethod
    def of(cls, rows: MemorySource, field: Field, positions: Ints) -> Cells:
        values = rows.values(field.variable)[positions].astype(float)
        return cls(field, np.where(np.isfinite(values), values, np.nan))

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def is_number(self) -> bool:
        return bool(self.field.variable.is_continuous)

    @cached_property
    def is_flag(self) -> bool:
        """Whether it only says yes or no, which is a trait and no grouping."""
        labels = getattr(self.field.variable, "values", ())
        return len(self.counts) == 2 and any(own.casefold() in _FLAGS for own in labels)

    @cached_property
    def codes(self) -> Ints:
        """The rank of each row's value among the distinct ones, or -1."""
        is_known, codes = ~np.isnan(self.values), np.full(len(self.values), -1)
        codes[is_known] = np.unique(self.values[is_known], return_inverse=True)[1]
        return codes

    @cached_property
    def counts(self) -> Ints:
        return np.bincount(self.codes + 1)[1:]


def is_tight(distinct: Floats, gap: int) -> bool:
    """Tell whether the rising values lie about as close across a `gap` as they do around it.

    A threshold that somebody drew cuts through the values, but real groups have room between them.
    """
    around = np.diff(distinct[max(gap - 6, 0) : gap + 6] / 2)
    own = min(gap, 6) - 1
    return len(around) > 1 and bool(around[own] <= 2.5 * np.delete(around, own).max())
