"""What the mouse and the keys do to a column's cuts."""

from collections.abc import Sequence
from typing import Any

from AnyQt.QtCore import QPoint, QPointF, QRectF, QSize, Qt, Signal
from AnyQt.QtGui import QKeyEvent, QMouseEvent

from ...columns.thresholds import rounded
from ..charts.picture import ChartPicture
from .drawing import BAR, CUT, METHOD, CutsDrawing


class CutsPicture(ChartPicture):
    edited = Signal(list)  # all the cuts
    method_chosen = Signal(str)

    zooms_y = False
    menu_picks = True
    drawing: CutsDrawing

    def __init__(self) -> None:
        super().__init__()
        self._x = 0.0  # of the mouse, while it drags
        self._dragged: int | None = None
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(780, 560)

    def select(self, keys: Any) -> None:
        super().select(keys)
        if self.content is not None:
            box, self.drawing.handle = self.drawing.bars.box, QRectF()
            if self.selection and self._dragged is None:
                x = float(self.drawing.bars.x(self.selection[-1][1]))
                self.drawing.handle = QRectF(x - 8, box.top() + 2, 16, 16)

    def show_plots(self) -> None:
        super().show_plots()
        self._stops = None  # they move with the view
        self.select(self.selection)

    def stops(self) -> Sequence[tuple]:
        return [key for key in self.drawing.keys if key[0] == CUT]

    def pick(self, keys: list[tuple]) -> None:
        if keys and keys[-1][0] == METHOD:
            self.method_chosen.emit(keys[-1][1])
        else:
            super().pick([key for key in keys if key[0] == CUT])

    def add_cut(self, at: QPoint) -> None:
        self.edited.emit([*self.drawing.cuts, self._round_value(self.to_sheet(at).x())])

    def remove_selected(self) -> None:
        left = [cut for cut in self.drawing.cuts if (CUT, cut) not in self.selection]
        self.select([])
        self.edited.emit(left)

    def _round_value(self, x: float) -> float:
        drawing = self.drawing
        pixel = (drawing.bars.value_at(x + 2) - drawing.bars.value_at(x - 2)) / 2
        return rounded(drawing.survey.variable, drawing.bars.value_at(x), max(pixel, 1e-300))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.content is None:
            return
        if event.button() == Qt.LeftButton and self.drawing.handle.contains(
            self.to_sheet(event.pos())
        ):
            self.remove_selected()
        else:
            self._x = self.to_sheet(event.pos()).x()
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():
            kinds = [kind for kind, _ in self.keys_at(event.pos())]
            shapes = {CUT: Qt.SplitHCursor, METHOD: Qt.PointingHandCursor}
            self.viewport().setCursor(shapes.get("".join(kinds), Qt.ArrowCursor))
        super().mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if [kind for kind, _ in self.keys_at(event.pos())] == [BAR]:
            self.add_cut(event.pos())
        else:
            super().mouseDoubleClickEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key_Delete, Qt.Key_Backspace) and self.selection:
            self.remove_selected()
        else:
            super().keyPressEvent(event)

    def drag(self, keys: Sequence[tuple], shift: QPointF) -> None:
        cuts = self.drawing.cuts
        if self._dragged is None and keys and keys[0][0] == CUT and keys[0][1] in cuts:
            self._dragged = cuts.index(keys[0][1])
        if self._dragged is None or self._dragged >= len(cuts):
            super().drag(keys, shift)
            return
        self._x += shift.x()
        cuts[self._dragged] = self._round_value(self._x)
        self.select([(CUT, cuts[self._dragged])])

    def drop(self, keys: Sequence[tuple]) -> None:
        was_dragged, self._dragged = self._dragged is not None, None
        if was_dragged and self.content is not None:
            self.edited.emit(list(self.drawing.cuts))
