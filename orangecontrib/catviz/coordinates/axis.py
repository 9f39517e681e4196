"""One column laid along an axis. Heights run from 0 at the bottom to 1 at the top."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns.arrays import Floats, Ints
from ..scales import Scale

MISSING_TOP = 0.04  # of the slot for missing values
FLOOR = 0.09  # of the real values, in a table that has missing ones


_OFF = 0.05  # the height from the end of a scale to its outliers


@dataclass(frozen=True)
class Numbers:
    """The finite numbers of a column, and where they go. `start` is the height of the lowest."""

    scale: Scale
    mean: float
    deviation: float
    start: float
    end: float
    beyond: tuple[float, float]  # the nearest outlier on each side

    @property
    def least(self) -> float:
        return self.scale.below[1] if self.scale.below[0] else self.scale.low

    @property
    def greatest(self) -> float:
        return self.scale.above[1] if self.scale.above[0] else self.scale.high

    @property
    def ends(self) -> tuple[float, float]:
        """The heights of the scale's own ends, which leave room for its outliers."""
        gap = _OFF if self.end > self.start else -_OFF
        return self.start + gap * bool(self.scale.below[0]), self.end - gap * bool(
            self.scale.above[0]
        )

    def height(self, values: Floats | float) -> Floats:
        """An outlier lies at an end of the axis, and so does anything beyond all the values."""
        (first, last), scale = self.ends, self.scale
        heights = first + (last - first) * scale.position(np.clip(values, scale.low, scale.high))
        if scale.below[0]:
            heights = np.where(np.less(values, scale.low), self.start, heights)
        if scale.above[0]:
            heights = np.where(np.greater(values, scale.high), self.end, heights)
        return heights

    def value(self, height: float) -> float:
        first, last = self.ends
        return float(self.scale.value((height - first) / (last - first)))


@dataclass(frozen=True, eq=False)
class Axis:
    """Values that are not numbers get a slot each, from the bottom up; None labels the missing."""

    variable: Variable
    numbers: Numbers | None
    labels: tuple[str | None, ...]
    weights: Floats
    bottoms: Floats
    tops: Floats
    slots: Ints  # of each row, or -1 for a number
    heights: np.ndarray  # of each row; in a slot, its middle

    @property
    def name(self) -> str:
        return str(self.variable.name)

    @classmethod
    def of(
        cls,
        variable: Variable,
        values: Floats,
        weights: Floats,
        floor: float,
        flipped: bool,
        order: Ints | None = None,
    ) -> Axis:
        """`order` is that of a categorical variable's values, if not its own."""
        is_missing = np.isnan(values)
        labels: list[str | None] = [None] * bool(is_missing.any())
        edges = np.tile([0, MISSING_TOP], (len(labels), 1))
        slots, numbers = np.where(is_missing, 0, -1), None
        if variable.is_discrete:
            codes = np.fmin(values, len(variable.values)).astype(np.intp)
            counts = np.bincount(codes, weights, len(variable.values) + 1)
            used = np.flatnonzero(counts[:-1]) if order is None else order[counts[order] > 0]
            used = used[::-1] if flipped else used
            places = np.zeros(len(counts), dtype=np.intp)
            places[used] = len(labels) + np.arange(len(used))
            slots = places[codes]
            labels += [str(variable.values[code]) for code in used]
            edges = np.vstack((edges, _stacked(counts[used].astype(float), floor)))
        else:
            numbers = _numbers(variable, values, weights, *((1, floor) if flipped else (floor, 1)))
        heights = np.append(edges.mean(axis=1), (floor + 1) / 2)[slots]
        if numbers is not None:
            heights = np.where(is_missing, heights, numbers.height(values))
        totals = np.bincount(slots + 1, weights, len(labels) + 1)[1:].astype(float)
        bottoms, tops = edges.T
        return cls(
            variable, numbers, tuple(labels), totals, bottoms, tops, slots, heights.astype("f4")
        )

    def slot_at(self, height: float, reach: float) -> int | None:
        gaps = np.maximum(self.bottoms - height, height - self.tops)
        return int(gaps.argmin()) if len(gaps) and gaps.min() <= reach else None


def _stacked(counts: Floats, floor: float) -> Floats:
    """A slot grows with its rows, but a part of the axis is shared out evenly for the labels."""
    count = len(counts)
    if not count:
        return np.zeros((0, 2))
    gap = min(0.05, 0.25 / count) * (1 - floor)
    sizes = (0.75 * counts / counts.sum() + 0.25 / count) * (1 - floor - gap * (count - 1))
    tops = floor + np.cumsum(sizes + gap) - gap
    return np.column_stack((tops - sizes, tops))


def _numbers(
    variable: Variable, values: Floats, weights: Floats, start: float, end: float
) -> Numbers | None:
    is_finite = np.isfinite(values)
    if not is_finite.any():
        return None
    values, weights = values[is_finite], weights[is_finite]
    unit = max(np.abs(values).max(), 1e-300)  # squares of huge numbers would overflow
    mean = np.average(values / unit, weights=weights)
    deviation = np.sqrt(np.average((values / unit - mean) ** 2, weights=weights))
    scale = Scale.of(variable, values)
    below = values.max(where=values < scale.low, initial=-np.inf)
    above = values.min(where=values > scale.high, initial=np.inf)
    figures = float(mean * unit), float(deviation * unit)
    return Numbers(scale, *figures, start, end, (float(below), float(above)))
