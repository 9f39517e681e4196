"""Where the axes stand on a sheet, and their titles, scales and slots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import cos, radians, sin

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QTransform

from ...columns.arrays import Floats
from ...columns.column import MISSING
from ...columns.thresholds import DAY
from ...columns.ticks import ticks
from ...coordinates.axis import Axis, Scale
from ...wording import number, quantity
from ..caption import MARGIN
from ..geometry.labels import thin_out
from ..ink import Face, Ink, pen, veiled
from ..text import Label, put, wrap

BAR = 3.5  # half the width of a slot
HANDLES = 18  # the height of the strip between a title and its axis
_SLANT = 40  # degrees
_INDENT = 8  # from an axis to its labels
_LONGEST = 130
_FOR_NUMBERS = 34


class Sheet:
    """Labels stand to the right of their axis. Titles slant when they cannot lie level."""

    def __init__(self, axes: Sequence[Axis], size: QSizeF, ink: Ink, has_rules: bool) -> None:
        self.axes, self.size, self.ink = axes, size, ink
        self._has_rules = has_rules  # they need room for their numbers, and no statistics
        self._label_face = Face(ink.text.font, ink.text.color, 0.9)
        face, count, width = ink.strong, len(axes), size.width() - 2 * MARGIN
        names = [" ".join(axis.name[:300].split()) for axis in axes]
        last = [text for _, text, _ in self._marks(axes[-1], 8)][:100]
        longest = max(map(ink.small.width, last), default=0)
        self._last_room = min(longest + 1, _LONGEST, 0.2 * width)
        half = [min(face.width(name) / 2, width / count / 2, 60) for name in (names[0], names[-1])]
        if axes[0].scale and not has_rules:
            half[0] = max(
                half[0], min(max(map(ink.small.width, figures(axes[0]))) / 2, width / count / 2)
            )
        self._place(max(half[0], 28), max(half[1], self._last_room + _INDENT, 28))
        lines = [
            wrap(name, face, min(self.pitch - 8, 2 * self.left_room(at)), 3)
            for at, name in enumerate(names)
        ]
        cut = sum(own[-1].endswith("…") for own in lines)
        self._is_slanted = bool(cut) and self.pitch < 110
        if self._is_slanted:
            most = min(1.4 * _LONGEST, 0.34 * size.height())
            lines = [[face.elide(name, most, middle=True)] for name in names]
            reach = [face.width(own[0]) for own in lines]
            beyond = max(
                r * cos(radians(_SLANT)) - 0.8 * self.pitch * at for at, r in enumerate(reach[::-1])
            )
            self._place(14, max(beyond + 8, self._last_room + _INDENT))
            tall = max(reach) * sin(radians(_SLANT)) + face.height
        else:
            tall = max(map(len, lines)) * face.height
        self._titles = [Label.stack((line, face) for line in own) for own in lines]
        self._figures = {at: self._figures_of(at) for at, axis in enumerate(axes) if axis.scale}
        below = max((label.height + 4 for label in self._figures.values() if label), default=0)
        self.top = tall + HANDLES + 4
        self.bottom = max(size.height() - below - ink.small.height / 2 - 2, self.top + 20)
        self.labels = [self._labels(at) for at in range(count)]
        wanted = [len(axis.labels) for axis in axes if axis.scale is None]
        shown = [
            len(own) for own, axis in zip(self.labels, axes, strict=True) if axis.scale is None
        ]
        self.n_unnamed = sum(wanted) - sum(shown)
        needed = (face.height + 1) / sin(radians(_SLANT)) if self._is_slanted else 0
        self._titled = thin_out(self.xs, needed, self.xs)

    def _place(self, left: float, right: float) -> None:
        count, lead = len(self.axes), _FOR_NUMBERS * self._has_rules
        room = max(self.size.width() - 2 * MARGIN - left - right - lead, 10)
        self.pitch = room / max(count - 1, 1)
        places = np.arange(count) * self.pitch if count > 1 else np.array([room / 2])
        places[-1] += lead
        self.xs = np.round(MARGIN + left + places) + 0.5

    def left_room(self, at: int) -> float:
        """How far something centred on an axis may reach without leaving the sheet."""
        return float(min(self.xs[at], self.size.width() - self.xs[at]) - 2)

    def y(self, heights: Floats | float) -> Floats:
        return self.bottom - np.asarray(heights, dtype=float) * (self.bottom - self.top)

    def height_at(self, y: float) -> float:
        return (self.bottom - y) / (self.bottom - self.top)

    def nearest(self, x: float) -> int:
        return int(np.abs(self.xs - x).argmin())

    def box(self, at: int, low: float, high: float, half: float) -> QRectF:
        """A stretch of an axis."""
        top, bottom = sorted(self.y(np.array([low, high])).tolist())
        return QRectF(self.xs[at] - half, top, 2 * half, max(bottom - top, 1))

    def _marks(self, axis: Axis, most: int) -> list[tuple[float, str, float]]:
        """Heights that could be labelled, with their text and importance."""
        heaviest = np.argsort(-axis.weights, kind="stable")[:300].tolist()
        middles = (axis.bottoms + axis.tops) / 2
        marks = [
            (
                middles[at],
                MISSING if axis.labels[at] is None else str(axis.labels[at]),
                axis.weights[at],
            )
            for at in heaviest
        ]
        if scale := axis.scale:
            found = ticks(axis.variable, scale.low, scale.high, most)
            marks += [(float(scale.height(value)), text, 0) for value, text in found]
        return marks

    def _labels(self, at: int) -> list[tuple[QRectF, str, float]]:
        face = self.ink.small
        marks = self._marks(self.axes[at], int(np.clip((self.bottom - self.top) / 50, 2, 8)))
        room = self._last_room if at == len(self.axes) - 1 else self.pitch - _INDENT - BAR - 3
        ys = self.y(np.array([mark[0] for mark in marks]))
        kept = thin_out(ys, face.height - 1, np.array([mark[2] for mark in marks]))
        labels = []
        for place in np.flatnonzero(kept):
            height, whole, importance = marks[place]
            text = face.elide(
                "?" if whole == MISSING and face.width(whole) > room else whole, min(room, _LONGEST)
            )
            if text.strip("…") and (importance or text == whole):  # half a number would mislead
                corner = QPointF(self.xs[at] + _INDENT, ys[place] - face.height / 2)
                labels.append((QRectF(corner, QSizeF(face.width(text), face.height)), text, height))
        return labels

    def _figures_of(self, at: int) -> Label | None:
        """Range, mean and spread, if there is room."""
        axis, face = self.axes[at], self.ink.small
        lines = figures(axis)
        fits = max(map(face.width, lines)) <= min(self.pitch - 6, 2 * self.left_room(at))
        return Label.stack((line, face) for line in lines) if fits and not self._has_rules else None

    def _title_frame(self, at: int) -> tuple[QTransform, QRectF]:
        label, frame = self._titles[at], QTransform.fromTranslate(self.xs[at], self.top - HANDLES)
        if self._is_slanted:
            return frame.rotate(-_SLANT), QRectF(0, -0.8 * label.height, label.width, label.height)
        return frame, QRectF(-label.width / 2, -label.height, label.width, label.height)

    def title_centre(self, at: int) -> QPointF:
        frame, box = self._title_frame(at)
        return frame.map(box.center())

    def title_at(self, point: QPointF) -> int | None:
        for at in range(len(self.axes)):
            frame, box = self._title_frame(at)
            if box.adjusted(-4, -2, 4, 2).contains(frame.inverted()[0].map(point)):
                return at
        return None

    def paint_axes(
        self, painter: QPainter, colors: Mapping[tuple[str, str | None], QColor]
    ) -> None:
        """Slots are grey, but for those with `colors`."""
        ink = self.ink
        for at, axis in enumerate(self.axes):
            for slot in np.argsort(-axis.weights, kind="stable")[:300].tolist():
                label = axis.labels[slot]
                color = colors.get((axis.name, label), ink.grey(0.3 if label is None else 0.62))
                painter.fillRect(self.box(at, axis.bottoms[slot], axis.tops[slot], BAR), color)
            if axis.scale:
                self._paint_scale(painter, at, axis.scale)

    def _paint_scale(self, painter: QPainter, at: int, scale: Scale) -> None:
        """A box of one standard deviation to each side of the mean."""
        ink, x = self.ink, self.xs[at]
        painter.setPen(pen(ink.grey(0.62)))
        painter.drawLine(QLineF(x, self.y(scale.start), x, self.y(scale.end)))
        for _, text, height in self.labels[at]:
            if text not in (MISSING, "?"):
                painter.drawLine(QLineF(x, self.y(height), x + 4, self.y(height)))
        if self._has_rules:
            return
        low, mean, high = scale.height(
            scale.mean + np.array([-1, 0, 1]) * min(scale.deviation, 1e300)
        )
        paint_mean(painter, ink, self.box(at, low, high, 2), QPointF(x, self.y(mean)))

    def paint_text(self, painter: QPainter) -> None:
        ink, face, veil = self.ink, self._label_face, veiled(self.ink.paper, 0.8)
        for at, labels in enumerate(self.labels):
            for box, text, _ in labels:
                painter.setPen(Qt.NoPen)
                painter.setBrush(veil)
                painter.drawRoundedRect(box.adjusted(-2, 1, 2, -1), 2, 2)
                put(painter, text, face, box.left(), box.center().y())
            if label := self._figures.get(at):
                top = self.bottom + ink.small.height / 2 + 4
                label.paint(painter, self.xs[at] - label.width / 2, top)
            if self._titled[at]:
                frame, box = self._title_frame(at)
                painter.save()
                painter.setTransform(frame, True)
                self._titles[at].paint(painter, box.left(), box.top())
                painter.restore()


def paint_mean(painter: QPainter, ink: Ink, spread: QRectF, mean: QPointF) -> None:
    painter.setPen(pen(ink.grey(0.62)))
    painter.setBrush(ink.paper)
    painter.drawRect(spread)
    painter.setPen(Qt.NoPen)
    painter.setBrush(ink.grey(0.85))
    painter.drawEllipse(mean, 3, 3)


def figures(axis: Axis) -> list[str]:
    """The range of a numeric axis, then its mean and standard deviation."""
    scale, variable = axis.scale, axis.variable
    assert scale is not None
    values = scale.low, scale.high, scale.mean
    is_long = variable.is_time and scale.high - scale.low > 10 * DAY  # then hours are clutter
    low, high, mean = (quantity(variable, v // DAY * DAY if is_long else v) for v in values)
    spread = f"{number(scale.deviation / DAY)} d" if variable.is_time else number(scale.deviation)
    return [f"{low} to {high}", f"{mean} ± {spread}"]
