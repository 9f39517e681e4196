"""Small signs: the buttons that appear under the mouse, and arrows."""

from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, QPolygonF, QTransform

from ..style.theme import Theme, pen
from .caption import LegendItem


def paint_cross(painter: QPainter, theme: Theme, box: QRectF) -> None:
    _paint(painter, theme, box, [(-3, -3, 3, 3), (-3, 3, 3, -3)])


def paint_flip(painter: QPainter, theme: Theme, box: QRectF) -> None:
    heads = [(0, y, x, 0.4 * y) for x in (-2.5, 2.5) for y in (-4.5, 4.5)]
    _paint(painter, theme, box, [(0, -4.5, 0, 4.5), *heads])


def _paint(painter: QPainter, theme: Theme, box: QRectF, lines: list[tuple[float, ...]]) -> None:
    painter.setPen(pen(theme.grey(0.35)))
    painter.setBrush(theme.background)
    painter.drawEllipse(box.center(), 7, 7)
    painter.setPen(pen(theme.text.color, 1.2))
    painter.drawLines([QLineF(*line).translated(box.center()) for line in lines])


def paint_arrow(painter: QPainter, color: QColor, centre: QPointF, angle: int) -> None:
    """Paint a small triangle, which points up at an angle of 0."""
    points = QPolygonF([QPointF(0, -3.5), QPointF(4, 3), QPointF(-4, 3)])
    painter.setPen(Qt.NoPen)
    painter.setBrush(color)
    painter.drawPolygon(QTransform().rotate(angle).map(points).translated(centre))


def paint_magnifier(painter: QPainter, color: QColor, centre: QPointF) -> None:
    painter.setPen(pen(color, 1.3))
    painter.setBrush(Qt.NoBrush)
    painter.drawEllipse(centre - QPointF(1, 1), 3.4, 3.4)
    painter.drawLine(QLineF(1.6, 1.6, 4.5, 4.5).translated(centre))


def off_scale_item(text: str, angle: int) -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        paint_arrow(painter, theme.grey(0.75), box.center() + QPointF(4, 0), angle)

    return LegendItem(glyph, text)
