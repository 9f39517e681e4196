"""The two sides of a comparison: their names, their colours and their signs."""

from __future__ import annotations

from dataclasses import dataclass
from math import dist

from AnyQt.QtCore import QLineF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, qGray

from ..sheet.caption import LegendItem
from ..style.theme import Theme, pen

PALE = 0.3  # the strength of a bar that could be chance
_LIGHTEST = 200  # of 255


@dataclass(frozen=True)
class NamedGroup:
    """One side of a comparison. Without a colour of its own it is grey."""

    name: str
    color: QColor | None = None

    def beside(self, other: NamedGroup) -> NamedGroup:
        """Grey, if its own colour could be taken for the other's."""
        if self.color is None or other.color is None:
            return self
        gap = dist(self.color.getRgb(), other.color.getRgb())
        return self if gap > 60 else NamedGroup(self.name)

    def paint(self, theme: Theme) -> QColor:
        if self.color is None:
            return theme.grey(0.5)
        color = self.color  # deepened if it is so light that it would pass for a pale bar
        return color.darker(max(round(100 * qGray(color.rgb()) / _LIGHTEST), 100))


def bar_item(named: NamedGroup, strength: float, text: str) -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        painter.fillRect(box.adjusted(2, 4, -2, -4), theme.tint(named.paint(theme), strength))

    return LegendItem(glyph, text)


def paint_tick(painter: QPainter, theme: Theme, box: QRectF) -> None:
    line = QLineF(box.center().x(), box.top() + 3, box.center().x(), box.bottom() - 3)
    painter.setBrush(Qt.NoBrush)
    for color, width in ((theme.background, 3.5), (theme.grey(0.85), 1.5)):
        painter.setPen(pen(color, width))
        painter.drawLine(line)
