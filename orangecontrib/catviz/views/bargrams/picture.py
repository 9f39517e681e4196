"""What the mouse does on bargrams: preview, choose, exclude, and move."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from AnyQt.QtCore import QEvent, QLineF, QObject, QPoint, QPointF, QSize, Qt, Signal
from AnyQt.QtGui import QMouseEvent, QPainter, QWheelEvent
from AnyQt.QtWidgets import QAbstractScrollArea, QApplication

from ...bargrams.board import Tally
from ...bargrams.choices import VALUES, Gesture, Line, Pick
from ..sheet.caption import MARGIN
from ..sheet.picture import Picture
from ..style.theme import pen
from .drawing import NAME, BargramDrawing, Part
from .widths import FOLD

_GESTURES = (
    (Qt.AltModifier, Gesture.EXCLUDE),
    (Qt.ControlModifier, Gesture.TOGGLE),
    (Qt.ShiftModifier, Gesture.ADD),
)
_KEYS = {
    Qt.Key_Alt: Qt.AltModifier,
    Qt.Key_Control: Qt.ControlModifier,
    Qt.Key_Shift: Qt.ShiftModifier,
}


class BargramPicture(Picture):
    """`aimed` and `acted` carry the same gesture and picks: a preview is what a click gives."""

    aimed = Signal(object, list)  # no picks when the mouse has left the cells
    acted = Signal(object, list)
    part_clicked = Signal(object)
    moved = Signal(str, object)  # a column, and the one it now stands before, or None

    hint = "Click a cell, or drag over several. Ctrl-click adds one. Right-click for more."
    zooms_height = False
    drawing: BargramDrawing

    def __init__(self) -> None:
        super().__init__()
        self._mouse: QPoint | None = None
        self._modifiers = Qt.NoModifier
        self._aim: tuple[Gesture, list[Pick]] = Gesture.CHOOSE, []
        self._spent: list[Pick] = []  # just clicked, and so not previewed again at once
        self._start: QPointF | None = None  # where the button went down, on the sheet
        self.setVerticalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self.viewport().setMouseTracking(True)
        for bar in (self.verticalScrollBar(), self.horizontalScrollBar()):
            bar.actionTriggered.connect(lambda: self._point(None))

    def sizeHint(self) -> QSize:
        return QSize(960, 600)

    def lines_in_view(self) -> list[Line]:
        return [lane.line for lane in self.drawing.layout.within(self.exposed())]

    def show_content(self, *arguments: Any) -> None:
        super().show_content(*arguments)
        self._aim = Gesture.CHOOSE, []

    def show_preview(self, preview: Tally | None) -> None:
        if self.content is not None:
            self.drawing.preview = preview
            self.viewport().update()

    # Pointing

    def _point(self, at: QPoint | None) -> None:
        self._mouse = at
        gesture = next((g for key, g in _GESTURES if self._modifiers & key), Gesture.CHOOSE)
        aim = gesture, [] if at is None or self.content is None else self._picks_to(at)
        if aim[1] == self._spent and self._pressed is None:
            aim = gesture, []
        else:
            self._spent = []
        keys = [] if at is None else self.keys_at(at) or [*filter(None, [self.chip_at(at)])]
        self.viewport().setCursor(Qt.PointingHandCursor if keys else Qt.ArrowCursor)
        if aim != self._aim:
            self._aim = aim
            self.aimed.emit(*aim)
            self.viewport().update()

    def _picks_to(self, at: QPoint) -> list[Pick]:
        """The cell under the mouse, or all from where a drag began. A drag skips a folded tail."""
        if not (self._dragging and self._start is not None):
            return [key for key in self.keys_at(at) if not isinstance(key, Part)]
        lane, keys = self.drawing.layout.lane_at(self._start.y()), self._pressed_keys
        if lane is None or not keys or isinstance(keys[0], Part):
            return []
        first, last = sorted(map(lane.place_at, (self._start, self.to_sheet(at))))
        cells = lane.widths.cells[first : last + 1]
        if lane.bargram.ranges is not None and np.all(np.diff(lane.order) > 0):
            cells = np.arange(cells[0], cells[-1] + 1)  # with the empty ranges between them
        return [lane.bargram.pick(cell) for cell in cells.tolist() if cell != FOLD]

    def arrive(self, before: Any, modifiers: Any) -> None:
        """An arrow key previews a cell, and Space chooses it. A choice moves along its bargram."""
        if before in self.selection and before[:2] == self.current[:2]:
            self.click([self.current], modifiers)
        else:
            self._aim = Gesture.CHOOSE, [self.current]
            self.aimed.emit(*self._aim)
            self.viewport().update()

    def click(self, keys: list[Any], modifiers: Any) -> None:
        """The mouse does not come this way, as it may drag over several cells."""
        self.acted.emit(next((g for key, g in _GESTURES if modifiers & key), Gesture.CHOOSE), keys)

    def enterEvent(self, event: QEvent) -> None:
        """Ctrl, Shift and Alt change the preview, wherever the keyboard's focus is."""
        QApplication.instance().installEventFilter(self)

    def leaveEvent(self, event: QEvent) -> None:
        QApplication.instance().removeEventFilter(self)
        self._point(None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.KeyPress, QEvent.KeyRelease) and event.key() in _KEYS:
            key, is_down = _KEYS[event.key()], event.type() == QEvent.KeyPress
            self._modifiers = self._modifiers | key if is_down else self._modifiers & ~key
            self._spent = [] if is_down else self._spent
            self._point(self._mouse)
        return False

    def paint_over(self, painter: QPainter) -> None:
        layout, picks = self.drawing.layout, self._aim[1]
        if picks and (lane := layout.by_line.get(picks[0][:2])):
            cells = lane.bargram.cells([pick[2] for pick in picks])
            places = [lane.places[cell] for cell in cells if cell in lane.places]
            if places:
                painter.setPen(pen(self.theme.text.color, 1.2))
                painter.setBrush(Qt.NoBrush)
                painter.drawPolygon(lane.outline(min(places), max(places)))
        if self._carried() and self._mouse is not None:
            _, y = layout.gap_at(self.to_sheet(self._mouse).y())
            painter.setPen(pen(self.theme.accent, 2))
            painter.drawLine(QLineF(MARGIN, y, layout.right, y))

    # Clicking and dragging

    def _carried(self) -> str | None:
        key = next(iter(self._pressed_keys), None)
        is_name = isinstance(key, Part) and key.kind == NAME and key.line[1] == VALUES
        return key.line[0] if key and is_name and self._dragging else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.content is not None and event.button() == Qt.LeftButton:
            super().mousePressEvent(event)
            self._start = self.to_sheet(event.pos())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.keys_at(event.pos()):
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._modifiers = event.modifiers()
        self._point(event.pos())

    def drag(self, keys: Sequence[Any], shift: QPointF) -> None:
        if not keys:
            super().drag(keys, shift)
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() != Qt.LeftButton:
            return
        self._modifiers = event.modifiers()
        self._point(event.pos())
        (gesture, picks), keys, carried = self._aim, self._pressed_keys, self._carried()
        was_dragged, self._pressed, self._dragging = self._dragging, None, False
        self.viewport().update()
        if self.content is None:
            return
        if picks:
            self._spent = [key for key in self.keys_at(event.pos()) if not isinstance(key, Part)]
            self.acted.emit(gesture, picks)
        elif carried is not None:
            self.moved.emit(carried, self.drawing.layout.gap_at(self.to_sheet(event.pos()).y())[0])
        elif was_dragged:
            return
        elif keys and isinstance(keys[0], Part):
            self.part_clicked.emit(keys[0])
        elif chip := self.chip_at(event.pos()):
            self.chip_clicked.emit(chip.key)
        elif not keys and gesture is Gesture.CHOOSE:
            self.pick([])

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls, and with Ctrl it zooms."""
        if event.modifiers() & Qt.ControlModifier:
            super().wheelEvent(event)
        else:
            QAbstractScrollArea.wheelEvent(self, event)
        self._point(None)
        self._point(event.position().toPoint())
