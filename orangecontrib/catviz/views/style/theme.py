"""The colours and fonts of a picture, taken from the widget that shows it."""

from __future__ import annotations

from dataclasses import dataclass

from AnyQt.QtCore import Qt
from AnyQt.QtGui import QColor, QFont, QPalette, QPen, qGray

from ...wording import Phrasing
from .colors import mix
from .face import Face


def pen(color: QColor, width: float = 1) -> QPen:
    return QPen(color, width, Qt.SolidLine, Qt.RoundCap, Qt.RoundJoin)


def dashed(color: QColor, width: float) -> QPen:
    made = pen(color, width)
    made.setDashPattern([2.5, 2.5])
    return made


@dataclass(frozen=True)
class Theme:
    background: QColor
    accent: QColor
    phrasing: Phrasing
    text: Face
    strong: Face
    title: Face
    muted: Face
    small: Face
    small_text: Face  # small, but as dark as text
    small_inverse: Face  # small, in the background's colour
    picked: Face  # small, for the label of something selected
    is_print: bool = False  # for a saved image, which has no buttons and no hints

    @classmethod
    def of(cls, palette: QPalette, font: QFont, phrasing: Phrasing) -> Theme:
        background, text, accent = (
            palette.color(QPalette.Active, role)
            for role in (QPalette.Base, QPalette.Text, QPalette.Highlight)
        )
        dark, muted = mix(background, text, 0.88), mix(background, text, 0.6)
        return cls(
            background,
            accent,
            phrasing,
            text=Face(font, dark),
            strong=Face(font, dark, bold=True),
            title=Face(font, dark, 1.15, bold=True),
            muted=Face(font, muted),
            small=Face(font, muted, 0.9),
            small_text=Face(font, dark, 0.9),
            small_inverse=Face(font, background, 0.9),
            picked=Face(font, accent, 0.9),
        )

    @property
    def is_dark(self) -> bool:
        return bool(self.background.lightnessF() < 0.5)

    @property
    def on_accent(self) -> QColor:
        """For text on a fill of the accent."""
        return QColor(Qt.white if self.accent.lightnessF() < 0.62 else Qt.black)

    @property
    def darkest(self) -> QColor:
        """The full end of a scale of shades."""
        return mix(self.text.color, self.accent, 0.35)

    def small_on(self, fill: QColor) -> Face:
        """Give whichever small face stands out more."""
        faces = self.small_text, self.small_inverse
        return max(faces, key=lambda face: abs(qGray(face.color.rgb()) - qGray(fill.rgb())))

    def grey(self, strength: float) -> QColor:
        """Give a grey from the background at 0 to the text at 1."""
        return mix(self.background, self.text.color, strength)

    def tint(self, color: QColor, strength: float) -> QColor:
        return mix(self.background, color, strength)
