"""Parallel bargrams on a sheet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from AnyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QPixmap
from AnyQt.QtWidgets import QWidget

from ...bargrams.board import Tally
from ...bargrams.choices import VALUES, Line, Pick
from ...bargrams.scene import Scene
from ...columns import open_rows
from ...wording import counted, number
from ..labels.text import draw_text, tooltip
from ..sheet.caption import MARGIN, Caption
from ..sheet.handles import paint_arrow
from ..style.theme import Theme, pen
from . import words
from .lane import CellStyles, LanePainter
from .layout import INDENT, BargramLayout, Lane
from .legend import legend
from .widths import FOLD

NAME, TAIL, SWITCH = "name", "tail", "switch"


class Part(NamedTuple):
    """Something to click that is no cell: a name, a folded tail, or the any/all switch."""

    kind: str
    line: Line


@dataclass(frozen=True)
class PickedRow:
    """A picked item: its cells in each bargram, and its values in words."""

    name: str
    cells: Mapping[Line, Sequence[int]]
    texts: Mapping[Line, str]

    @classmethod
    def of(cls, scene: Scene, item: int) -> PickedRow:
        row, cells, texts = open_rows(scene.items.rows.data[item : item + 1]), {}, {}
        for line in scene.lines:
            bargram = scene.board.bargrams[line]
            labels = bargram.column.membership[row.codes(bargram.column)].indices
            cells[line] = own = sorted(labels.tolist()) or [bargram.blank]
            texts[line] = ", ".join(words.cell_words(bargram, cell) for cell in own)
            if bargram.ranges is not None and own != [bargram.blank]:
                variable = bargram.column.variable
                texts[line] = variable.str_val(row.values(variable)[0])
        return cls(scene.items.name(item), cells, texts)


@dataclass(frozen=True)
class BargramContent:
    scene: Scene
    colors: Sequence[QColor]  # of the labels of the scene's colouring
    picked: PickedRow | None = None

    def lay_out(self, size: QSizeF, theme: Theme) -> BargramDrawing:
        return BargramDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        """As tall as the bargrams, and no taller."""
        size = QSizeF(max(size.width(), 900), size.height())
        layout = BargramLayout(self.scene, size, theme)
        return QSizeF(size.width(), len(layout.lanes) * layout.pitch + 4.5)

    def caption(self) -> Caption:
        scene, name = self.scene, self.picked.name if self.picked else None
        keys = legend(scene, self.colors, name)
        return Caption(
            words.title(scene),
            words.notes(scene),
            keys,
            words.chips(scene),
            tuple(name for name, _ in scene.lines),
        )


class BargramDrawing:
    def __init__(self, content: BargramContent, size: QSizeF, theme: Theme) -> None:
        self.scene, self._picked, self._theme = content.scene, content.picked, theme
        self.layout = BargramLayout(self.scene, size, theme)
        self.size = self.layout.size
        self.preview: Tally | None = None
        self._styles = CellStyles(theme, content.colors)
        self._painters: dict[Line, LanePainter] = {}
        self._pixmap: tuple[QRectF, float, QPixmap] | None = None

    @property
    def remark(self) -> str:
        if self.preview is not None:
            return f"→  {counted(len(self.preview.rows), 'row')} with a click here"
        folded = sum(len(lane.widths.folded) for lane in self.layout.lanes)
        return f"{number(folded)} rare values are folded: click “more” to search" if folded else ""

    # Parts

    @property
    def places(self) -> list[str]:
        return [name for name, facet in self.layout.by_line if facet == VALUES]

    @property
    def keys(self) -> list[Pick]:
        lanes = self.layout.lanes
        return [lane.bargram.pick(c) for lane in lanes for c in lane.places if c != FOLD]

    def centre_of(self, key: Pick | Part) -> QPointF:
        if isinstance(key, Part):
            lane = self.layout.by_line[key.line]
            boxes = {NAME: self._name_box(lane, 0), SWITCH: self._switch_box(lane, 0)}
            return (boxes.get(key.kind) or lane.box(lane.places[FOLD])).center()
        lane = self.layout.by_line[key[:2]]
        return lane.box(lane.places[lane.bargram.cells([key[2]])[0]]).center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Pick | Part]:
        lane, x = self.layout.lane_at(point.y()), point.x() - exposed.left()
        if lane is None or x < MARGIN / 2 or point.x() > self.layout.right + MARGIN / 2:
            return []
        if x < self.layout.left - 4:
            is_switch = self._switch_box(lane, exposed.left()).contains(point)
            return [Part(SWITCH if is_switch and self._has_switch(lane) else NAME, lane.line)]
        cell = int(lane.widths.cells[lane.place_at(point)])
        return [Part(TAIL, lane.line) if cell == FOLD else lane.bargram.pick(cell)]

    def tooltip(self, keys: Sequence[Any]) -> str:
        key = keys[0]
        lane = self.layout.by_line[key.line if isinstance(key, Part) else key[:2]]
        if not isinstance(key, Part):
            return words.cell_tooltip(self.scene, lane.bargram, lane.bargram.cells([key[2]])[0])
        if key.kind == TAIL:
            return words.fold_tooltip(lane.bargram, lane.widths.folded)
        if key.kind == SWITCH:
            return tooltip("Must a row have any of the chosen values, or all?", "Click to switch.")
        if self._picked is not None:
            return tooltip(
                lane.bargram.name, f"{self._picked.name}: {self._picked.texts[lane.line]}"
            )
        return words.name_tooltip(self.scene.board, lane.bargram)

    def _name_box(self, lane: Lane, left: float) -> QRectF:
        """Level with the cells; it moves up if a line of small print follows it."""
        face, x = self._theme.text, MARGIN + INDENT
        lines = 2 if self._has_switch(lane) or self._picked else 1
        top = min(
            lane.y + (lane.height - lines * face.height) / 2,
            lane.y + lane.height - lines * face.height + 2,
        )
        return QRectF(left + x, top, self.layout.left - x - 8, face.height)

    def _switch_box(self, lane: Lane, left: float) -> QRectF:
        box = self._name_box(lane, left).translated(0, self._theme.text.height)
        box.setWidth(self._theme.small.width("anyall") + 20)
        return box

    def _has_switch(self, lane: Lane) -> bool:
        choices = self.scene.choices
        is_used = lane.line[0] in choices.all_of or any(p[:2] == lane.line for p in choices.chosen)
        return lane.bargram.is_set and is_used and not self._theme.is_print

    # Painting

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        if isinstance(painter.device(), QWidget):
            painter.drawPixmap(exposed.topLeft(), self._still(exposed, painter.device()))
        else:
            self._paint_still(painter, exposed)
        painter.save()
        if exposed.left() > 0:
            painter.setClipRect(exposed.adjusted(self.layout.left - 4, 0, 0, 0), Qt.IntersectClip)
        for lane in self.layout.within(exposed):
            self._painters[lane.line].paint_vector(painter, self.preview)
        painter.restore()

    def _still(self, exposed: QRectF, screen: QWidget) -> QPixmap:
        """All that a preview leaves as it is, painted once for many moves of the mouse."""
        ratio = screen.devicePixelRatioF()
        if self._pixmap is None or self._pixmap[:2] != (exposed, ratio):
            pixmap = QPixmap((exposed.size() * ratio).toSize())
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(self._theme.background)
            with QPainter(pixmap) as painter:
                painter.setRenderHint(QPainter.Antialiasing)
                painter.translate(-exposed.topLeft())
                self._paint_still(painter, exposed)
            self._pixmap = exposed, ratio, pixmap
        return self._pixmap[2]

    def _paint_still(self, painter: QPainter, exposed: QRectF) -> None:
        for lane in self.layout.within(exposed):
            if lane.line not in self._painters:
                picked = () if self._picked is None else self._picked.cells[lane.line]
                self._painters[lane.line] = LanePainter(self.scene, lane, self._styles, picked)
            self._painters[lane.line].paint_cells(painter)
        if exposed.left() > 0:  # the names stay in view while the cells slide beneath them
            edge = QRectF(exposed.topLeft(), QSizeF(self.layout.left - 4, exposed.height()))
            painter.fillRect(edge, self._theme.background)
        for lane in self.layout.within(exposed):
            self._paint_name(painter, lane, exposed.left())

    def _paint_name(self, painter: QPainter, lane: Lane, left: float) -> None:
        theme, (name, facet), box = self._theme, lane.line, self._name_box(lane, left)
        is_chosen = lane.line in self.scene.choices.lines
        face = theme.strong if is_chosen else theme.muted if facet else theme.text
        lines = self.layout.names[1 if self._has_switch(lane) or self._picked else 2][lane.line]
        for at, text in enumerate(lines):
            y = box.center().y() + (at - (len(lines) - 1) / 2) * face.height
            draw_text(painter, text, face, box.left(), y)
        if lane.bargram.is_set and not theme.is_print:
            is_open = any(line[0] == name and line[1] for line in self.scene.lines)
            centre = QPointF(box.left() - INDENT / 2 - 1, box.center().y())
            paint_arrow(painter, theme.grey(0.55), centre, 180 if is_open else 90)
        below = box.translated(0, box.height())
        if self._has_switch(lane):
            switch = self._switch_box(lane, left)
            self._paint_switch(painter, switch, name in self.scene.choices.all_of)
            below.setLeft(switch.right() + 6)
        if self._picked is not None:
            face = self._styles.picked
            text = face.elide(self._picked.texts[lane.line], below.width())
            draw_text(painter, text, face, below.left(), below.center().y())

    def _paint_switch(self, painter: QPainter, box: QRectF, needs_all: bool) -> None:
        theme, radius = self._theme, box.height() / 2
        middle = box.left() + theme.small.width("any") + 10
        halves = {"any": QRectF(box), "all": QRectF(box)}
        halves["any"].setRight(middle)
        halves["all"].setLeft(middle)
        painter.setPen(pen(theme.grey(0.25)))
        painter.setBrush(Qt.NoBrush)
        painter.drawRoundedRect(box, radius, radius)
        for text, half in halves.items():
            is_on = (text == "all") == needs_all
            if is_on:
                painter.setPen(Qt.NoPen)
                painter.setBrush(theme.accent)
                painter.drawRoundedRect(half, radius, radius)
            face = self._styles.chosen[1] if is_on else theme.small
            draw_text(painter, text, face, half.center().x(), half.center().y() - 0.5, align=0.5)
