"""Trends that reverse in every group of a column: Simpson's paradox."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr
from scipy.stats import rankdata

from ..columns import Column, SetColumn
from ..columns.arrays import Floats, Ints
from ..columns.memory.measured import Measured
from ..progress import Progress, stage
from .buttons import Pressed, as_labels
from .chart import Chart
from .finding import Finding
from .sentences import rank_change

_FEWEST_ROWS = 10
_COVERED = 0.9  # of the rows must lie in groups that have a trend
_LEVEL = 0.05


def reversals(
    chart: Chart,
    kind: str,
    pressed: Pressed,
    columns: Sequence[Column],
    progress: Progress | None = None,
) -> list[Finding]:
    """For one line of means or medians. Categories along x count as placed by their height."""
    if chart.split is not None or chart.has_members or kind not in ("mean", "median"):
        return []
    measured, _ = chart.measured.searched(pressed)
    assert isinstance(measured, Measured)
    fewest, certainty = _FEWEST_ROWS / measured.efficiency, measured.efficiency**0.5
    if len(measured) < 2 * fewest:
        return []
    y, sizes = measured.totals(kind, np.arange(len(measured)))
    x = rankdata(np.nan_to_num(y) if chart.axis.positions is None else chart.axis.positions)
    ranks, places = rankdata(measured.values), x[measured.groups]
    way = np.sign(_slopes(x, y[None], sizes[None])[0])
    if (
        ndtr(-way * certainty * _correlation(places, ranks, np.zeros(len(ranks), np.intp)))
        > _LEVEL / 2
    ):
        return []
    found, n_rows = [], chart.count_rows(pressed)
    columns = [column for column in columns if not isinstance(column, SetColumn)]
    for at, column in enumerate(columns):
        stage(progress)(at / len(columns))
        codes = measured.codes[column].astype(np.intp)
        p_value = float(ndtr(way * certainty * _correlation(places, ranks, codes))) * len(columns)
        if p_value > _LEVEL:
            continue
        order = np.argsort(codes, kind="stable")
        lines, counts = measured.totals_by(kind, order, codes[order], len(column.labels))
        judged = (np.bincount(codes, minlength=len(lines)) >= fewest) & (
            np.count_nonzero(counts, axis=1) > 1
        )
        is_covered = judged.sum() > 1 and counts[judged].sum() >= _COVERED * counts.sum()
        if not (is_covered and np.all(way * _slopes(x, lines[judged], counts[judged]) < 0)):
            continue
        turn = "falls, though overall it rises" if way > 0 else "rises, though overall it falls"
        what, where = f"{chart.y_name(kind)} {turn}", f"Within every group of {column.name}"
        if chart.axis.positions is None:
            what = rank_change(chart.axis.column.labels, y, lines[judged])
            what = what or f"{chart.y_name(kind)} tends to be lower where overall it is higher"
        if np.any(~judged & (np.count_nonzero(counts, axis=1) > 1)):
            where += " that has enough rows"
        figures = np.nan, p_value, _fitted(x, lines[judged], counts[judged])
        found.append(Finding(as_labels(pressed), where, n_rows, what, *figures, split=column.name))
    return sorted(found, key=lambda finding: finding.p_value)


def _slopes(x: Floats, lines: Floats, weights: Floats) -> Floats:
    """Of each line, by weighted least squares; 0 for a single point."""
    centred = _centred(x, weights)
    squares = np.sum(weights * centred**2, axis=1)
    return np.nansum(weights * centred * lines, axis=1) / np.where(squares > 0, squares, np.inf)


def _fitted(x: Floats, lines: Floats, weights: Floats) -> Floats:
    """The straight lines, wherever there are rows."""
    levels = np.nansum(weights * lines, axis=1) / weights.sum(axis=1)
    return levels[:, None] + _slopes(x, lines, weights)[:, None] * _centred(x, weights) + 0 * lines


def _centred(x: Floats, weights: Floats) -> Floats:
    return x - (weights @ x / weights.sum(axis=1))[:, None]


def _correlation(x: Floats, y: Floats, groups: Ints) -> float:
    """Within the groups, in standard deviations of what shuffling y within them gives."""
    sizes = np.maximum(np.bincount(groups), 1)
    x, y = (own - (np.bincount(groups, own) / sizes)[groups] for own in (x, y))
    variance = np.sum(
        np.bincount(groups, x * x) * np.bincount(groups, y * y) / np.maximum(sizes - 1, 1)
    )
    return float(x @ y / np.sqrt(variance)) if variance > 1e-6 else 0.0
