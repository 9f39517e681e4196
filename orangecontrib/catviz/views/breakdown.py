"""Figure 7's table: the way to a node of a decision tree, and the categories of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSize, QSizeF
from AnyQt.QtGui import QColor, QPainter

from ..columns.arrays import Floats
from ..wording import number, percent
from .caption import MARGIN
from .ink import Ink, calm, pen
from .picture import Picture
from .text import Label, put, tooltip, wrap

HEADS = ("Category", "Rows", "Probability", "Of its rows")


@dataclass(frozen=True, eq=False)
class Breakdown:
    paths: Sequence[Sequence[str]]  # any of these, each with all its answers
    names: Sequence[str]
    colors: Sequence[QColor]
    counts: Floats
    probabilities: Floats
    totals: Floats  # of the categories, in the whole table
    in_rows: Floats  # the same as the counts, but for survey weights

    def lay_out(self, size: QSizeF, ink: Ink) -> BreakdownDrawing:
        return BreakdownDrawing(self, size.width(), ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size.expandedTo(QSizeF(380, 0))

    def rows(self) -> list[tuple[int, tuple[str, ...]]]:
        """For each category with rows here, the likeliest first: its place and its texts."""
        order = np.argsort(-self.counts, kind="stable").tolist()
        shares = self.counts / self.totals.clip(1e-300)
        return [
            (
                at,
                (
                    self.names[at],
                    number(self.in_rows[at]),
                    percent(self.probabilities[at]),
                    percent(shares[at]),
                ),
            )
            for at in order
            if self.counts[at] > 1e-6 * self.counts.sum()
        ]


class BreakdownDrawing:
    remark = ""

    def __init__(self, content: Breakdown, width: float, ink: Ink) -> None:
        self._content, self._ink, self._rows = content, ink, content.rows()
        room, lines = width - 2 * MARGIN, []
        for at, path in enumerate(content.paths):
            lines += [("or", ink.muted)] * bool(at)
            for step, answer in enumerate(path):
                lines += [
                    (own, ink.text) for own in wrap("and " * bool(step) + answer, ink.text, room, 3)
                ]
        self._path = Label.stack(lines or [("", ink.text)], align=0)
        self._pitch = round(ink.text.height + 10)
        self._top = (self._path.height + 10) * bool(lines) + self._pitch
        widths = [
            max(ink.small.width(head), *(ink.text.width(row[at]) for _, row in self._rows)) + 10
            for at, head in enumerate(HEADS[1:], 1)
        ]
        widths = widths if room - sum(widths) > 110 else widths[:2]
        self._rights = (width - MARGIN - sum(widths) + np.cumsum([0, *widths])).tolist()
        self.size = QSizeF(width, self._top + self._pitch * len(self._rows) + 8)

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[int]:
        row = int((point.y() - self._top) // self._pitch)
        return [row] * (0 <= row < len(self._rows))

    def tooltip(self, keys: Sequence[int]) -> str:
        name, rows, probability, share = self._rows[keys[0]][1]
        return tooltip(
            name,
            f"{rows} of its rows ({share}) match.",
            f"A new row that matches is of this category with a probability of {probability}.",
        )

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        ink, content, right = self._ink, self._content, self._rights[-1]
        self._path.paint(painter, MARGIN, 0)
        put(painter, HEADS[0], ink.small, MARGIN, self._top - self._pitch / 2)
        for head, edge in zip(HEADS[1:], self._rights[1:], strict=False):
            put(painter, head, ink.small, edge, self._top - self._pitch / 2, 1)
        painter.setPen(pen(ink.grey(0.3)))
        painter.drawLine(QLineF(MARGIN, self._top - 2.5, right, self._top - 2.5))
        for row, (at, (name, *figures)) in enumerate(self._rows):
            y = self._top + (row + 0.4) * self._pitch
            put(painter, ink.text.elide(name, self._rights[0] - MARGIN), ink.text, MARGIN, y)
            for text, edge in zip(figures, self._rights[1:], strict=False):
                put(painter, text, ink.text, edge, y, 1)
            bar = QRectF(MARGIN, y + ink.text.height / 2 + 1, right - MARGIN, 3)
            painter.fillRect(bar, ink.grey(0.06))
            bar.setWidth(bar.width() * content.probabilities[at])
            painter.fillRect(bar, calm(content.colors[at]))


class BreakdownPicture(Picture):
    def __init__(self) -> None:
        super().__init__(zoomable=False, selectable=False)

    def sizeHint(self) -> QSize:
        return QSize(390, 600)
