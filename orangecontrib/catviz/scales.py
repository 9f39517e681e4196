"""Where numbers and dates lie along an axis, and the ticks that mark it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import floor, log10

import numpy as np
from Orange.data import ContinuousVariable, Variable

from .columns.arrays import Floats
from .columns.thresholds import date_texts, holds_dates, to_dates, unit_of
from .columns.ticks import ticks
from .wording import counted, quantity, spoken
from .wording.dates import date_words

NUMBERS = ContinuousVariable("number")  # for a scale that belongs to no column
Tick = tuple[float, str]  # a position and its label

_JUDGED = 20_000  # values
_FEWEST, _FEWEST_FOR_LOG = 12, 20  # values; and distinct ones
_CROWDED = 0.3  # of the axis: if it would hold three quarters of the rows, the scale is logarithmic
_FENCE = 0.6  # times the span of the middle 98%; a value further from it is an outlier


@dataclass(frozen=True)
class Scale:
    """It maps `low` to the position 0 and `high` to 1.

    With a `knee` it is asinh(value / knee), which is logarithmic and still has room for zero.
    """

    low: float
    high: float
    variable: Variable = NUMBERS
    knee: float = 0
    is_whole: bool = False  # whether only whole numbers get a tick
    below: tuple[int, float] = (0, 0)  # the number of outliers, and the furthest of them
    above: tuple[int, float] = (0, 0)

    @classmethod
    def of(cls, variable: Variable, values: Floats) -> Scale:
        """Fit finite values: logarithmic for a heavy tail, and without those that lie far out."""
        least, greatest = float(values.min()), float(values.max())
        some = np.sort(values[:: 1 + len(values) // _JUDGED])
        scale = cls(least, greatest, variable, is_whole=bool(np.all(some == np.round(some))))
        if len(some) < _FEWEST or max(-least, greatest) > 1e300:
            return scale
        if len(np.unique(some)) >= _FEWEST_FOR_LOG:
            scale = replace(scale, knee=knee_for(variable, some))
        start, end = scale.position(_middle(some)).tolist()
        if start == end:
            return scale
        floor, ceiling = scale.value(
            np.array([start, end]) + _FENCE * (end - start) * np.array([-1, 1])
        )
        inside = values[(values >= floor) & (values <= ceiling)]
        low, high = float(inside.min()), float(inside.max())
        below, above = int(np.sum(values < low)), int(np.sum(values > high))
        return replace(scale, low=low, high=high, below=(below, least), above=(above, greatest))

    def _bent(self, values: Floats | float) -> Floats:
        """Halve plain values, so that no difference of two overflows."""
        return np.arcsinh(np.divide(values, self.knee)) if self.knee else np.divide(values, 2)

    def position(self, values: Floats | float) -> Floats:
        """Values beyond the ends lie beyond 0 and 1. A constant lies in the middle."""
        low, high = self._bent(self.low), self._bent(self.high)
        with np.errstate(over="ignore", invalid="ignore"):
            if low == high:
                return np.where(np.isnan(values), np.nan, 0.5)
            return (self._bent(values) - low) / (high - low)

    def value(self, positions: Floats | float) -> Floats:
        with np.errstate(over="ignore"):
            bent = (
                self._bent(self.low) * np.subtract(1, positions) + self._bent(self.high) * positions
            )
            return np.nan_to_num(np.sinh(bent) * self.knee if self.knee else 2 * bent)

    def ticks(self, most: int, start: float = 0, end: float = 1) -> list[Tick]:
        """Give up to about `most` round values between two positions."""
        low, high = (
            (self.low, self.high)
            if (start, end) == (0, 1)
            else self.value(np.array([start, end])).tolist()
        )
        values = self._powers(low, high, (end - start) / most) if self.knee else []
        if len(values) < 3:
            values = ticks(self.variable, low, high, most)
        if self.is_whole and not self.variable.is_time:
            values = [value for value in values if value == round(value)]
        places = self.position(np.array(values)).tolist()
        return list(zip(places, self._labels(values), strict=True))

    def _powers(self, low: float, high: float, gap: float) -> list[float]:
        """Give such values as 1, 2, 5 and 10: the most that are `gap` apart."""
        first, last = (floor(log10(max(own, self.knee))) for own in (low, high))
        found: list[float] = []
        for digits, step in (((1, 2, 5), 1), ((1, 3), 1), ((1,), 1), ((1,), 3), ((1,), 30)):
            powers = range(first - first % step, last + 1, step)
            found = [float(f"{digit}e{power}") for power in powers for digit in digits]
            found = [own for own in found if max(low, 2 * self.knee * (low <= 0)) <= own <= high]
            if np.all(np.diff(self.position(np.array(found))) >= 0.7 * gap):
                break
        return [0.0, *found] if low <= 0 else found

    def _labels(self, values: list[float]) -> list[str]:
        """A date names its year, and a time its day, only if the tick before it does not."""
        seconds = np.array(values)
        if not values or not holds_dates(self.variable, seconds):
            return [spoken(value, max(map(abs, values)) >= 1e4) for value in values]
        dates = to_dates(self.variable, seconds, unit_of(self.variable, seconds, ("Y", "M", "D")))
        labels, before = [], ""
        for text in date_texts(self.variable, dates):
            words = date_words(text)
            if " " in text and text[:10] == before[:10]:
                words = text[11:]
            elif text[4:5] == "-" and text[:4] == before[:4]:
                words = words.replace(f" {text[:4]}", "")
            labels.append(words)
            before = text
        return labels

    def off_scale(self) -> str:
        """Say how many values lie beyond the ends, and how far."""
        return ", ".join(
            f"{counted(count, 'row')} {way} {quantity(self.variable, value)}"
            for (count, value), way in ((self.below, "down to"), (self.above, "up to"))
            if count
        )


def _middle(ordered: Floats) -> Floats:
    """Give the ends of the values, less a hundredth and at least one on each side."""
    count = max(len(ordered) // 100, 1)
    return ordered[[count, -1 - count]]


def knee_for(variable: Variable, ordered: Floats) -> float:
    """Give the knee of a logarithmic scale if these rising values have a heavy tail, or else 0."""
    positive = ordered[ordered > 0]
    if variable.is_time or len(positive) < 6 or ordered[0] < 0:
        return 0
    low, high = _middle(positive)
    is_crowded = positive[len(positive) * 3 // 4] - low < _CROWDED * (high - low)
    knee = max(float(positive[len(positive) // 20]) / 2, float(high) * 1e-9)
    return knee if high > 8 * low and is_crowded else 0
