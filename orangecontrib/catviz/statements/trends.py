"""How a mean or a share changes along a column, and where that stops holding."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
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
from ..wording import label_words
from .statement import EXCEPTION, REVERSAL, TREND, Bar, Bars, Candidate, Line, Lines, Statement
from .ties import Ties
from .trendwords import TrendWords
from .words import Words

_THIN = 0.01  # of the rows; a point with fewer is not spoken of
_ROWS_IN_RANGE, _RANGES = 50, (4, 12)  # so that the ends of x have enough rows to be named
_STEADY = 0.75  # the rank correlation of the points with their order, for "rises" or "falls"
_LEFT = 1 / 3  # of the overall change; a group with more of it still follows the trend
_SPANNED = 2 / 3  # of the points, at which a group must have enough rows to be an exception
_SETTLED = 5  # percent; a share that stays so near to none or all has no room for a trend
_SURPRISE = 0.25  # what it adds to the worth of a trend that it stops holding somewhere
_MOST_BARS, _MOST_WORTH = 6, 0.6


class Trend:
    """One chart of Guided Summary, which has passed that method's test of a first chart."""

    def __init__(
        self, buttons: Buttons, axes: Axes, score: float, words: Words, ties: Ties
    ) -> None:
        assert axes.x is not None and axes.y is not None
        self._words, self._ties, self._names = words, ties, (axes.y, axes.x)
        self._source, self._worth = open_rows(buttons.source), min(score, _MOST_WORTH)
        ranges = int(np.clip(self._source.effective_size() // _ROWS_IN_RANGE, *_RANGES))
        self._chart = chart = Chart(buttons, axes.x, axes.y, y_value=axes.value, ranges=ranges)
        self._x = chart.axis.column
        self._means = chart.lines({}, "mean")["mean"]
        self._key = f"{chart.y_name('mean')} by {axes.x}"
        self._is_ordered = chart.axis.positions is not None or self._x.is_scale
        self._is_percentage = axes.value is not None
        self._said = TrendWords(self._source, chart, self._means, words)
        self._points = self._sure(self._means)
        self.tried = 0

    def _sure(self, means: Means) -> list[int]:
        """Give the points that have enough rows, and stand for one value, step or range."""
        sizes = np.nan_to_num(means.effective[0])
        ample = np.flatnonzero(sizes >= max(FEWEST_ROWS, _THIN * sizes.sum()))
        points = (at for at in ample if _is_value(self._x, at))
        return [at for at in points if not self._words.is_evasive(self._x, self._x.labels[at])]

    @cached_property
    def _way(self) -> int:
        """Give 1 for a steady rise, -1 for a steady fall, and else 0."""
        y = self._means.y[0, self._points]
        if not (self._is_ordered and len(y) > 2 and np.ptp(y)):
            return 0
        steadiness = np.corrcoef(rankdata(y), np.arange(len(y)))[0, 1]
        is_steady = abs(steadiness) >= _STEADY and steadiness * (y[-1] - y[0]) > 0
        return int(np.sign(steadiness)) if is_steady else 0

    @cached_property
    def _extremes(self) -> tuple[int, int]:
        """Give the highest and the lowest point. Of ranks, the least number is the highest."""
        y = self._means.y[0] * (-1 if self._said.is_rank else 1)
        return max(self._points, key=y.__getitem__), min(self._points, key=y.__getitem__)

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
            ends = self._extremes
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
        """Any trend flattens within a range of a close number, or of another of some ranks."""
        if any(self._words.questions.are_items(column.name, own) for own in self._names):
            return True
        axes = filter(None, (self._chart.y, self._x.variable))
        return any(self._ties.are_close(column.variable, own) for own in axes)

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
            self._said.picture_title,
            tuple(label_words(self._x)[at] for at in points),
            tuple(Line(own.label, own.values[points], own.is_marked) for own in lines),
            self._is_percentage,
            self._said.is_rank,
        )

    def _bars(self, ends: tuple[int, int]) -> Bars:
        y, rows, labels = self._means.y[0], self._means.rows[0], label_words(self._x)
        shown = sorted(self._points, key=lambda at: (at not in ends, -rows[at]))[:_MOST_BARS]
        bars = (
            Bar(labels[at], y[at], self._said.amount(y[at]), rows[at], at == ends[0])
            for at in shown
        )
        some = f", in {len(shown)} of {len(labels)} groups" if len(shown) < len(labels) else ""
        title = self._said.picture_title + some
        ordered = sorted(bars, key=lambda own: own.value, reverse=not self._said.is_rank)
        return Bars(title, tuple(ordered), is_share=False)

    # Statements

    def _trend(self, first: int, last: int) -> Statement:
        if self._way:
            sentence = self._said.course(first, last)
        else:
            sentence = self._said.extremes(first, last, len(self._points) == len(self._x.labels))
        return Statement(
            TREND,
            f"{TREND}: {self._key}",
            self._said.title(self._way, self._extremes[0]),
            f"{sentence}.",
            self._names,
            self._rows_at(first, last),
            " or ".join(self._words.value(self._x, at).text for at in (first, last)),
            self._lines() if self._is_ordered else self._bars((first, last)),
            self._sides(first),
        )

    def _reversal(self, finding: Finding, first: int, last: int) -> Statement:
        assert finding.split is not None
        split = self._words.name(finding.split)
        verb = self._said.verb(bool(np.nanmean(np.diff(finding.y)) > 0))
        fitted = (
            Line("" if at else f"groups of {self._words.plain.name(finding.split)}", own, True)
            for at, own in enumerate(finding.y[:12])
        )
        return Statement(
            REVERSAL,
            f"{REVERSAL}: {self._key} within {finding.split}",
            f"{self._said.pair}: the trend turns within groups",
            f"{self._said.course(first, last)}, but it {verb} within every group of {split} "
            "that has enough rows.",
            (*self._names, finding.split),
            self._charted,
            f"{self._said.pair} are known",
            self._lines(*fitted),
            self._sides(last),
        )

    def _exception(self, finding: Finding, worth: float) -> Candidate | None:
        """Take a finding if, between its own first and last point, it surely misses the trend."""
        pressed = self._chart.buttons.read(finding.constraints)
        ((column, (code,)),) = pressed.items()
        means = self._chart.lines(pressed, "mean")["mean"]
        points = [at for at in self._sure(means) if at in self._points]
        if len(points) < max(3, _SPANNED * len(self._points)) or not _is_value(column, code):
            return None
        if self._is_percentage and np.all(np.abs(means.y[0, points] - 50) > 50 - _SETTLED):
            return None  # the group settles y, as a children's film does its age rating
        ends = [points[0], points[-1]]
        overall, here = (self._way * np.diff(own.y[0, ends])[0] for own in (self._means, means))
        margin = sum(float(np.hypot(*own.margin[0, ends])) for own in (self._means, means))
        if not (here <= _LEFT * overall and here + margin < overall > 0):
            return None

        def make() -> Statement:
            where = self._words.value(column, code)
            start, end = (self._said.height(means, at) for at in ends)
            is_sure = np.isin(np.arange(means.y.size), points)
            values = np.where(is_sure, means.y[0], np.nan)
            return Statement(
                EXCEPTION,
                f"{EXCEPTION}: {self._key} where {finding.where}",
                f"{self._said.title(self._way, self._extremes[0])}, but not everywhere",
                f"{self._said.course(*ends)}, but where {where} it goes from {start} to {end}.",
                (*self._names, column.name),
                self._chart.measured.chosen(pressed).mask(),
                where.text,
                self._lines(Line(where.short_action or where.text, values, True)),
                self._sides(ends[1]),
            )

        size = min(finding.rows / self._chart.count_rows({}), 0.25)
        return Candidate(
            EXCEPTION, worth + size / 10, frozenset([*self._names, column.name]), make, True
        )


def _is_value(column: Column, code: int) -> bool:
    """Tell whether a label is a value of the column, and not its missing or pooled ones."""
    return column.labels[code] in getattr(column, "whole", column).labels
