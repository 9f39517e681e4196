"""A picture of nodes that glide from one state to the next."""

from AnyQt.QtCore import QSize

from ..sheet.animation import make_animation
from ..sheet.caption import Caption
from ..sheet.content import Content
from ..sheet.picture import Picture
from .drawing import NodeDrawing, Transition


class NodePicture(Picture):
    menu_picks = True
    drawing: NodeDrawing

    def __init__(self) -> None:
        super().__init__()
        self._moving: NodeDrawing | None = None
        self.animation = make_animation(self, self._advance)

    def sizeHint(self) -> QSize:
        return QSize(640, 600)

    def show_content(self, content: Content, caption: Caption) -> None:
        """A state that arrives in mid-flight is approached from wherever the nodes are."""
        before = self.drawing if self.content is not None and self.isVisible() else None
        super().show_content(content, caption)
        self.animation.stop()
        if before is not None:
            self._moving = self.drawing
            self._moving.transition = Transition(before, self._moving)
            self.animation.start()

    def _advance(self, progress: float) -> None:
        if self._moving and self._moving.transition:
            self._moving.transition.progress = progress
            if progress >= 1:
                self._moving.transition, self._moving = None, None
        self.viewport().update()
