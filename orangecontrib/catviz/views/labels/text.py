"""Tooltips, and labels that know their size."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from AnyQt.QtGui import QPainter

from ..style.face import Face, in_order

_BREAKS = re.compile(
    r"(?<=[,;] )|(?<=\w\w[-_/])(?=\D)|(?<=[a-z]{2})(?=[A-Z][a-z])|(?<= )(?=\+ \d+ more$)"
    r"|(?<= )(?<![=<≥≠–] )(?![=<≥≠–+]|(?:\d+ )?more$)"  # a sign stays with what it joins
)
_WORDS = re.compile(r"\([\d,]+ (?:of [\d,]+|rows)\)\S*|\S+")  # counts in brackets stay together


def tooltip(title: str, *lines: str) -> str:
    """Rich text in which every character stands for itself."""
    rows = [html.escape(in_order(line[:600])) for line in (title, *lines)]
    rows[0] = f"<b>{rows[0]}</b>"
    is_short = max(map(len, (title, *lines))) < 70
    return f"<p style='white-space:{'pre' if is_short else 'pre-wrap'}'>{'<br>'.join(rows)}</p>"


def wrap(text: str, face: Face, width: float, most: int = 2) -> list[str]:
    """`text` in up to `most` lines, the last one elided. A comma is the best place to break."""
    text = " ".join(text[:600].split())
    if most == 1 or face.width(text) <= width:
        return [face.elide(text, width)]
    ends = [
        m.end() for m in _BREAKS.finditer(text) if face.width(text[: m.end()].rstrip()) <= width
    ]
    if not ends:
        return [face.elide(text, width)]
    commas = [e for e in ends if text[e - 2] in ",;" and face.width(text[e:]) <= width]
    end = (commas or ends)[-1]
    return [text[:end].rstrip(), *wrap(text[end:], face, width, most - 1)]


def paragraph(text: str, face: Face, width: float) -> list[str]:
    """Give all of `text` in as many lines as it needs. Only a word wider than a line is cut."""
    lines: list[str] = []
    for word in _WORDS.findall(text):
        if lines and face.width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(face.elide(word, width))
    return lines


@dataclass(frozen=True)
class Label:
    """Runs of text, each with its left end and baseline."""

    runs: tuple[tuple[str, Face, float, float], ...]
    width: float
    height: float

    @classmethod
    def stack(cls, lines: Iterable[tuple[str, Face]], align: float = 0.5) -> Label:
        """Lines one under another; `align` is 0 for left and 1 for right."""
        sized = [(text, face, face.width(text)) for text, face in lines]
        width = max(own for *_, own in sized)
        tops = [0, *accumulate(face.height for _, face, _ in sized)]
        runs = tuple(
            (text, face, (width - own) * align, top + face.ascent)
            for (text, face, own), top in zip(sized, tops, strict=False)
        )
        return cls(runs, width, tops[-1])

    @classmethod
    def row(cls, parts: Sequence[tuple[str, Face]], gap: float = 5) -> Label:
        """Texts side by side on one baseline."""
        texts = [(text, face) for text, face in parts if text] or parts[:1]
        baseline = max(face.ascent for _, face in texts)
        runs, x = [], 0.0
        for text, face in texts:
            runs.append((text, face, x, baseline))
            x += face.width(text) + gap
        return cls(tuple(runs), x - gap, max(face.height for _, face in texts))

    def aligned(self, align: float) -> Label:
        """A stack with its lines aligned anew; a row as it is."""
        if len({baseline for *_, baseline in self.runs}) < len(self.runs):
            return self
        return Label.stack([(text, face) for text, face, *_ in self.runs], align)

    def paint(self, painter: QPainter, x: float, y: float) -> None:
        """With its top left corner at (x, y)."""
        for text, face, left, baseline in self.runs:
            face.draw(painter, text, x + left, y + baseline)


def draw_text(
    painter: QPainter, text: str, face: Face, x: float, y: float, align: float = 0
) -> None:
    """Draw a line centred on height `y`; `align` is 0 to start at `x` and 1 to end there."""
    face.draw(painter, text, x - align * face.width(text), y - face.height / 2 + face.ascent)
