"""A column's entropy curve and histogram with its cuts, and below them each method's cuts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ..columns.arrays import Floats
from ..columns.thresholds import threshold_text
from ..columns.ticks import NUMBERS, ticks
from ..discretize.survey import Survey
from ..wording import counted, number, percent, quantity
from .caption import MARGIN, Key, swatch
from .geometry.labels import thin_out
from .ink import Face, Ink, calm, pen
from .text import put, tooltip

CUT, METHOD, BAR = "cut", "method", "bar"
_TOWERING = 6  # times the next highest bar
_LINES = 4  # of labels above the cuts


@dataclass(frozen=True, eq=False)
class Cuts:
    """Keys are (CUT, value), (METHOD, name) and (BAR, position)."""

    survey: Survey
    cuts: Sequence[float]
    colors: Sequence[QColor]
    method: str  # the one in use; it need not be among the survey's

    def lay_out(self, size: QSizeF, ink: Ink) -> CutsDrawing:
        return CutsDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size

    def legend(self) -> tuple[Key, ...]:
        survey = self.survey
        labels = [*survey.classes.labels, "no class"] if survey.classes else ["rows"]
        entries = zip([*self.colors, None], labels, survey.counts.sum(axis=1), strict=True)
        keys = [swatch(color, label) for color, label, is_used in entries if is_used]
        if len(survey.curve[0]):
            keys.append(Key(_curve_glyph, "class mix left by one cut (entropy): lower is better"))
        return tuple(keys)


class CutsDrawing:
    def __init__(self, content: Cuts, size: QSizeF, ink: Ink) -> None:
        self.survey = survey = content.survey
        self.size, self.ink, self._content = size, ink, content
        self.cuts = list(content.cuts)
        self._gutter: list[tuple[str, Face, float, float, float]] = []
        self._tags: list[tuple[str, float, float]] = []  # texts that no line may cross
        line = ink.small.height
        self._pitch = ink.text.height + 9
        left = MARGIN + max(ink.strong.width(name) for name in survey.cuts) + 14
        width = max(size.width() - left - MARGIN - ink.small.width("000 cuts") - 8, 20)
        self._strips = size.height() - self._pitch * len(survey.cuts) - 4
        self.top = _LINES * line + 20
        room = max(self._strips - line - 16 - self.top, 30)
        upper = 0.27 * room if len(survey.curve[0]) else 0
        self._curve = QRectF(left, self.top + 8, width, max(upper - 16, 0))
        self.bars = QRectF(left, self.top + upper + line, width, max(room - upper - line, 5))

    @property
    def remark(self) -> str:
        unnamed = len(self._visible()) - len(self._labels())
        return f"zoom in for {counted(unnamed, 'more label')}" if unnamed else ""

    @property
    def keys(self) -> list[tuple]:
        return [(CUT, cut) for cut in self._visible()] + [(METHOD, m) for m in self.survey.cuts]

    def x(self, values: Floats | float) -> Floats:
        low, high = self.survey.edges[[0, -1]] / 2
        return self.bars.left() + (np.divide(values, 2) - low) / (high - low) * self.bars.width()

    def value(self, x: float) -> float:
        share = np.clip((x - self.bars.left()) / self.bars.width(), 0, 1)
        return float(self.survey.edges[0] * (1 - share) + self.survey.edges[-1] * share)

    def centre_of(self, key: tuple) -> QPointF:
        if key[0] == METHOD:
            return self._strip(list(self.survey.cuts).index(key[1])).center()
        return QPointF(self.x(key[1]), self.bars.center().y())

    def _visible(self) -> list[float]:
        """Cuts that were set on other data may lie outside this."""
        return sorted(
            cut for cut in self.cuts if self.survey.edges[0] <= cut <= self.survey.edges[-1]
        )

    def _strip(self, at: int) -> QRectF:
        top = self._strips + at * self._pitch
        return QRectF(MARGIN - 4, top, self.size.width() - 2 * MARGIN + 8, self._pitch)

    def _labels(self) -> list[tuple[float, str, int]]:
        """Each on the lowest line that has room for it."""
        face, ends, labels = self.ink.small, [0.0] * _LINES, []
        for cut in self._visible():
            text, x = threshold_text(self.survey.variable, cut), float(self.x(cut))
            half = face.width(text) / 2 + 3
            line = next((at for at, end in enumerate(ends) if end <= x - half), None)
            if line is not None and x + half <= self.size.width():
                ends[line] = x + half
                labels.append((x, text, line))
        return labels

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[tuple]:
        for at, name in enumerate(self.survey.cuts):
            if self._strip(at).contains(point):
                return [(METHOD, name)]
        if not self.top - 16 <= point.y() <= self.bars.bottom():
            return []
        gaps = {cut: abs(self.x(cut) - point.x()) for cut in self._visible()}
        if gaps and min(gaps.values()) <= 4:
            return [(CUT, min(gaps, key=gaps.__getitem__))]
        bar = int(np.searchsorted(self.x(self.survey.edges), point.x())) - 1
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
        self._gutter.clear()
        self._tags.clear()
        self._paint_plot(painter, selection)
        if exposed.left():  # the scales and the methods' names stay in view
            cover = QRectF(exposed.left(), 0, self.bars.left() - 3, self.size.height())
            painter.fillRect(cover, self.ink.paper)
        for text, face, x, y, align in self._gutter:
            put(painter, text, face, exposed.left() + x, y, align)

    def _paint_plot(self, painter: QPainter, selection: Sequence[tuple]) -> None:
        ink, bars = self.ink, self.bars
        edges = [bars.left(), *self.x(np.array(self._visible())).tolist(), bars.right()]
        for left, right in zip(edges[1::2], edges[2::2], strict=False):
            painter.fillRect(
                QRectF(left, self.top, right - left, bars.bottom() - self.top), ink.grey(0.045)
            )
        self._paint_bars(painter)
        self._paint_curve(painter)
        self._paint_strips(painter)
        labels = self._labels()
        for x, _, line in labels:
            painter.setPen(pen(ink.grey(0.2)))
            painter.drawLine(QLineF(x, self.top - 12 - line * ink.small.height, x, self.top - 6))
        for cut in self._visible():
            x, is_selected = float(self.x(cut)), (CUT, cut) in selection
            painter.setPen(pen(ink.accent, 2) if is_selected else pen(ink.grey(0.7)))
            painter.drawLine(QLineF(x, self.top - 4, x, bars.bottom()))
            painter.setBrush(ink.accent if is_selected else ink.paper)
            painter.drawEllipse(QPointF(x, self.top - 6), 3.5, 3.5)
        face = ink.small
        self._tags += [
            (text, x, self.top - 12 - (at + 0.5) * face.height) for x, text, at in labels
        ]
        for text, x, y in self._tags:
            width = face.width(text)
            painter.fillRect(
                QRectF(x - width / 2, y - face.height / 2, width, face.height), ink.paper
            )
            put(painter, text, face, x, y, 0.5)

    def _paint_scale(
        self, painter: QPainter, box: QRectF, low: float, high: float, title: str
    ) -> None:
        face = self.ink.small
        most = int(np.clip(box.height() / 22, 2, 6))
        for value, text in (
            ticks(NUMBERS, low, high, most) if box.height() > 2 * face.height else ()
        ):
            y = box.bottom() - (value - low) / (high - low) * box.height()
            painter.setPen(pen(self.ink.grey(0.1)))
            painter.drawLine(QLineF(box.left() - 3, y, box.right(), y))
            self._gutter.append((text, face, box.left() - 6, y, 1))
        self._gutter.append((title, face, MARGIN, box.top(), 0))

    def _paint_bars(self, painter: QPainter) -> None:
        ink, box, survey = self.ink, self.bars, self.survey
        totals = survey.counts.sum(axis=0)
        # One towering bar, most often of zeros, would flatten all others: it is cut short.
        runner_up = np.sort(totals)[-2:].min()
        limit = 1.5 * runner_up if 0 < _TOWERING * runner_up < totals.max() else totals.max()
        counts = survey.counts * (limit / np.maximum(totals, limit))
        tops = counts.cumsum(axis=0)
        self._paint_scale(painter, box, 0, limit, "rows")
        xs, scale = self.x(survey.edges), box.height() / tops.max()
        gap = 0.5 if xs[1] - xs[0] > 4 else 0
        colors = [*map(calm, self._content.colors), ink.grey(0.3)]
        for row, bar in np.argwhere(counts).tolist():
            height = max(counts[row, bar] * scale, 1)
            top = min(box.bottom() - tops[row, bar] * scale, box.bottom() - 1)
            painter.fillRect(
                QRectF(xs[bar] + gap, top, xs[bar + 1] - xs[bar] - 2 * gap, height), colors[row]
            )
        for bar in np.flatnonzero(totals > limit).tolist():
            painter.fillRect(QRectF(xs[bar], box.top() + 18, xs[bar + 1] - xs[bar], 3), ink.paper)
            self._tags.append((number(totals[bar]), xs[bar : bar + 2].mean(), box.top() - 9))
        painter.setPen(pen(ink.grey(0.5)))
        painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
        low, high = survey.edges[[0, -1]].tolist()
        marks = ticks(survey.variable, low, high, max(int(box.width() / 70), 2))
        places = self.x(np.array([value for value, _ in marks]))
        widest = max(ink.small.width(text) for _, text in marks)
        for at in np.flatnonzero(thin_out(places, widest + 10, -places)):
            painter.setPen(pen(ink.grey(0.5)))
            painter.drawLine(QLineF(places[at], box.bottom(), places[at], box.bottom() + 4))
            put(
                painter,
                marks[at][1],
                ink.small,
                places[at],
                box.bottom() + 6 + ink.small.height / 2,
                0.5,
            )

    def _paint_curve(self, painter: QPainter) -> None:
        (points, entropies), box = self.survey.curve, self._curve
        if not len(points):
            return
        spread = max(np.ptp(entropies), 0.01)
        low, high = max(entropies.min() - spread / 10, 0), entropies.max() + spread / 10
        self._paint_scale(painter, box, low, high, "bits")
        ys = box.bottom() - (entropies - low) / (high - low) * box.height()
        line = list(map(QPointF, self.x(points).tolist(), ys.tolist()))
        painter.setPen(pen(self.ink.accent, 1.6))
        painter.drawPolyline(QPolygonF(line))
        painter.setBrush(self.ink.accent)
        for point in line if len(line) <= 60 else ():
            painter.drawEllipse(point, 1.5, 1.5)

    def _paint_strips(self, painter: QPainter) -> None:
        ink = self.ink
        for at, (name, cuts) in enumerate(self.survey.cuts.items()):
            box, is_used = self._strip(at), name == self._content.method
            y = box.center().y()
            if is_used:
                painter.fillRect(box, ink.tint(ink.accent, 0.16))
            self._gutter.append((name, ink.strong if is_used else ink.muted, MARGIN, y, 0))
            put(painter, counted(len(cuts), "cut"), ink.small, box.right() - 4, y, 1)
            painter.setPen(pen(ink.grey(0.25)))
            painter.drawLine(QLineF(self.bars.left(), y, self.bars.right(), y))
            painter.setPen(QPen(ink.grey(0.85 if is_used else 0.55), 1.5, Qt.SolidLine, Qt.FlatCap))
            for x in self.x(cuts).tolist():
                painter.drawLine(QLineF(x, y - 6, x, y + 6))


def _curve_glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
    painter.setPen(pen(ink.accent, 1.6))
    corners = [(2, 4), (9, 13), (18, 7)]
    painter.drawPolyline(QPolygonF([box.topLeft() + QPointF(*corner) for corner in corners]))
