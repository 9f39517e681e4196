"""The heading above a picture and the legend below it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from AnyQt.QtCore import QPointF, QRectF
from AnyQt.QtGui import QColor, QPainter

from ..labels.placing import flow
from ..labels.shortening import elide_all
from ..labels.text import Label, draw_text, wrap
from ..style.theme import Theme
from .chips import Chip, ChipRows

MARGIN = 12
_GLYPH = 20
_MOST_QUESTIONS = 3
_MOST_TAKEN = 0.45  # of the height


@dataclass(frozen=True)
class LegendItem:
    """An entry of a legend: a small drawing that fills a given rectangle, and its meaning."""

    glyph: Callable[[QPainter, Theme, QRectF], None]
    text: str
    is_of_buttons: bool = False


def swatch(color: QColor | None, text: str) -> LegendItem:
    """Grey without a colour."""

    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        painter.fillRect(box.adjusted(4, 4, -2, -4), color if color else theme.grey(0.4))

    return LegendItem(glyph, text)


def ramp(full: Callable[[Theme], QColor], text: str) -> LegendItem:
    """Three steps from pale to the `full` colour."""

    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        for at, strength in enumerate((0.2, 0.55, 1)):
            step = QRectF(box.left() + 2 + 6 * at, box.top() + 4, 6, box.height() - 8)
            painter.fillRect(step, theme.tint(full(theme), strength))

    return LegendItem(glyph, text)


@dataclass(frozen=True)
class Caption:
    title: str = ""
    notes: tuple[str, ...] = ()
    legend: tuple[LegendItem, ...] = ()
    chips: tuple[Chip, ...] | None = None  # if it can have any, a line is always kept for them
    mentions: tuple[str, ...] = ()  # texts in the picture, whose shared questions stand under it
    details: str = ""  # the tooltip of the heading
    button_mentions: tuple[str, ...] = ()  # like `mentions`, but on buttons
    fullest: tuple[str, ...] = ()  # the legend at its longest, so that a click moves nothing

    def in_print(self) -> Caption:
        """Give it for a saved image, where the chips are a note and the buttons are gone."""
        chosen = "; ".join(chip.text for chip in self.chips or ())
        notes = (*self.notes, chosen) if chosen else self.notes
        legend = tuple(own for own in self.legend if not own.is_of_buttons)
        return replace(self, notes=notes, legend=legend, chips=None, button_mentions=(), fullest=())


class CaptionLayout:
    """A caption laid out for a picture of some size. The legend must leave room for the picture."""

    def __init__(self, caption: Caption, theme: Theme, width: float, height: float = inf) -> None:
        self._theme = theme
        self._room = room = width - 2 * MARGIN
        say = theme.phrasing.text
        lines = [(line, theme.title) for line in wrap(say(caption.title), theme.title, room, 3)]
        notes: list[str] = []
        for note in map(say, caption.notes):  # a line breaks between notes where it can
            if notes and theme.small.width(joined := f"{notes[-1]}  ·  {note}") <= room:
                notes[-1] = joined
            else:
                notes += wrap(note, theme.small, room, 3)
        self._heading = Label.stack(lines + [(note, theme.small) for note in notes], align=0)
        self.top = round(self._heading.height) + MARGIN + 6 if caption.title else 0
        self.chips = ChipRows(caption.chips or (), theme, QPointF(MARGIN, self.top - 3), room)
        if caption.chips is not None:
            self.top = round(self.top + self.chips.height)

        self._keys: list[tuple[LegendItem, str, float, int]] = []
        texts = [say(key.text) for key in caption.legend]
        texts = elide_all(texts, theme.small, room - _GLYPH - 6)
        places, kept = (
            [*flow((_GLYPH + 6 + theme.small.width(text) for text in own), room, 16)]
            for own in (texts, map(say, caption.fullest))
        )
        for key, text, (x, line) in zip(caption.legend, texts, places, strict=True):
            self._keys.append((key, text, MARGIN + x, line))
        line = max((own for _, own in places + kept), default=0)
        self._pitch = theme.small.height + 4
        if self.top + (line + 1) * self._pitch > _MOST_TAKEN * height:
            self._keys = []
        self._legend_height = (line + 1) * self._pitch * bool(self._keys)
        mentions = caption.title, *caption.notes, *caption.mentions, *caption.button_mentions
        questions = theme.phrasing.questions(mentions)[:_MOST_QUESTIONS]
        self._questions = [line for own in questions for line in wrap(own, theme.small, room, 3)]
        below = self._legend_height + len(self._questions) * theme.small.height
        if self.top + below > _MOST_TAKEN * height:
            self._questions, below = [], self._legend_height
        self.bottom = round(below) + MARGIN + 2 if below else 0

    def paint(self, painter: QPainter, height: float, remark: str = "") -> None:
        """`remark` takes whatever room the title leaves on its line."""
        self._heading.paint(painter, MARGIN, MARGIN - 2)
        self.chips.paint(painter)
        title, face, *_ = self._heading.runs[0]
        left, small = MARGIN + face.width(title) + 14, self._theme.small
        if small.width(remark) <= self._room - left:
            draw_text(painter, remark, small, left, MARGIN + face.height / 2 - 1)
        for line, text in enumerate(self._questions):
            y = height - self.bottom + 6 + self._legend_height + (line + 0.5) * small.height
            draw_text(painter, text, small, MARGIN, y)
        for key, text, x, line in self._keys:
            box = QRectF(x, height - self.bottom + 6 + line * self._pitch, _GLYPH, self._pitch)
            key.glyph(painter, self._theme, box)
            draw_text(painter, text, self._theme.small, box.right() + 6, box.center().y())
