"""A row for each column: its name, what it was read as and why, its values, and its gaps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSize, QSizeF
from AnyQt.QtGui import QPainter

from ...columns.reading.hints import SET
from ...columns.reading.kinds import KINDS
from ...tidy.overview import Overview
from ...wording import counted, number, percent
from ..labels.shortening import wrap_all
from ..labels.text import draw_text, tooltip
from ..sheet.caption import MARGIN
from ..sheet.picture import Picture
from ..style.colors import WARM
from ..style.theme import Theme
from .values import ends_of, paint_values

_GAP = 16
_MOST_LISTED = 12


@dataclass(frozen=True)
class ColumnRows:
    rows: Sequence[Overview]
    names: Mapping[str, str]  # the new ones
    remark: str = ""

    def lay_out(self, size: QSizeF, theme: Theme) -> ColumnDrawing:
        return ColumnDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return QSizeF(max(size.width(), 940), 0)


def kind_in_words(row: Overview) -> str:
    title, column = KINDS[row.field.kind].title, row.column
    if row.extent is not None:
        return "{}, {} to {}".format(title, *ends_of(row.field.variable, row.extent))
    if column is None or row.counts is None:
        return title
    count = int(np.count_nonzero(row.counts))
    if row.field.kind == SET:
        return f"{title}, {counted(count, 'option')}"
    return f"{'Scale' if column.is_scale else title}, {counted(count, 'value')}"


def reasons(row: Overview) -> list[str]:
    """Give what is in doubt, what was done to some values, and why the column is of its kind."""
    field = row.field
    found = [] if field.doubt is None else [field.doubt.text]
    for change in field.changes:
        if change.is_about_values:
            found.append(f"{change.before.removesuffix(' in')} {change.after}")
    if row.why_left_out and not KINDS[field.kind].why_left_out:
        found.append(f"{row.why_left_out}, so it explains nothing")
    if len(field.stored) > 1:
        found.append(f"{len(field.stored)} columns: {field.reason}")
    elif field.repeats or not found:
        found.append(field.reason)
    return found


class ColumnDrawing:
    """A part's key is the name that its column has in the input."""

    def __init__(self, content: ColumnRows, size: QSizeF, theme: Theme) -> None:
        self._content, self._theme, self.remark = content, theme, content.remark
        self.keys = [row.field.name for row in content.rows]
        self.places = {name: at for at, name in enumerate(self.keys)}
        self._head = self.head_height = round(theme.small.height + 10)
        self._pitch = round(theme.text.height + theme.small.height + 12)
        room = size.width() - 2 * MARGIN - 3 * _GAP
        gaps = theme.small.width("Missing") + 8
        longest = max(
            (theme.strong.width(self._shown(row)[:100]) for row in content.rows), default=0
        )
        names = float(np.clip(longest + 2, 0.1 * room, 0.24 * room))
        kinds = min(0.28 * room, 300)
        self._widths = names, kinds, max(room - names - kinds - gaps, 20), gaps
        self._lefts = MARGIN + np.cumsum([0, *self._widths[:-1]]) + _GAP * np.arange(4)
        self._lines = wrap_all([*map(self._shown, content.rows)], theme.strong, names)
        self.size = QSizeF(size.width(), self._head + self._pitch * len(self.keys) + 6)

    def _name(self, row: Overview) -> str:
        return self._content.names.get(row.field.name, row.field.name)

    def _shown(self, row: Overview) -> str:
        return self._theme.phrasing.name(self._name(row))

    def row_box(self, at: int) -> QRectF:
        return QRectF(0, self._head + at * self._pitch, self.size.width(), self._pitch)

    def centre_of(self, key: str) -> QPointF:
        return self.row_box(self.places[key]).center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[str]:
        at = int((point.y() - self._head) // self._pitch)
        return self.keys[at : at + 1] if point.y() >= exposed.top() + self._head else []

    def tooltip(self, keys: Sequence[str]) -> str:
        row = self._content.rows[self.places[keys[0]]]
        lines = [kind_in_words(row), *reasons(row), ""]
        if self._name(row) != row.field.name:
            lines.insert(0, f"Renamed from {row.field.name}")
        if row.column is not None and row.counts is not None:
            order = np.flatnonzero(row.counts)
            if not row.column.is_scale:
                order = order[np.argsort(-row.counts[order], kind="stable")]
            for code in order[:_MOST_LISTED].tolist():
                count, label = row.counts[code], row.column.labels[code][:80]
                lines.append(f"{label}: {number(count)} ({percent(count / row.known)})")
        lines.append(f"{counted(row.known, 'row')} with a value, {number(row.missing)} without")
        return tooltip(self._name(row), *lines)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[str]) -> None:
        theme, first = self._theme, max(int((exposed.top() - self._head) // self._pitch), 0)
        for at in range(first, min(int(exposed.bottom() // self._pitch) + 1, len(self.keys))):
            box = self.row_box(at)
            if self.keys[at] in selection:
                painter.fillRect(box, theme.tint(theme.accent, 0.13))
                painter.fillRect(QRectF(0, box.top(), 3, box.height()), theme.accent)
            line = QRectF(MARGIN, box.bottom() - 1, box.width() - 2 * MARGIN, 1)
            painter.fillRect(line, theme.grey(0.07))
            self._paint_row(painter, self._content.rows[at], box)
        head = QRectF(0, exposed.top(), self.size.width(), self._head)
        painter.fillRect(head, theme.background)
        painter.fillRect(
            QRectF(MARGIN, head.bottom() - 1, head.width() - 2 * MARGIN, 1), theme.grey(0.25)
        )
        for title, left in zip(("Column", "Read as", "Values"), self._lefts, strict=False):
            draw_text(painter, title, theme.small, left, head.center().y())
        draw_text(
            painter, "Missing", theme.small, head.right() - MARGIN, head.center().y(), align=1
        )

    def _paint_row(self, painter: QPainter, row: Overview, box: QRectF) -> None:
        theme, lefts, widths, middle = self._theme, self._lefts, self._widths, box.center().y()
        name = theme.muted if row.why_left_out else theme.strong
        lines = self._lines[self.places[row.field.name]]
        for at, line in enumerate(lines):
            draw_text(
                painter, line, name, lefts[0], middle + (at - (len(lines) - 1) / 2) * name.height
            )
        kind = theme.muted if row.why_left_out else theme.text
        upper, lower = middle - theme.small.height / 2, middle + theme.text.height / 2
        draw_text(painter, kind.elide(kind_in_words(row), widths[1]), kind, lefts[1], upper)
        draw_text(
            painter, theme.small.elide(reasons(row)[0], widths[1]), theme.small, lefts[1], lower
        )
        if row.field.doubt is not None:
            painter.fillRect(QRectF(lefts[1] - 9, box.top() + 7, 3, box.height() - 14), WARM)
        area = QRectF(lefts[2], box.top() + 6, widths[2], box.height() - 13)
        paint_values(painter, theme, area, row)
        right = box.right() - MARGIN
        if row.missing > 1e-9:
            share = row.missing / (row.missing + row.known)
            draw_text(painter, number(row.missing), theme.text, right, upper, align=1)
            draw_text(painter, percent(share), theme.small, right, lower, align=1)
        else:
            draw_text(painter, "0", theme.muted, right, middle, align=1)


class ColumnPicture(Picture):
    menu_picks = True

    def __init__(self) -> None:
        super().__init__(zoomable=False)

    def sizeHint(self) -> QSize:
        return QSize(940, 600)
