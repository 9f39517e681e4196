"""The view of the graph, in which nodes can be dragged."""

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QPointF, Signal

from ..nodes.picture import NodePicture


class GraphPicture(NodePicture):
    moved = Signal(object, float, float)  # a key, and its place as shares of the sheet

    def drag(self, keys: Sequence[frozenset], shift: QPointF) -> None:
        if len(keys) != 1:
            super().drag(keys, shift)
        elif (at := self.drawing.index.get(keys[0])) is not None:
            self.drawing.centres[at] += shift.x(), shift.y()
            self.viewport().update()

    def drop(self, keys: Sequence[frozenset]) -> None:
        if len(keys) == 1 and self.content is not None and keys[0] in self.drawing.index:
            centre, size = self.drawing.centre_of(keys[0]), self.drawing.size
            shares = np.clip([centre.x() / size.width(), centre.y() / size.height()], 0, 1)
            self.moved.emit(keys[0], *shares.round(4).tolist())
