"""One grid with its heading, labels and bars. Only the grid scrolls; the rest stays in view."""

from __future__ import annotations

from math import ceil, isnan

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QImage, QPainter

from ...columns.arrays import Ints, Mask
from ...ordering.comparison import Comparison, Grid
from ..labels.placing import foremost
from ..labels.shortening import elide_all
from ..labels.text import Label, draw_text
from ..style.colors import translucent
from ..style.face import Face
from ..style.theme import Theme, pen
from .labels import ColumnLabels

_DOT = 2.4  # the least side of a cell, in pixels
_BARS = 26
_SMALLEST = 0.85  # of the names' usual size
_SAMPLE = 300


class Pane:
    def __init__(self, comparison: Comparison, grid: Grid, area: QRectF, theme: Theme) -> None:
        self.grid, self.area, self._comparison, self._theme = grid, area, comparison, theme
        face, labels = theme.small, comparison.column.labels
        commonest = np.argsort(-comparison.totals)[:_SAMPLE]
        names = min(max(face.width(labels[code][:60]) for code in commonest), area.width() / 3.5)
        left = round(area.left() + names + 9)
        width = max(area.right() - _BARS - left, 20) if len(grid.across) else 0
        self.step = width / max(len(grid.across), 1)

        self._column_labels = ColumnLabels(comparison, grid, left, width, theme)
        self._head = round(theme.strong.height + 10)
        height = max(area.height() - self._head - self._column_labels.height, 20)
        self.box = QRectF(left, self._head, width, min(height, 80 * len(grid.down)))
        self.pitch = self.box.height() / len(grid.down)
        scale = (self.pitch + 1.5) / face.height  # a little smaller, if then all have a name
        self.names_all = scale >= _SMALLEST
        self._faces = [
            Face(own.font, own.color, min(scale, 1)) if self.names_all else own
            for own in (theme.small, theme.picked)
        ]

    # Geometry

    def window(self, exposed: QRectF) -> QRectF:
        """The part of the grid that is in view."""
        top = exposed.top() + self._head
        bottom = min(
            self.box.bottom(), max(exposed.bottom() - self._column_labels.height, top + 20)
        )
        return QRectF(self.box.left(), top, self.box.width(), bottom - top)

    def place_at(self, y: float) -> int:
        return int(np.clip((y - self.box.top()) // self.pitch, 0, len(self.grid.down) - 1))

    def cell_at(self, x: float) -> int:
        return int(np.clip((x - self.box.left()) // (self.step or 1), 0, len(self.grid.across) - 1))

    def binning(self, exposed: QRectF) -> tuple[range, int]:
        """The rows of the matrix that are in view, and how many rows and columns make a cell."""
        window, count = self.window(exposed), self.grid.matrix.shape[0]
        pitch = self.box.height() / count
        together = ceil(_DOT / pitch)
        first = int((window.top() - self.box.top()) / pitch) // together * together
        last = min(ceil((window.bottom() - self.box.top()) / pitch / together) * together, count)
        return range(first, last, together), ceil(_DOT / (self.step or 1))

    def named(self, exposed: QRectF) -> Ints:
        """The places of the values that have a label: the commonest that fit."""
        window, half = self.window(exposed), self._theme.small.height / 2 - 2
        weights = self._comparison.totals[self.grid.down]
        places = np.arange(self.place_at(window.top()), self.place_at(window.bottom()) + 1)
        if not self.names_all:
            ys = self.box.top() + (places + 0.5) * self.pitch
            places = places[foremost(ys, self._theme.small.height + 2, weights[places])]
        ys = self.box.top() + (places + 0.5) * self.pitch
        return places[(ys > window.top() - half) & (ys < window.bottom() + half)]

    # Painting

    def paint(
        self, painter: QPainter, exposed: QRectF, title: str, image: QImage, selected: Mask
    ) -> None:
        theme, window = self._theme, self.window(exposed)
        cost = (
            "" if isnan(self.grid.cost) else f"cost {self.grid.cost:.{2 + (self.grid.cost < 0.1)}f}"
        )
        heading = Label.row([(title, theme.strong), (cost, theme.muted)], 8)
        heading.paint(
            painter, min(self.box.left(), self.area.right() - heading.width), exposed.top()
        )
        painter.save()
        painter.setClipRect(
            QRectF(self.area.left(), window.top(), self.area.width(), window.height()),
            Qt.IntersectClip,
        )
        painter.setRenderHint(QPainter.Antialiasing, False)
        self._paint_cells(painter, exposed, image)
        self._paint_bars(painter, window, selected[self.grid.down])
        painter.restore()
        self._paint_names(painter, exposed, selected)
        if len(self.grid.across):
            self._column_labels.paint(painter, window)

    def _paint_cells(self, painter: QPainter, exposed: QRectF, image: QImage) -> None:
        if image.isNull():
            return
        (rows, step), box = self.binning(exposed), self.box
        pitch = box.height() / self.grid.matrix.shape[0]
        height, width = image.height() * rows.step * pitch, image.width() * step * self.step
        target = QRectF(box.left(), box.top() + rows.start * pitch, width, height)
        painter.save()
        painter.setClipRect(box, Qt.IntersectClip)
        # Enlarged here, as a viewer of a saved SVG would blur it.
        painter.drawImage(target, image.scaled((2 * target.size()).toSize()))
        painter.restore()

    def _paint_bars(self, painter: QPainter, window: QRectF, selected: Mask) -> None:
        """The mean rows of the values at each height, with the selected values' part."""
        theme, together = self._theme, ceil(1 / self.pitch)
        starts, totals = (
            np.arange(0, len(selected), together),
            self._comparison.totals[self.grid.down],
        )
        sizes = np.diff(starts, append=len(selected))
        means, marked = (
            np.add.reduceat(own, starts) / sizes for own in (totals, totals * selected)
        )
        left, height = self.box.right() + 3, together * self.pitch
        scale, thickness = (self.area.right() - left) / means.max(), height - (height > 5)
        first, last = (self.place_at(y) // together for y in (window.top(), window.bottom()))
        for at in range(first, last + 1):
            top = self.box.top() + at * height
            painter.fillRect(
                QRectF(left, top, max(means[at] * scale, 1), thickness), theme.grey(0.25)
            )
            if marked[at]:
                painter.fillRect(
                    QRectF(left, top, max(marked[at] * scale, 3), thickness), theme.accent
                )
                band = QRectF(self.box.left(), top, self.box.width(), height)
                painter.fillRect(band, translucent(theme.accent, 0.08 * marked[at] / means[at]))

    def _paint_names(self, painter: QPainter, exposed: QRectF, selected: Mask) -> None:
        theme, left = self._theme, self.box.left()
        places, labels = self.named(exposed), self._comparison.column.labels
        names = [labels[code] for code in self.grid.down[places]]
        texts = elide_all(names, self._faces[0], left - 8 - self.area.left())
        for place, text in zip(places.tolist(), texts, strict=True):
            code, y = self.grid.down[place], self.box.top() + (place + 0.5) * self.pitch
            face = self._faces[int(selected[code])]
            draw_text(painter, text, face, left - 7, y, 1)
            if not self.names_all:
                painter.setPen(pen(theme.grey(0.3)))
                painter.drawLine(QPointF(left - 4, y), QPointF(left - 1, y))
