"""Latent classes with their sizes and traits, beside the curve that chose their number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from AnyQt.QtGui import QColor, QPainter, QPolygonF

from ..categories.plainwords import Trait
from ..columns.ticks import NUMBERS, ticks
from ..wording import counted, number, percent
from .caption import MARGIN
from .ink import Ink, calm, pen
from .picture import Picture
from .text import put, tooltip

CLASS, COUNT = "class", "count"  # a key is one of these with a number
_MOST_LINES = 4  # of traits


@dataclass(frozen=True)
class Segment:
    name: str
    color: QColor
    size: float
    rows: float | None  # None while they have not been counted
    traits: Sequence[Trait]


@dataclass(frozen=True, eq=False)
class Segments:
    segments: Sequence[Segment]
    curve: Mapping[int, float]

    def lay_out(self, size: QSizeF, ink: Ink) -> SegmentsDrawing:
        return SegmentsDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size.expandedTo(QSizeF(820, 0))


class Curve:
    """BIC by the number of classes, within `area`."""

    def __init__(self, scores: Mapping[int, float], chosen: int, area: QRectF, ink: Ink) -> None:
        self.scores, self._chosen, self._area, self._ink = scores, chosen, area, ink
        self.best = min(scores, key=scores.__getitem__)
        low, high = min(scores.values()), max(scores.values())
        pad = 0.08 * (high - low) or 1
        self._span = low - 2 * pad, high + pad
        self._ticks = ticks(NUMBERS, *self._span, max(int(area.height() / 60), 2))
        left = max(ink.small.width(text) for _, text in self._ticks) + 8
        self._box = area.adjusted(left, 2.6 * ink.text.height, 0, -2.6 * ink.small.height)
        self._step = self._box.width() / max(scores)

    def point(self, count: int) -> QPointF:
        return QPointF(self._box.left() + (count - 0.5) * self._step, self._y(self.scores[count]))

    def _y(self, score: float) -> float:
        low, high = self._span
        return float(self._box.bottom() - (score - low) / (high - low) * self._box.height())

    def count_at(self, point: QPointF) -> int | None:
        count = int((point.x() - self._box.left()) // self._step) + 1
        return count if self._area.contains(point) and count in self.scores else None

    def paint(self, painter: QPainter) -> None:
        ink, box, area = self._ink, self._box, self._area
        for line, (text, face) in enumerate(
            (("How many classes?", ink.strong), ("Lower fits better. Click a number.", ink.small))
        ):
            put(
                painter,
                face.elide(text, area.width()),
                face,
                area.left(),
                area.top() + (line + 0.6) * ink.text.height,
            )
        for score, text in self._ticks:
            y = round(self._y(score)) + 0.5
            painter.setPen(pen(ink.grey(0.08)))
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
            put(painter, text, ink.small, box.left() - 6, y, 1)
        painter.setPen(pen(ink.grey(0.3)))
        painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
        painter.setPen(pen(ink.grey(0.55), 1.6))
        painter.setBrush(Qt.NoBrush)
        painter.drawPolyline(QPolygonF([self.point(count) for count in sorted(self.scores)]))
        every = int(np.ceil(20 / self._step))
        for count in self.scores:
            is_chosen, point = count == self._chosen, self.point(count)
            painter.setPen(pen(ink.paper))
            painter.setBrush(ink.accent if is_chosen else ink.grey(0.55))
            radius = 6 if is_chosen else min(3.5, self._step / 2)
            painter.drawEllipse(point, radius, radius)
            if (count - self._chosen) % every == 0:
                face = ink.picked if is_chosen else ink.small
                put(painter, str(count), face, point.x(), box.bottom() + 3 + face.height / 2, 0.5)
        best, half = self.point(self.best), ink.small.width("lowest") / 2
        put(
            painter,
            "lowest",
            ink.small,
            min(best.x(), box.right() - half),
            best.y() + 6 + ink.small.height / 2,
            0.5,
        )
        title = ink.small.elide("BIC by number of classes", box.width())
        put(painter, title, ink.small, box.center().x(), area.bottom() - ink.small.height / 2, 0.5)


class SegmentsDrawing:
    remark = ""

    def __init__(self, content: Segments, size: QSizeF, ink: Ink) -> None:
        self._segments, self._ink, self._curve = content.segments, ink, None
        self._right = size.width() - MARGIN
        if len(content.curve) > 1:
            self._right -= (width := min(0.33 * size.width(), 340)) + 28
            area = QRectF(self._right + 28, 4, width, min(size.height() - 12, 340))
            self._curve = Curve(content.curve, len(content.segments), area, ink)
        spare = size.height() / len(content.segments) - ink.strong.height - 24
        self._lines = int(np.clip(spare // ink.small.height, 1, _MOST_LINES))
        traits = (own.traits for own in content.segments)
        longest = max(sum(ink.small.width(t.condition[:200]) + 50 for t in own) for own in traits)
        self._lines = min(self._lines, int(longest / max(self._right, 1)) + 1)
        self._pitch = round(ink.strong.height + self._lines * ink.small.height + 22)
        self._total = sum(own.size for own in content.segments)
        self.size = QSizeF(
            size.width(), max(self._pitch * len(self._segments) + 8, min(size.height(), 350))
        )

    @property
    def keys(self) -> list[tuple[str, int]]:
        counts = self._curve.scores if self._curve else ()
        return [(CLASS, at) for at in range(len(self._segments))] + [(COUNT, k) for k in counts]

    def centre_of(self, key: tuple[str, int]) -> QPointF:
        if self._curve and key[0] == COUNT:
            return self._curve.point(key[1])
        return QPointF(self._right / 2, (key[1] + 0.5) * self._pitch)

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[tuple[str, int]]:
        if self._curve and (count := self._curve.count_at(point - exposed.topLeft())):
            return [(COUNT, count)]
        at = int(point.y() // self._pitch)
        return [(CLASS, at)] * (point.x() < self._right and 0 <= at < len(self._segments))

    def tooltip(self, keys: Sequence[tuple[str, int]]) -> str:
        kind, at = keys[0]
        if self._curve and kind == COUNT:
            scores = self._curve.scores
            above = scores[at] - scores[self._curve.best]
            verdict = f"{number(above)} above the best" if above else "the best"
            return tooltip(counted(at, "class", "classes"), f"BIC {number(scores[at])}, {verdict}")
        own = self._segments[at]
        lines = (
            f"{trait.condition}: {percent(trait.here)}, elsewhere {percent(trait.elsewhere)}"
            for trait in own.traits
        )
        return tooltip(own.name, self._size_of(own), *lines)

    def _size_of(self, segment: Segment) -> str:
        share = percent(segment.size / self._total)
        return share if segment.rows is None else f"{counted(segment.rows, 'row')}  ·  {share}"

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        for at, segment in enumerate(self._segments):
            self._paint_segment(painter, segment, at * self._pitch + 6)
        if self._curve:
            painter.save()
            painter.translate(exposed.topLeft())
            self._curve.paint(painter)
            painter.restore()

    def _paint_segment(self, painter: QPainter, segment: Segment, top: float) -> None:
        ink, width = self._ink, self._right - MARGIN
        size = self._size_of(segment)
        y = top + ink.strong.height / 2
        name = ink.strong.elide(segment.name, width - ink.small.width(size) - 12)
        put(painter, name, ink.strong, MARGIN, y)
        put(painter, size, ink.small, self._right, y, 1)
        bar = QRectF(MARGIN, top + ink.strong.height + 1, width, 5)
        painter.fillRect(bar, ink.grey(0.06))
        bar.setWidth(width * segment.size / max(own.size for own in self._segments))
        painter.fillRect(bar, calm(segment.color))
        ends = [float(MARGIN)] * self._lines
        for text, share in ((own.condition, own.here) for own in segment.traits):
            figure = ink.small.width(percent(share)) + 4
            text = ink.small_text.elide(text, width - figure)
            needed = ink.small_text.width(text) + figure
            line = next((at for at, end in enumerate(ends) if end + needed <= self._right + 1), -1)
            if line >= 0:
                y = bar.bottom() + 3 + (line + 0.5) * ink.small.height
                put(painter, text, ink.small_text, ends[line], y)
                put(painter, percent(share), ink.small, ends[line] + needed, y, 1)
                ends[line] += needed + 14


class SegmentsPicture(Picture):
    count_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__(zoomable=False, selectable=False)

    def sizeHint(self) -> QSize:
        return QSize(940, 600)

    def click(self, keys: list[Any], modifiers: Any) -> None:
        if keys and keys[0][0] == COUNT:
            self.count_clicked.emit(keys[0][1])
