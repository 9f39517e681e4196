"""What the mouse and the keys do on a guided summary, and how one chart turns into the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from AnyQt.QtCore import QEvent, QSize, Qt, Signal
from AnyQt.QtGui import QMouseEvent, QWheelEvent
from AnyQt.QtWidgets import QAbstractScrollArea

from ...columns.arrays import Floats
from ..charts.picture import ChartPicture
from ..sheet.animation import make_animation
from ..sheet.caption import Caption
from ..sheet.content import Content
from .drawing import POINT, SummaryContent, SummaryDrawing
from .panel import AGGREGATE, MORE
from .state import ChartState


class SummaryPicture(ChartPicture):
    """The selection is the pressed buttons. A click toggles one, which is what its shade tells."""

    aggregate_clicked = Signal(str)

    hint = "Press a button to restrict the rows. The more orange, the more the chart changes."
    toggles = True
    drawing: SummaryDrawing

    def __init__(self) -> None:
        super().__init__()
        self._start: ChartState | None = None
        self._ghosts: list[Floats] = []  # those for which the scale has grown
        self.animation = make_animation(self, self._advance)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(780, 600)

    def show_content(self, content: Content, caption: Caption) -> None:
        """A state that arrives during an animation is approached from wherever the line is."""
        assert isinstance(content, SummaryContent)
        before = None if self.content is None else self.drawing
        is_same = before is not None and before.scene.chart is content.scene.chart
        self.animation.stop()
        self._ghosts = []
        super().show_content(content, caption)
        if not is_same:
            self.fit()
        elif before is not None and self.isVisible():
            self._animate_from(before.state)

    def _animate_from(self, state: ChartState) -> None:
        self._start = state
        self.animation.stop()
        self.animation.start()
        self._advance(0)

    def _advance(self, share: float) -> None:
        if self.content is not None and self._start is not None:
            goal = self.drawing.goal
            if goal.y.shape == self._start.y.shape:
                self.drawing.show(goal if share >= 1 else self._start.toward(goal, share))
            self.show_plots()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        keys = [key for key in self.keys_at(event.pos()) if key[0] != POINT]
        is_live = keys or self.chip_at(event.pos())
        self.viewport().setCursor(Qt.PointingHandCursor if is_live else Qt.ArrowCursor)
        self._hover(next(iter(keys), None))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _hover(self, key: Any) -> None:
        """The scale grows for a preview that lies beyond it, until the mouse leaves the buttons."""
        if not isinstance(self.content, SummaryContent) or key == self.drawing.hovered:
            return
        drawing = self.drawing
        drawing.hovered = key
        drawing.marks.ghost = ghost = drawing.ghost
        self._ghosts = [] if key is None else self._ghosts + ([] if ghost is None else [ghost])
        limits = ChartState.of(drawing.scene, self.content.band, self._ghosts).limits
        if not np.array_equal(limits, drawing.goal.limits):
            drawing.goal = replace(drawing.goal, limits=limits)
            self._animate_from(drawing.state)
        self.repaint_plots()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel zooms the chart, and scrolls the buttons."""
        if self.is_on_plot(event.position().toPoint()):
            super().wheelEvent(event)
        else:
            QAbstractScrollArea.wheelEvent(self, event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.is_on_plot(event.pos()):
            self.fit()
        elif self.keys_at(event.pos()):
            self.mousePressEvent(event)

    def stops(self) -> Sequence[Any]:
        return [
            *self.drawing.keys,
            *(key for key in self.drawing.panel.buttons if key[0] in (AGGREGATE, MORE)),
        ]

    def arrive(self, before: Any, modifiers: Any) -> None:
        """An arrow key previews a button, and Space presses it. A press moves along its row."""
        self._hover(self.current)
        if before in self.selection and before[0] == self.current[0]:
            kept = [
                key
                for key in self.selection
                if key != self.current and (modifiers or key != before)
            ]
            self.pick([*kept, self.current])

    def click(self, keys: list[Any], modifiers: Any) -> None:
        owner = keys[0][0] if keys else None
        if owner == AGGREGATE:
            self.aggregate_clicked.emit(keys[0][1])
        elif owner == MORE:
            assert isinstance(self.content, SummaryContent)
            content = self.content.toggled(keys[0][1])
            super().show_content(content, content.caption())
        elif owner != POINT and self.content is not None:
            before = set(self.selection)
            self._hover(next(iter(keys), None))
            ghost = self.drawing.ghost if before == set(self.drawing.scene.buttons) else None
            super().click(keys, modifiers)
            if ghost is not None and before ^ set(self.selection) == set(keys):
                self._anticipate(ghost)

    def _anticipate(self, y: Floats) -> None:
        """The preview is the line that the click gives, so it need not wait for the new shades."""
        drawing = self.drawing
        drawing.goal = replace(drawing.goal, y=y, margin=np.full(y.shape, np.nan))
        drawing.hovered = None
        self._animate_from(drawing.state)
