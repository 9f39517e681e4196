"""A whole picture, whatever the zoom, as a scene that Orange can save, copy and report."""

from dataclasses import replace

from AnyQt.QtCore import QBuffer, QPointF, QRectF, QSizeF
from AnyQt.QtGui import QImage, QPainter
from AnyQt.QtWidgets import QGraphicsItem, QGraphicsScene

from .picture import Picture, paint_message

_MOST_CHARACTERS = 170_000


class Figure(QGraphicsScene):
    """A picture that is not on screen is given its size hint."""

    def __init__(self, picture: Picture, scale: float = 1) -> None:
        super().__init__()
        self._sheet = _Sheet(picture)
        self._sheet.setScale(scale)
        self.addItem(self._sheet)
        self.setBackgroundBrush(self._sheet.theme.background)

    def as_html(self, density: float) -> str:
        """The best image that is small enough, else the smallest that can still be read.

        Orange's report stays blank beyond 2 MB in all.
        """
        sources = []
        forms = (density, "png"), (1, "png"), (1, "jpeg"), (0.7, "jpeg")
        for scale, kind in dict.fromkeys(forms):  # on most screens the first two are the same
            sources.append(self._data_url(scale, kind))
            if len(sources[-1]) <= _MOST_CHARACTERS:
                break
        width = self.itemsBoundingRect().width()
        return f'<img style="max-width:100%" width="{width:.0f}" src="{min(sources, key=len)}"/>'

    def _data_url(self, scale: float, kind: str) -> str:
        image = QImage((self.itemsBoundingRect().size() * scale).toSize(), QImage.Format_RGB32)
        painter = QPainter(image)
        painter.setRenderHint(QPainter.Antialiasing)
        self.render(painter)
        painter.end()
        return data_url(image, kind)


def data_url(image: QImage, kind: str) -> str:
    """Give an image as the source of an HTML element. `kind` is "png" or "jpeg"."""
    file = QBuffer()
    if not image.save(file, kind, 0 if kind == "png" else 80):
        raise OSError(f"An image of {image.width():,} × {image.height():,} cannot be saved.")
    return f"data:image/{kind};base64,{file.data().toBase64().data().decode()}"


class _Sheet(QGraphicsItem):
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self._picture, self.theme = picture, replace(picture.theme, is_print=True)
        self._parts, self._bounds = None, QRectF(0, 0, 400, 120)
        if (content := picture.content) is not None:
            size = QSizeF(picture.viewport().size() if picture.isVisible() else picture.sizeHint())
            frame = picture.lay_out_caption(self.theme, size.width())
            body = QSizeF(size.width(), max(size.height() - frame.top - frame.bottom, 40))
            drawing = content.lay_out(content.full_size(body, self.theme), self.theme)
            frame = picture.lay_out_caption(self.theme, drawing.size.width())
            height = frame.top + drawing.size.height() + frame.bottom
            self._parts = frame, drawing
            self._bounds = QRectF(0, 0, round(drawing.size.width()), round(height))

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.fillRect(self._bounds, self.theme.background)
        if self._parts is None:
            paint_message(painter, self.theme, self._bounds, self._picture.message)
            return
        frame, drawing = self._parts
        painter.save()
        frame.paint(painter, self._bounds.height())
        painter.translate(0, frame.top)
        self._picture.paint_whole(painter, drawing, QRectF(QPointF(), drawing.size))
        painter.restore()
