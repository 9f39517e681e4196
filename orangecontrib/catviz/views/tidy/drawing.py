"""A row for each column: its name, what it was read as and why, its values, and its gaps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from AnyQt.QtGui import QKeyEvent, QPainter

from ...columns.reading.hints import SET
from ...columns.reading.kinds import KINDS
from ...tidy.overview import Overview
from ...wording import counted, number, percent
from ..caption import MARGIN
from ..ink import WARM, Ink
from ..picture import Picture
from ..text import put, tooltip, wrap
from .values import ends_of, paint_values

_GAP = 16
_MOST_LISTED = 12


@dataclass(frozen=True)
class ColumnRows:
    rows: Sequence[Overview]
    names: Mapping[str, str]  # the new ones
    remark: str = ""

    def lay_out(self, size: QSizeF, ink: Ink) -> ColumnDrawing:
        return ColumnDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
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

    def __init__(self, content: ColumnRows, size: QSizeF, ink: Ink) -> None:
        self._content, self._ink, self.remark = content, ink, content.remark
        self.keys = [row.field.name for row in content.rows]
        self.places = {name: at for at, name in enumerate(self.keys)}
        self._head = round(ink.small.height + 10)
        self._pitch = round(ink.text.height + ink.small.height + 12)
        room = size.width() - 2 * MARGIN - 3 * _GAP
        gaps = ink.small.width("Missing") + 8
        longest = max((ink.strong.width(self._name(row)[:100]) for row in content.rows), default=0)
        names = float(np.clip(longest + 2, 0.1 * room, 0.24 * room))
        kinds = min(0.28 * room, 300)
        self._widths = names, kinds, max(room - names - kinds - gaps, 20), gaps
        self._lefts = MARGIN + np.cumsum([0, *self._widths[:-1]]) + _GAP * np.arange(4)
        self.size = QSizeF(size.width(), self._head + self._pitch * len(self.keys) + 6)

    def _name(self, row: Overview) -> str:
        return self._content.names.get(row.field.name, row.field.name)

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
        ink, first = self._ink, max(int((exposed.top() - self._head) // self._pitch), 0)
        for at in range(first, min(int(exposed.bottom() // self._pitch) + 1, len(self.keys))):
            box = self.row_box(at)
            if self.keys[at] in selection:
                painter.fillRect(box, ink.tint(ink.accent, 0.13))
                painter.fillRect(QRectF(0, box.top(), 3, box.height()), ink.accent)
            line = QRectF(MARGIN, box.bottom() - 1, box.width() - 2 * MARGIN, 1)
            painter.fillRect(line, ink.grey(0.07))
            self._paint_row(painter, self._content.rows[at], box)
        head = QRectF(0, exposed.top(), self.size.width(), self._head)
        painter.fillRect(head, ink.paper)
        painter.fillRect(
            QRectF(MARGIN, head.bottom() - 1, head.width() - 2 * MARGIN, 1), ink.grey(0.25)
        )
        for title, left in zip(("Column", "Read as", "Values"), self._lefts, strict=False):
            put(painter, title, ink.small, left, head.center().y())
        put(painter, "Missing", ink.small, head.right() - MARGIN, head.center().y(), align=1)

    def _paint_row(self, painter: QPainter, row: Overview, box: QRectF) -> None:
        ink, lefts, widths, middle = self._ink, self._lefts, self._widths, box.center().y()
        name = ink.muted if row.why_left_out else ink.strong
        lines = wrap(self._name(row), name, widths[0], 2)
        if lines[-1].endswith("…"):  # long questions differ at their ends
            rest = " ".join(self._name(row).split())[len(lines[0]) if len(lines) > 1 else 0 :]
            lines[-1] = name.elide(rest[-300:], widths[0], middle=True)
        for at, line in enumerate(lines):
            put(painter, line, name, lefts[0], middle + (at - (len(lines) - 1) / 2) * name.height)
        kind = ink.muted if row.why_left_out else ink.text
        upper, lower = middle - ink.small.height / 2, middle + ink.text.height / 2
        put(painter, kind.elide(kind_in_words(row), widths[1]), kind, lefts[1], upper)
        put(painter, ink.small.elide(reasons(row)[0], widths[1]), ink.small, lefts[1], lower)
        if row.field.doubt is not None:
            painter.fillRect(QRectF(lefts[1] - 9, box.top() + 7, 3, box.height() - 14), WARM)
        area = QRectF(lefts[2], box.top() + 6, widths[2], box.height() - 13)
        paint_values(painter, ink, area, row)
        right = box.right() - MARGIN
        if row.missing > 1e-9:
            share = row.missing / (row.missing + row.known)
            put(painter, number(row.missing), ink.text, right, upper, align=1)
            put(painter, percent(share), ink.small, right, lower, align=1)
        else:
            put(painter, "0", ink.muted, right, middle, align=1)


class ColumnPicture(Picture):
    menu_picks = True

    def __init__(self) -> None:
        super().__init__(zoomable=False)

    def sizeHint(self) -> QSize:
        return QSize(940, 600)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrow keys move the selection, and with Shift extend it."""
        step = {Qt.Key_Up: -1, Qt.Key_Down: 1}.get(event.key())
        drawing = None if self.content is None else self.drawing
        if step is None or not isinstance(drawing, ColumnDrawing) or not drawing.keys:
            super().keyPressEvent(event)
            return
        last = drawing.places.get(self.selection[-1], -step) if self.selection else -step
        at = int(np.clip(last + step, 0, len(drawing.keys) - 1))
        self.click([drawing.keys[at]], event.modifiers() & Qt.ShiftModifier)
        box, view = drawing.row_box(at), self.exposed()
        beyond = min(box.top() - box.height() - view.top(), 0) + max(
            box.bottom() - view.bottom(), 0
        )
        self.verticalScrollBar().setValue(round(view.top() + beyond))
