"""The active choices, as a line of small labels that a click removes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter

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
        self.placed: list[tuple[Chip, str, QRectF]] = []
        height, x, y = round(ink.text.height) + 6, 0.0, 0.0
        for chip in chips:
            text = ink.text.elide(chip.text, room - 2 * _PAD - _CROSS)
            width = round(ink.text.width(text)) + 2 * _PAD + _CROSS - 4
            if x and x + width > room:
                x, y = 0, y + height + _GAP
            self.placed.append((chip, text, QRectF(x, y, width, height).translated(corner)))
            x += width + _GAP
        self.height = y + height + 2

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
