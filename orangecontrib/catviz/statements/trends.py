"""How a mean or a share changes along a column, and where that stops holding."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from ..columns import Column, open_rows
from ..columns.arrays import Mask
from ..progress import check_in
from ..summaries.buttons import Buttons
from ..summaries.chart import Chart
from ..summaries.chart import Lines as Means
from ..summaries.discrepancies import DISCREPANCIES
from ..summaries.finding import Finding
from ..summaries.opening import Axes
from ..summaries.reversals import reversals
from ..summaries.search import FEWEST_ROWS, Search
from ..wording import compact, counted, label_words, percent
from .contrasts import RESTATING
from .statement import EXCEPTION, REVERSAL, TREND, Bar, Bars, Candidate, Line, Lines, Statement
from .words import Words

_THIN = 0.01  # of the rows; a point with fewer is not spoken of
_STEADY = 0.75  # the rank correlation of the points with their order, for "rises" or "falls"
_LEFT = 1 / 3  # of the overall change; a group with more of it still follows the trend
_CLOSE, _COMPARED = 0.85, 2_000  # a rank correlation, and the rows on which it is taken
_SURPRISE = 0.25  # what it adds to the worth of a trend that it stops holding somewhere
_MOST_BARS, _MOST_WORTH = 6, 0.6


class Trend:
    """One chart of Guided Summary, which has passed that method's test of a first chart."""

    def __init__(self, buttons: Buttons, axes: Axes, score: float, words: Words) -> None:
        assert axes.x is not None and axes.y is not None
        self._words, self._names = words, (axes.y, axes.x)
        self._source, self._worth = open_rows(buttons.source), min(score, _MOST_WORTH)
        self._worth *= RESTATING if words.are_items(*self._names) else 1
        self._chart = chart = Chart(buttons, axes.x, axes.y, y_value=axes.value)
        self._x = chart.axis.column
        self._means = chart.lines({}, "mean")["mean"]
        self._key = f"{chart.y_name('mean')} by {axes.x}"
        self._is_ordered = chart.axis.positions is not None or self._x.is_scale
        self._is_percentage = axes.value is not None
        self._subject = f"mean {words.name(axes.y)}"
        if axes.value is not None:
            column = self._source.sets(axes.y) or self._source.labelled(axes.y)
            clause = words.value(column, column.labels.index(axes.value))
            self._subject = f"the share of rows in which {clause}"
        self._points = self._sure(self._means)
        self.tried = 0

    def _sure(self, means: Means) -> list[int]:
        """Give the points that have enough rows, and stand for one value or range."""
        sizes = np.nan_to_num(means.effective[0])
        ample = np.flatnonzero(sizes >= max(FEWEST_ROWS, _THIN * sizes.sum()))
        return [at for at in ample if _is_value(self._x, at)]

    @cached_property
    def _way(self) -> int:
        """Give 1 for a steady rise, -1 for a steady fall, and else 0."""
        y = self._means.y[0, self._points]
        if not (self._is_ordered and len(y) > 2 and np.ptp(y)):
            return 0
        steadiness = np.corrcoef(rankdata(y), np.arange(len(y)))[0, 1]
        is_steady = abs(steadiness) >= _STEADY and steadiness * (y[-1] - y[0]) > 0
        return int(np.sign(steadiness)) if is_steady else 0

    def candidates(self) -> Iterator[Candidate]:
        if len(self._points) < 2:
            return
        chart, names, y = self._chart, frozenset(self._names), self._means.y[0]
        ends, worth = (self._points[0], self._points[-1]), self._worth + _SURPRISE
        columns = [own for own in chart.telling if not self._follows_an_axis(own)]
        if chart.axis.positions is not None and self._are_apart(ends):
            for finding in reversals(chart, "mean", {}, columns)[:1]:
                if np.nanmean(np.diff(finding.y)) * (y[ends[1]] - y[ends[0]]) < 0:
                    make = partial(self._reversal, finding, *ends)
                    yield Candidate(REVERSAL, worth, names | {str(finding.split)}, make, True)
        if not self._way:
            ends = max(self._points, key=y.__getitem__), min(self._points, key=y.__getitem__)
        if not self._are_apart(ends):
            return
        is_ragged = (
            not self._way and self._x.variable.is_continuous and not self._x.variable.is_time
        )
        make = partial(self._trend, *ends)
        yield Candidate(TREND, self._worth / (1 + is_ragged), names, make, bool(self._way))
        for guide in ("trend", "value") if self._way else ():
            check_in()
            *_, found = Search(chart, "mean", {}, DISCREPANCIES[guide], columns).run(1)
            self.tried += found.tried
            yield from filter(None, (self._exception(own, worth) for own in found.found[:8]))

    def _are_apart(self, points: tuple[int, int]) -> bool:
        """Tell whether the confidence intervals of two points do not meet."""
        y, margins = (own[0, list(points)] for own in (self._means.y, self._means.margin))
        return bool(np.ptp(y) > margins.sum())

    def _follows_an_axis(self, column: Column) -> bool:
        """Within a narrow range of such a number, any trend would flatten or turn."""
        if not column.variable.is_continuous:
            return False
        axes = (own for own in (self._chart.y, self._x.variable) if own and own.is_continuous)
        step = len(self._source) // _COMPARED + 1
        values = pd.DataFrame(
            [self._source.values(own)[::step] for own in (column.variable, *axes)]
        )
        return bool((values.T.corr("spearman").iloc[0, 1:].abs() > _CLOSE).any())

    # Words

    def _amount(self, value: float) -> str:
        return percent(value / 100) if self._is_percentage else compact(value)

    def _at(self, point: int) -> str:
        return self._words.value(self._x, point)

    def _height(self, means: Means, point: int) -> str:
        return f"{self._amount(means.y[0, point])} ({counted(means.rows[0, point], 'row')})"

    def _figure(self, point: int) -> str:
        rows = counted(self._means.rows[0, point], "row")
        return f"{self._amount(self._means.y[0, point])} where {self._at(point)} ({rows})"

    def _course(self, first: int, last: int) -> str:
        verb = "rises" if self._means.y[0, last] > self._means.y[0, first] else "falls"
        lead = f"{_opening(self._subject)} {verb} with {self._words.name(self._x.name)}"
        return f"{lead}, from {self._figure(first)} to {self._figure(last)}"

    @property
    def _short(self) -> tuple[str, str]:
        y, x = map(self._words.plain.name, self._names)
        return f"{y}: {self._chart.y_value}" if self._is_percentage else y, x

    # Rows and pictures

    @cached_property
    def _charted(self) -> Mask:
        return self._chart.measured.chosen({}).mask()

    def _rows_at(self, *points: int) -> Mask:
        return self._source.select(self._x, points).mask() & self._charted

    def _sides(self, high: int) -> tuple[Mask, Mask]:
        values = self._source.values(self._chart.y)
        is_high = values > np.nansum(self._means.y * self._means.n) / np.nansum(self._means.n)
        upper = range(self._points[len(self._points) // 2], len(self._x.labels))
        return is_high, self._rows_at(*upper) if self._way else self._rows_at(high)

    def _lines(self, *others: Line) -> Lines:
        points = self._points
        lines = Line("all rows" if others else "", self._means.y[0], not others), *others
        return Lines(
            f"{_opening(self._subject.removeprefix('the '))}, by {self._words.name(self._x.name)}",
            tuple(label_words(self._x)[at] for at in points),
            tuple(Line(own.label, own.values[points], own.is_marked) for own in lines),
            self._is_percentage,
        )

    def _bars(self, ends: tuple[int, int]) -> Bars:
        y, rows, labels = self._means.y[0], self._means.rows[0], label_words(self._x)
        shown = sorted(self._points, key=lambda at: (at not in ends, -rows[at]))[:_MOST_BARS]
        bars = (
            Bar(labels[at], y[at], self._amount(y[at]), rows[at], at == ends[0]) for at in shown
        )
        some = f", in {len(shown)} of {len(labels)} groups" if len(shown) < len(labels) else ""
        title = f"{_opening(self._subject)}, by {self._words.name(self._x.name)}{some}"
        return Bars(title, tuple(sorted(bars, key=lambda own: -own.value)), is_share=False)

    # Statements

    def _trend(self, first: int, last: int) -> Statement:
        y, x = self._short
        if self._way:
            title = f"{y} {'rises' if self._way > 0 else 'falls'} with {x}"
            sentence = f"{self._course(first, last)}."
        else:
            is_all = len(self._points) == len(self._x.labels)
            lead = _opening(self._subject) if is_all else f"Small groups aside, {self._subject}"
            title = f"{y} is highest for {self._words.label(self._x, first)}"
            if self._is_ordered or self._words.question(self._names[0]):  # a rank of 1 is best
                title = f"{y} varies with {x}"
            high, low = (
                f"{self._at(at)}, at {self._height(self._means, at)}" for at in (first, last)
            )
            sentence = f"{lead} is highest where {high}, and lowest where {low}."
        return Statement(
            TREND,
            f"{TREND}: {self._key}",
            title,
            sentence,
            self._names,
            self._rows_at(first, last),
            f"{self._at(first)} or {self._at(last)}",
            self._lines() if self._is_ordered else self._bars((first, last)),
            self._sides(first),
        )

    def _reversal(self, finding: Finding, first: int, last: int) -> Statement:
        assert finding.split is not None
        (y, x), split = self._short, self._words.name(finding.split)
        verb = "rises" if np.nanmean(np.diff(finding.y)) > 0 else "falls"
        fitted = (
            Line("" if at else f"groups of {self._words.plain.name(finding.split)}", own, True)
            for at, own in enumerate(finding.y[:12])
        )
        return Statement(
            REVERSAL,
            f"{REVERSAL}: {self._key} within {finding.split}",
            f"{y} and {x}: the trend turns within groups",
            f"{self._course(first, last)}, but it {verb} within every group of {split} "
            "that has enough rows.",
            (*self._names, finding.split),
            self._charted,
            f"{y} and {x} are known",
            self._lines(*fitted),
            self._sides(last),
        )

    def _exception(self, finding: Finding, worth: float) -> Candidate | None:
        """Take a finding if, between its own first and last point, it surely misses the trend."""
        pressed = self._chart.buttons.read(finding.constraints)
        ((column, (code,)),) = pressed.items()
        means = self._chart.lines(pressed, "mean")["mean"]
        points = [at for at in self._sure(means) if at in self._points]
        if len(points) < max(3, len(self._points) / 2) or not _is_value(column, code):
            return None
        ends = [points[0], points[-1]]
        overall, here = (self._way * np.diff(own.y[0, ends])[0] for own in (self._means, means))
        margin = sum(float(np.hypot(*own.margin[0, ends])) for own in (self._means, means))
        if not (here <= _LEFT * overall and here + margin < overall > 0):
            return None

        def make() -> Statement:
            (y, x), where = self._short, self._words.value(column, code)
            start, end = (self._height(means, at) for at in ends)
            is_sure = np.isin(np.arange(means.y.size), points)
            line = Line(where, np.where(is_sure, means.y[0], np.nan), True)
            return Statement(
                EXCEPTION,
                f"{EXCEPTION}: {self._key} where {finding.where}",
                f"{y} {'rises' if self._way > 0 else 'falls'} with {x}, but not everywhere",
                f"{self._course(*ends)}, but where {where} it goes from {start} to {end}.",
                (*self._names, column.name),
                self._chart.measured.chosen(pressed).mask(),
                where,
                self._lines(line),
                self._sides(ends[1]),
            )

        size = min(finding.rows / self._chart.count_rows({}), 0.25)
        return Candidate(
            EXCEPTION, worth + size / 10, frozenset([*self._names, column.name]), make, True
        )


def _is_value(column: Column, code: int) -> bool:
    """Tell whether a label is a value of the column, and not its missing or pooled ones."""
    return column.labels[code] in getattr(column, "whole", column).labels


def _opening(text: str) -> str:
    """Begin a sentence with one of our own words."""
    return text[0].upper() + text[1:]
