"""Thresholds as people would say them, which still cover the same rows."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from math import inf, isfinite, nextafter

import numpy as np
from Orange.data import Variable

from ...columns import MemorySource
from ...columns.arrays import Floats, Mask
from ...columns.thresholds import holds_dates, round_date, round_number
from ..conditions import Condition, Within

_FEWEST_EQUAL = 5  # rows that must share a value for a rule to ask for just that
_MARGIN = 0.2  # of a gap, on each side, in which no threshold is put


def rounded(conditions: Sequence[Condition], source: MemorySource) -> tuple[list[Condition], Mask]:
    """Reword the conditions on numbers, and give the rows that they all cover."""
    found, masks = list(conditions), [own.holds(source) for own in conditions]
    covered = np.logical_and.reduce(masks)
    for at, condition in enumerate(conditions):
        if isinstance(condition, Within) and len(condition.spans) == 1 and covered.any():
            values = source.values(condition.variable)
            others = np.logical_and.reduce([~np.isnan(values), *masks[:at], *masks[at + 1 :]])
            size = float(source.powered(0).weights @ covered)
            found[at] = _reworded(condition, values[covered], values[others & ~covered], size)
            masks[at] = found[at].holds(source)
    return found, covered


def _reworded(condition: Within, inside: Floats, outside: Floats, size: float) -> Within:
    """`outside` has the numbers of the rows that this condition alone keeps out."""
    variable, ((low, high),) = condition.variable, condition.spans
    least, most = float(inside.min()), float(inside.max())
    if least == most and size >= _FEWEST_EQUAL and isfinite(least):
        return Within.of(variable, [(least, nextafter(least, inf))])
    below, above = outside[outside < least], outside[outside > most]
    if len(below):
        low = _between(variable, float(below.max()), least, low)
    if len(above):
        high = _between(variable, most, float(above.min()), high)
    if len(below) or len(above):  # an end that keeps no row out is not needed
        low, high = low if len(below) else -inf, high if len(above) else inf
    return Within.of(variable, [(low, high)])


def _between(variable: Variable, low: float, high: float, cut: float) -> float:
    """Give a round cut above `low` and up to `high`.

    It lies well inside the gap, unless that takes more decimals than the two values have. Then it
    is the rounder of them, so that whole numbers read "up to 30" and not "under 30.5".
    """
    if not (isfinite(low) and isfinite(high)):
        return cut
    middle, margin = low / 2 + high / 2, _MARGIN * high - _MARGIN * low
    if holds_dates(variable, np.array([low, high])):
        return round_date(variable, low, high, middle)
    inner = round_number(low + margin, high - margin, middle)
    if low < inner <= high and _place(inner) >= min(_place(low), _place(high), 0):
        return inner
    return nextafter(low, inf) if _roundness(low) > _roundness(high) else high


def _place(number: float) -> int:
    """Give the power of ten of the last digit that is not 0."""
    return int(Decimal(repr(number)).normalize().as_tuple().exponent) if number else 400


def _roundness(number: float) -> tuple[int, bool]:
    return _place(number), Decimal(repr(number)).normalize().as_tuple().digits[-1] == 5
