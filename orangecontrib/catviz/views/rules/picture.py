"""The view of the rule grid, in which a click or the arrow keys pick rules."""

from __future__ import annotations

from AnyQt.QtCore import QSize, Qt
from AnyQt.QtGui import QKeyEvent

from ...coordinates.picks import RULE, Pick
from ..picture import Picture
from .grid import GridDrawing


class GridPicture(Picture):
    drawing: GridDrawing

    def __init__(self) -> None:
        super().__init__(zoomable=False)

    def sizeHint(self) -> QSize:
        return QSize(980, 640)

    def pick(self, keys: list[Pick]) -> None:
        """A column's heading has a tooltip and a menu, but selects nothing."""
        rules = [key for key in keys if key[0] == RULE]
        if rules or not keys:
            super().pick(rules)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key_Up: -1, Qt.Key_Down: 1}.get(event.key())
        if step is None or self.content is None or not (keys := self.drawing.keys):
            super().keyPressEvent(event)
            return
        current = [keys.index(key) for key in self.selection if key in keys]
        key = keys[min(max(current[-1] + step, 0), len(keys) - 1) if current else 0]
        box, bar = self.drawing.box(key), self.verticalScrollBar()
        lowest, highest = (
            box.bottom() - self.exposed().height(),
            box.top() - self.drawing.head_height,
        )
        bar.setValue(round(min(max(bar.value(), lowest), highest)))
        self.click([key], event.modifiers() & Qt.ShiftModifier)
