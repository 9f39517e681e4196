"""How columns are read for ordering, and which to take when nobody has said."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

import numpy as np

from ..columns import Column, SetColumn, Source
from ..columns.screening import fault
from ..progress import Progress, stage

MOST_COMPANIONS = 30
_FEWEST_RANGES, _MOST_RANGES = 6, 120
_RICH = 10  # values; a column with as many can tell another's values apart by itself
_SOLID = 5  # rows to a value, on average


def ordered(source: Source, name: str) -> Column:
    field = source.schema.field(name)
    if field.variable.is_continuous and field.stored[0].is_continuous:
        raise ValueError(f"'{name}' holds numbers, which have an order. Bin it with Discretize.")
    return source.labelled(name)


def companion(source: Source, name: str) -> Column:
    """Numbers and dates in ranges, which are the finer the more rows there are."""
    if not source.variable(name).is_continuous:
        return source.sets(name) or source.plain(name)
    count = np.clip(sqrt(source.sizes()[0]) / 1.2, _FEWEST_RANGES, _MOST_RANGES)
    return source.ranges(name, int(count))


class Candidates:
    """The columns that are worth ordering, or ordering by, unasked; and why others are not."""

    def __init__(self, source: Source, progress: Progress | None = None) -> None:
        self.source = source
        self.left_out = source.schema.unfit()
        self.columns: list[Column] = []  # the richest first, and numbers last
        merits: dict[Column, tuple[bool, int]] = {}
        variables = source.schema.variables
        columns = []
        for at, name in enumerate(variables):
            stage(progress)(at / len(variables))
            if name not in self.left_out:
                columns.append(companion(source, name))
        for column, (totals,) in zip(columns, source.count(columns), strict=True):
            variable = column.variable
            is_set, used = isinstance(column, SetColumn), int(np.count_nonzero(totals))
            if why := "" if is_set else fault(totals, False):
                self.left_out[column.name] = why
            elif variable.is_continuous:
                merits[column] = False, 0
            elif is_set or variable.is_discrete or totals.max() > 1:
                merits[column] = used < _RICH or totals.sum() >= _SOLID * used, used
        self.columns = sorted(merits, key=merits.__getitem__, reverse=True)
        self._rich = [c for c in self.columns if merits[c][0] and merits[c][1] >= _RICH]

    def to_order(self, scales_last: bool = False) -> list[str]:
        """Give the column with the most values, unless they have only a row or two each."""
        stored = self.source.data.domain
        plain = [c for c in self.columns if not isinstance(c, SetColumn) and c.name in stored]
        plain.sort(key=lambda column: scales_last and column.is_scale)
        return [column.name for column in plain if not column.variable.is_continuous][:1]

    def to_order_by(self, names: Sequence[str]) -> list[str]:
        """The next richest column, or all if none is rich. Several columns have each other."""
        if len(names) != 1:
            return []
        rich = [column.name for column in self._rich if column.name not in names]
        return rich[:1] or [c.name for c in self.columns if c.name not in names][:MOST_COMPANIONS]
