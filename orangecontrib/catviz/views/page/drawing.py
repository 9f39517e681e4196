"""A page on screen, where a statement can be picked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from AnyQt.QtCore import QPointF, QRectF, QSize, QSizeF
from AnyQt.QtGui import QPainter

from ...statements.page import Page
from ..labels.text import tooltip
from ..sheet.content import Drawing
from ..sheet.picture import Picture
from ..style.theme import Theme
from .blocks import blocks_of

_MARGIN, _WIDEST = 22, 860


@dataclass(frozen=True)
class PageContent:
    """A part's key is that of its statement, in a tuple."""

    page: Page

    def lay_out(self, size: QSizeF, theme: Theme) -> PageDrawing:
        return PageDrawing(self.page, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return QSizeF(_WIDEST + 2 * _MARGIN, 0)


class PageDrawing:
    remark = ""

    def __init__(self, page: Page, size: QSizeF, theme: Theme) -> None:
        self._theme, width = theme, min(size.width() - 2 * _MARGIN, _WIDEST)
        self._blocks = blocks_of(page, width, theme)
        tops = [*accumulate((own.height for own in self._blocks), initial=float(_MARGIN))]
        self._boxes = [
            QRectF(round((size.width() - width) / 2), round(top), width, own.height)
            for top, own in zip(tops, self._blocks, strict=False)
        ]
        self._statements = {(own.key,): own for own in page.statements}
        self._places = dict(zip(self._statements, self._boxes[1:], strict=False))
        self.keys = list(self._statements)
        self.size = QSizeF(size.width(), max(tops[-1] + 4, size.height()))

    def centre_of(self, key: tuple[str]) -> QPointF:
        return self._places[key].center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[tuple[str]]:
        return [key for key, box in self._places.items() if box.contains(point)]

    def tooltip(self, keys: Sequence[tuple[str]]) -> str:
        own = self._statements[keys[0]]
        lines = f"Click to output the rows where {own.description}.", f"Explore it in {own.widget}."
        return tooltip(own.title, *lines)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        for box in (self._places[key] for key in selection if key in self._places):
            painter.fillRect(box.adjusted(-10, 1, 10, 0), self._theme.tint(self._theme.accent, 0.1))
        for block, box in zip(self._blocks, self._boxes, strict=True):
            if box.intersects(exposed):
                painter.translate(box.topLeft())
                block.paint(painter)
                painter.translate(-box.topLeft())


class PagePicture(Picture):
    """The page has its own heading, so the picture has no caption."""

    menu_picks = is_secondary = True

    def __init__(self) -> None:
        super().__init__(zoomable=False)

    def sizeHint(self) -> QSize:
        return QSize(900, 600)

    def paint_whole(self, painter: QPainter, drawing: Drawing, exposed: QRectF) -> None:
        drawing.paint(painter, exposed, ())
