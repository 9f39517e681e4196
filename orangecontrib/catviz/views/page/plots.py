"""The small picture beside a statement: a few bars, or a few lines."""

from __future__ import annotations

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...columns.arrays import Floats
from ...scales import Scale
from ...statements.statement import Bars, Lines
from ...wording import counted, number
from ..labels.placing import flow
from ..labels.shortening import elide_all, wrap_all
from ..labels.text import Label, draw_text, wrap
from ..style.theme import Theme, pen

_GAP, _KEY, _DOT = 6, 18, 4.5
_LABELS = 0.4  # of the width
_LINES_HIGH = 5.5  # the height of a chart, in lines of text


def lay_out_plot(plot: Bars | Lines, width: float, theme: Theme) -> BarsPlot | LinesPlot:
    return BarsPlot(plot, width, theme) if isinstance(plot, Bars) else LinesPlot(plot, width, theme)


def _title(text: str, width: float, theme: Theme) -> Label:
    return Label.stack(((own, theme.small) for own in wrap(text, theme.small, width, 3)), align=0)


def _color(theme: Theme, is_marked: bool) -> QColor:
    return theme.accent if is_marked else theme.grey(0.32)


class BarsPlot:
    def __init__(self, plot: Bars, width: float, theme: Theme) -> None:
        self._plot, self._theme = plot, theme
        face, self._title = theme.small_text, _title(plot.title, width, theme)
        rows = [own.rows for own in plot.bars]
        self._bases = [
            f"of {number(own)}" if plot.is_share else f"({counted(own, 'row')})" for own in rows
        ]
        room = max(map(theme.small.width, ["of 0,000", *self._bases])) + _GAP
        if plot.has_one_base:  # which the sentence gives, so the labels get that room
            self._bases, self._left, self._end = [""] * len(rows), _LABELS * width + room, width
        else:
            self._left, self._end = _LABELS * width, width - room
        self._labels = wrap_all([own.label for own in plot.bars], face, self._left - _GAP, 3)
        self._right = self._end - max(map(face.width, ["100%", *(own.text for own in plot.bars)]))
        heights = [max(len(own), 1) * face.height + 3 for own in self._labels]
        self._tops = self._title.height + 4 + np.cumsum([0, *heights])
        self.height = float(self._tops[-1])

    def paint(self, painter: QPainter) -> None:
        theme, face, bars = self._theme, self._theme.small_text, self._plot.bars
        self._title.paint(painter, 0, 0)
        values = [0, *(own.value for own in bars), *([1] if self._plot.is_share else [])]
        low, span, room = min(values), float(np.ptp(values)) or 1, self._right - _GAP - self._left
        for bar, lines, base, top, bottom in zip(
            bars, self._labels, self._bases, self._tops, self._tops[1:], strict=False
        ):
            middle, height = (top + bottom) / 2, 0.7 * face.height
            for at, text in enumerate(lines):
                y = middle + (at - (len(lines) - 1) / 2) * face.height
                draw_text(painter, text, face, 0, y)
            track = QRectF(self._left, middle - height / 2, room, height)
            if self._plot.is_share:
                painter.fillRect(track, theme.grey(0.06))
            start, end = sorted((own - low) / span * room for own in (0, bar.value))
            painter.fillRect(track.adjusted(start, 0, end - room, 0), _color(theme, bar.is_marked))
            draw_text(painter, bar.text, face, self._end, middle, 1)
            draw_text(painter, base, theme.small, self._end + _GAP, middle)


class LinesPlot:
    def __init__(self, plot: Lines, width: float, theme: Theme) -> None:
        self._plot, self._theme, face = plot, theme, theme.small
        self._title = _title(plot.title, width, theme)
        values = np.concatenate([own.values for own in plot.lines])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        low = 0 if 0 < low < high / 2 and not plot.is_rank else low
        self._scale = Scale(low, high) if low < high else Scale(low - 1, low + 1)
        unit = "%" if plot.is_percentage else ""
        self._ticks = {place: text + unit for place, text in self._scale.ticks(4)}
        left = max(map(face.width, self._ticks.values()), default=0) + _GAP
        top = self._title.height + face.height / 2 + 4
        self._area = QRectF(left, top, width - left - 3, _LINES_HIGH * face.height)
        named = [own for own in plot.lines if own.label]
        texts = elide_all([own.label for own in named], face, width - _KEY - _GAP)
        places = flow((_KEY + _GAP + face.width(text) for text in texts), width, 14)
        self._keys = list(zip(named, texts, places, strict=True))
        count = self._keys[-1][2][1] + 1 if self._keys else 0
        self.height = self._area.bottom() + 6 + (1 + count) * face.height

    def _y(self, places: Floats) -> Floats:
        if self._plot.is_rank:
            return self._area.top() + places * self._area.height()
        return self._area.bottom() - places * self._area.height()

    def paint(self, painter: QPainter) -> None:
        theme, face, area, labels = self._theme, self._theme.small, self._area, self._plot.labels
        self._title.paint(painter, 0, 0)
        for y, text in zip(self._y(np.array([*self._ticks])), self._ticks.values(), strict=True):
            painter.setPen(pen(theme.grey(0.1)))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            draw_text(painter, text, face, area.left() - _GAP, y, 1)
        xs = np.linspace(area.left(), area.right(), len(labels))
        is_crowd = len(self._plot.lines) > 2
        for line in sorted(self._plot.lines, key=lambda own: own.is_marked != is_crowd):
            ys, is_known = self._y(self._scale.position(line.values)), ~np.isnan(line.values)
            points = list(map(QPointF, xs[is_known].tolist(), ys[is_known].tolist()))
            painter.setPen(pen(self._ink(line.is_marked), 1 if is_crowd and line.is_marked else 2))
            painter.drawPolyline(QPolygonF(points))
            if not is_crowd:
                painter.setPen(QPen(self._ink(line.is_marked), _DOT, cap=Qt.RoundCap))
                painter.drawPoints(QPolygonF(points))
        y = area.bottom() + 5 + face.height / 2
        first, last = elide_all([labels[0], labels[-1]], face, area.width() / 2 - _GAP)
        draw_text(painter, first, face, area.left(), y)
        draw_text(painter, last, face, area.right(), y, 1)
        at = len(labels) // 2
        reach = face.width(labels[at]) / 2 + 2 * _GAP
        if (
            area.left() + face.width(first) + reach
            < xs[at]
            < area.right() - face.width(last) - reach
        ):
            draw_text(painter, labels[at], face, xs[at], y, 0.5)
        for line, text, (x, row) in self._keys:
            middle = y + 1 + (row + 1) * face.height
            painter.setPen(pen(self._ink(line.is_marked), 2))
            painter.drawLine(QLineF(x + 1, middle, x + _KEY, middle))
            draw_text(painter, text, face, x + _KEY + _GAP, middle)

    def _ink(self, is_marked: bool) -> QColor:
        return self._theme.accent if is_marked else self._theme.grey(0.55)
