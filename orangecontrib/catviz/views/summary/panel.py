"""A row of shaded buttons for each column, and one for the aggregates."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter

from ...columns import Column
from ...summaries.scene import Scene
from ...wording import counted, label_words, number
from ..labels.placing import flow
from ..labels.shortening import elide_all, shortened
from ..labels.text import draw_text
from ..sheet.caption import MARGIN
from ..style.colors import WARM, mix
from ..style.face import Face
from ..style.theme import Theme, pen

#: A key is (column, label), or one of these with an aggregate or with a column.
AGGREGATE, MORE = 0, 1
ButtonKey = tuple[str | int, str]

_GAP, _PAD = 3, 9
EVERY = ""  # in place of a column, for the button that shows them all
_FIRST_COLUMNS = 4
_WIDEST = 190
_EVEN = 8  # so many buttons share a line evenly


@dataclass(frozen=True)
class PanelButton:
    key: ButtonKey
    text: str
    shade: float | None  # from 0 to 1; None if it only zooms
    is_pressed: bool = False
    is_empty: bool = False


def shade_color(theme: Theme, shade: float) -> QColor:
    return (
        theme.tint(WARM, 0.2 + 0.6 * (shade - 0.25))
        if shade > 0.25
        else mix(theme.grey(0.055), theme.tint(WARM, 0.2), 4 * shade)
    )


def by_effect(scene: Scene) -> list[str]:
    """Give the columns with the darkest buttons first, then those drawn, and the obvious last."""
    chart = scene.chart
    guided, telling = set(chart.guided), set(chart.telling)

    def rank(column: Column) -> tuple[bool, bool, float]:
        shades = np.sort(scene.shades.get(column, np.zeros(1)))
        return column not in telling, column in guided, -shades[-2:].sum().round(9)

    return [column.name for column in sorted(chart.buttons.columns.values(), key=rank)]


def shown_columns(scene: Scene, order: Sequence[str], opened: Collection[str]) -> list[str]:
    if EVERY in opened or len(order) <= _FIRST_COLUMNS + 1:
        return list(order)
    pressed = {column.name for column in scene.pressed}
    return [name for at, name in enumerate(order) if at < _FIRST_COLUMNS or name in pressed]


class Panel:
    """Laid out from a height of 0 down."""

    def __init__(
        self,
        scene: Scene,
        order: Sequence[str],
        opened: Collection[str],
        width: float,
        theme: Theme,
    ) -> None:
        self._scene, self._theme = scene, theme
        columns = [scene.chart.buttons.columns[own] for own in shown_columns(scene, order, opened)]
        names = [theme.phrasing.name(column.name) for column in columns]
        longest = max((theme.strong.width(name[:100]) for name in names), default=0)
        self._left = round(MARGIN + min(max(longest + 14, 70), 220, 0.3 * width))
        self._room, self._pitch = width - self._left - MARGIN, round(theme.text.height) + 7 + _GAP
        self._darkest = max((own.max(initial=0) for own in scene.shades.values()), default=0) or 1
        self._faces = {
            "on": Face(theme.text.font, theme.on_accent),
            "empty": Face(theme.text.font, theme.grey(0.35)),
        }
        self.buttons: dict[ButtonKey, tuple[PanelButton, QRectF]] = {}
        self._texts: dict[ButtonKey, str] = {}  # as they fit
        self._names: list[tuple[str, Face, float]] = []
        self.height = 0.0
        aggregates = [
            PanelButton(
                (AGGREGATE, kind),
                kind,
                scene.aggregate_shades.get(kind, 0),
                kind == scene.aggregate,
            )
            for kind in scene.chart.aggregates
        ]
        self._add_row("Show", theme.muted, self._flow(aggregates))
        self.height += 5
        telling = set(scene.chart.telling)
        for column, name in zip(
            columns, elide_all(names, theme.strong, self._left - MARGIN - 8), strict=True
        ):
            face = theme.text if column in telling else theme.muted
            buttons = list(self._buttons(column))
            lines = [buttons]
            if not column.variable.is_continuous:
                lines = self._fold(column.name, buttons, column.name in opened)
            elif sum(self._width(own) - 2 * _PAD + 4 for own in buttons) > self._room:
                lines = self._flow(buttons, even=0)  # a number must not be cut short
            self._add_row(name, theme.strong if column in scene.pressed else face, lines)
        if len(columns) < len(order) or EVERY in opened:
            rest = counted(len(order) - len(columns), "more column")
            text = "fewer columns" if EVERY in opened else f"{rest}…"
            box = QRectF(
                self._left, self.height, theme.text.width(text) + 2 * _PAD, self._pitch - _GAP
            )
            self.buttons[MORE, EVERY] = PanelButton((MORE, EVERY), text, None), box
            self._texts[MORE, EVERY] = text
            self.height += self._pitch

    def _buttons(self, column: Column) -> Iterator[PanelButton]:
        scene, pressed = self._scene, self._scene.pressed.get(column, ())
        is_guided = column in scene.candidates
        shades = scene.shades.get(column, np.zeros(len(column.labels))) / self._darkest
        sizes = scene.candidates[column][1].sum(axis=(1, 2)) if is_guided else shades + 1
        shown = range(len(shades)) if is_guided else sorted({*scene.chart.zooms[column], *pressed})
        for at in shown:
            label, text = column.labels[at], label_words(column)[at]
            shade = float(shades[at]) if is_guided else None
            yield PanelButton((column.name, label), text, shade, at in pressed, not sizes[at])

    def _fold(
        self, name: str, buttons: list[PanelButton], is_open: bool
    ) -> list[list[PanelButton]]:
        """A button for the rest takes the darkest of their shades. Pressed ones come out of it."""
        lines = self._flow(buttons)
        if len(lines) <= 1:
            return lines
        if is_open:
            return self._flow([*buttons, PanelButton((MORE, name), "fewer", None)])
        lines = self._first_lines(buttons)
        if hidden := [button for button in buttons[sum(map(len, lines)) :] if button.is_pressed]:
            buttons = hidden + [button for button in buttons if button not in hidden]
            lines = self._first_lines(buttons)
        rest = buttons[sum(map(len, lines)) :]
        if not rest:
            return lines
        shade = None if rest[0].shade is None else max(button.shade or 0 for button in rest)
        lines[-1].append(PanelButton((MORE, name), f"{number(len(rest))} more…", shade))
        return lines

    def _first_lines(self, buttons: list[PanelButton]) -> list[list[PanelButton]]:
        lines = self._flow(buttons)[:1]
        room = self._room - self._width(PanelButton((MORE, ""), "000 more…", 0))
        while lines[-1] and sum(map(self._width, lines[-1])) > room:
            lines[-1].pop()
        return lines

    def _add_row(self, name: str, face: Face, lines: list[list[PanelButton]]) -> None:
        """Buttons are of one width if all their labels allow it."""
        self._names.append((name, face, self.height))
        for line in filter(None, lines):
            widths = np.array([self._width(button) for button in line])
            if len(lines) == 1 and (widths.max() - _PAD) * len(line) <= self._room:
                widths[:] = 1
            elif widths.sum() > self._room:
                widths -= min((widths.sum() - self._room) / len(line), 2 * _PAD - 4)
            if len(lines) == 1 or line is not lines[-1] or widths.sum() > 0.7 * self._room:
                widths *= (self._room + _GAP) / widths.sum()
            edges = np.round(self._left + np.append(0, np.cumsum(widths))).tolist()
            for button, left, right in zip(line, edges, edges[1:], strict=False):
                box = QRectF(left, self.height, right - left - _GAP, self._pitch - _GAP)
                self.buttons[button.key] = button, box
            self.height += self._pitch
        self.height += self._pitch * (not any(lines))
        placed = [self.buttons[button.key] for line in lines for button in line]
        texts = shortened(
            [button.text for button, _ in placed],
            lambda at, text: [self._theme.text.elide(text, placed[at][1].width() - 2)],
        )
        self._texts |= {
            own.key: "".join(text) for (own, _), text in zip(placed, texts, strict=True)
        }

    def _width(self, button: PanelButton) -> float:
        return float(
            min(self._theme.text.width(button.text[:60]) + 2 * _PAD, _WIDEST, self._room) + _GAP
        )

    def _flow(self, buttons: list[PanelButton], even: int = _EVEN) -> list[list[PanelButton]]:
        """A few buttons stay on one line, even if a little is cut from their labels."""
        if 0 < len(buttons) <= even and sum(map(self._width, buttons)) <= 1.15 * self._room:
            return [buttons]
        lines: list[list[PanelButton]] = []
        for button, (x, _) in zip(
            buttons, flow(map(self._width, buttons), self._room, 0), strict=True
        ):
            if not x:
                lines.append([])
            lines[-1].append(button)
        return lines

    def key_at(self, point: QPointF) -> ButtonKey | None:
        near = _GAP / 2 + 0.5
        boxes = (
            (key, box.adjusted(-near, -near, near, near)) for key, (_, box) in self.buttons.items()
        )
        return next((key for key, box in boxes if box.contains(point)), None)

    def paint(self, painter: QPainter, exposed: QRectF, hovered: ButtonKey | None) -> None:
        theme = self._theme
        for name, face, top in self._names:
            if exposed.top() - self._pitch < top < exposed.bottom():
                draw_text(painter, name, face, MARGIN, top + (self._pitch - _GAP) / 2)
        for button, box in self.buttons.values():
            if box.intersects(exposed):
                self._paint_button(painter, button, box)
        if hovered is not None and hovered in self.buttons:
            painter.setPen(pen(theme.text.color, 1.2))
            painter.setBrush(Qt.NoBrush)
            painter.drawRoundedRect(self.buttons[hovered][1].adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)

    def _paint_button(self, painter: QPainter, button: PanelButton, box: QRectF) -> None:
        theme, shade = self._theme, button.shade
        face = theme.muted if shade is None or (button.key[0] == MORE and not shade) else theme.text
        painter.setPen(Qt.NoPen)
        if button.is_pressed:
            face = self._faces["on"]
            painter.setBrush(theme.accent)
        elif shade is None or button.is_empty:
            face = self._faces["empty"] if button.is_empty else face
            painter.setPen(pen(theme.grey(0.08 if button.is_empty else 0.2)))
            painter.setBrush(Qt.NoBrush)
            box = box.adjusted(0.5, 0.5, -0.5, -0.5)
        else:
            painter.setBrush(shade_color(theme, shade))
        painter.drawRoundedRect(box, 3, 3)
        if button.is_pressed and shade:  # for letting go of it
            painter.setBrush(shade_color(theme, shade))
            painter.drawRoundedRect(
                QRectF(box.left() + 2, box.bottom() - 4, box.width() - 4, 2.5), 1, 1
            )
        draw_text(painter, self._texts[button.key], face, box.center().x(), box.center().y(), 0.5)
