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
from ...coordinates.axis import Axis, Numbers
from ...wording import number, quantity
from ...wording.names import without_shared_start
from ..labels.placing import thin_out
from ..labels.shortening import elide_all, shortened
from ..labels.text import Label, draw_text, wrap
from ..sheet.caption import MARGIN
from ..sheet.handles import paint_arrow
from ..style.colors import translucent
from ..style.face import Face
from ..style.theme import Theme, dashed, pen

BAR = 3.5  # half the width of a slot
HANDLES = 18  # the height of the strip between a title and its axis
_SLANT = 40  # degrees
_INDENT = 8  # from an axis to its labels
_LONGEST = 130
_FOR_NUMBERS = 34
_OUTLIER = 1e-300  # the importance of its label, which is just above that of a tick


class AxesLayout:
    """Labels stand to the right of their axis. Titles slant when they cannot lie level."""

    def __init__(self, axes: Sequence[Axis], size: QSizeF, theme: Theme, has_rules: bool) -> None:
        self.axes, self.size, self.theme = axes, size, theme
        self._has_rules = has_rules  # they need room for their numbers, and no statistics
        self._label_face = Face(theme.text.font, theme.text.color, 0.9)
        face, count, width = theme.strong, len(axes), size.width() - 2 * MARGIN
        names = [theme.phrasing.text(axis.name) for axis in axes]
        last = [text for _, text, _ in self._marks(axes[-1], 8)][:100]
        longest = max(map(theme.small.width, last), default=0)
        self._last_room = min(longest + 1, _LONGEST, 0.2 * width)
        half = [min(face.width(name) / 2, width / count / 2, 60) for name in (names[0], names[-1])]
        self._place(max(half[0], 28), max(half[1], self._last_room + _INDENT, 28))
        lines = shortened(
            names, lambda at, name: wrap(name, face, min(self.pitch - 8, 2 * self.left_room(at)), 3)
        )
        cut = sum(not own or own[-1].endswith("…") for own in lines)
        self._is_slanted = bool(cut) and self.pitch < 80
        if self._is_slanted:
            most = min(1.4 * _LONGEST, 0.34 * size.height())
            lines = [[name] for name in elide_all(names, face, most)]
            reach = [face.width(own[0]) for own in lines]
            beyond = max(
                r * cos(radians(_SLANT)) - 0.8 * self.pitch * at for at, r in enumerate(reach[::-1])
            )
            self._place(14, max(beyond + 8, self._last_room + _INDENT))
            tall = max(reach) * sin(radians(_SLANT)) + face.height
        else:
            tall = max(map(len, lines)) * face.height
        self._titles = [Label.stack((line, face) for line in own or [""]) for own in lines]
        self._notes = {at: self._note(at) for at, axis in enumerate(axes) if axis.numbers}
        below = max((label.height + 4 for label in self._notes.values() if label), default=0)
        self.top = tall + HANDLES + 4
        self.bottom = max(size.height() - below - theme.small.height / 2 - 2, self.top + 20)
        self.labels = [self._labels(at) for at in range(count)]
        wanted = [len(axis.labels) for axis in axes if axis.numbers is None]
        shown = [
            len(own) for own, axis in zip(self.labels, axes, strict=True) if axis.numbers is None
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
        known = [label for label in axis.labels if label is not None]
        words: dict[str | None, str] = dict(zip(known, without_shared_start(known), strict=True))
        words[None] = MISSING
        marks = [(middles[at], words[axis.labels[at]], axis.weights[at]) for at in heaviest]
        if numbers := axis.numbers:
            (first, last), scale = numbers.ends, numbers.scale
            marks += [(first + (last - first) * at, text, 0) for at, text in scale.ticks(most)]
            for (count, value), end in ((scale.below, numbers.start), (scale.above, numbers.end)):
                if count:
                    marks.append((end, quantity(axis.variable, value), _OUTLIER))
        return marks

    def _labels(self, at: int) -> list[tuple[QRectF, str, float]]:
        face = self.theme.small
        marks = self._marks(self.axes[at], int(np.clip((self.bottom - self.top) / 50, 2, 8)))
        room = self._last_room if at == len(self.axes) - 1 else self.pitch - _INDENT - BAR - 3
        ys = self.y(np.array([mark[0] for mark in marks]))
        kept = thin_out(ys, face.height - 1, np.array([mark[2] for mark in marks]))
        marks, ys, labels = [marks[at] for at in np.flatnonzero(kept)], ys[kept], []
        wholes = ["?" if own == MISSING and face.width(own) > room else own for _, own, _ in marks]
        for (height, _, importance), y, whole, text in zip(
            marks, ys.tolist(), wholes, elide_all(wholes, face, min(room, _LONGEST)), strict=True
        ):
            if text == whole or (importance > _OUTLIER and len(text) > 3):  # no half of a number
                corner = QPointF(self.xs[at] + _INDENT, y - face.height / 2)
                labels.append((QRectF(corner, QSizeF(face.width(text), face.height)), text, height))
        return labels

    def _note(self, at: int) -> Label | None:
        """Say under an axis that it is logarithmic."""
        numbers, face = self.axes[at].numbers, self.theme.small
        if numbers is None or not numbers.scale.knee:
            return None
        return Label.stack(
            [("log scale" if self.pitch > face.width("log scale") + 6 else "log", face)]
        )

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
        theme = self.theme
        for at, axis in enumerate(self.axes):
            for slot in np.argsort(-axis.weights, kind="stable")[:300].tolist():
                label = axis.labels[slot]
                color = colors.get((axis.name, label), theme.grey(0.3 if label is None else 0.62))
                painter.fillRect(self.box(at, axis.bottoms[slot], axis.tops[slot], BAR), color)
            if axis.numbers:
                self._paint_scale(painter, at, axis.numbers)

    def _paint_scale(self, painter: QPainter, at: int, numbers: Numbers) -> None:
        """A box of one standard deviation to each side of the mean."""
        theme, x = self.theme, self.xs[at]
        painter.setPen(pen(theme.grey(0.62)))
        first, last = numbers.ends
        painter.drawLine(QLineF(x, self.y(first), x, self.y(last)))
        for _, _, height in self.labels[at]:
            if min(first, last) - 1e-9 <= height <= max(first, last) + 1e-9:
                painter.drawLine(QLineF(x, self.y(height), x + 4, self.y(height)))
        for inner, outer in ((first, numbers.start), (last, numbers.end)):
            if inner != outer:
                painter.setPen(dashed(theme.grey(0.62), 1))
                painter.drawLine(QLineF(x, self.y(inner), x, self.y(outer)))
                paint_arrow(
                    painter, theme.grey(0.75), QPointF(x, self.y(outer)), 180 * (outer < inner)
                )
        if (
            self._has_rules
            or numbers.scale.knee
            or not numbers.scale.low <= numbers.mean <= numbers.scale.high
        ):
            return
        low, mean, high = numbers.height(
            numbers.mean + np.array([-1, 0, 1]) * min(numbers.deviation, 1e300)
        )
        paint_mean(painter, theme, self.box(at, low, high, 2), QPointF(x, self.y(mean)))

    def paint_text(self, painter: QPainter) -> None:
        theme, face, veil = self.theme, self._label_face, translucent(self.theme.background, 0.8)
        for at, labels in enumerate(self.labels):
            for box, text, _ in labels:
                painter.setPen(Qt.NoPen)
                painter.setBrush(veil)
                painter.drawRoundedRect(box.adjusted(-2, 1, 2, -1), 2, 2)
                draw_text(painter, text, face, box.left(), box.center().y())
            if label := self._notes.get(at):
                top = self.bottom + theme.small.height / 2 + 4
                label.paint(painter, self.xs[at] - label.width / 2, top)
            if self._titled[at]:
                frame, box = self._title_frame(at)
                painter.save()
                painter.setTransform(frame, True)
                self._titles[at].paint(painter, box.left(), box.top())
                painter.restore()


def paint_mean(painter: QPainter, theme: Theme, spread: QRectF, mean: QPointF) -> None:
    painter.setPen(pen(theme.grey(0.62)))
    painter.setBrush(theme.background)
    painter.drawRect(spread)
    painter.setPen(Qt.NoPen)
    painter.setBrush(theme.grey(0.85))
    painter.drawEllipse(mean, 3, 3)


def figures(axis: Axis) -> list[str]:
    """The range of a numeric axis, then its mean and standard deviation."""
    numbers, variable = axis.numbers, axis.variable
    assert numbers is not None
    values = numbers.least, numbers.greatest, numbers.mean
    is_long = variable.is_time and values[1] - values[0] > 10 * DAY  # then hours are clutter
    low, high, mean = (quantity(variable, v // DAY * DAY if is_long else v) for v in values)
    spread = (
        f"{number(numbers.deviation / DAY)} d" if variable.is_time else number(numbers.deviation)
    )
    return [f"{low} to {high}", f"{mean} ± {spread}"]
