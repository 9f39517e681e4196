"""The colours and fonts of a picture, taken from the widget that shows it."""

from __future__ import annotations

from dataclasses import dataclass

from AnyQt.QtCore import Qt
from AnyQt.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPalette, QPen
from AnyQt.QtWidgets import QWidget


def mix(start: QColor, end: QColor, share: float) -> QColor:
    channels = zip(start.getRgb()[:3], end.getRgb()[:3], strict=True)
    return QColor(*(round(a + (b - a) * share) for a, b in channels))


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

    def width(self, text: str) -> float:
        return float(self._metrics.horizontalAdvance(text))

    def elide(self, text: str, width: float) -> str:
        """`text` on one line, shortened to `width`."""
        text = " ".join(text[:300].split())
        if self.width(text) <= width:
            return text
        return str(self._metrics.elidedText(text, Qt.ElideRight, width))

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
        )

    def grey(self, strength: float) -> QColor:
        """From the paper at 0 to the text at 1."""
        return mix(self.paper, self.text.color, strength)

    def tint(self, color: QColor, strength: float) -> QColor:
        return mix(self.paper, color, strength)

    def link(self, strength: float, scale: float = 1) -> QPen:
        """The pen for a link, from the least alike pair at 0 to the most alike at 1."""
        return pen(self.grey(0.2 + 0.55 * strength**1.5), 1 + 4 * scale * strength**1.5)
