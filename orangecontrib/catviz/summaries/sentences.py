"""How one chart differs from another, in words that are true of their numbers."""

import numpy as np

from ..columns.arrays import Floats
from ..wording import counted, number
from .chance import TOTALLED
from .chart import Chart
from .discrepancies import Discrepancy, crossed, mean_of, steps

_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()


def tell(
    chart: Chart, kind: str, discrepancy: Discrepancy, first: Floats, second: Floats, rows: Floats
) -> str:
    """Say how the `second` chart, which has these `rows` at its points, differs from the `first`.

    The second is NaN where it has too few rows. A claim about all points says if any are left out.
    """
    is_gap = np.isnan(first) | np.isnan(second)
    among = ", among the points with enough rows" if np.any(is_gap & ~np.isnan(first)) else ""
    first, second = np.where(is_gap, np.nan, first), np.where(is_gap, np.nan, second)
    if discrepancy.name == "value":
        return _shift(chart, kind, second - first, rows)
    return _shape(chart, discrepancy, first, second) + among


def _shape(chart: Chart, discrepancy: Discrepancy, first: Floats, second: Floats) -> str:
    labels, name, xs = chart.axis.column.labels, discrepancy.name, chart.axis.positions
    if name in ("min", "max"):
        gaps = np.nan_to_num(discrepancy(xs, first[:, None], second[:, None]))
        line, find = gaps.argmax(), np.nanargmin if name == "min" else np.nanargmax
        old, new = (labels[find(own[line])] for own in (first, second))
        owner = "the" if chart.split is None else f"for {chart.split.labels[line]} the"
        return f"{owner} {'lowest' if name == 'min' else 'highest'} point moves from {old} to {new}"
    if name == "trend":
        if xs is None and len(first) == 1 and (ranks := rank_change(labels, first[0], second)):
            return ranks
        before, after = steps(first), steps(second)
        changed, known = np.count_nonzero(np.abs(before - after) > 0), np.isfinite(before).sum()
        is_turned = xs is not None and np.all(_rises(xs, first) * _rises(xs, second) < 0)
        if is_turned and mean_of(before * after) < 0:
            return "the trend reverses"
        return f"{changed} of {counted(known, 'step')} from point to point go another way"
    if name == "crossings":
        old_count, new_count = (np.nansum(crossed(own)) for own in (first, second))
        if old_count != new_count:
            return f"the lines cross {counted(new_count, 'time')}, not {number(old_count)}"
    return "the lines stand in another order" if discrepancy.needs_lines else f"the {name} changes"


def rank_change(labels: tuple[str, ...], before: Floats, afters: Floats) -> str:
    """Say what is true of the order of the bars in every one of `afters`, if anything is."""
    shared = np.flatnonzero(~np.isnan(before) & ~np.isnan(afters).any(axis=0))
    if len(shared) < 2:
        return ""
    is_whole = len(shared) == np.count_nonzero(~np.isnan(before))
    old = np.sign(before[shared, None] - before[shared])
    new = np.sign(afters[:, shared, None] - afters[:, None, shared])
    is_flipped = np.all(new * old < 0, axis=0)
    if is_flipped.sum() == len(shared) * (len(shared) - 1) and (is_whole or len(afters) == 1):
        return "the bars rank the other way"
    # A bar has a rank only if it ties with none.
    ranks = [np.where((own == 0).sum(-1) == 1, (own < 0).sum(-1), np.nan) for own in (old, new)]
    moves = np.nan_to_num((ranks[1][0] - ranks[0]) * (np.ptp(ranks[1], axis=0) == 0))
    if moves.any() and (is_whole or len(afters) == 1):
        at = int(np.argmax(2 * np.abs(moves) + (moves > 0)))
        start, end = (_ordinal(int(own), len(shared)) for own in (ranks[0][at], ranks[1][0, at]))
        return f"{labels[shared[at]]} {'falls' if moves[at] > 0 else 'rises'} from {start} to {end}"
    if not is_flipped.any():
        return ""
    gaps = (before[shared, None] - before[shared]) * is_flipped
    high, low = (labels[shared[at]] for at in np.unravel_index(gaps.argmax(), gaps.shape))
    return f"{high} is below {low}, though overall it is above"


def _ordinal(place: int, count: int) -> str:
    if place == count - 1:
        return "last"
    return _ORDINALS[place] if place < len(_ORDINALS) else f"place {place + 1}"


def _shift(chart: Chart, kind: str, change: Floats, rows: Floats) -> str:
    """Give the mean over the rows of how far their point has moved, or else the surest move."""
    weights = np.where(np.isnan(change), 0, 1 if kind in TOTALLED else rows)
    mean, size = (np.nansum(own * weights) / weights.sum() for own in (change, np.abs(change)))
    subject, is_even = chart.y_name(kind), abs(mean) >= 0.8 * size
    if kind == "sum" and is_even:
        return f"{subject} is {'high' if mean > 0 else 'low'} for so many rows"
    if kind not in TOTALLED and is_even:
        return f"{subject} is {_amount(chart, mean)}"
    moves = change if kind in TOTALLED else np.abs(change) * np.sqrt(weights)
    line, point = np.unravel_index(np.nanargmax(moves), change.shape)
    place = chart.axis.column.labels[point]
    if chart.split is not None:
        place += f" for {chart.split.labels[line]}"
    if kind == "count":
        return f"a larger share of the rows is at {chart.axis.column.name} {place}"
    if kind == "sum":
        return f"{subject} is high for so many rows at {chart.axis.column.name} {place}"
    return f"{subject} takes another course, {_amount(chart, change[line, point])} at {place}"


def _amount(chart: Chart, change: float) -> str:
    unit = "" if chart.y_value is None else " points"
    return f"{number(abs(change))}{unit} {'higher' if change > 0 else 'lower'}"


def _rises(xs: Floats, lines: Floats) -> Floats:
    """Give for each line a number with the sign of its slope by least squares."""
    places = np.where(np.isnan(lines), np.nan, xs)
    return np.nansum((places - mean_of(places[:, None])[:, None]) * lines, axis=1)
