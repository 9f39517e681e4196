"""Intervals of about equal weight, with round cuts, for numbers and dates."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from Orange.data import Variable

from .arrays import Floats
from .column import BinnedColumn
from .thresholds import (
    DAY,
    date_texts,
    exact,
    holds_dates,
    round_date,
    round_number,
    to_dates,
    unit_of,
)

BINS = 4
FEW_VALUES = 6
# How far an interval may stray from its fair weight for the sake of a rounder cut.
_SLACK = 0.25


def binned(variable: Variable, values: Floats, weights: Floats) -> BinnedColumn:
    """Read a numeric or date variable, given its distinct `values` in rising order."""
    cuts = values[1:] if len(values) <= FEW_VALUES else fair_cuts(variable, values, weights, BINS)
    return BinnedColumn(variable, tuple(interval_labels(variable, values, cuts)), cuts)


def stepped(variable: Variable, values: Floats, weights: Floats, most: int) -> BinnedColumn:
    """Up to `most` intervals, for thresholds: a round cut in every gap if that is few enough."""
    finite = values[np.isfinite(values)].tolist()
    if len(finite) > most:
        cuts = fair_cuts(variable, values, weights, most)
    else:
        roundest = round_date if holds_dates(variable, values) else round_number
        cuts = np.array([roundest(low, high, low / 2 + high / 2) for low, high in pairwise(finite)])
    return BinnedColumn(variable, tuple(map(str, range(len(cuts) + 1))), cuts)


def each_value(variable: Variable, values: Floats) -> BinnedColumn:
    """A label for each of the distinct, rising `values`."""
    return BinnedColumn(variable, tuple(_value_texts(variable, values)), values[1:])


def spanning(variable: Variable, values: Floats, count: int) -> BinnedColumn:
    """Ranges with about equally many of the distinct `values`, named by their first and last."""
    if len(values) > count and holds_dates(variable, values) and np.ptp(values) > 5 * count * DAY:
        values = np.unique(values // DAY) * DAY  # whole days, whose names are short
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
        texts = date_texts(variable, to_dates(values, unit_of(variable, values, ("Y", "M", "D"))))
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
    roundest = round_date if holds_dates(variable, values) else round_number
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
        cuts.append(roundest(float(values[first - 1]), float(values[last]), float(values[best])))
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
    starts = to_dates(cuts, unit)
    ends = starts - 1 if unit in ("Y", "M", "D") else starts
    labels = _labels(
        values,
        cuts,
        texts(starts),
        texts(ends),
        lambda value: texts(to_dates(np.array([value]), value_unit))[0],
    )
    return labels if len(set(labels)) == len(labels) else _number_labels(values, cuts)
