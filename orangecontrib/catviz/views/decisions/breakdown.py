"""Figure 7's table: the way to a node of a decision tree, and the categories of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSize, QSizeF
from AnyQt.QtGui import QColor, QPainter

from ...columns.arrays import Floats
from ...wording import number, percent
from ..labels.shortening import elide_all
from ..labels.text import Label, draw_text, tooltip, wrap
from ..sheet.caption import MARGIN
from ..sheet.picture import Picture
from ..style.theme import Theme, pen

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
    notes: Sequence[Sequence[str]] = ()  # for each category a heading, and answers

    def lay_out(self, size: QSizeF, theme: Theme) -> BreakdownDrawing:
        return BreakdownDrawing(self, size.width(), theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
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

    def __init__(self, content: Breakdown, width: float, theme: Theme) -> None:
        self._content, self._theme, self._rows = content, theme, content.rows()
        room, lines = width - 2 * MARGIN, []
        for at, path in enumerate(content.paths):
            lines += [("or", theme.muted)] * bool(at)
            for step, answer in enumerate(path):
                lines += [
                    (own, theme.text)
                    for own in wrap(
                        "and " * bool(step) + theme.phrasing.text(answer), theme.text, room, 3
                    )
                ]
        self._path = Label.stack(lines or [("", theme.text)], align=0)
        self._pitch = round(theme.text.height + 10)
        self._top = (self._path.height + 10) * bool(lines) + self._pitch
        widths = [
            max(theme.small.width(head), *(theme.text.width(row[at]) for _, row in self._rows)) + 10
            for at, head in enumerate(HEADS[1:], 1)
        ]
        widths = widths if room - sum(widths) > 110 and not content.notes else widths[:2]
        widths = widths if room - sum(widths) > theme.small.width(HEADS[0]) else widths[:1]
        self._rights = (width - MARGIN - sum(widths) + np.cumsum([0, *widths])).tolist()
        self._names = elide_all(
            [row[0] for _, row in self._rows], theme.strong, self._rights[0] - MARGIN
        )
        self._notes = [
            [
                (line, theme.small_text if step else theme.small)
                for step, text in enumerate(content.notes[at] if content.notes else ())
                for line in wrap(theme.phrasing.text(text), theme.small, room - 10, 3)
            ]
            for at, _ in self._rows
        ]
        heights = [
            self._pitch + (len(own) * theme.small.height + 8 if own else 0) for own in self._notes
        ]
        self._tops, self.keys = self._top + np.cumsum([0, *heights]), list(range(len(heights)))
        self.size = QSizeF(width, self._tops[-1] + 8)

    def centre_of(self, key: int) -> QPointF:
        return QPointF(self.size.width() / 2, self._tops[key : key + 2].mean())

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[int]:
        row = int(np.searchsorted(self._tops, point.y())) - 1
        return [row] if row in self.keys else []

    def tooltip(self, keys: Sequence[int]) -> str:
        name, rows, probability, share = self._rows[keys[0]][1]
        return tooltip(
            name,
            f"{rows} of its rows ({share}) match.",
            f"A new row that matches is of this category with a probability of {probability}.",
        )

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        theme, content, right = self._theme, self._content, self._rights[-1]
        self._path.paint(painter, MARGIN, 0)
        draw_text(painter, HEADS[0], theme.small, MARGIN, self._top - self._pitch / 2)
        for head, edge in zip(HEADS[1:], self._rights[1:], strict=False):
            draw_text(painter, head, theme.small, edge, self._top - self._pitch / 2, 1)
        painter.setPen(pen(theme.grey(0.3)))
        painter.drawLine(QLineF(MARGIN, self._top - 2.5, right, self._top - 2.5))
        for row, (at, (_, *figures)) in enumerate(self._rows):
            y = self._tops[row] + 0.4 * self._pitch
            draw_text(painter, self._names[row], theme.strong, MARGIN, y)
            for line, (text, face) in enumerate(self._notes[row]):
                draw_text(
                    painter,
                    text,
                    face,
                    MARGIN + (0 if face is theme.small else 10),
                    y + self._pitch + line * theme.small.height - 2,
                )
            for text, edge in zip(figures, self._rights[1:], strict=False):
                draw_text(painter, text, theme.text, edge, y, 1)
            bar = QRectF(MARGIN, y + theme.text.height / 2 + 1, right - MARGIN, 3)
            painter.fillRect(bar, theme.grey(0.06))
            bar.setWidth(bar.width() * content.probabilities[at])
            painter.fillRect(bar, content.colors[at])


class BreakdownPicture(Picture):
    is_secondary = True

    def __init__(self) -> None:
        super().__init__(zoomable=False, selectable=False)

    def sizeHint(self) -> QSize:
        return QSize(310, 600)
