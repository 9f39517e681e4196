"""Numbers and dates in round ranges of one length, whose weights then show the distribution."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import floor, inf, isfinite, log10, nextafter

import numpy as np
from Orange.data import Variable

from .arrays import Floats, Ints
from .bins import fair_cuts, interval_labels, peaks_of
from .column import BinnedColumn
from .reading.profile import Tally
from .thresholds import DAY, floored, holds_dates, roundest, threshold_text
from .ticks import ticks

#: From the first number up to, but without, the second. None leaves an end open, and equal ends
#: mean that one value. Both are finite, so that a workflow can store them.
Span = tuple[float | None, float | None]

_STRAY = 0.01  # the share of the weight at each end that has no say in the ranges' length
_DIGITS = (range(1, 10), (1, 2, 5), (1, 3), (1,))
_PARTS_OF_A_YEAR = {
    f"{start + 1:02} – {start + months:02}": f"{letter}{start // months + 1}"
    for letter, months in (("Q", 3), ("H", 6))
    for start in range(0, 12, months)
}
_HUGE = sys.float_info.max


@dataclass(frozen=True, eq=False)
class RangeColumn(BinnedColumn):
    spans: tuple[Span, ...]
    least: Floats  # of the values in each range; NaN if it has none
    greatest: Floats
    fractions: Floats  # one value that is not whole, if there is any

    def within(self, span: Span) -> Ints:
        """The ranges whose values all lie in `span`, and the empty ranges that do."""
        low, high = _limits(span)
        starts, stops = np.array([_limits(own) for own in self.spans]).reshape(-1, 2).T
        filled = (self.least >= low) & ((self.greatest < high) | (span[1] is None))
        return np.flatnonzero(filled | (np.isnan(self.least) & (starts >= low) & (stops <= high)))

    def fits(self, span: Span) -> bool:
        """Whether the rows of `span` are those of some whole ranges."""
        ends = filter(isfinite, _limits(span))
        return not any(np.any((self.least < end) & (end <= self.greatest)) for end in ends)

    def describe(self, span: Span) -> str:
        low, high = span
        if span in self.spans:
            return self.labels[self.spans.index(span)]
        if low == high:
            return "any value" if low is None else threshold_text(self.variable, low)
        samples = np.concatenate((self.least, self.greatest, self.fractions))
        samples = np.unique(samples[~np.isnan(samples)]) if len(samples) else np.array([0.5])
        cuts = np.array([end for end in span if end is not None], dtype=float)
        return interval_labels(self.variable, samples, cuts)[low is not None]


def merged(spans: Iterable[Span]) -> list[Span]:
    """In rising order, with ranges that touch made one."""
    runs: list[Span] = []
    for span in sorted(spans, key=_limits):
        if runs and runs[-1][0] != runs[-1][1] == span[0] != span[1]:
            runs[-1] = runs[-1][0], span[1]
        else:
            runs.append(span)
    return runs


def _limits(span: Span) -> tuple[float, float]:
    low, high = -inf if span[0] is None else span[0], inf if span[1] is None else span[1]
    return low, nextafter(high, inf) if low == high else high


def ranged(
    variable: Variable,
    tally: Tally,
    count: int,
    spans: Sequence[Span] = (),
    even: bool = False,
    apart: bool = False,
) -> RangeColumn:
    """Read numbers or dates in about `count` ranges, with cuts at the ends of `spans`.

    If `even`, they are all of one length, however skewed the values are. Otherwise, if `apart`, a
    value that holds much of the column has a range to itself.
    """
    values, weights, nothing = tally.values, tally.counts, np.zeros(0)
    if apart and not even:
        spans = [*spans, *((value, value) for value in values[peaks_of(tally)].tolist())]
    if not len(values):
        return RangeColumn(variable, (), nothing, (), nothing, nothing, nothing)
    if len(values) <= max(count + 2, 4):
        edges = np.array([-inf, *values[1:], inf])
        labels = interval_labels(variable, values, edges[1:-1])
    else:
        edges = (
            _even_edges(variable, values, float(values[0]), float(values[-1]), count)
            if even
            else nothing
        )
        edges = edges if len(edges) > 2 else _edges(variable, values, weights, count)
        edges = np.sort([*edges, *_further_cuts(variable, values, edges, spans)])
        closed = interval_labels(variable, values, edges[np.isfinite(edges)])
        labels = list(map(_by_calendar, closed[isfinite(edges[0]) :][: len(edges) - 1]))
    bounds = np.array([0, *np.searchsorted(values, edges[1:-1]), len(values)])
    sizes = np.diff(bounds)
    least = np.where(sizes > 0, values.take(bounds[:-1], mode="clip"), np.nan)
    greatest = np.where(sizes > 0, values[bounds[1:] - 1], np.nan)
    own = tuple(
        _only(value) if size == 1 else _between(*ends)
        for size, value, ends in zip(sizes, least.tolist(), pairwise(edges.tolist()), strict=True)
    )
    fractions = values[values != np.round(values)][:1].copy()
    return RangeColumn(variable, tuple(labels), edges[1:-1], own, least, greatest, fractions)


def _by_calendar(label: str) -> str:
    """A quarter or a half of a year by its short name."""
    year, months = label[:4], label.replace(f"{label[:4]}-", "")
    return f"{year} {_PARTS_OF_A_YEAR[months]}" if months in _PARTS_OF_A_YEAR else label


def _only(value: float) -> Span:
    return {inf: (_HUGE, None), -inf: (None, -_HUGE)}.get(value, (value, value))


def _between(low: float, high: float) -> Span:
    return low if isfinite(low) else None, high if isfinite(high) else None


def _edges(variable: Variable, values: Floats, weights: Floats, count: int) -> Floats:
    """Even steps, or else growing ones, unless one would hold so much that it hides the rest."""
    below = np.concatenate(([0], np.cumsum(weights)))
    inner = np.searchsorted(below[1:], np.array([_STRAY, 1 - _STRAY]) * below[-1])
    low, high = values[inner].tolist()
    for steps in (_even_edges, _growing_edges):
        edges = steps(variable, values, low, high, count)
        if len(edges) > 2:
            bounds = [0, *np.searchsorted(values, edges[1:-1]), len(values)]
            divisible = np.diff(below[bounds])[np.diff(bounds) > 1]
            if divisible.max(initial=0) <= min(4 / count, 0.8) * below[-1]:
                return edges
    return np.array([-inf, *fair_cuts(variable, values, weights, count), inf])


def _growing_edges(
    variable: Variable, values: Floats, low: float, high: float, count: int
) -> Floats:
    """Such as 100, 200, 500 and 1000, for amounts of very different sizes."""
    if variable.is_time or not 0 < 10 * low < high < inf:
        return np.zeros(0)
    powers = range(floor(log10(low)), floor(log10(high)) + 1)
    for digits in _DIGITS:
        cuts = [c for p in powers for d in digits if low < (c := float(f"{d}e{p}")) <= high]
        if len(cuts) < 1.3 * count:
            return np.array([-inf, *cuts, inf])
    return np.zeros(0)


def _even_edges(variable: Variable, values: Floats, low: float, high: float, count: int) -> Floats:
    """From `low` to `high`. An outer range is open if there are values beyond it."""
    reach = high - low
    if not (reach > 0 and isfinite(abs(low) + abs(high) + 2 * reach)):
        return np.zeros(0)
    most = 1.2 * count  # a round step is longer than the one asked for
    finite = values[np.isfinite(values)]
    if np.all(np.fmod(finite, 1) == 0):
        is_days = holds_dates(variable, finite) and np.all(floored(variable, finite, "D") == finite)
        most = min(most, reach / (DAY if is_days else 1))
    marks = np.array(ticks(variable, low - reach, high + reach, int(3 * most)))
    first, last = np.searchsorted(marks, [low, high], side="right")
    edges = marks[max(first - 1, 0) : last + 1]
    edges[0] = edges[0] if values[0] >= edges[0] else -inf
    edges[-1] = edges[-1] if values[-1] < edges[-1] else inf
    return edges


def _further_cuts(
    variable: Variable, values: Floats, edges: Floats, spans: Sequence[Span]
) -> list[float]:
    nearest = roundest(variable, values)
    taken, cuts = {0, len(values), *np.searchsorted(values, edges[1:-1]).tolist()}, []
    for span in spans:
        for end in filter(isfinite, _limits(span)):
            if (gap := int(np.searchsorted(values, end))) not in taken:
                taken.add(gap)
                low, high = np.clip(values[gap - 1 : gap + 1], -_HUGE, _HUGE).tolist()
                cuts.append(end if end in span else nearest(low, high, high))
    return cuts
