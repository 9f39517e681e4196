"""Ranked bars for a comparison: what tells two groups apart, and what is typical of one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF
from AnyQt.QtGui import QColor, QPainter

from ...categories import Comparison
from ...categories.comparison import Side
from ...columns.arrays import Ints
from ...wording import listed, number, out_of, percent
from ..labels.shortening import shortened
from ..labels.text import Label, draw_text, tooltip, wrap
from ..sheet.caption import MARGIN, LegendItem
from ..style.theme import Theme, pen
from .groups import PALE, NamedGroup, bar_item, paint_tick
from .statements import statement

_FULL_WIDTH = 480


@dataclass(frozen=True, eq=False)
class Bars:
    """A row for each of `values`; its key is the attribute's and the value's name."""

    comparison: Comparison
    groups: tuple[NamedGroup, NamedGroup]
    values: Ints
    typical: bool = False
    grouped: bool = False  # whether the values of a column stand together under one name

    def lay_out(self, size: QSizeF, theme: Theme) -> BarsDrawing:
        return (TypicalDrawing if self.typical else DifferenceDrawing)(self, size.width(), theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(_FULL_WIDTH, 0))

    def legend(self) -> tuple[LegendItem, ...]:
        first, second = self.groups
        if self.typical:
            keys = [
                bar_item(first, 1, f"share in {first.name}"),
                LegendItem(paint_tick, f"share in {second.name}"),
            ]
            return tuple(keys if self.comparison.second.size else keys[:1])
        keys = [bar_item(named, 1, f"commoner in {named.name}") for named in self.groups]
        if not self.comparison.significant[self.values].all():
            keys.append(bar_item(first, PALE, "pale: could be chance"))
        return tuple(keys)


class BarsDrawing:
    """Columns: the statement, then two shares and a bar in an order that the subclass chooses.

    If many statements would be cut short, each stands above its figures instead.
    """

    remark = ""

    def __init__(self, bars: Bars, width: float, theme: Theme) -> None:
        self.bars, self.theme = bars, theme
        comparison = bars.comparison
        self.sides = comparison.first, comparison.second
        self.keys = [comparison.attributes.names(value) for value in bars.values]
        self._statements = [
            statement(comparison.attributes, own, theme, bars.grouped) for own in bars.values
        ]
        self._asides = [self._aside(value) for value in bars.values]
        widths = [
            theme.text.width(" ".join(parts)[:200]) + theme.small.width(aside) + 6
            for parts, aside in zip(self._statements, self._asides, strict=True)
        ]
        self.share_width = max(
            theme.strong.width(percent(share))
            for s in self.sides
            for share in s.shares[bars.values]
        )
        counts = [
            theme.small.width(number(side.rows[bars.values].max())) + 8 for side in self.sides
        ]
        room = width - 2 * MARGIN - 2 * self.share_width - 30
        self._is_stacked = np.quantile(widths, 0.7) > 0.62 * room
        beside = 0 if self._is_stacked else max(widths)
        self.count_widths = counts if room - beside - sum(counts) > 150 else [0.0, 0.0]
        self._label_width = width - 2 * MARGIN if self._is_stacked else min(beside, room * 0.62)
        self.left = MARGIN + (self._label_width + 12) * (not self._is_stacked)
        self.right = width - MARGIN
        self.line = round(theme.text.height * (1.1 if self._is_stacked else 1.5))  # of the figures
        self.pitch = 2 * self.line + 5 if self._is_stacked else self.line
        self._heads = self._group_names()
        names, predicates = zip(*self._statements, strict=True)
        subjects = shortened(names, lambda row, text: [self._fit_subject(row, text)])
        texts = (" ".join([*a, b]).strip() for a, b in zip(subjects, predicates, strict=True))
        self._lines = shortened(list(texts), self._fit)
        self.head = self.head_height = round(max(own.height for own in self._heads)) + 14
        self.size = QSizeF(width, self.head + self.pitch * len(self.keys) + 4)

    def _fit_subject(self, row: int, text: str) -> str:
        """The value is what tells rows apart, so the column's name is the first to be shortened."""
        face, room, predicate = self.theme.text, self._label_width - 4, self._statements[row][1]
        return face.elide(text, max(room - face.width(predicate[:200]) - 4, 0.4 * room), True)

    def _fit(self, row: int, text: str) -> list[str]:
        face, room, predicate = self.theme.text, self._label_width - 4, self._statements[row][1]
        if not text.endswith(predicate) or text == predicate:
            return ["", face.elide(text, room)]
        subject = self._fit_subject(row, text[: -len(predicate)])
        return [subject, face.elide(predicate, room - face.width(subject) - 4)]

    def _aside(self, value: int) -> str:
        """Mark a value that says nothing new, and name the twins of any other."""
        comparison = self.bars.comparison
        restating, attributes = comparison.restating, comparison.attributes
        if restating.is_folded[value]:
            return "  obvious" if restating.is_obvious[value] else "  a repeat"
        twins = restating.also(attributes.columns[attributes.column[value]].name)
        return f"  also: {listed(map(self.theme.phrasing.name, twins), 3)}"[:60] if twins else ""

    def _group_names(self) -> list[Label]:
        """Each takes the room that the other leaves, and up to three lines."""
        face, room = self.theme.strong, self.right - MARGIN - 16
        names = [named.name[:200] for named in self.bars.groups[: 1 + bool(self.sides[1].size)]]
        needs = [face.width(name) for name in names]
        rooms = [max(room / 2, room - sum(needs) + own) for own in needs]
        return [
            Label.stack([(line, face) for line in wrap(name, face, rooms[at], 3)], align=at)
            for at, name in enumerate(names)
        ]

    def paint_row(self, painter: QPainter, value: int, y: float) -> None:
        raise NotImplementedError

    def _paint_head(self, painter: QPainter, bottom: float) -> None:
        """Each name stands over its shares."""
        first, *others = self._heads
        end = self.right - sum(own.width + 16 for own in others)
        first.paint(painter, min(self.left, end - first.width), bottom - first.height)
        for second in others:
            second.paint(painter, self.right - second.width, bottom - second.height)

    def paint(
        self, painter: QPainter, exposed: QRectF, selection: Sequence[tuple[str, str]]
    ) -> None:
        first = max(int(exposed.top() // self.pitch), 0)
        for row in range(first, min(int(exposed.bottom() // self.pitch) + 1, len(self.keys))):
            box = self.row_box(row)
            subject = self._statements[row][0]
            continues = (
                self.bars.grouped and row > first and self._statements[row - 1][0] == subject
            )
            if self.keys[row] in selection:
                painter.fillRect(box, self.theme.tint(self.theme.accent, 0.22))
            elif not self.bars.grouped and row % 2:
                painter.fillRect(box, self.theme.grey(0.035))
            if self.bars.grouped and not continues and row:
                painter.setPen(pen(self.theme.grey(0.14)))
                painter.drawLine(QLineF(box.topLeft(), box.topRight()).translated(0, 0.5))
            y, apart = box.center().y(), self.line / 2 * self._is_stacked
            self._paint_statement(painter, row, y - apart, continues)
            self._paint_aside(painter, row, y - apart)
            self.paint_row(painter, self.bars.values[row], y + apart)
        # The head stays in view while the rows scroll.
        painter.fillRect(
            QRectF(0, exposed.top(), self.size.width(), self.head), self.theme.background
        )
        self._paint_head(painter, exposed.top() + self.head - 6)
        painter.setPen(pen(self.theme.grey(0.3)))
        y = exposed.top() + self.head - 0.5
        painter.drawLine(QLineF(MARGIN - 4, y, self.right + 4, y))

    def centre_of(self, key: tuple[str, str]) -> QPointF:
        return self.row_box(self.keys.index(key)).center()

    def row_box(self, row: int) -> QRectF:
        return QRectF(MARGIN - 4, self.head + row * self.pitch, self.right - MARGIN + 8, self.pitch)

    def _paint_statement(self, painter: QPainter, row: int, y: float, continues: bool) -> None:
        face, (subject, predicate) = self.theme.text, self._lines[row] or ("", "")
        draw_text(painter, "" if continues else subject, face, MARGIN, y)
        draw_text(painter, predicate, face, MARGIN + face.width(subject) + 4 * bool(subject), y)

    def _paint_aside(self, painter: QPainter, row: int, y: float) -> None:
        small, left = (
            self.theme.small,
            self.theme.text.width(" ".join(self._statements[row])[:200]) + 4,
        )
        if self._label_width - left > small.width(self._asides[row]) + 4:
            draw_text(painter, self._asides[row], small, MARGIN + left + 4, y)

    def paint_share(
        self, painter: QPainter, value: int, side: int, left: float, y: float, bold: bool
    ) -> None:
        """A percentage and, where there is room, its count."""
        own, right = self.sides[side], left + self.share_width
        face = self.theme.strong if bold else self.theme.muted
        draw_text(painter, percent(own.shares[value]), face, right, y, 1)
        if further := self.count_widths[side]:
            draw_text(painter, number(own.rows[value]), self.theme.small, right + further, y, 1)

    def paint_bar(
        self, painter: QPainter, start: float, length: float, y: float, color: QColor
    ) -> None:
        thickness = round(self.line * 0.56)
        painter.fillRect(QRectF(start, y - thickness / 2, length, thickness).normalized(), color)

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[tuple[str, str]]:
        row = int((point.y() - self.head) // self.pitch)
        return self.keys[row : row + 1] if point.y() >= exposed.top() + self.head else []

    def tooltip(self, keys: Sequence[tuple[str, str]]) -> str:
        row, comparison = self.keys.index(keys[0]), self.bars.comparison
        value = self.bars.values[row]
        lines = [
            f"in {percent(side.shares[value])} of {named.name} ({self._base(side, value)})"
            for side, named in zip(self.sides, self.bars.groups, strict=True)
            if side.size
        ]
        if len(lines) == 2:
            verdict = (
                "Unlikely to be chance" if comparison.significant[value] else "Could be chance"
            )
            lines += [
                f"{verdict} (adjusted p {comparison.p_values[value]:.2g})",
                f"Discrimination score {number(comparison.scores[value])}, "
                f"weight of evidence {number(comparison.evidence[value])}",
            ]
        if reason := comparison.restating.reason(value):
            lines.append(f"Nothing new: {reason}")
        elif self._asides[row]:
            lines.append(self._asides[row].strip())
        return tooltip(" ".join(comparison.attributes.statement(value)), *lines)

    def _base(self, side: Side, value: int) -> str:
        known = self.bars.comparison.attributes.known(side.rows)[value]
        return out_of(side.rows[value], known, side.n_rows != side.size)


class DifferenceDrawing(BarsDrawing):
    """Each bar points to the share of the group in which the value is commoner."""

    def __init__(self, bars: Bars, width: float, theme: Theme) -> None:
        super().__init__(bars, width, theme)
        self._second = self.right - self.share_width - self.count_widths[1]
        start = self.left + self.share_width + self.count_widths[0] + 10
        self._axis = round((start + self._second - 10) / 2) + 0.5
        # What says nothing new does not set the scale, and may run to its end.
        telling = bars.comparison.restating.news(bars.values)
        longest = np.abs(bars.comparison.strengths[telling if len(telling) else bars.values]).max()
        self._longest = longest
        self._scale = max(self._axis - start, 0) / longest if longest else 0

    def paint_row(self, painter: QPainter, value: int, y: float) -> None:
        comparison = self.bars.comparison
        strength, is_real = comparison.strengths[value], comparison.significant[value]
        color = self.bars.groups[int(strength < 0)].paint(self.theme)
        color = color if is_real else self.theme.tint(color, PALE)
        length = np.clip(strength, -self._longest, self._longest)
        self.paint_bar(painter, self._axis, -length * self._scale, y, color)
        painter.setPen(pen(self.theme.grey(0.3)))
        painter.drawLine(QLineF(self._axis, y - self.line / 2, self._axis, y + self.line / 2))
        self.paint_share(painter, value, 0, self.left, y, is_real and strength > 0)
        self.paint_share(painter, value, 1, self._second, y, is_real and strength < 0)


class TypicalDrawing(BarsDrawing):
    """The first group's share as a bar, and the second's as a tick on it."""

    def __init__(self, bars: Bars, width: float, theme: Theme) -> None:
        super().__init__(bars, width, theme)
        self._has_second = bool(self.sides[1].size)
        self._second = self.right - self.share_width - self.count_widths[1]
        self._start = self.left + self.share_width + self.count_widths[0] + 10
        self._length = max((self._second - 10 if self._has_second else self.right) - self._start, 0)

    def paint_row(self, painter: QPainter, value: int, y: float) -> None:
        own, other = (side.shares[value] for side in self.sides)
        self.paint_bar(painter, self._start, self._length, y, self.theme.grey(0.08))
        self.paint_bar(
            painter, self._start, own * self._length, y, self.bars.groups[0].paint(self.theme)
        )
        self.paint_share(painter, value, 0, self.left, y, True)
        if self._has_second:
            self.paint_share(painter, value, 1, self._second, y, False)
        if not np.isnan(other):
            x = self._start + other * self._length
            paint_tick(painter, self.theme, QRectF(x, y - self.line / 2, 0, self.line))
