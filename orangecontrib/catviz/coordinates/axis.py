"""One column laid along an axis. Heights run from 0 at the bottom to 1 at the top."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns.arrays import Floats, Ints

MISSING_TOP = 0.04  # of the slot for missing values
FLOOR = 0.09  # of the real values, in a table that has missing ones


@dataclass(frozen=True)
class Scale:
    """The finite numbers of a column, and where they go. `start` is the height of `low`."""

    low: float
    high: float
    mean: float
    deviation: float
    start: float
    end: float

    def height(self, values: Floats | float) -> Floats:
        """Beyond the range, the nearest end. A constant lies in the middle."""
        half = self.high / 2 - self.low / 2
        inside = np.clip(values, self.low, self.high)
        share = (inside / 2 - self.low / 2) / half if half else inside * 0 + 0.5
        return self.start + (self.end - self.start) * share

    def value(self, height: float) -> float:
        share = (height - self.start) / (self.end - self.start)
        return self.low * (1 - share) + self.high * share


@dataclass(frozen=True, eq=False)
class Axis:
    """Values that are not numbers get a slot each, from the bottom up; None labels the missing."""

    variable: Variable
    scale: Scale | None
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
        slots, scale = np.where(is_missing, 0, -1), None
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
            scale = _scale(values, weights, *((1, floor) if flipped else (floor, 1)))
        heights = np.append(edges.mean(axis=1), (floor + 1) / 2)[slots]
        if scale is not None:
            heights = np.where(is_missing, heights, scale.height(values))
        totals = np.bincount(slots + 1, weights, len(labels) + 1)[1:].astype(float)
        bottoms, tops = edges.T
        return cls(
            variable, scale, tuple(labels), totals, bottoms, tops, slots, heights.astype("f4")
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


def _scale(values: Floats, weights: Floats, start: float, end: float) -> Scale | None:
    is_finite = np.isfinite(values)
    if not is_finite.any():
        return None
    values, weights = values[is_finite], weights[is_finite]
    unit = max(np.abs(values).max(), 1e-300)  # squares of huge numbers would overflow
    mean = np.average(values / unit, weights=weights)
    deviation = np.sqrt(np.average((values / unit - mean) ** 2, weights=weights))
    figures = values.min(), values.max(), mean * unit, deviation * unit
    low, high, mean, deviation = map(float, figures)
    return Scale(low, high, mean, deviation, start, end)
