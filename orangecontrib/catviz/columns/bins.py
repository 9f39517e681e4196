"""Intervals of about equal weight, with round cuts, for numbers and dates."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from Orange.data import Variable

from .arrays import Floats, Ints
from .column import BinnedColumn
from .reading.profile import Tally
from .thresholds import DAY, date_texts, exact, floored, holds_dates, roundest, to_dates, unit_of

BINS = 4
FEW_VALUES = 6
# How far an interval may stray from its fair weight for the sake of a rounder cut.
_SLACK = 0.25
_PEAK, _ABOVE_OTHERS = 0.15, 4  # of the weight, and times that of an average value
_HUGE = float(np.finfo(float).max)
_QUANTILES = 6_000


def binned(
    variable: Variable, tally: Tally, count: int = BINS, apart: bool = False
) -> BinnedColumn:
    """Read numbers or dates in about `count` intervals. If `apart`, a peak has one to itself."""
    values, weights = tally.values, tally.counts
    if len(values) <= FEW_VALUES:
        cuts = values[1:]
    elif apart and len(peaks := peaks_of(tally)):
        rest = np.delete(values, peaks), np.delete(weights, peaks)
        cuts = _around(
            variable, values, peaks, fair_cuts(variable, *rest, max(count - len(peaks), 2))
        )
    else:
        cuts = fair_cuts(variable, values, weights, count)
    return BinnedColumn(variable, tuple(interval_labels(variable, values, cuts)), cuts)


def peaks_of(tally: Tally) -> Ints:
    """Find the values that hold much of a column, and far more than its other values do."""
    weights = tally.counts
    is_peak = (weights >= _PEAK * weights.sum()) & np.isfinite(tally.values)
    if is_peak.all() or not is_peak.any():
        return np.zeros(0, np.intp)
    return np.flatnonzero(is_peak & (weights >= _ABOVE_OTHERS * weights[~is_peak].mean()))


def _around(variable: Variable, values: Floats, peaks: Ints, cuts: Floats) -> Floats:
    """Add a cut on each side of the peaks, and keep one cut in any gap between two values."""
    by_gap = dict(zip(np.searchsorted(values, cuts).tolist(), cuts.tolist(), strict=True))
    for gap in {*peaks.tolist(), *(peaks + 1).tolist()}:
        if 0 < gap < len(values):
            low, high = np.clip(values[gap - 1 : gap + 1], -_HUGE, _HUGE).tolist()
            by_gap[gap] = high if gap in peaks else roundest(variable, values)(low, high, high)
    return np.array([by_gap[gap] for gap in sorted(by_gap) if 0 < gap < len(values)])


def stepped(variable: Variable, tally: Tally, most: int) -> BinnedColumn:
    """Up to `most` intervals, for thresholds: a round cut in every gap if that is few enough."""
    values, weights = tally.values, tally.counts
    finite = values[np.isfinite(values)].tolist()
    if len(finite) > most:
        cuts = fair_cuts(variable, values, weights, most)
    else:
        nearest = roundest(variable, values)
        cuts = np.array([nearest(low, high, low / 2 + high / 2) for low, high in pairwise(finite)])
    return BinnedColumn(variable, tuple(map(str, range(len(cuts) + 1))), cuts)


def each_value(variable: Variable, values: Floats) -> BinnedColumn:
    """A label for each of the distinct, rising `values`."""
    return BinnedColumn(variable, tuple(_value_texts(variable, values)), values[1:])


def spanning(variable: Variable, tally: Tally, count: int) -> BinnedColumn:
    """Ranges with about equally many distinct values, named by their first and last."""
    values = tally.values
    if tally.is_sketch:  # its values crowd where the rows are few
        steps = np.linspace(0, tally.counts.sum(), _QUANTILES)
        values = values[
            np.unique(np.searchsorted(tally.counts.cumsum(), steps).clip(0, len(values) - 1))
        ]
    if len(values) > count and holds_dates(variable, values) and np.ptp(values) > 5 * count * DAY:
        values = np.unique(floored(variable, values, "D"))  # whole days, whose names are short
    runs = np.array_split(values, min(count, len(values))) if len(values) else []
    ends = np.array([(run[0], run[-1]) for run in runs]).reshape(-1, 2)
    distinct = np.unique(ends)
    texts = dict(zip(distinct.tolist(), _value_texts(variable, distinct), strict=True))
    labels = [
        texts[first]
        if first == last
        else f"{texts[first]} {'to' if first < 0 else '–'} {texts[last]}"
        for first, last in ends.tolist()
    ]
    return BinnedColumn(variable, tuple(labels), ends[1:, 0])


def _value_texts(variable: Variable, values: Floats) -> list[str]:
    """As short as keeps them apart."""
    if holds_dates(variable, values):
        texts = date_texts(
            variable, to_dates(variable, values, unit_of(variable, values, ("Y", "M", "D")))
        )
    else:
        # Numbers that somebody wrote down keep their digits; computed ones would fill the label.
        is_typed = all(float(_short(value)) == value for value in values.tolist())
        texts = [exact(v if is_typed else float(f"{v:.4g}")) for v in values.tolist()]
    finer = (texts, map(_short, values.tolist()), map(exact, values.tolist()))
    return next(own for own in map(list, finer) if len(set(own)) == len(values))


def interval_labels(variable: Variable, values: Floats, cuts: Floats) -> list[str]:
    if holds_dates(variable, values):
        return _date_labels(variable, values, cuts)
    return _number_labels(values, cuts)


def fair_cuts(variable: Variable, values: Floats, weights: Floats, bins: int) -> Floats:
    """Cut from the left, so that a very common value takes one interval and no more."""
    nearest = roundest(variable, values)
    finite = np.isfinite(values)
    values, weights = values[finite], weights[finite]
    below = np.concatenate(([0], np.cumsum(weights)))  # the weight below each value, then all
    cuts: list[float] = []
    start = 0
    for bins_left in range(bins, 1, -1):
        if start == len(values) - 1:
            break
        fair = (below[-1] - below[start]) / bins_left
        # Rounding keeps the order in which weights were summed from deciding a tie.
        error = np.round(np.abs((below[start + 1 : -1] - below[start]) / fair - 1), 9)
        best = start + 1 + error.argmin()
        near = start + 1 + np.flatnonzero(error <= _SLACK)
        first, last = (near[0], near[-1]) if len(near) else (best, best)
        cuts.append(nearest(float(values[first - 1]), float(values[last]), float(values[best])))
        start = int(np.searchsorted(values, cuts[-1]))
    return np.array(cuts)


def _labels(
    values: Floats, cuts: Floats, starts: list[str], ends: list[str], single: Callable[[float], str]
) -> list[str]:
    """Label an interval by its only value, else by the `starts` and `ends` at its cuts."""
    if not len(values):
        return []
    labels = []
    bounds = [0, *np.searchsorted(values, cuts), len(values)]
    for at, (first, stop) in enumerate(pairwise(bounds)):
        if stop - first == 1:
            labels.append(single(float(values[first])))
        elif at == 0:
            labels.append(f"< {starts[0]}")
        elif at == len(cuts):
            labels.append(f"≥ {starts[-1]}")
        elif starts[at - 1] == ends[at]:
            labels.append(ends[at])
        else:
            dash = "to" if starts[at - 1].startswith("-") else "–"
            labels.append(f"{starts[at - 1]} {dash} {ends[at]}")
    return labels


def _short(number: float) -> str:
    return exact(number if abs(number) >= 1e5 else float(f"{number:.6g}"))


def _number_labels(values: Floats, cuts: Floats) -> list[str]:
    whole = np.all(values == np.round(values)) and np.all(np.abs(cuts) < 2**53)
    starts = [exact(cut) for cut in (np.ceil(cuts) if whole else cuts)]
    ends = [exact(cut) for cut in np.ceil(cuts) - 1] if whole else starts
    labels = _labels(values, cuts, starts, ends, _short)
    return labels if len(set(labels)) == len(labels) else _labels(values, cuts, starts, ends, exact)


def _date_labels(variable: Variable, values: Floats, cuts: Floats) -> list[str]:
    texts = partial(date_texts, variable)
    unit, value_unit = unit_of(variable, cuts, ("Y", "M", "D")), unit_of(variable, values)
    starts = to_dates(variable, cuts, unit)
    ends = starts - 1 if unit in ("Y", "M", "D") else starts
    labels = _labels(
        values,
        cuts,
        texts(starts),
        texts(ends),
        lambda value: texts(to_dates(variable, np.array([value]), value_unit))[0],
    )
    return labels if len(set(labels)) == len(labels) else _number_labels(values, cuts)
