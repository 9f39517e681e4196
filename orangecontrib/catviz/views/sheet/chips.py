"""The active choices, as a line of small labels that a click removes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter

from ..labels.placing import flow
from ..labels.text import draw_text
from ..style.theme import Theme, pen

_PAD, _CROSS, _GAP = 9, 16, 5


@dataclass(frozen=True)
class Chip:
    key: Hashable
    text: str
    tooltip: str
    is_settled: bool = False  # drawn in grey, as its rows are no longer in the picture


class ChipRows:
    """As many lines as the chips need, and at least one."""

    def __init__(self, chips: Sequence[Chip], theme: Theme, corner: QPointF, room: float) -> None:
        self._theme, self._corner, self._room = theme, corner, room
        texts = [
            theme.text.elide(theme.phrasing.text(chip.text), room - 2 * _PAD - _CROSS)
            for chip in chips
        ]
        widths = [round(theme.text.width(text)) + 2 * _PAD + _CROSS - 4 for text in texts]
        height = round(theme.text.height) + 6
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
        face, y = self._theme.small, self._corner.y() + self.height / 2 - 1
        draw_text(painter, face.elide(hint, self._room), face, self._corner.x(), y)

    def paint(self, painter: QPainter) -> None:
        theme = self._theme
        for chip, text, box in self.placed:
            painter.setPen(Qt.NoPen)
            painter.setBrush(
                theme.grey(0.12) if chip.is_settled else theme.tint(theme.accent, 0.25)
            )
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            draw_text(painter, text, theme.text, box.left() + _PAD, box.center().y())
            centre = QPointF(box.right() - _PAD - 2, box.center().y())
            painter.setPen(pen(theme.grey(0.7), 1.2))
            painter.drawLines([QLineF(-3, y, 3, -y).translated(centre) for y in (-3, 3)])
