"""The view that all our pictures share: caption, zoom, pan, selection and tooltips."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from math import inf
from typing import Any

from AnyQt.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from AnyQt.QtGui import (
    QContextMenuEvent,
    QFont,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from AnyQt.QtWidgets import QAbstractScrollArea, QAction, QApplication, QToolButton, QToolTip

from ...wording import Phrasing
from ..style.face import printable
from ..style.theme import Theme
from .caption import Caption, CaptionLayout
from .chips import Chip
from .content import Content, Drawing, ViewOptions
from .keyboard import ARROWS, Stops


class Picture(QAbstractScrollArea):
    """Zooming lays the content out again on a larger sheet, so text keeps its size."""

    picked = Signal(list)  # the keys that are now selected
    activated = Signal(object)  # the key that was double-clicked
    menu_requested = Signal(QPoint)
    chip_clicked = Signal(object)  # its key

    hint = ""  # stands in for the caption's chips while there are none
    toggles = False  # whether a plain click does what Ctrl-click does elsewhere
    menu_picks = False  # whether a right-click selects, for a menu that acts on the selection
    is_secondary = False  # whether it stands beside the main picture, and so keeps its own title
    zooms_width = zooms_height = True
    most_zoom: float = 12

    def __init__(self, zoomable: bool = True, selectable: bool = True) -> None:
        super().__init__()
        self.content: Content | None = None
        self.caption = Caption()
        self.message = ""
        self.selection: list[Any] = []
        self.zoom = 1.0
        self.options = ViewOptions()
        self.theme = Theme.of(self.palette(), self.font(), Phrasing())
        self.current: Any = None  # the part from which the arrow keys go on
        self._stops: Stops | None = None
        self._zoomable, self._selectable = zoomable, selectable
        self._laid_out: tuple[CaptionLayout, Drawing] | None = None
        self._centred = False  # whether the sheet may leave the edges of the view
        self._pressed: QPoint | None = None
        self._pressed_keys: list[Any] = []
        self._dragging = False
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.verticalScrollBar().setSingleStep(24)
        self._fit_button = QToolButton(self, text="Fit", visible=False, clicked=self.fit)
        if zoomable:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
            for text, keys, slot in (
                ("Zoom In", QKeySequence.ZoomIn, lambda: self.zoom_by(1.5)),
                ("Zoom Out", QKeySequence.ZoomOut, lambda: self.zoom_by(1 / 1.5)),
                ("Fit", "Ctrl+0", self.fit),
            ):
                self.addAction(QAction(text, self, shortcut=QKeySequence(keys), triggered=slot))

    def show_content(self, content: Content, caption: Caption) -> None:
        self.content, self.caption, self.message = content, caption, ""
        self._invalidate()

    def show_message(self, message: str) -> None:
        self.content, self.caption, self.message = None, Caption(), message
        self.selection = []
        self.fit()

    def select(self, keys: Iterable[Hashable]) -> None:
        """Mark `keys` without emitting `picked`."""
        self.selection = list(keys)
        self.viewport().update()

    def restyle(self, phrasing: Phrasing | None = None, options: ViewOptions | None = None) -> None:
        self.options, font = options or self.options, QFont(self.font())
        font.setFamily(self.options.font_family or font.family())
        if self.options.font_size:
            font.setPointSize(self.options.font_size)
        self.theme = Theme.of(self.palette(), font, phrasing or self.theme.phrasing)
        self._invalidate()

    def lay_out_caption(self, theme: Theme, width: float, height: float = inf) -> CaptionLayout:
        caption = replace(self.caption, title=self.options.title or self.caption.title)
        if self.is_secondary:  # it is too narrow for the questions, which its tooltips have
            caption = replace(caption, mentions=())
        return CaptionLayout(
            caption.in_print() if theme.is_print else caption, theme, width, height
        )

    # Geometry

    @property
    def drawing(self) -> Drawing:
        return self._layout()[1]

    @property
    def frame(self) -> CaptionLayout:
        return self._layout()[0]

    def _layout(self) -> tuple[CaptionLayout, Drawing]:
        assert self.content is not None
        if self._laid_out is None:
            theme = self.theme
            frame = self.lay_out_caption(theme, self.viewport().width(), self.viewport().height())
            body = self._body(frame).size()
            width = body.width() * (self.zoom if self.zooms_width else 1)
            height = body.height() * (self.zoom if self.zooms_height else 1)
            drawing = self.content.lay_out(QSizeF(width, height), theme)
            self._laid_out = frame, drawing
            slack, beyond = body / 2 * self._centred, drawing.size - body
            for bar, margin, extent, page in (
                (self.horizontalScrollBar(), slack.width(), beyond.width(), body.width()),
                (self.verticalScrollBar(), slack.height(), beyond.height(), body.height()),
            ):
                bar.setPageStep(int(page))
                bar.setRange(-int(margin), max(int(extent + margin), 0))
        return self._laid_out

    def _body(self, frame: CaptionLayout) -> QRectF:
        height = max(self.viewport().height() - frame.top - frame.bottom, 40)
        return QRectF(0, frame.top, max(self.viewport().width(), 80), height)

    def exposed(self) -> QRectF:
        """The part of the sheet that is in view."""
        size = self._body(self._layout()[0]).size()
        corner = QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        return QRectF(corner, size)

    def _origin(self) -> QPointF:
        return self._body(self._layout()[0]).topLeft() - self.exposed().topLeft()

    def to_sheet(self, point: QPoint) -> QPointF:
        return QPointF(point) - self._origin()

    def from_sheet(self, point: QPointF) -> QPoint:
        return (point + self._origin()).toPoint()

    def keys_at(self, point: QPoint) -> list[Any]:
        if self.content is None or not self.exposed().contains(self.to_sheet(point)):
            return []
        return self.drawing.keys_at(self.to_sheet(point), self.exposed())

    def chip_at(self, point: QPoint) -> Chip | None:
        return None if self.content is None else self.frame.chips.at(QPointF(point))

    def _invalidate(self) -> None:
        self._laid_out = self._stops = None
        self._fit_button.setVisible(self.zoom > 1 or self._centred)
        self.viewport().update()

    def scroll_to_end(self) -> None:
        self._layout()  # which sets the bar's range
        self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())

    def _pan(self, shift: QPointF) -> None:
        for bar, step in (
            (self.horizontalScrollBar(), shift.x()),
            (self.verticalScrollBar(), shift.y()),
        ):
            bar.setValue(bar.value() + round(step))

    def zoom_by(self, factor: float, at: QPoint | None = None) -> None:
        if self.content is None:
            return
        at = self.viewport().rect().center() if at is None else at
        held, before = self.to_sheet(at), self.zoom
        self.zoom = min(max(before * factor, 1), self.most_zoom)
        self._invalidate()
        self._pan(held * (self.zoom / before) - self.to_sheet(at))

    def centre_on(self, point: QPointF) -> None:
        if not self._centred:
            self._centred = True
            self._invalidate()
        self._pan(point - self.exposed().center())

    def fit(self) -> None:
        self.zoom, self._centred = 1.0, False
        self.horizontalScrollBar().setRange(0, 0)
        self.verticalScrollBar().setRange(0, 0)
        self._invalidate()

    # Events

    def minimumSizeHint(self) -> QSize:
        return QSize(190, 200)

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.Antialiasing)
            theme = self.theme
            painter.fillRect(self.viewport().rect(), theme.background)
            if self.content is None:
                paint_message(painter, theme, QRectF(self.viewport().rect()), self.message)
                return
            frame, drawing = self._layout()
            frame.paint(painter, self.viewport().height(), drawing.remark)
            if self.caption.chips == ():
                frame.chips.paint_hint(painter, self.hint)
            painter.setClipRect(self._body(frame))
            painter.translate(self._origin())
            drawing.paint(painter, self.exposed(), self.selection)
            self.paint_over(painter)
            view = self.exposed()
            if frame.bottom and view.bottom() < drawing.size.height() - 1:  # the sheet goes on
                painter.fillRect(view.adjusted(0, view.height() - 1, 0, 0), theme.grey(0.25))

    def paint_over(self, painter: QPainter) -> None:
        """Paint what only the mouse's user needs to see, and a saved image does not have."""

    def paint_whole(self, painter: QPainter, drawing: Drawing, exposed: QRectF) -> None:
        """Paint a drawing of its content on any device, as for a saved image."""
        drawing.paint(painter, exposed, self.selection)

    def resizeEvent(self, _: QResizeEvent) -> None:
        self._fit_button.adjustSize()
        self._fit_button.move(self.viewport().width() - self._fit_button.width() - 6, 6)
        self._invalidate()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.PaletteChange, QEvent.FontChange) and hasattr(
            self, "_fit_button"
        ):
            self.restyle()
        super().changeEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.ToolTip:
            return bool(super().viewportEvent(event))
        QToolTip.showText(event.globalPos(), self.tooltip_at(event.pos()), self)
        return True

    def tooltip_at(self, point: QPoint) -> str:
        keys, chip = self.keys_at(point), self.chip_at(point)
        if keys or chip:
            return chip.tooltip if chip else self.drawing.tooltip(keys)
        return self.caption.details if self.content and point.y() < self.frame.top else ""

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._zoomable:
            self.zoom_by(1.25 ** (event.angleDelta().y() / 120), event.position().toPoint())
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.LeftButton:
            self._pressed, self._dragging = event.pos(), False
            self._pressed_keys = self.keys_at(event.pos())
            self.current = next(iter(self._pressed_keys), None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or self.content is None:
            return
        shift = event.pos() - self._pressed
        if self._dragging or shift.manhattanLength() >= QApplication.startDragDistance():
            self._pressed, self._dragging = event.pos(), True
            self.drag(self._pressed_keys, QPointF(shift))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() != Qt.LeftButton:
            return
        self._pressed = None
        keys = self._pressed_keys
        if self._dragging:
            self.drop(keys)
        elif chip := self.chip_at(event.pos()):
            self.chip_clicked.emit(chip.key)
        else:
            self.click(keys, event.modifiers())

    def click(self, keys: list[Any], modifiers: Any) -> None:
        if modifiers & Qt.ControlModifier or (self.toggles and keys and not modifiers):
            kept = [key for key in self.selection if key not in keys]
            self.pick(kept + [key for key in keys if key not in self.selection])
        elif modifiers & Qt.ShiftModifier:
            self.pick(list(dict.fromkeys(self.selection + keys)))
        else:
            self.pick(keys)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        keys = self.keys_at(event.pos())
        if self.caption.chips is not None and not keys:
            return  # it would drop the next chip too, which has slid under the mouse
        if event.modifiers() or not self._zoomable:  # a quick second click, and no more
            self.mousePressEvent(event)
        elif len(keys) == 1:
            self.activated.emit(keys[0])
        elif not keys:
            self.fit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        keys = self.keys_at(event.pos())
        if self.menu_picks and not set(keys) <= set(self.selection):
            self.pick(keys)
        self.menu_requested.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.content is None:
            event.ignore()
        elif event.key() in ARROWS:
            before = self.current
            if (key := self.neighbour(*ARROWS[event.key()])) is not None:
                self.current = key
                self.reveal(key)
                self.arrive(before, event.modifiers() & Qt.ShiftModifier)
        elif event.key() in (Qt.Key_Space, Qt.Key_Return) and self.current in self.stops():
            self.click([self.current], event.modifiers())
        else:
            super().keyPressEvent(event)

    def stops(self) -> Sequence[Any]:
        """Give the parts that the arrow keys reach."""
        return self.drawing.keys

    def neighbour(self, across: int, down: int) -> Any:
        """Give the part next to the current one, or else next to the last that was selected."""
        if self._stops is None:
            self._stops = Stops(self.stops(), self.drawing.centre_of)
        return self._stops.after([*self.selection, self.current], across, down)

    def arrive(self, before: Any, modifiers: Any) -> None:
        """An arrow key has led to the `current` part. Where nothing is selected, it explains it."""
        if self._selectable:
            self.click([self.current], modifiers)
        else:
            at = self.viewport().mapToGlobal(self.from_sheet(self.drawing.centre_of(self.current)))
            QToolTip.showText(at, self.drawing.tooltip([self.current]), self)

    def reveal(self, key: Any) -> None:
        """Scroll a part into view, clear of any heading that stays in place."""
        view, point = self.exposed(), self.drawing.centre_of(key)
        head = min(getattr(self.drawing, "head_height", 0) + 30, view.height() - 30)
        inner = view.adjusted(30, head, -30, -30)
        x = min(point.x() - inner.left(), 0) + max(point.x() - inner.right(), 0)
        y = min(point.y() - inner.top(), 0) + max(point.y() - inner.bottom(), 0)
        self._pan(QPointF(x, y))

    def drag(self, keys: Sequence[Any], shift: QPointF) -> None:
        """The mouse, pressed on `keys`, has moved by `shift`."""
        self._pan(-shift)

    def drop(self, keys: Sequence[Any]) -> None:
        """A drag that began on `keys` has ended."""

    def pick(self, keys: list[Any]) -> None:
        if self._selectable and keys != self.selection:
            self.select(keys)
            self.picked.emit(list(keys))


def paint_message(painter: QPainter, theme: Theme, area: QRectF, message: str) -> None:
    painter.setFont(theme.muted.font)
    painter.setPen(theme.muted.color)
    painter.drawText(
        area.adjusted(30, 0, -30, 0), int(Qt.AlignCenter) | int(Qt.TextWordWrap), printable(message)
    )
