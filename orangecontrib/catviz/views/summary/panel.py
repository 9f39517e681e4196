"""A row of shaded buttons for each column, and one for the aggregates."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter

from ...columns import Column
from ...summaries.scene import Scene
from ...wording import number
from ..caption import MARGIN
from ..geometry.labels import flow
from ..ink import WARM, Face, Ink, mix, pen
from ..text import Label, put

#: A key is (column, label), or one of these with an aggregate or with a column.
AGGREGATE, MORE = 0, 1
KnobKey = tuple[str | int, str]

_GAP, _PAD = 3, 9
_FOLDED_LINES = 2
_WIDEST = 190
_EVEN = 8  # so many buttons share a line evenly


@dataclass(frozen=True)
class Knob:
    key: KnobKey
    text: str
    shade: float | None  # from 0 to 1; None if it only zooms
    is_pressed: bool = False
    is_empty: bool = False


def shade_color(ink: Ink, shade: float) -> QColor:
    return (
        ink.tint(WARM, 0.8 * shade)
        if shade > 0.25
        else mix(ink.grey(0.055), ink.tint(WARM, 0.2), 4 * shade)
    )


class Panel:
    """Laid out from a height of 0 down."""

    def __init__(self, scene: Scene, opened: Collection[str], width: float, ink: Ink) -> None:
        self._scene, self._ink = scene, ink
        columns = scene.chart.buttons.columns
        longest = max((ink.strong.width(name[:100]) for name in columns), default=0)
        self._left = round(MARGIN + min(max(longest + 14, 70), 170, width / 4))
        self._room, self._pitch = width - self._left - MARGIN, round(ink.text.height) + 7 + _GAP
        self._darkest = max((own.max(initial=0) for own in scene.shades.values()), default=0) or 1
        self._faces = {
            "on": Face(ink.text.font, ink.on_accent),
            "empty": Face(ink.text.font, ink.grey(0.35)),
        }
        self.knobs: dict[KnobKey, tuple[Knob, QRectF]] = {}
        self._names: list[tuple[str, Face, float]] = []
        self.height = 0.0
        aggregates = [
            Knob(
                (AGGREGATE, kind),
                kind,
                scene.aggregate_shades.get(kind, 0),
                kind == scene.aggregate,
            )
            for kind in scene.chart.aggregates
        ]
        self._add_row("Show", ink.muted, self._flow(aggregates))
        self.height += 7
        guided, telling = set(scene.chart.guided), set(scene.chart.telling)
        for column in sorted(columns.values(), key=lambda own: (own in guided, own not in telling)):
            face = (
                ink.strong
                if column in scene.pressed
                else ink.text
                if column in telling
                else ink.muted
            )
            knobs, is_range = list(self._knobs(column)), column.variable.is_continuous
            lines = [knobs] if is_range else self._fold(column.name, knobs, column.name in opened)
            self._add_row(column.name, face, lines, is_range)

    def _knobs(self, column: Column) -> Iterator[Knob]:
        scene, pressed = self._scene, self._scene.pressed.get(column, ())
        is_guided = column in scene.candidates
        shades = scene.shades.get(column, np.zeros(len(column.labels))) / self._darkest
        sizes = scene.candidates[column][1].sum(axis=(1, 2)) if is_guided else shades + 1
        shown = range(len(shades)) if is_guided else sorted({*scene.chart.zooms[column], *pressed})
        for at in shown:
            label = column.labels[at]
            shade = float(shades[at]) if is_guided else None
            yield Knob((column.name, label), label, shade, at in pressed, not sizes[at])

    def _fold(self, name: str, knobs: list[Knob], is_open: bool) -> list[list[Knob]]:
        """A button for the rest takes the darkest of their shades. Pressed ones come out of it."""
        lines = self._flow(knobs)
        if len(lines) <= _FOLDED_LINES:
            return lines
        if is_open:
            return self._flow([*knobs, Knob((MORE, name), "fewer", None)])
        lines = self._first_lines(knobs)
        if hidden := [knob for knob in knobs[sum(map(len, lines)) :] if knob.is_pressed]:
            knobs = hidden + [knob for knob in knobs if knob not in hidden]
            lines = self._first_lines(knobs)
        rest = knobs[sum(map(len, lines)) :]
        if not rest:
            return lines
        shade = None if rest[0].shade is None else max(knob.shade or 0 for knob in rest)
        lines[-1].append(Knob((MORE, name), f"{number(len(rest))} more…", shade))
        return lines

    def _first_lines(self, knobs: list[Knob]) -> list[list[Knob]]:
        lines = self._flow(knobs)[:_FOLDED_LINES]
        room = self._room - self._width(Knob((MORE, ""), "000 more…", 0))
        while lines[-1] and sum(map(self._width, lines[-1])) > room:
            lines[-1].pop()
        return lines

    def _add_row(
        self, name: str, face: Face, lines: list[list[Knob]], is_range: bool = False
    ) -> None:
        """Ranges stay on one line, and grow taller if their ends do not fit side by side."""
        self._names.append((name, face, self.height))
        for line in filter(None, lines):
            widths, pitch = np.array([self._width(knob) for knob in line]), self._pitch
            is_even = len(lines) == 1 and (widths.max() - 2 * _PAD + 4) * len(line) <= self._room
            if is_range and not is_even:
                pitch += round(self._ink.text.height) - 2
            if is_even or is_range:
                widths[:] = 1
            if len(lines) == 1 or line is not lines[-1] or widths.sum() > 0.7 * self._room:
                widths *= (self._room + _GAP) / widths.sum()
            edges = np.round(self._left + np.append(0, np.cumsum(widths))).tolist()
            for knob, left, right in zip(line, edges, edges[1:], strict=False):
                self.knobs[knob.key] = (
                    knob,
                    QRectF(left, self.height, right - left - _GAP, pitch - _GAP),
                )
            self.height += pitch
        self.height += self._pitch * (not any(lines)) + 2

    def _width(self, knob: Knob) -> float:
        return float(
            min(self._ink.text.width(knob.text[:60]) + 2 * _PAD, _WIDEST, self._room) + _GAP
        )

    def _flow(self, knobs: list[Knob]) -> list[list[Knob]]:
        """A few buttons stay on one line, even if a little is cut from their labels."""
        if 0 < len(knobs) <= _EVEN and sum(map(self._width, knobs)) <= 1.15 * self._room:
            return [knobs]
        lines: list[list[Knob]] = []
        for knob, (x, _) in zip(knobs, flow(map(self._width, knobs), self._room, 0), strict=True):
            if not x:
                lines.append([])
            lines[-1].append(knob)
        return lines

    def key_at(self, point: QPointF) -> KnobKey | None:
        near = _GAP / 2 + 0.5
        boxes = (
            (key, box.adjusted(-near, -near, near, near)) for key, (_, box) in self.knobs.items()
        )
        return next((key for key, box in boxes if box.contains(point)), None)

    def paint(self, painter: QPainter, exposed: QRectF, hovered: KnobKey | None) -> None:
        ink = self._ink
        for name, face, top in self._names:
            if exposed.top() - self._pitch < top < exposed.bottom():
                text = face.elide(name, self._left - MARGIN - 8, middle=True)
                put(painter, text, face, MARGIN, top + (self._pitch - _GAP) / 2)
        for knob, box in self.knobs.values():
            if box.intersects(exposed):
                self._paint_knob(painter, knob, box)
        if hovered is not None and hovered in self.knobs:
            painter.setPen(pen(ink.text.color, 1.2))
            painter.setBrush(Qt.NoBrush)
            painter.drawRoundedRect(self.knobs[hovered][1].adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)

    def _paint_knob(self, painter: QPainter, knob: Knob, box: QRectF) -> None:
        ink, shade = self._ink, knob.shade
        face = ink.muted if shade is None or (knob.key[0] == MORE and not shade) else ink.text
        painter.setPen(Qt.NoPen)
        if knob.is_pressed:
            face = self._faces["on"]
            painter.setBrush(ink.accent)
        elif shade is None or knob.is_empty:
            face = self._faces["empty"] if knob.is_empty else face
            painter.setPen(pen(ink.grey(0.08 if knob.is_empty else 0.2)))
            painter.setBrush(Qt.NoBrush)
            box = box.adjusted(0.5, 0.5, -0.5, -0.5)
        else:
            painter.setBrush(shade_color(ink, shade))
        painter.drawRoundedRect(box, 3, 3)
        if knob.is_pressed and shade:  # for letting go of it
            painter.setBrush(shade_color(ink, shade))
            painter.drawRoundedRect(
                QRectF(box.left() + 2, box.bottom() - 4, box.width() - 4, 2.5), 1, 1
            )
        texts = [knob.text]
        if box.height() > self._pitch:
            texts = re.split(r"(?<= –) |(?<= to) ", knob.text, maxsplit=1)
            if max(map(face.width, texts)) > box.width() - 3:  # a number must not be cut short
                face = Face(face.font, face.color, 0.85)
                texts = [re.sub(r" (–|to)$", "–", text) for text in texts]
        label = Label.stack((face.elide(text, box.width() - 3), face) for text in texts)
        label.paint(
            painter, box.center().x() - label.width / 2, box.center().y() - label.height / 2
        )
