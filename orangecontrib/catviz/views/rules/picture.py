"""The view of the rule grid, in which a click or the arrow keys pick rules."""

from __future__ import annotations

from AnyQt.QtCore import QSize

from ...coordinates.picks import RULE, Pick
from ..sheet.picture import Picture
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
