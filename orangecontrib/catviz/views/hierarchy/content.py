"""A hierarchy, drawn from any side or as a circle."""

from __future__ import annotations

import numpy as np
from AnyQt.QtCore import QSizeF

from ..style.theme import Theme
from . import layout
from .circle import CircleDrawing
from .drawing import CIRCLE, MARGIN, NAME_WIDTH, Tree, TreeDrawing
from .side import SideDrawing


class HierarchyTree(Tree):
    def lay_out(self, size: QSizeF, theme: Theme) -> TreeDrawing:
        return (CircleDrawing if self.root == CIRCLE else SideDrawing)(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        needed = layout.tips(self.parents).sum() * (theme.text.height + 3) + 2 * MARGIN
        if self.root == CIRCLE:
            side = needed / np.pi + 2 * NAME_WIDTH * theme.text.height
            return size.expandedTo(QSizeF(side, side)) if needed > 1.5 * size.height() else size
        is_upright = self.root in ("top", "bottom")
        return size.expandedTo(QSizeF(needed, 0) if is_upright else QSizeF(0, needed))
