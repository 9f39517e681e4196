"""The colours and fonts of a picture, taken from the widget that shows it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from AnyQt.QtCore import Qt
from AnyQt.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPalette, QPen, qGray
from AnyQt.QtWidgets import QWidget

WARM = QColor(222, 112, 24)  # for what calls for attention, beside the accent of the selection
_LINK = QColor(196, 110, 50)  # warm, so that a link is taken for neither a branch nor a selection
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Replace the control characters, which no font draws and no SVG file may hold."""
    return text if text.isprintable() else _CONTROL.sub("\ufffd", text)


def mix(start: QColor, end: QColor, share: float) -> QColor:
    (r, g, b, _), (to_r, to_g, to_b, _) = start.getRgbF(), end.getRgbF()
    return QColor.fromRgbF(r + (to_r - r) * share, g + (to_g - g) * share, b + (to_b - b) * share)


def calm(color: QColor) -> QColor:
    """The same hue, neither so pure that it shouts nor so dark that it vanishes on dark paper."""
    hue, saturation, value, _ = color.getHsvF()
    if value < 0.55:
        return QColor.fromHsvF(hue, min(saturation, 0.72), 0.42 + value / 4)
    return QColor.fromHsvF(hue, 0.72, 0.86) if saturation > 0.9 and value > 0.9 else color


def veiled(color: QColor, opacity: float) -> QColor:
    return QColor(color.red(), color.green(), color.blue(), round(255 * min(opacity, 1)))


def pen(color: QColor, width: float = 1) -> QPen:
    return QPen(color, width, Qt.SolidLine, Qt.RoundCap, Qt.RoundJoin)


class Face:
    """A font in a colour."""

    def __init__(self, base: QFont, color: QColor, scale: float = 1, bold: bool = False) -> None:
        self.color = color
        self.font = QFont(base)
        # In pixels, so that text measured for the screen fits in an exported picture too.
        self.font.setPixelSize(round(QFontInfo(base).pixelSize() * scale))
        self.font.setBold(bold)
        self.font.setHintingPreference(QFont.PreferVerticalHinting)
        self._metrics = QFontMetricsF(self.font)
        self.height: float = self._metrics.height()
        self.ascent: float = self._metrics.ascent()
        self.width: Callable[[str], float] = lru_cache(4096)(self._metrics.horizontalAdvance)

    def elide(self, text: str, width: float, middle: bool = False) -> str:
        """`text` on one line, shortened to `width`."""
        text = printable(" ".join(text[:300].split()))
        if self.width(text) <= width:
            return text
        return str(
            self._metrics.elidedText(text, Qt.ElideMiddle if middle else Qt.ElideRight, width)
        )

    def use(self, painter: QPainter) -> None:
        painter.setFont(self.font)
        painter.setPen(self.color)


@dataclass(frozen=True)
class Ink:
    paper: QColor
    accent: QColor
    text: Face
    strong: Face
    title: Face
    muted: Face
    small: Face
    small_text: Face  # small, but as dark as text
    small_inverse: Face  # small, in the paper's colour
    picked: Face  # small, for the label of something selected

    @classmethod
    def of(cls, widget: QWidget) -> Ink:
        palette, font = widget.palette(), widget.font()
        paper, text, accent = (
            palette.color(QPalette.Active, role)
            for role in (QPalette.Base, QPalette.Text, QPalette.Highlight)
        )
        dark, muted = mix(paper, text, 0.88), mix(paper, text, 0.6)
        return cls(
            paper,
            accent,
            text=Face(font, dark),
            strong=Face(font, dark, bold=True),
            title=Face(font, dark, 1.15, bold=True),
            muted=Face(font, muted),
            small=Face(font, muted, 0.9),
            small_text=Face(font, dark, 0.9),
            small_inverse=Face(font, paper, 0.9),
            picked=Face(font, accent, 0.9),
        )

    @property
    def is_dark(self) -> bool:
        return bool(self.paper.lightnessF() < 0.5)

    @property
    def on_accent(self) -> QColor:
        """For text on a fill of the accent."""
        return QColor(Qt.white if self.accent.lightnessF() < 0.62 else Qt.black)

    def small_on(self, fill: QColor) -> Face:
        """Whichever small face stands out more."""
        faces = self.small_text, self.small_inverse
        return max(faces, key=lambda face: abs(qGray(face.color.rgb()) - qGray(fill.rgb())))

    def grey(self, strength: float) -> QColor:
        """From the paper at 0 to the text at 1."""
        return mix(self.paper, self.text.color, strength)

    def tint(self, color: QColor, strength: float) -> QColor:
        return mix(self.paper, color, strength)

    def link(self, strength: float, scale: float = 1) -> QPen:
        """The pen for a link, from the least alike pair at 0 to the most alike at 1."""
        closest = mix(_LINK, self.text.color, 0.3)
        color = mix(self.tint(_LINK, 0.6 if self.is_dark else 0.4), closest, strength**1.5)
        return pen(color, 1 + 4 * scale * strength**1.5)


def deep(ink: Ink) -> QColor:
    """The full end of a scale of shades."""
    return mix(ink.text.color, ink.accent, 0.25)


def dashed(color: QColor, width: float) -> QPen:
    made = pen(color, width)
    made.setDashPattern([2.5, 2.5])
    return made
