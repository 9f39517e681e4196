"""The text that a picture draws, caught by a paint engine of its own."""

from dataclasses import dataclass
from itertools import combinations

from AnyQt.QtCore import QPointF, QRectF
from AnyQt.QtGui import QImage, QPaintDevice, QPaintEngine, QPainter, QPainterPath


@dataclass
class Drawn:
    text: str
    shape: QPainterPath  # of its letters, without the space above and below a line

    @property
    def box(self):
        return self.shape.boundingRect()


class Engine(QPaintEngine):
    def __init__(self):
        super().__init__(QPaintEngine.AllFeatures)
        self.drawn = []

    def drawTextItem(self, at, item):
        if item.text().strip():
            box = QRectF(at.x(), at.y() - 0.72 * item.ascent(), item.width(), 0.72 * item.ascent())
            shape = QPainterPath()
            shape.addRect(box.adjusted(0.5, 0, -0.5, 0))
            self.drawn.append(Drawn(item.text(), self.painter().combinedTransform().map(shape)))

    def begin(self, device):
        return True

    def end(self):
        return True

    def type(self):
        return QPaintEngine.User

    def ignore(self, *arguments):
        """Only text is kept."""

    updateState = drawPath = drawPolygon = drawPixmap = drawImage = drawTiledPixmap = ignore
    drawRects = drawLines = drawEllipse = drawPoints = ignore


class Recorder(QPaintDevice):
    def __init__(self):
        super().__init__()
        self.engine, self._like = Engine(), QImage(4000, 4000, QImage.Format_Mono)

    def paintEngine(self):
        return self.engine

    def metric(self, which):
        sizes = {QPaintDevice.PdmWidth: 4000, QPaintDevice.PdmHeight: 4000}
        if which in (
            QPaintDevice.PdmDpiX,
            QPaintDevice.PdmDpiY,
            QPaintDevice.PdmPhysicalDpiX,
            QPaintDevice.PdmPhysicalDpiY,
        ):
            return self._like.logicalDpiX()
        return sizes.get(which) or super().metric(which)


def record(paint):
    recorder = Recorder()
    painter = QPainter(recorder)
    paint(painter)
    painter.end()
    return recorder.engine.drawn


def drawn_by(picture):
    """Give the texts of the caption and those of the whole sheet, as laid out in the window."""
    drawing, height = picture.drawing, picture.viewport().height()
    sheet = QRectF(QPointF(), drawing.size)
    caption = record(lambda painter: picture.frame.paint(painter, height, drawing.remark))
    return caption, record(lambda painter: picture.paint_whole(painter, drawing, sheet))


def faults(picture):
    """Name the texts that overlap, or that an edge cuts."""
    caption, body = drawn_by(picture)
    found = []
    for texts, area in (
        (caption, QRectF(picture.viewport().rect())),
        (body, QRectF(QPointF(), picture.drawing.size)),
    ):
        found += [
            f"cut: {own.text}" for own in texts if not area.adjusted(-1, -1, 1, 1).contains(own.box)
        ]
        bands = {}
        for own in texts:
            for band in range(int(own.box.top() // 20), int(own.box.bottom() // 20) + 1):
                bands.setdefault(band, []).append((own.box, own))
        found += {
            f"overlap: {one.text} | {other.text}"
            for band in bands.values()
            for (box, one), (its, other) in combinations(band, 2)
            if box.intersects(its) and one.shape.intersects(other.shape)
        }
    return found
