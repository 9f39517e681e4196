"""What the mouse does on a guided summary, and how one chart glides into the next."""

from __future__ import annotations

from typing import Any

from AnyQt.QtCore import QEvent, QSize, Qt, Signal
from AnyQt.QtGui import QMouseEvent

from ..animated import glide
from ..caption import Caption
from ..picture import Content, Picture
from .course import Course
from .drawing import POINT, SummaryContent, SummaryDrawing
from .panel import AGGREGATE, MORE


class SummaryPicture(Picture):
    """The selection is the pressed buttons. A click toggles one, which is what its shade tells."""

    aggregate_clicked = Signal(str)

    hint = "Press a button to restrict the rows. The more orange, the more the chart changes."
    toggles = True
    drawing: SummaryDrawing

    def __init__(self) -> None:
        super().__init__(zoomable=False)
        self._start: Course | None = None
        self.animation = glide(self, self._advance)
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(720, 660)

    def show_content(self, content: Content, caption: Caption) -> None:
        """A state that arrives in mid-flight is approached from wherever the line is."""
        assert isinstance(content, SummaryContent)
        before = self.drawing if self.content is not None and self.isVisible() else None
        self.animation.stop()
        super().show_content(content, caption)
        if before is not None and before.scene.chart is content.scene.chart:
            self._start = before.course
            self.animation.start()
            self._advance(0)

    def _advance(self, share: float) -> None:
        if self.content is not None and self._start is not None:
            goal = self.drawing.goal
            if goal.y.shape == self._start.y.shape:
                self.drawing.show(goal if share >= 1 else self._start.toward(goal, share))
            self.viewport().update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        keys = [key for key in self.keys_at(event.pos()) if key[0] != POINT]
        self.viewport().setCursor(
            Qt.PointingHandCursor if keys or self.chip_at(event.pos()) else Qt.ArrowCursor
        )
        self._hover(next(iter(keys), None))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _hover(self, key: Any) -> None:
        if self.content is not None and key != self.drawing.hovered:
            self.drawing.hovered = key
            self.viewport().update()

    def click(self, keys: list[Any], modifiers: Any) -> None:
        owner = keys[0][0] if keys else None
        if owner == AGGREGATE:
            self.aggregate_clicked.emit(keys[0][1])
        elif owner == MORE:
            assert isinstance(self.content, SummaryContent)
            super().show_content(self.content.toggled(keys[0][1]), self.caption)
        elif owner != POINT:
            super().click(keys, modifiers)
