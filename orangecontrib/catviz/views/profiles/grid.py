"""Attributes down and categories across, as bars or as a heat map. The headings stay in view."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter

from ...categories.profiles import Cell, Profiles
from ...wording import number, percent
from ..labels.placing import flow
from ..labels.shortening import elide_all, shortened, wrap_all
from ..labels.text import Label, draw_text, wrap
from ..sheet.caption import MARGIN, LegendItem, ramp
from ..style.theme import Theme, pen
from .lines import Line, Segment
from .words import ALL_ROWS, cell_tooltip

_NARROWEST, _WIDEST, _GAP = 42, 240, 5
_MOST_REACHED = 30  # categories, by the arrow keys
_FEWEST = 5  # rows of a category; with fewer, its bars are pale
_UPRIGHT = 130  # the length of a heading that is turned


@dataclass(frozen=True, eq=False)
class ProfileGrid:
    profiles: Profiles
    lines: Sequence[Line]
    colors: Sequence[QColor]  # of the categories
    is_heat: bool

    def lay_out(self, size: QSizeF, theme: Theme) -> ProfileDrawing:
        return ProfileDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size

    def legend(self) -> tuple[LegendItem, ...]:
        return (ramp(lambda theme: theme.darkest, "from 0 to 100% of the category"),) * self.is_heat


class ProfileDrawing:
    remark = ""

    def __init__(self, grid: ProfileGrid, size: QSizeF, theme: Theme) -> None:
        self._grid, self._profiles, self._theme = grid, grid.profiles, theme
        count = len(grid.profiles.sizes)
        self._places = [count - 1, *range(count - 1)]  # from left to right
        order = grid.profiles.model.column
        if order is not None and order.is_scale:
            self._places[1:] = sorted(
                self._places[1:], key=lambda at: order.labels.index(grid.profiles.names[at])
            )
        texts = [theme.phrasing.text(line.text) for line in grid.lines]
        longest = max(theme.strong.width(text[:80]) for text in texts) + 12 * grid.is_heat
        self._left = round(MARGIN + min(longest + 10, 0.27 * size.width()))
        self._texts = shortened(texts, self._fit)
        self._step = int(np.clip((size.width() - self._left - MARGIN) / count, _NARROWEST, _WIDEST))
        self._pitch = round(theme.text.height) + 6
        names = [ALL_ROWS, *(grid.profiles.names[at] for at in self._places[1:])]
        wrapped = wrap_all(names, theme.small_text, self._step - _GAP, 4)
        cut = [own for own in wrapped if "…" in "".join(own) and len("".join(own)) < 20]
        self._is_upright = bool(cut) and self._step < 90
        if self._is_upright:
            most = max(int((self._step - _GAP) / theme.small_text.height), 1)
            wrapped = wrap_all(names, theme.small_text, _UPRIGHT, min(most, 3))
        self._names = [
            Label.stack([(line, theme.small_text) for line in own or [""]], 0) for own in wrapped
        ]
        reach = max(own.width if self._is_upright else own.height for own in self._names)
        self._head = self.head_height = round(reach + theme.small.height + 12)
        gaps = [
            5 * line.is_heading + 3 * (not line.is_part) * above.is_part
            for above, line in zip([grid.lines[0], *grid.lines], grid.lines, strict=False)
        ]
        width = self._left + count * self._step + MARGIN
        room = min(size.width(), width) - self._left - MARGIN
        self._legends = [_legend(line, theme, room) for line in grid.lines]
        heights = np.array(
            [self._pitch + (own[-1][3] if own else 0) for own in self._legends], float
        )
        for row in range(2, len(heights)):  # the answers of the question above are not named again
            is_same = _answers(grid.lines[row]) == _answers(grid.lines[row - 2])
            if self._legends[row] and is_same and len(self._texts[row]) == 1:
                self._legends[row], heights[row], gaps[row] = [], 0, 2
        has_bar = np.array([not line.is_heading for line in grid.lines])
        spare = size.height() - self._head - 8 - heights.sum() - sum(gaps)
        extra = int(np.clip(spare / has_bar.sum(), 0, 1.6 * self._pitch))
        self._bar = self._pitch + 0.6 * extra
        heights += extra * has_bar
        self._bottoms = self._head + 2 + np.cumsum(heights + gaps)
        self._tops = self._bottoms - heights
        self.size = QSizeF(width, self._bottoms[-1] + 4)

    def _fit(self, row: int, text: str) -> list[str]:
        """A heading with its bars below it may take two lines."""
        line = self._grid.lines[row]
        face = self._theme.strong if line.is_heading else self._theme.text
        room = self._left - MARGIN - 8 - 12 * line.is_part
        lines = wrap(text, face, room, 2 if line.is_heading and line.segments else 1)
        return [face.elide(text, room, middle=True)] if lines[-1].endswith("…") else lines

    # Geometry

    def _box(self, row: int, column: int) -> QRectF:
        gap = 1 if self._grid.is_heat and column else _GAP
        height = self._bar - (1 if self._grid.is_heat else 3)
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

    def _cell(self, segment: Segment, column: int) -> Cell:
        """Give the first, which stands for the thousands that may be pooled with it."""
        return self._profiles.cell(self._places[column], segment.values[0])

    def _cells(self, segment: Segment, column: int) -> list[Cell]:
        return [self._profiles.cell(self._places[column], value) for value in segment.values]

    @cached_property
    def _centres(self) -> dict[Cell, QPointF]:
        """Of the first categories' cells that stand for one value, and that have rows."""
        return {
            self._cell(segment, column): box.center()
            for column in range(min(len(self._places), _MOST_REACHED))
            for row in range(len(self._tops))
            for segment, share, box in self._parts(row, column)
            if share > 0 and len(segment.values) == 1 and box.width() > 2
        }

    @property
    def keys(self) -> list[Cell]:
        return list(self._centres)

    def centre_of(self, key: Cell) -> QPointF:
        if key in self._centres:
            return self._centres[key]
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
        theme, selected = self._theme, set(selection)
        first = max(np.searchsorted(self._bottoms, exposed.top()) - 1, 0)
        last = np.searchsorted(self._tops, exposed.bottom())
        stop = int((exposed.right() - self._left) // self._step) + 1
        columns = range(int(exposed.left() // self._step), min(stop, len(self._places)))
        for row in range(first, last):
            for column in columns:
                painter.setOpacity(
                    1 if self._profiles.n_rows[self._places[column]] >= _FEWEST else 0.4
                )
                self._paint_cell(painter, row, column, selected)
        painter.setOpacity(1)
        painter.fillRect(
            QRectF(exposed.topLeft(), QSizeF(self._left - 2, exposed.height())), theme.background
        )
        for row in range(first, last):
            self._paint_text(painter, row, exposed.left())
        painter.fillRect(
            QRectF(exposed.topLeft(), QSizeF(exposed.width(), self._head)), theme.background
        )
        for column in columns:
            self._paint_heading(painter, column, exposed.top(), selected)
        painter.fillRect(
            QRectF(exposed.topLeft(), QSizeF(self._left - 2, self._head)), theme.background
        )

    def _color(self, column: int) -> QColor:
        return self._grid.colors[self._places[column]] if column else self._theme.grey(0.5)

    def _paint_cell(self, painter: QPainter, row: int, column: int, selected: set[Cell]) -> None:
        theme, parts = self._theme, list(self._parts(row, column))
        for segment, share, box in parts:
            face, known = theme.small_text, float(np.nan_to_num(share))
            if self._grid.is_heat:
                painter.fillRect(box, fill := theme.tint(theme.darkest, 0.03 + 0.92 * known**0.8))
                face = theme.small_on(fill)
            elif len(parts) == 1:
                painter.fillRect(box, theme.grey(0.05))
                bar = QRectF(box.topLeft(), QSizeF(box.width() * known, box.height()))
                painter.fillRect(
                    bar, theme.tint(self._color(column), 0.5 if theme.is_dark else 0.62)
                )
            elif known:
                painter.fillRect(
                    box.adjusted(0, 0, -0.6 * (box.width() > 2), 0), _fill(segment, theme)
                )
                face = theme.small_on(_fill(segment, theme))
            text, is_left = percent(share), len(parts) == 1 and not self._grid.is_heat
            if share != 0 and face.width(text) + 3 <= box.width():
                x = box.left() + 4 if is_left else box.center().x()
                face = theme.small if known < 0.05 and is_left else face
                draw_text(painter, text, face, x, box.center().y(), 0.5 * (not is_left))
        for segment, _, box in parts:
            if selected and self._cell(segment, column) in selected:
                self._outline(painter, box)
        if len(parts) > 1 and np.isnan(parts[0][1]):  # no row of the category has a value
            box = self._box(row, column)
            painter.fillRect(box, theme.grey(0.05))
            draw_text(painter, percent(np.nan), theme.small, box.left() + 4, box.center().y())

    def _outline(self, painter: QPainter, box: QRectF) -> None:
        painter.setBrush(Qt.NoBrush)
        for color, width, inset in ((self._theme.background, 1, 2), (self._theme.accent, 2, 0.5)):
            painter.setPen(pen(color, width))
            painter.drawRect(box.adjusted(inset, inset, -inset, -inset))

    def _paint_text(self, painter: QPainter, row: int, left: float) -> None:
        theme, line, y = self._theme, self._grid.lines[row], self._tops[row] + self._pitch / 2 - 1
        face = theme.strong if line.is_heading else theme.text
        # A name stands level with its bars, which may be on the next line.
        bars = self._box(row + bool(line.is_heading and line.segments), 0)
        middle = y if line.is_heading and not line.segments else bars.center().y()
        for up, text in enumerate(reversed(self._texts[row])):
            draw_text(
                painter, text, face, left + MARGIN + 12 * line.is_part, middle - up * face.height
            )
        for segment, label, across, down in self._legends[row]:
            x = left + self._left + across
            painter.fillRect(QRectF(x, y + down - 4, 10, 10), _fill(segment, theme))
            draw_text(painter, label, theme.small, x + 14, y + down + 1)

    def _paint_heading(
        self, painter: QPainter, column: int, top: float, selected: set[Cell]
    ) -> None:
        theme, label, box = self._theme, self._names[column], self._box(0, column)
        place, base = self._places[column], top + self._head - 5
        if self._profiles.cell(place, None) in selected:
            painter.fillRect(
                QRectF(box.left() - 2, top, box.width() + 4, self._head),
                theme.tint(theme.accent, 0.2),
            )
        painter.setPen(pen(self._color(column), 3))
        painter.drawLine(QLineF(box.left() + 1.5, base, box.right() - 1.5, base))
        size = theme.small.elide(number(self._profiles.n_rows[place]), box.width() + 2)
        draw_text(painter, size, theme.small, box.left(), base - 3 - theme.small.height / 2)
        painter.save()
        painter.translate(box.left(), base - 4 - theme.small.height)
        painter.rotate(-90 * self._is_upright)
        label.paint(painter, 0, 0 if self._is_upright else -label.height)
        painter.restore()


def _answers(line: Line) -> list[tuple[str, QColor | None]]:
    return [(own.label, own.color) for own in line.segments if line.is_heading]


def _legend(line: Line, theme: Theme, room: float) -> list[tuple[Segment, str, float, float]]:
    """A heading's colours with their labels and places, in as many lines as they need."""
    segments = line.segments * line.is_heading
    labels = elide_all([own.label for own in segments], theme.small, room / 2 - 26)
    places = flow((14 + theme.small.width(label) for label in labels), room, 12)
    return [
        (segment, label, x, row * round(theme.small.height))
        for segment, label, (x, row) in zip(segments, labels, places, strict=True)
    ]


def _fill(segment: Segment, theme: Theme) -> QColor:
    strength = 0.8  # so that the figures on it stand out
    return theme.tint(segment.color, strength) if segment.color else theme.grey(0.14)
