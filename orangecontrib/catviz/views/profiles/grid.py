"""Attributes down and categories across, as bars or as a heat map. The headings stay in view."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter

from ...categories.profiles import Cell, Profiles
from ...wording import number, percent
from ..caption import MARGIN, Key, ramp
from ..geometry.labels import flow
from ..ink import Ink, calm, deep, pen
from ..text import Label, put, wrap
from .lines import Line, Segment
from .words import ALL_ROWS, cell_tooltip

_NARROWEST, _WIDEST, _GAP = 42, 240, 5
_UPRIGHT = 130  # the length of a heading that is turned


@dataclass(frozen=True, eq=False)
class ProfileGrid:
    profiles: Profiles
    lines: Sequence[Line]
    colors: Sequence[QColor]  # of the categories
    is_heat: bool

    def lay_out(self, size: QSizeF, ink: Ink) -> ProfileDrawing:
        return ProfileDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size

    def legend(self) -> tuple[Key, ...]:
        return (ramp(deep, "from 0 to 100% of the category"),) * self.is_heat


class ProfileDrawing:
    remark = ""

    def __init__(self, grid: ProfileGrid, size: QSizeF, ink: Ink) -> None:
        self._grid, self._profiles, self._ink = grid, grid.profiles, ink
        count = len(grid.profiles.sizes)
        self._places = [count - 1, *range(count - 1)]  # from left to right
        longest = max(ink.strong.width(line.text[:80]) + 12 * line.is_part for line in grid.lines)
        self._left = round(MARGIN + min(longest + 10, size.width() / 4))
        self._step = int(np.clip((size.width() - self._left - MARGIN) / count, _NARROWEST, _WIDEST))
        self._pitch = round(ink.text.height) + 6
        names = [ALL_ROWS, *grid.profiles.names]
        wrapped = [wrap(name, ink.small_text, self._step - _GAP, 5) for name in names]
        cut = [own for own in wrapped if own[-1].endswith("…") and len("".join(own)) < 20]
        self._is_upright = bool(cut) and self._step < 90
        if self._is_upright:
            most = max(int((self._step - _GAP) / ink.small_text.height), 1)
            wrapped = [wrap(name, ink.small_text, _UPRIGHT, min(most, 3)) for name in names]
        self._names = [Label.stack([(line, ink.small_text) for line in own], 0) for own in wrapped]
        reach = max(own.width if self._is_upright else own.height for own in self._names)
        self._head = round(reach + ink.small.height + 12)
        gaps = [
            5 * line.is_heading + 3 * (not line.is_part) * above.is_part
            for above, line in zip([grid.lines[0], *grid.lines], grid.lines, strict=False)
        ]
        width = self._left + count * self._step + MARGIN
        room = min(size.width(), width) - self._left - MARGIN
        self._legends = [_legend(line, ink, room) for line in grid.lines]
        heights = np.array([self._pitch + (own[-1][3] if own else 0) for own in self._legends])
        self._bottoms = self._head + 2 + np.cumsum(heights + gaps)
        self._tops = self._bottoms - heights
        self.size = QSizeF(width, self._bottoms[-1] + 4)

    # Geometry

    def _box(self, row: int, column: int) -> QRectF:
        gap = 1 if self._grid.is_heat and column else _GAP
        height = self._pitch - (1 if self._grid.is_heat else 3)
        return QRectF(self._left + column * self._step, self._tops[row], self._step - gap, height)

    def _parts(self, row: int, column: int) -> Iterator[tuple[Segment, float, QRectF]]:
        """The segments of a cell with their shares. One alone has the whole cell."""
        line, box = self._grid.lines[row], self._box(row, column)
        left = box.left()
        for segment in () if line.is_heading else line.segments:
            share = float(self._profiles.shares[self._places[column], list(segment.values)].sum())
            width = box.width() * (1 if len(line.segments) == 1 else np.nan_to_num(share))
            yield segment, share, QRectF(left, box.top(), width, box.height())
            left += width

    def _cells(self, segment: Segment, column: int) -> list[Cell]:
        return [self._profiles.cell(self._places[column], value) for value in segment.values]

    @property
    def keys(self) -> list[Cell]:
        """Of the first categories' cells that stand for one value, and that have rows."""
        return [
            self._cells(segment, column)[0]
            for column in range(min(len(self._places), 8))
            for row in range(len(self._tops))
            for segment, share, box in self._parts(row, column)
            if share > 0 and len(segment.values) == 1 and box.width() > 2
        ]

    def centre_of(self, key: Cell) -> QPointF:
        place, value = self._profiles.find(key) or (0, None)
        column = self._places.index(place)
        parts = (part for row in range(len(self._tops)) for part in self._parts(row, column))
        head = QPointF(self._box(0, column).center().x(), self._head / 2)
        return next((box.center() for segment, _, box in parts if value in segment.values), head)

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Cell]:
        column = int((point.x() - self._left) // self._step)
        if point.x() < exposed.left() + self._left or column >= len(self._places):
            return []
        if point.y() < exposed.top() + self._head:
            return [self._profiles.cell(self._places[column], None)]
        row = max(int(np.searchsorted(self._tops, point.y())) - 1, 0)
        hits = (segment for segment, _, box in self._parts(row, column) if box.contains(point))
        return [cell for segment in hits for cell in self._cells(segment, column)]

    def tooltip(self, keys: Sequence[Cell]) -> str:
        return cell_tooltip(self._profiles, keys)

    # Painting

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Cell]) -> None:
        ink, selected = self._ink, set(selection)
        first = np.searchsorted(self._bottoms, exposed.top())
        last = np.searchsorted(self._tops, exposed.bottom())
        stop = int((exposed.right() - self._left) // self._step) + 1
        columns = range(int(exposed.left() // self._step), min(stop, len(self._places)))
        for row in range(first, last):
            for column in columns:
                self._paint_cell(painter, row, column, selected)
        painter.fillRect(
            QRectF(exposed.topLeft(), QSizeF(self._left - 2, exposed.height())), ink.paper
        )
        for row in range(first, last):
            self._paint_text(painter, row, exposed.left())
        painter.fillRect(QRectF(exposed.topLeft(), QSizeF(exposed.width(), self._head)), ink.paper)
        for column in columns:
            self._paint_heading(painter, column, exposed.top(), selected)
        painter.fillRect(QRectF(exposed.topLeft(), QSizeF(self._left - 2, self._head)), ink.paper)

    def _color(self, column: int) -> QColor:
        return calm(self._grid.colors[column - 1]) if column else self._ink.grey(0.5)

    def _paint_cell(self, painter: QPainter, row: int, column: int, selected: set[Cell]) -> None:
        ink, parts = self._ink, list(self._parts(row, column))
        for segment, share, box in parts:
            face, known = ink.small_text, float(np.nan_to_num(share))
            if self._grid.is_heat:
                painter.fillRect(box, fill := ink.tint(deep(ink), 0.03 + 0.92 * known**0.8))
                face = ink.small_on(fill)
            elif len(parts) == 1:
                painter.fillRect(box, ink.grey(0.05))
                bar = QRectF(box.topLeft(), QSizeF(box.width() * known, box.height()))
                painter.fillRect(bar, ink.tint(self._color(column), 0.42 if ink.is_dark else 0.62))
            elif known:
                painter.fillRect(
                    box.adjusted(0, 0, -0.6 * (box.width() > 2), 0), _fill(segment, ink)
                )
                face = ink.small_on(_fill(segment, ink))
            text, is_left = percent(share), len(parts) == 1 and not self._grid.is_heat
            if share != 0 and face.width(text) + 3 <= box.width():
                x = box.left() + 4 if is_left else box.center().x()
                face = ink.small if known < 0.05 else face
                put(painter, text, face, x, box.center().y(), 0.5 * (not is_left))
        for segment, _, box in parts:
            if selected and self._cells(segment, column)[0] in selected:
                self._outline(painter, box)
        if len(parts) > 1 and np.isnan(parts[0][1]):  # no row of the category has a value
            box = self._box(row, column)
            painter.fillRect(box, ink.grey(0.05))
            put(painter, percent(np.nan), ink.small, box.left() + 4, box.center().y())

    def _outline(self, painter: QPainter, box: QRectF) -> None:
        painter.setBrush(Qt.NoBrush)
        for color, width, inset in ((self._ink.paper, 1, 2), (self._ink.accent, 2, 0.5)):
            painter.setPen(pen(color, width))
            painter.drawRect(box.adjusted(inset, inset, -inset, -inset))

    def _paint_text(self, painter: QPainter, row: int, left: float) -> None:
        ink, line, y = self._ink, self._grid.lines[row], self._tops[row] + self._pitch / 2 - 1
        face = ink.strong if line.is_heading else ink.text
        text = face.elide(line.text, self._left - MARGIN - 8 - 12 * line.is_part, middle=True)
        put(painter, text, face, left + MARGIN + 12 * line.is_part, y)
        for segment, label, across, down in self._legends[row]:
            x = left + self._left + across
            painter.fillRect(QRectF(x, y + down - 4, 10, 10), _fill(segment, ink))
            put(painter, label, ink.small, x + 14, y + down + 1)

    def _paint_heading(
        self, painter: QPainter, column: int, top: float, selected: set[Cell]
    ) -> None:
        ink, label, box = self._ink, self._names[column], self._box(0, column)
        place, base = self._places[column], top + self._head - 5
        if self._profiles.cell(place, None) in selected:
            painter.fillRect(
                QRectF(box.left() - 2, top, box.width() + 4, self._head), ink.tint(ink.accent, 0.2)
            )
        painter.setPen(pen(self._color(column), 3))
        painter.drawLine(QLineF(box.left() + 1.5, base, box.right() - 1.5, base))
        size = ink.small.elide(number(self._profiles.n_rows[place]), box.width() + 2)
        put(painter, size, ink.small, box.left(), base - 3 - ink.small.height / 2)
        painter.save()
        painter.translate(box.left(), base - 4 - ink.small.height)
        painter.rotate(-90 * self._is_upright)
        label.paint(painter, 0, 0 if self._is_upright else -label.height)
        painter.restore()


def _legend(line: Line, ink: Ink, room: float) -> list[tuple[Segment, str, float, float]]:
    """A heading's colours with their labels and places, in as many lines as they need."""
    segments = line.segments * line.is_heading
    labels = [ink.small.elide(own.label, room / 2 - 26, middle=True) for own in segments]
    places = flow((14 + ink.small.width(label) for label in labels), room, 12)
    return [
        (segment, label, x, row * round(ink.small.height))
        for segment, label, (x, row) in zip(segments, labels, places, strict=True)
    ]


def _fill(segment: Segment, ink: Ink) -> QColor:
    strength = 0.42 if ink.is_dark else 0.55  # so that the figures on it stand out
    return ink.tint(calm(segment.color), strength) if segment.color else ink.grey(0.14)
