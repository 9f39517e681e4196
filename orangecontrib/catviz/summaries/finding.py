"""What a search finds, and how it is put into words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..columns.arrays import Floats
from ..wording import counted, number
from .chance import TOTALLED
from .chart import Chart
from .discrepancies import Discrepancy, crossed, mean_of, steps


@dataclass(frozen=True)
class Finding:
    constraints: dict[str, list[str]]  # all of them, with those that the search began from
    where: str  # what it adds to those, in words
    rows: float  # their weight
    what: str  # what is different there
    discrepancy: float
    p_value: float  # corrected for the number of candidates
    y: Floats  # its lines by points, as they were compared; for a reversal, fitted straight
    similar: int = 0  # the findings that were folded into it
    split: str | None = None  # for a reversal: the column in whose every group it shows

    def __str__(self) -> str:
        if self.split is not None:
            return f"{self.where}, {self.what}."
        return f"Where {self.where} ({counted(self.rows, 'row')}), {self.what}."


@dataclass(frozen=True)
class Findings:
    """So far; `depth` is how many changes have been combined in full."""

    found: Sequence[Finding]
    tried: int
    depth: int
    buttons: int  # those with enough rows
    columns: int
    too_small: int  # the buttons that have rows, but too few
    fewest: int  # rows that a finding needs
    sampled: int  # the size of the sample that was searched; 0 if it was all the rows
    is_done: bool


def tell(
    chart: Chart, kind: str, discrepancy: Discrepancy, first: Floats, second: Floats, rows: Floats
) -> str:
    """How the `second` chart, which has these `rows` at its points, differs from the `first`."""
    whole = first
    is_gap = np.isnan(first) | np.isnan(second)
    first, second = np.where(is_gap, np.nan, first), np.where(is_gap, np.nan, second)
    labels, name = chart.axis.column.labels, discrepancy.name
    if name in ("min", "max"):
        gaps = np.nan_to_num(discrepancy(chart.axis.positions, first[:, None], second[:, None]))
        line, find = gaps.argmax(), np.nanargmin if name == "min" else np.nanargmax
        old, new, true = (labels[find(own[line])] for own in (first, second, whole))
        start = f"from {old} " * (old == true)  # the subset may not reach the chart's own
        owner = "the" if chart.split is None else f"for {chart.split.labels[line]} the"
        return f"{owner} {'lowest' if name == 'min' else 'highest'} point moves {start}to {new}"
    if name == "trend":
        before, after = steps(first), steps(second)
        changed, known = np.count_nonzero(np.abs(before - after) > 0), np.isfinite(before).sum()
        if chart.axis.positions is not None and mean_of(before * after) < 0 > _rise(first) * _rise(
            second
        ):
            return "the trend reverses"
        return f"{changed} of {counted(known, 'step')} from point to point go another way"
    if name == "crossings":
        old_count, new_count = (np.nansum(crossed(own)) for own in (first, second))
        if old_count != new_count:
            return f"the lines cross {counted(new_count, 'time')}, not {number(old_count)}"
    if name == "value":
        return _shift(chart, kind, second - first, rows)
    return "the lines stand in another order" if discrepancy.needs_lines else f"the {name} changes"


def _shift(chart: Chart, kind: str, change: Floats, rows: Floats) -> str:
    """The mean over the rows of how far their point has moved, or else the surest move."""
    weights = np.where(np.isnan(change), 0, 1 if kind in TOTALLED else rows)
    mean, size = (np.nansum(own * weights) / weights.sum() for own in (change, np.abs(change)))
    subject = chart.y_name(kind)
    if kind == "sum" and abs(mean) >= 0.8 * size:
        return f"{subject} is {'high' if mean > 0 else 'low'} for so many rows"
    if kind not in TOTALLED and abs(mean) >= 0.8 * size:
        return f"{subject} is {number(abs(mean))} {'higher' if mean > 0 else 'lower'}"
    moves = change if kind in TOTALLED else np.abs(change) * np.sqrt(weights)
    line, point = np.unravel_index(np.nanargmax(moves), change.shape)
    place, is_up = chart.axis.column.labels[point], change[line, point] > 0
    if kind in TOTALLED:
        return f"a larger share of the {subject} is at {chart.axis.column.name} {place}"
    amount = f"{number(abs(change[line, point]))} {'higher' if is_up else 'lower'}"
    return f"{subject} takes another course, {amount} at {place}"


def _rise(lines: Floats) -> float:
    """Positive if the lines rise on the whole."""
    places = np.where(np.isnan(lines), np.nan, np.arange(lines.shape[-1]))
    return float(np.nansum((places - mean_of(places[:, None])[:, None]) * lines))
