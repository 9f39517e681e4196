"""The active choices, as a line of small labels that a click removes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter

from .geometry.labels import flow
from .ink import Ink, pen
from .text import put

_PAD, _CROSS, _GAP = 9, 16, 5


@dataclass(frozen=True)
class Chip:
    key: Hashable
    text: str
    tooltip: str
    is_settled: bool = False  # drawn in grey, as its rows are no longer in the picture


class ChipRows:
    """As many lines as the chips need, and at least one."""

    def __init__(self, chips: Sequence[Chip], ink: Ink, corner: QPointF, room: float) -> None:
        self._ink, self._corner, self._room = ink, corner, room
        texts = [ink.text.elide(chip.text, room - 2 * _PAD - _CROSS) for chip in chips]
        widths = [round(ink.text.width(text)) + 2 * _PAD + _CROSS - 4 for text in texts]
        height = round(ink.text.height) + 6
        boxes = [
            QRectF(x, line * (height + _GAP), width, height)
            for width, (x, line) in zip(widths, flow(widths, room, _GAP), strict=True)
        ]
        self.placed = [
            (chip, text, box.translated(corner))
            for chip, text, box in zip(chips, texts, boxes, strict=True)
        ]
        self.height = (boxes[-1].bottom() if boxes else height) + 2

    def at(self, point: QPointF) -> Chip | None:
        return next((chip for chip, _, box in self.placed if box.contains(point)), None)

    def paint_hint(self, painter: QPainter, hint: str) -> None:
        """In place of chips, while there are none."""
        face, y = self._ink.small, self._corner.y() + self.height / 2 - 1
        put(painter, face.elide(hint, self._room), face, self._corner.x(), y)

    def paint(self, painter: QPainter) -> None:
        ink = self._ink
        for chip, text, box in self.placed:
            painter.setPen(Qt.NoPen)
            painter.setBrush(ink.grey(0.12) if chip.is_settled else ink.tint(ink.accent, 0.25))
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            put(painter, text, ink.text, box.left() + _PAD, box.center().y())
            centre = QPointF(box.right() - _PAD - 2, box.center().y())
            painter.setPen(pen(ink.grey(0.7), 1.2))
            painter.drawLines([QLineF(-3, y, 3, -y).translated(centre) for y in (-3, 3)])
