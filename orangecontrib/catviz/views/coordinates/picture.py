"""What the mouse does on parallel axes: brush, move, flip and remove."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from AnyQt.QtCore import QEvent, QLineF, QPoint, QPointF, QRectF, QSize, Qt, Signal
from AnyQt.QtGui import QMouseEvent, QPainter

from ...columns.thresholds import round_number, rounded
from ...coordinates.axis import Axis
from ...coordinates.picks import AXIS, RANGE, RULE, VALUE, Pick
from ..sheet.handles import paint_cross, paint_flip
from ..sheet.picture import Picture
from ..style.theme import pen
from .drawing import REACH, AxesDrawing
from .layout import HANDLES

_REMOVE, _FLIP = range(2)


class AxesPicture(Picture):
    """If it is not `editable`, axes stay as they are and rows are picked by rule alone."""

    removed = Signal(object)  # a pick
    flipped = Signal(str)
    moved = Signal(str, int)  # an axis, and its new place

    zooms_height = False
    drawing: AxesDrawing

    def __init__(self, editable: bool, height: int = 600) -> None:
        super().__init__()
        self._editable, self._height = editable, height
        self._start = self._end = QPointF()
        self._before: list[Pick] = []
        self._grabbed: Pick | None = None  # the range that is being moved
        self._brushed: int | None = None
        self._adds = False
        self._carried_to: float | None = None
        self._handles: dict[int, tuple[QRectF, Pick]] = {}
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(920, self._height)

    def show_content(self, *arguments: Any) -> None:
        self._handles, self._brushed = {}, None
        super().show_content(*arguments)

    def keys_at(self, point: QPoint) -> list[Pick]:
        if self.content is not None:
            at = self.to_sheet(point)
            for key in self.selection:
                if key[0] == RANGE and self.drawing.box(key).adjusted(-2, -2, 2, 2).contains(at):
                    return [key]
        return super().keys_at(point)

    def pick(self, keys: list[Pick]) -> None:
        """A title is something to drag or to point at, but selects nothing."""
        picked = [key for key in keys if key[0] != AXIS]
        if picked or not keys:
            super().pick(picked)

    # Pointing

    def _point_at(self, at: QPoint | None) -> None:
        if self.content is None:
            return
        if at is not None and self._handle_at(at):
            return
        keys = [] if at is None else self.keys_at(at)
        key, handles, layout = next(iter(keys), None), {}, self.drawing.layout
        if at is not None and self._editable:
            point = self.to_sheet(at)
            if key and key[0] in (VALUE, RANGE):
                box = self.drawing.box(key)
                handles[_REMOVE] = QRectF(box.left() - 16, box.center().y() - 8, 16, 16), key
            elif point.y() < layout.top:
                place = (
                    self.drawing.places[key[1]]
                    if key and key[0] == AXIS
                    else layout.nearest(point.x())
                )
                own = AXIS, layout.axes[place].name
                box = QRectF(layout.xs[place] - 16, layout.top - HANDLES, 16, 16)
                handles = {_FLIP: (box, own), _REMOVE: (box.translated(16, 0), own)}
            elif self._handles and self._is_on_the_way(point):
                return
        hovered = key if key and key[0] == RULE else None
        if (handles, hovered) != (self._handles, self.drawing.hovered):
            self._handles, self.drawing.hovered = handles, hovered
            self.viewport().update()

    def _is_on_the_way(self, point: QPointF) -> bool:
        """Whether the mouse is near enough to a handle to be heading for it."""
        return any(
            box.adjusted(-6, -20, 10, 20).contains(point) for box, _ in self._handles.values()
        )

    def _handle_at(self, at: QPoint) -> tuple[int, Pick] | None:
        point = self.to_sheet(at)
        return next(
            ((a, key) for a, (box, key) in self._handles.items() if box.contains(point)), None
        )

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def paint_over(self, painter: QPainter) -> None:
        for action, (box, _) in self._handles.items():
            (paint_cross if action == _REMOVE else paint_flip)(painter, self.theme, box)
        if self._carried_to is not None:
            layout = self.drawing.layout
            painter.setPen(pen(self.theme.accent, 3))
            painter.drawLine(
                QLineF(self._carried_to, layout.top - 8, self._carried_to, layout.bottom)
            )

    # Dragging

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.content is None or event.button() != Qt.LeftButton:
            return
        if handle := self._handle_at(event.pos()):
            self._handles = {}
            action, key = handle
            self.removed.emit(key) if action == _REMOVE else self.flipped.emit(key[1])
            return
        super().mousePressEvent(event)
        layout, self._start = self.drawing.layout, self.to_sheet(event.pos())
        self._before, self._adds = list(self.selection), bool(event.modifiers())
        self._grabbed = next((k for k in self.keys_at(event.pos()) if k[0] == RANGE), None)
        at = layout.nearest(self._start.x())
        is_on_axis = (
            abs(layout.xs[at] - self._start.x()) <= REACH and self._start.y() > layout.top - 8
        )
        self._brushed = at if is_on_axis and self._editable else None
        self._end = self._start

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.LeftButton:
            super().mouseMoveEvent(event)
        else:
            self._point_at(event.pos())

    def drag(self, keys: Sequence[Pick], shift: QPointF) -> None:
        self._end, self._handles = self._end + shift, {}
        if self._editable and keys and keys[0][0] == AXIS:
            self._carried_to = self._end.x()
            self.viewport().update()
        elif self._brushed is not None:
            self.select(self._brushing(self.drawing.layout.axes[self._brushed]))
        else:
            super().drag(keys, shift)

    def drop(self, keys: Sequence[Pick]) -> None:
        if self._carried_to is not None:
            x, self._carried_to = self._carried_to, None
            self.viewport().update()
            if self.content is not None:
                self.moved.emit(keys[0][1], self.drawing.layout.nearest(x))
        elif self.selection != self._before:
            self.picked.emit(list(self.selection))

    def _brushing(self, axis: Axis) -> list[Pick]:
        """A new brush replaces those of its axis, unless a modifier key is held."""
        layout, grabbed = self.drawing.layout, self._grabbed
        ys = [self._start.y(), self._end.y()]
        if grabbed is not None:
            box = self.drawing.box(grabbed).translated(0, ys[1] - ys[0])
            ys = [box.top(), box.bottom()]
            kept = [key for key in self._before if key != grabbed]
        else:
            kept = [k for k in self._before if self._adds or k[0] == RULE or k[1] != axis.name]
        low, high = sorted(map(layout.height_at, ys))
        touched = np.flatnonzero((axis.tops >= low) & (axis.bottoms <= high) & (grabbed is None))
        new: list[Pick] = [(VALUE, axis.name, axis.labels[slot]) for slot in touched]
        numbers = axis.numbers
        if numbers and high >= min(numbers.start, numbers.end):
            first, last = sorted(map(numbers.value, (low, high)))
            scale, reach = numbers.scale, 3 / (layout.bottom - layout.top)

            def round_end(value: float) -> float:
                value = float(np.clip(value, scale.low, scale.high))
                below, above = scale.value(scale.position(value) + np.array([-reach, reach]) / 2)
                return rounded(axis.variable, value, (above - below) / 2)

            # Past an end of the scale, a brush takes in the outliers there, or only those.
            start = None if first <= scale.low else round_end(first)
            stop = None if last >= scale.high else round_end(last)
            if first > scale.high and scale.above[0]:
                start = round_number(scale.high, numbers.beyond[1], numbers.beyond[1])
            if last < scale.low and scale.below[0]:
                stop = -round_number(-scale.low, -numbers.beyond[0], -numbers.beyond[0])
            new.append((RANGE, axis.name, start, stop))
        return list(dict.fromkeys(kept + new))
