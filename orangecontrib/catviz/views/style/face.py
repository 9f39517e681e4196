"""A font in a colour, and what any text goes through before it is drawn."""

import re
from collections.abc import Callable
from functools import lru_cache

from AnyQt.QtCore import QPointF, Qt
from AnyQt.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter

_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
#: Right-to-left words with their own numbers, up to the next sign, comma or Latin word.
_RTL_RUN = re.compile(f"[{_RTL}](?:[{_RTL}\\d .'\"/_-]*[{_RTL}\\d])?…?")


def printable(text: str) -> str:
    """Replace the control characters, which no font draws and no SVG file may hold."""
    return text if text.isprintable() else _CONTROL.sub("\ufffd", text)


def in_order(text: str) -> str:
    """Isolate each right-to-left name or value, so that it does not move the words around it."""
    if text.isascii() or not _RTL_RUN.search(text):
        return text
    return "\u200e" + _RTL_RUN.sub("\u2067\\g<0>\u2069\u200e", text)


class Face:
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
        """Give `text` on one line, shortened to `width`."""
        text = printable(" ".join(text[:300].split()))
        if self.width(text) <= width + 1e-6:
            return text
        where = Qt.ElideMiddle if middle else Qt.ElideRight
        return str(self._metrics.elidedText(text, where, width))

    def draw(self, painter: QPainter, text: str, left: float, baseline: float) -> None:
        painter.setFont(self.font)
        painter.setPen(self.color)
        painter.drawText(QPointF(left, baseline), in_order(printable(text)))
