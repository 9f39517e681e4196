"""The heading above a picture and the legend below it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from AnyQt.QtCore import QPointF, QRectF
from AnyQt.QtGui import QColor, QPainter

from .chips import Chip, ChipRows
from .geometry.labels import flow
from .ink import Ink, calm
from .text import Label, put, wrap

MARGIN = 12
_GLYPH = 20
_MOST_TAKEN = 0.45  # of the height


@dataclass(frozen=True)
class Key:
    """An entry of a legend: a small drawing that fills a given rectangle, and its meaning."""

    glyph: Callable[[QPainter, Ink, QRectF], None]
    text: str


def swatch(color: QColor | None, text: str) -> Key:
    """Grey without a colour."""

    def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
        painter.fillRect(box.adjusted(4, 4, -2, -4), calm(color) if color else ink.grey(0.4))

    return Key(glyph, text)


def ramp(full: Callable[[Ink], QColor], text: str) -> Key:
    """Three steps from pale to the `full` colour."""

    def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
        for at, strength in enumerate((0.2, 0.55, 1)):
            step = QRectF(box.left() + 2 + 6 * at, box.top() + 4, 6, box.height() - 8)
            painter.fillRect(step, ink.tint(full(ink), strength))

    return Key(glyph, text)


@dataclass(frozen=True)
class Caption:
    title: str = ""
    notes: tuple[str, ...] = ()
    legend: tuple[Key, ...] = ()
    chips: tuple[Chip, ...] | None = None  # if it can have any, a line is always kept for them


class Frame:
    """A caption laid out for a picture of some size. The legend must leave room for the picture."""

    def __init__(self, caption: Caption, ink: Ink, width: float, height: float = inf) -> None:
        self._ink = ink
        self._room = room = width - 2 * MARGIN
        lines = [(line, ink.title) for line in wrap(caption.title, ink.title, room, 3)]
        notes: list[str] = []
        for note in caption.notes:  # a line breaks between notes where it can
            if notes and ink.small.width(joined := f"{notes[-1]}  ·  {note}") <= room:
                notes[-1] = joined
            else:
                notes += wrap(note, ink.small, room, 3)
        self._heading = Label.stack(lines + [(note, ink.small) for note in notes], align=0)
        self.top = self._heading.height + MARGIN + 6
        self.chips = ChipRows(caption.chips or (), ink, QPointF(MARGIN, self.top - 3), room)
        if caption.chips is not None:
            self.top = round(self.top + self.chips.height)

        self._keys: list[tuple[Key, str, float, int]] = []
        texts = [ink.small.elide(k.text, room - _GLYPH - 6, middle=True) for k in caption.legend]
        places = flow((_GLYPH + 6 + ink.small.width(text) for text in texts), room, 16)
        line = 0
        for key, text, (x, line) in zip(caption.legend, texts, places, strict=True):
            self._keys.append((key, text, MARGIN + x, line))
        self._pitch = ink.small.height + 4
        if self.top + (line + 1) * self._pitch > _MOST_TAKEN * height:
            self._keys = []
        self.bottom = (line + 1) * self._pitch + MARGIN + 2 if self._keys else 0

    def paint(self, painter: QPainter, height: float, remark: str = "") -> None:
        """`remark` takes whatever room the title leaves on its line."""
        self._heading.paint(painter, MARGIN, MARGIN - 2)
        self.chips.paint(painter)
        title, face, *_ = self._heading.runs[0]
        left, small = MARGIN + face.width(title) + 14, self._ink.small
        put(
            painter,
            small.elide(remark, self._room - left),
            small,
            left,
            MARGIN + face.height / 2 - 1,
        )
        for key, text, x, line in self._keys:
            box = QRectF(x, height - self.bottom + 6 + line * self._pitch, _GLYPH, self._pitch)
            key.glyph(painter, self._ink, box)
            put(painter, text, self._ink.small, box.right() + 6, box.center().y())
