"""The view of two grids: the wheel spreads their values, and a drag selects a block."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from AnyQt.QtCore import QPoint, QPointF, QRectF, QSize, Qt
from AnyQt.QtGui import QMouseEvent, QPainter

from ...ordering.blocks import Block
from ..sheet.caption import Caption
from ..sheet.picture import Picture
from ..style.colors import translucent
from ..style.theme import pen
from .drawing import GridContent, GridDrawing


class GridPicture(Picture):
    zooms_width = False
    drawing: GridDrawing

    def __init__(self) -> None:
        super().__init__()
        self.setVerticalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self._start = QPointF()
        self._band: QRectF | None = None
        self._modifiers: Any = Qt.NoModifier

    def sizeHint(self) -> QSize:
        return QSize(960, 640)

    def show_grids(self, content: GridContent, caption: Caption) -> None:
        self.most_zoom = max(len(content.comparison.grids[0].down) / 8, 1)
        self.zoom = min(self.zoom, self.most_zoom)
        self.show_content(content, caption)

    def neighbour(self, across: int, down: int) -> Block | None:
        """There may be too many values to list their places."""
        comparison, order = self.drawing.comparison, self.drawing.panes[1].grid.down
        is_marked = comparison.marks(self.selection[-1])[0][order] if self.selection else order < 0
        marked = np.flatnonzero(is_marked)
        at = (marked[-1 if down > 0 else 0] + down) if len(marked) else 0
        return comparison.block(order[at : at + 1]) if down and 0 <= at < len(order) else None

    def tooltip_at(self, point: QPoint) -> str:
        if keys := self.keys_at(point):
            return self.drawing.tooltip(
                keys, *self.drawing.cell_text(self.to_sheet(point), self.exposed())
            )
        return ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.content is not None:
            self._start, self._modifiers = self.to_sheet(event.pos()), event.modifiers()
        super().mousePressEvent(event)

    def drag(self, keys: Sequence[Block], shift: QPointF) -> None:
        if keys and self._pressed is not None:
            self._band = QRectF(self._start, self.to_sheet(self._pressed)).normalized()
            self.viewport().update()

    def drop(self, keys: Sequence[Block]) -> None:
        band, self._band = self._band, None
        self.viewport().update()
        if band is not None and self.content is not None:
            pane = self.drawing.panes[self._start.x() >= self.drawing.panes[1].area.left()]
            self.click([self.drawing.span(pane, band)], self._modifiers)

    def paint_over(self, painter: QPainter) -> None:
        if self._band is not None:
            painter.setPen(pen(self.theme.accent))
            painter.setBrush(translucent(self.theme.accent, 0.12))
            painter.drawRect(self._band)
