"""An order for the values on each categorical axis, and the crossings that it saves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..columns.arrays import Ints
from ..columns.memory.index import BitRows
from ..ordering.crossings import crossings
from ..ordering.orders import side_by_side
from ..progress import Progress
from ..wording import percent
from .frame import Frame

_RANGES = 10


@dataclass(frozen=True)
class Untangling:
    """Crossings are counted between neighbouring categorical axes, before any is flipped."""

    orders: Mapping[str, Ints]
    before: float
    after: float

    @classmethod
    def of(cls, frame: Frame, names: Sequence[str], progress: Progress) -> Untangling:
        """The values stay as they are if the new order would bring more crossings."""
        source = frame.source.where(BitRows.of(frame.kept))
        columns = [
            source.ranges(name, _RANGES)
            if frame.variables[name].is_continuous
            else source.plain(name)
            for name in names
            if name in source.schema
        ]
        orders = side_by_side(source, columns, progress)
        before = after = 0.0
        for one, other in pairwise(columns):
            if one in orders and other in orders:
                (table,) = source.pairs(one, [other])
                before += crossings(table)
                after += crossings(table[orders[one]][:, orders[other]])
        if after > before:
            return cls({}, before, before)
        return cls({column.name: order for column, order in orders.items()}, before, after)

    def __str__(self) -> str:
        if not self.orders:
            return "no better order of values found"
        if self.after >= self.before:
            return "similar values together"
        return f"similar values together: {percent(1 - self.after / self.before)} fewer crossings"
