"""Fitting a label and a count into a cell."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import atan2, degrees

from AnyQt.QtCore import QLineF, QPointF, QRectF
from AnyQt.QtGui import QPainter

from ..labels.text import Label, wrap
from ..style.face import Face

_PAD = 2
_WIDEST = 6  # lines of text
_FEWEST_LETTERS, _SHORT = 2, 3


@dataclass(frozen=True)
class CellLabel:
    label: Label
    centre: QPointF
    letters: int  # how many of the text's are shown
    angle: float = 0

    @property
    def lines(self) -> list[str]:
        """Those of the name, without the count."""
        return [text for text, face, *_ in self.label.runs if face is self.label.runs[0][1]]

    def before(self, gap: float) -> QPointF:
        reach = self.label.height if self.angle else self.label.width
        return self.centre - QPointF(reach / 2 + gap, 0)

    def above(self, gap: float) -> QPointF:
        if not self.angle:
            return self.centre - QPointF(0, self.label.height / 2 + gap)
        line = QLineF.fromPolar(self.label.width / 2 + gap, -self.angle)
        return self.centre + line.p2()

    def paint(self, painter: QPainter) -> None:
        width, height = self.label.width, self.label.height
        if not self.angle:
            self.label.paint(painter, self.centre.x() - width / 2, self.centre.y() - height / 2)
            return
        painter.save()
        painter.translate(self.centre)
        painter.rotate(self.angle)
        self.label.paint(painter, -width / 2, -height / 2)
        painter.restore()


def fit_label(
    text: str, count: str, faces: tuple[Face, Face], box: QRectF, slant: float, is_range: bool
) -> CellLabel | None:
    """Across if it fits whole, else upward if more of it fits so. A range is never cut short,
    as that would read as another number."""
    face = faces[0]
    across = _fit(
        text,
        count,
        faces,
        box.width() - slant * (0.6 if box.height() > 2 * face.height else 0.3),
        box.height(),
        is_range,
    )
    if box.height() > box.width() >= face.height - 2 and not (across and across[1] >= len(text)):
        across_room = box.width() + 2 if box.height() >= 3 * face.height else 0
        upward = _fit(text, count, faces, box.height() - 2, across_room, is_range)
        if upward and (not across or upward[1] > across[1]):
            return CellLabel(
                upward[0], box.center(), upward[1], -degrees(atan2(box.height(), slant))
            )
    return across and CellLabel(across[0], box.center(), across[1])


def fit_list(
    head: str, names: Sequence[str], is_all: bool, faces: tuple[Face, Face], box: QRectF
) -> CellLabel | None:
    """`head`, and as many of `names` as fit beside it, or in a tall box below it."""
    face, small = faces
    most = int((box.height() - 4 - face.height) // small.height)
    room = box.width() - 4 * _PAD - (0 if most > 0 else face.width(f"{head}:") + 8)
    lines, used = [""], 0
    for name in (" ".join(name.split()) for name in names):
        if small.width(f"{lines[-1]}{name},  …") > room:
            if len(lines) >= most or small.width(f"{name},  …") > room:
                break
            lines.append("")
        lines[-1] += f"{name},  "
        used += 1
    if not used:
        return None
    lines[-1] = lines[-1][:-3] if is_all and used == len(names) else f"{lines[-1]}…"
    runs = [(f"{head}:", face), *((line.rstrip(), small) for line in lines)]
    return CellLabel(Label.stack(runs) if most > 0 else Label.row(runs, 8), box.center(), used)


@lru_cache(maxsize=4096)  # most cells are as they were before a click
def _fit(
    text: str, count: str, faces: tuple[Face, Face], width: float, height: float, is_range: bool
) -> tuple[Label, int] | None:
    """With the number of the text's letters that it shows."""
    (face, small), width = faces, width - (2 * _PAD if len(text) > _SHORT else 1)
    most = max(int((height - 2) // face.height), 1)
    lines = wrap(text, face, width, most) if width > face.height / 3 else ["…"]
    is_cut = lines[-1].endswith("…") or not lines[-1]
    if is_range and (is_cut or len(lines) > 1):
        lines, is_cut = _tight(text, face, width, most), False
    shown = len(" ".join(lines).rstrip("…")) if is_cut or not lines else len(text)
    if shown < min(_FEWEST_LETTERS, len(text)):
        return None
    runs = [(line, face) for line in lines]
    if len(lines) < most and small.width(count) > width:
        count = count.replace(" of ", "/")
    if len(lines) < most and small.width(count) <= width:
        return Label.stack([*runs, (count, small)]), shown
    return Label.stack(runs), shown


def _forms(text: str) -> list[list[str]]:
    """Give the ways to write a range on one line and on two."""
    splits = (
        found.end() for found in re.finditer(" – " if " – " in text else r"(?<![<≥]) |–", text)
    )
    return [
        [text],
        [text.replace(" ", "", text[0] in "<≥")],
        *([text[:at].rstrip(), text[at:]] for at in splits),
    ]


def _tight(text: str, face: Face, width: float, most: int) -> list[str]:
    fitting = (
        own for own in _forms(text) if len(own) <= most and max(map(face.width, own)) <= width
    )
    return next(fitting, [])


def needed_width(text: str, face: Face, is_range: bool) -> float:
    """Give the width of a cell in which a range fits whole, and any other name can be made out."""
    if is_range:
        width = min(max(map(face.width, own)) for own in _forms(text))
    else:
        words = text[:100].split() or [""]
        width = min(
            max(*map(face.width, words), 0.62 * face.width(text[:100])), _WIDEST * face.height
        )
    return width + 2 * _PAD + 4
