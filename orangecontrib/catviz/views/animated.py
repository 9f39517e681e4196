"""A picture of nodes that glide from one state to the next."""

from collections.abc import Callable

from AnyQt.QtCore import QEasingCurve, QObject, QSize, QVariantAnimation

from .caption import Caption
from .nodes import Motion, NodeDrawing
from .picture import Content, Picture

DURATION = 250  # milliseconds


def glide(parent: QObject, advance: Callable[[float], object]) -> QVariantAnimation:
    """Once started, it calls `advance` with shares from 0 to 1."""
    animation = QVariantAnimation(parent, duration=DURATION, startValue=0.0, endValue=1.0)
    animation.setEasingCurve(QEasingCurve(QEasingCurve.InOutQuad))
    animation.valueChanged.connect(advance)
    return animation


class NodePicture(Picture):
    menu_picks = True
    drawing: NodeDrawing

    def __init__(self) -> None:
        super().__init__()
        self._moving: NodeDrawing | None = None
        self.animation = glide(self, self._advance)

    def sizeHint(self) -> QSize:
        return QSize(640, 600)

    def show_content(self, content: Content, caption: Caption) -> None:
        """A state that arrives in mid-flight is approached from wherever the nodes are."""
        before = self.drawing if self.content is not None and self.isVisible() else None
        super().show_content(content, caption)
        self.animation.stop()
        if before is not None:
            self._moving = self.drawing
            self._moving.motion = Motion(before, self._moving)
            self.animation.start()

    def _advance(self, progress: float) -> None:
        if self._moving and self._moving.motion:
            self._moving.motion.progress = progress
            if progress >= 1:
                self._moving.motion, self._moving = None, None
        self.viewport().update()
