"""Small buttons that appear in a picture under the mouse."""

from AnyQt.QtCore import QLineF, QRectF
from AnyQt.QtGui import QPainter

from .ink import Ink, pen


def paint_cross(painter: QPainter, ink: Ink, box: QRectF) -> None:
    _paint(painter, ink, box, [(-3, -3, 3, 3), (-3, 3, 3, -3)])


def paint_flip(painter: QPainter, ink: Ink, box: QRectF) -> None:
    heads = [(0, y, x, 0.4 * y) for x in (-2.5, 2.5) for y in (-4.5, 4.5)]
    _paint(painter, ink, box, [(0, -4.5, 0, 4.5), *heads])


def _paint(painter: QPainter, ink: Ink, box: QRectF, lines: list[tuple[float, ...]]) -> None:
    painter.setPen(pen(ink.grey(0.35)))
    painter.setBrush(ink.paper)
    painter.drawEllipse(box.center(), 7, 7)
    painter.setPen(pen(ink.text.color, 1.2))
    painter.drawLines([QLineF(*line).translated(box.center()) for line in lines])
