"""A column's entropy curve and histogram with its cuts, and below them each method's cuts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...columns.thresholds import threshold_text
from ...discretize.survey import Survey
from ...scales import Scale
from ...wording import counted, label_words, number, percent, quantity
from ...wording.ranges import value_words
from ..charts.plot import Axis, Plot
from ..labels.text import draw_text, tooltip
from ..sheet.caption import MARGIN, LegendItem, swatch
from ..sheet.handles import off_scale_item, paint_arrow, paint_cross
from ..style.colors import translucent
from ..style.theme import Theme, pen

CUT, METHOD, BAR = "cut", "method", "bar"
_TOWERING = 6  # times the next highest bar
_LINES = 4  # of labels above the cuts, at most


@dataclass(frozen=True, eq=False)
class Cuts:
    """Keys are (CUT, value), (METHOD, name) and (BAR, position)."""

    survey: Survey
    cuts: Sequence[float]
    colors: Sequence[QColor]
    method: str  # the one in use; it need not be among the survey's

    def lay_out(self, size: QSizeF, theme: Theme) -> CutsDrawing:
        return CutsDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size

    def legend(self) -> tuple[LegendItem, ...]:
        survey = self.survey
        labels = [*label_words(survey.classes), "no class"] if survey.classes else ["rows"]
        entries = zip([*self.colors, None], labels, survey.counts.sum(axis=1), strict=True)
        keys = [swatch(color, label) for color, label, is_used in entries if is_used]
        if len(survey.curve[0]):
            keys.append(LegendItem(_curve_glyph, "how mixed one cut would leave the classes"))
        if beyond := survey.scale.off_scale():
            keys.append(off_scale_item(f"off the scale: {beyond}", 90))
        return tuple(keys)


class CutsDrawing:
    def __init__(self, content: Cuts, size: QSizeF, theme: Theme) -> None:
        self.survey = survey = content.survey
        self.size, self.theme, self._content = size, theme, content
        self.cuts = list(content.cuts)
        self.selection: Sequence[tuple] = ()
        self.handle = QRectF()  # the button that removes the selected cuts, while there is one
        self._pitch = theme.text.height + 7
        methods = [] if theme.is_print else [*survey.cuts]  # whose strips are buttons
        self._strips = size.height() - self._pitch * len(methods) - 4
        left = max(map(theme.strong.width, methods or ["00,000"])) + 14
        right = MARGIN + (theme.small.width("00 cuts") + 8 if methods else 0)
        area = QRectF(
            MARGIN, 0, max(round(size.width() - MARGIN - right), left + 20), int(self._strips - 6)
        )
        self._lay_out(area, left)
        lines = 1 + max((line for *_, line in self._labels()), default=0)
        self._lay_out(area.adjusted(0, round(lines * theme.small.height) + 16, 0, 0), left)

    def _lay_out(self, area: QRectF, left: float) -> None:
        survey, theme, self.top = self.survey, self.theme, area.top()
        totals, entropies = survey.counts.sum(axis=0), survey.curve[1]
        # One towering bar, most often of zeros, would flatten all others: it is cut short.
        second = np.sort(totals)[-2:].min()
        self._limit = 1.5 * second if 0 < _TOWERING * second < totals.max() else totals.max()
        name = theme.phrasing.text(survey.variable.name)
        x = Axis(survey.scale, name + (" (log scale)" if survey.scale.knee else ""))
        y = Axis(Scale(0, 1.08 * self._limit or 1, is_whole=self._limit > 2), "rows")
        upper = round(0.22 * area.height()) if len(entropies) else 0
        self.plots = [Plot(area.adjusted(0, upper, 0, 0), x, y, theme, self._paint_bars, left)]
        if upper:
            pad, top = max(np.ptp(entropies), 0.01) / 8, QRectF(area)
            top.setHeight(upper)
            y = Axis(Scale(max(entropies.min() - pad, 0), entropies.max() + pad), "mix")
            x = Axis(survey.scale, is_shown=False)
            self.plots.append(Plot(top, x, y, theme, self._paint_curve, left))

    @property
    def bars(self) -> Plot:
        return self.plots[0]

    @property
    def remark(self) -> str:
        unnamed = len(self._visible()) - len(self._labels())
        return f"zoom in for {counted(unnamed, 'more label')}" if unnamed else ""

    @property
    def keys(self) -> list[tuple]:
        return [(CUT, cut) for cut in self._visible()] + [(METHOD, m) for m in self.survey.cuts]

    def centre_of(self, key: tuple) -> QPointF:
        if key[0] == METHOD:
            return self._strip(list(self.survey.cuts).index(key[1])).center()
        return QPointF(self.bars.x(key[1]), self.bars.box.center().y())

    def _visible(self) -> list[float]:
        """Give the cuts that are in view."""
        box = self.bars.box
        return sorted(cut for cut in self.cuts if box.left() <= self.bars.x(cut) <= box.right())

    def _strip(self, at: int) -> QRectF:
        top = self._strips + at * self._pitch
        return QRectF(MARGIN - 4, top, self.size.width() - 2 * MARGIN + 8, self._pitch)

    def _labels(self) -> list[tuple[float, str, int]]:
        """Each on the lowest line that has room for it."""
        face, ends, labels = self.theme.small, [0.0] * _LINES, []
        for cut in self._visible():
            text = value_words(self.survey.variable, threshold_text(self.survey.variable, cut))
            x = float(self.bars.x(cut))
            half = face.width(text) / 2 + 3
            line = next((at for at, end in enumerate(ends) if end <= x - half), None)
            if line is None or x + half > self.size.width():
                continue
            if self.top == 0 or self.top - 12 >= (line + 1) * face.height:
                ends[line] = x + half
                labels.append((x, text, line))
        return labels

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[tuple]:
        for at, name in enumerate(self.survey.cuts):
            if self._strip(at).contains(point):
                return [(METHOD, name)]
        if not self.top - 16 <= point.y() <= self.bars.box.bottom():
            return []
        gaps = {cut: abs(self.bars.x(cut) - point.x()) for cut in self._visible()}
        if gaps and min(gaps.values()) <= 4:
            return [(CUT, min(gaps, key=gaps.__getitem__))]
        bar = int(np.searchsorted(self.bars.x(self.survey.edges), point.x())) - 1
        return [(BAR, bar)] if 0 <= bar < len(self.survey.edges) - 1 else []

    def tooltip(self, keys: Sequence[tuple]) -> str:
        (kind, which), survey = keys[0], self.survey
        if kind == CUT:
            return tooltip(f"Cut at {threshold_text(survey.variable, which)}", "Drag to move it.")
        if kind == METHOD:
            return tooltip(which, "Click to use it for this column.")
        counts = survey.counts[:, which]
        low, high = (quantity(survey.variable, edge) for edge in survey.edges[which : which + 2])
        lines = [
            f"{label}: {number(count)} ({percent(count / counts.sum())})"
            for label, count in zip(
                survey.classes.labels if survey.classes else (), counts, strict=False
            )
            if count
        ]
        return tooltip(
            f"{low} to {high}: {counted(counts.sum(), 'row')}", *lines, "Double-click to cut here."
        )

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[tuple]) -> None:
        """Paint what lies around the plots and between them."""
        theme, box, self.selection = self.theme, self.bars.box, selection
        edges = [box.left(), *self.bars.x(np.array(self._visible())).tolist(), box.right()]
        if not theme.is_print:
            self._paint_strips(painter)
        labels, face = self._labels(), theme.small_text
        painter.setPen(pen(theme.grey(0.2)))
        for x, _, line in labels:
            painter.drawLine(QLineF(x, self.top - 10 - line * face.height, x, self.top))
        for x, text, line in labels:
            y, width = self.top - 10 - (line + 0.5) * face.height, face.width(text)
            painter.fillRect(
                QRectF(x - width / 2, y - face.height / 2, width, face.height), theme.background
            )
            draw_text(painter, text, face, x, y, 0.5)
        for cut, x in zip(self._visible(), edges[1:-1], strict=True):
            self._paint_cut(painter, cut, self.top)
            if not theme.is_print:  # the handle by which it is dragged
                painter.setBrush(theme.accent if (CUT, cut) in selection else theme.background)
                painter.drawEllipse(QPointF(x, self.top - 4), 3.5, 3.5)

    def _paint_cut(self, painter: QPainter, cut: float, top: float) -> None:
        theme, x = self.theme, float(self.bars.x(cut))
        painter.setPen(
            pen(theme.accent, 2) if (CUT, cut) in self.selection else pen(theme.grey(0.8))
        )
        painter.drawLine(QLineF(x, top, x, self.bars.box.bottom()))

    def _paint_intervals(self, painter: QPainter, box: QRectF) -> None:
        """Shade every other interval."""
        edges = [*self.bars.x(np.array(sorted(self.cuts))).tolist(), box.right()]
        for left, right in zip(edges[::2], edges[1::2], strict=False):
            shade = translucent(self.theme.text.color, 0.045)
            painter.fillRect(QRectF(left, box.top(), right - left, box.height()), shade)

    def _paint_bars(self, painter: QPainter) -> None:
        theme, plot, survey, box = self.theme, self.bars, self.survey, self.bars.box
        self._paint_intervals(painter, box)
        totals = survey.counts.sum(axis=0)
        counts = survey.counts * (self._limit / np.maximum(totals, self._limit or 1))
        xs, tops = plot.x(survey.edges), plot.y(counts.cumsum(axis=0))
        gap, heights = 0.5 if xs[1] - xs[0] > 4 else 0, box.bottom() - plot.y(counts)
        colors = [*self._content.colors, theme.grey(0.22) if survey.classes else theme.accent]
        for row, bar in np.argwhere(counts).tolist():
            top, width = min(tops[row, bar], box.bottom() - 1), xs[bar + 1] - xs[bar] - 2 * gap
            painter.fillRect(
                QRectF(xs[bar] + gap, top, width, max(heights[row, bar], 1)), colors[row]
            )
        for bar in np.flatnonzero(totals > self._limit).tolist():
            painter.fillRect(
                QRectF(xs[bar], tops[-1, bar] + 18, xs[bar + 1] - xs[bar], 3), theme.background
            )
            is_left = xs[bar] < box.center().x()
            x = xs[bar + 1] + 4 if is_left else xs[bar] - 4
            draw_text(
                painter, counted(totals[bar], "row"), theme.small, x, tops[-1, bar] + 9, 1 - is_left
            )
        for (count, _), x, angle in (
            (survey.scale.below, xs[0] + 5, 270),
            (survey.scale.above, xs[-1] - 5, 90),
        ):
            if count:
                paint_arrow(painter, theme.grey(0.75), QPointF(x, box.bottom() - 9), angle)
        for cut in self._visible():
            self._paint_cut(painter, cut, box.top())
        if not self.handle.isEmpty():
            paint_cross(painter, theme, self.handle)

    def _paint_curve(self, painter: QPainter) -> None:
        (points, entropies), plot = self.survey.curve, self.plots[1]
        self._paint_intervals(painter, plot.box)
        for cut in self._visible():
            self._paint_cut(painter, cut, plot.box.top())
        painter.setPen(pen(self.theme.grey(0.7), 1.6))
        line = list(map(QPointF, plot.x(points).tolist(), plot.y(entropies).tolist()))
        painter.drawPolyline(QPolygonF(line))
        painter.setBrush(self.theme.grey(0.7))
        for point in line if len(line) <= 60 else ():
            painter.drawEllipse(point, 1.5, 1.5)

    def _paint_strips(self, painter: QPainter) -> None:
        theme = self.theme
        for at, (name, cuts) in enumerate(self.survey.cuts.items()):
            box, is_used = self._strip(at), name == self._content.method
            y = box.center().y()
            if is_used:
                painter.fillRect(box, theme.tint(theme.accent, 0.16))
            draw_text(painter, name, theme.strong if is_used else theme.muted, MARGIN, y)
            draw_text(painter, counted(len(cuts), "cut"), theme.small, box.right() - 4, y, 1)
            painter.setPen(pen(theme.grey(0.25)))
            painter.drawLine(QLineF(self.bars.box.left(), y, self.bars.box.right(), y))
            painter.setPen(
                QPen(theme.grey(0.85 if is_used else 0.55), 1.5, Qt.SolidLine, Qt.FlatCap)
            )
            for x in self.bars.x(cuts).tolist():
                if self.bars.box.left() <= x <= self.bars.box.right():
                    painter.drawLine(QLineF(x, y - 6, x, y + 6))


def _curve_glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
    painter.setPen(pen(theme.grey(0.7), 1.6))
    corners = [(2, 4), (9, 13), (18, 7)]
    painter.drawPolyline(QPolygonF([box.topLeft() + QPointF(*corner) for corner in corners]))
