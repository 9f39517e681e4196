"""The points along x, and the lines that a chart is split into."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns import Column, Source
from ..columns.arrays import Floats
from ..columns.bins import each_value
from ..columns.column import BinnedColumn, RecodedColumn
from ..columns.measures import LARGEST
from .buttons import MOST_BUTTONS, Buttons, leading

FEW_POINTS, GROUPS, MOST_BARS, MOST_POINTS, MOST_LINES = 40, 24, 20, 5_000, 8
_BOUNDS = np.array([-LARGEST, np.nextafter(LARGEST, np.inf)])


@dataclass(frozen=True)
class Axis:
    column: Column
    positions: Floats | None  # of the points, if x is a number or a date
    has_many: bool  # whether there are so many values that they are usually grouped
    is_grouped: bool

    @classmethod
    def of(
        cls, source: Source, name: str, every_value: bool, even: bool, ranges: int | None = None
    ) -> Axis:
        """A group of numbers stands at the mean of its rows. Totals need `even` ranges.

        With `ranges`, a number that has more values than that gets about so many ranges.
        """
        variable = source.variable(name)
        if sets := source.sets(name):
            has_many = len(sets.labels) > MOST_BARS
            most = MOST_BUTTONS if every_value else MOST_BARS
            return cls(sets.first(most), None, has_many, len(sets.labels) > most)
        if not variable.is_continuous:
            whole = source.plain(name)
            sizes = source.sizes(whole)
            count = int(np.count_nonzero(sizes))
            has_many = count > (FEW_POINTS if whole.is_scale else MOST_BARS + 1)
            is_grouped = count > MOST_POINTS if every_value else has_many
            most = MOST_BARS if is_grouped else count
            return cls(leading(whole, sizes, most, has_many), None, has_many, is_grouped)
        usable = _bounded(source, variable)
        tally = usable.distribution(variable)
        values = tally.values
        is_grouped = tally.is_sketch or len(values) > (
            MOST_POINTS if every_value else ranges or FEW_POINTS
        )
        whole = (
            usable.ranges(name, ranges or GROUPS, even=even)
            if is_grouped
            else each_value(variable, values)
        )
        sums, sizes = usable.sums(variable, whole)
        used = leading(whole, sizes, len(sizes), by_size=False)
        column = _Finite(variable, used.labels, whole, used.recoding)
        positions = sums[sizes > 0] / sizes[sizes > 0] if is_grouped else values
        return cls(column, positions, len(values) > FEW_POINTS, is_grouped)


def _bounded(source: Source, variable: Variable) -> Source:
    """Leave out the rows whose number is so large that it counts as infinite."""
    if np.all(np.abs(source.distribution(variable, exact=False).values) <= LARGEST):
        return source
    sizes = BinnedColumn(variable, ("too low", "usable", "too high"), _BOUNDS)
    return source.where(source.select(sizes, [1]))


class _Finite(RecodedColumn):
    @property
    def breaks(self) -> Floats:
        return np.union1d(self.whole.breaks, _BOUNDS)

    def encode(self, values: np.ndarray) -> np.ndarray:
        return super().encode(np.where(np.abs(values) <= LARGEST, values, np.nan))


def lines_of(buttons: Buttons, name: str) -> Column:
    """The commonest buttons of a column. The rest make one more line."""
    column = buttons.columns[name]
    sizes = buttons.source.sizes(column)
    most = MOST_LINES if len(sizes) <= MOST_LINES else MOST_LINES - 1
    return leading(column, sizes, most, by_size=False)


def plain_names(buttons: Buttons) -> list[str]:
    """The columns that give each row one button."""
    return [name for name, own in buttons.columns.items() if isinstance(own, RecodedColumn)]
