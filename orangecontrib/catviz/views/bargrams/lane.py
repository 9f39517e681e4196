"""How one bargram looks, and the legend that explains it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QBrush, QColor, QPainter, QPolygonF, QTransform

from ...bargrams.board import Tally
from ...bargrams.scene import Scene
from ...columns.column import MISSING
from ...wording import counted, number
from ..caption import Key, swatch
from ..geometry.cells import FOLD
from ..ink import WARM, Face, Ink, calm, mix, pen
from .lettering import Lettering, letter, letter_list
from .sheet import VECTOR, Lane, slanted
from .vector import Vector
from .words import leaders, tally_text

_ARROW = 11  # the width that it takes in a cell


class Looks:
    """The fills of cells in each state, with the faces for their labels and counts."""

    def __init__(self, ink: Ink, colors: Sequence[QColor]) -> None:
        self.ink = ink
        self.colors = [*map(calm, colors), ink.grey(0.45)]
        self.fill, self.pale_fill = mix(ink.grey(0.08), ink.accent, 0.13), ink.grey(0.045)
        self.blank_fill, self.lit_fill = ink.grey(0.085), ink.tint(WARM, 0.3)
        self.idle_fill = ink.tint(ink.accent, 0.35)  # chosen, but with no matching row
        self.lit = Face(ink.small.font, mix(WARM, ink.text.color, 0.2))
        self.usual, self.quiet = (ink.text, ink.small), (ink.muted, ink.small)
        self.pale = self._faces(ink.grey(0.5))
        self.chosen = self._faces(ink.on_accent)

    def _faces(self, color: QColor) -> tuple[Face, Face]:
        return Face(self.ink.text.font, color), Face(self.ink.small.font, color)


class LanePainter:
    """Works out a lane's fills, labels and marks once, for any number of paintings."""

    def __init__(self, scene: Scene, lane: Lane, looks: Looks, lit: Sequence[int]) -> None:
        self._lane, self._looks, self._lit = lane, looks, list(lit)
        bargram, marked, choices = lane.bargram, scene.marked, scene.choices
        self._counts = None if marked is None else marked.row_counts[lane.line]
        self._signs = scene.contrasts.get(lane.line)
        self._chosen, self._excluded = (
            set(bargram.cells([pick[2] for pick in picks if pick[:2] == lane.line]))
            for picks in (choices.chosen, choices.excluded)
        )
        self._fills: list[tuple[QBrush, QPolygonF]] = []
        self._letters: list[Lettering] = []
        self._arrows: list[tuple[QColor, QPointF, int]] = []
        self._struck: list[QPolygonF] = []
        self._rings: list[QPolygonF] = []
        for cell, place in lane.places.items():
            self._add_fold(place) if cell == FOLD else self._add_cell(cell, place)

        self._vector = Vector(lane, scene.classes, scene.may_tick)
        self._track = self._vector.track()
        self._marks: list[tuple[QColor, list[QRectF]]] = []
        if layers := scene.layers or [*filter(None, [marked])]:
            colors = looks.colors if scene.layers else [looks.ink.accent]
            self._marks = list(zip(colors, self._vector.marks(layers), strict=True))

    def _add_cell(self, cell: int, place: int) -> None:
        lane, looks, bargram = self._lane, self._looks, self._lane.bargram
        fill, faces = looks.fill, looks.usual
        is_absent = self._counts is not None and not self._counts[cell]
        if cell in self._chosen:
            fill, faces = (
                (looks.idle_fill, looks.usual) if is_absent else (looks.ink.accent, looks.chosen)
            )
        elif cell in self._lit:
            fill = looks.lit_fill
        elif is_absent:
            fill, faces = looks.pale_fill, looks.pale
        elif cell == bargram.blank:
            fill, faces = looks.blank_fill, looks.quiet
        outline, box = lane.outline(place), lane.box(place)
        self._fills.append((QBrush(fill), outline))
        self._struck += [outline] * (cell in self._excluded)
        self._rings += [outline] * (cell in self._lit)
        count = (
            ""
            if is_absent and cell not in self._chosen
            else tally_text(bargram, cell, self._counts)
        )
        is_range = bargram.ranges is not None and cell != bargram.blank
        fit = partial(
            letter, bargram.labels[cell], count, faces, slant=lane.slant, is_range=is_range
        )
        if (
            self._signs is not None
            and self._signs[cell]
            and box.width() >= _ARROW - 2
            and not is_absent
        ):
            self._add_marked(fit, box, self._signs[cell] > 0)
        elif lettering := fit(box=box):
            self._letters.append(lettering)

    def _add_marked(self, fit: Callable[..., Lettering | None], box: QRectF, is_up: bool) -> None:
        """The arrow goes before the label, or above it if that leaves more of the label."""
        ink, gap, centre = self._looks.ink, _ARROW / 2 + 1, box.center()
        before = fit(box=box.adjusted(_ARROW, 0, 0, 0))
        above = (
            fit(box=box.adjusted(0, _ARROW, 0, 0)) if box.height() > 2 * ink.text.height else None
        )
        if above and (not before or before.angle or above.letters > before.letters):
            centre = above.above(gap)
            self._letters.append(above)
        elif before:
            centre = before.before(gap)
            self._letters.append(before)
        self._arrows.append((_arrow_color(ink, is_up), centre, 0 if is_up else 180))

    def _add_fold(self, place: int) -> None:
        """It names as many of its commonest values as there is room for."""
        lane, looks, bargram = self._lane, self._looks, self._lane.bargram
        folded, box = lane.spread.folded, lane.box(place)
        lit = [bargram.labels[cell] for cell in np.intersect1d(self._lit, folded).astype(int)]
        names = lit or leaders(bargram, folded, self._counts)
        fill = looks.lit_fill if lit else looks.blank_fill if names else looks.pale_fill
        face, small = (looks.ink.text,) * 2 if lit else looks.usual if names else looks.pale
        self._fills.append((QBrush(fill), lane.outline(place)))
        self._rings += [lane.outline(place)] * bool(lit)
        is_alone = len(lane.places) - (bargram.blank in lane.places) == 1
        head = counted(len(folded), "value") if is_alone else f"{number(len(folded))} more"
        inner, faces = box.adjusted(lane.slant / 2, 0, -lane.slant / 2, 0), (face, small)
        lettering = letter_list(head, names, len(names) in (len(lit), len(folded)), faces, inner)
        for text in (f"{head}…", f"+{number(len(folded))}"):
            lettering = lettering or letter(text, "", faces, box, lane.slant, is_range=True)
        self._letters += filter(None, [lettering])

    def paint_cells(self, painter: QPainter) -> None:
        painter.setPen(Qt.NoPen)
        for brush, outline in self._fills:
            painter.setBrush(brush)
            painter.drawPolygon(outline)
        painter.setBrush(QBrush(self._looks.ink.grey(0.25), Qt.BDiagPattern))
        for outline in self._struck:
            painter.drawPolygon(outline)
        painter.setPen(pen(WARM, 1.6))
        painter.setBrush(Qt.NoBrush)
        for outline in self._rings:
            painter.drawPolygon(outline)
        for arrow in self._arrows:
            paint_arrow(painter, *arrow)
        for lettering in self._letters:
            lettering.paint(painter)

    def paint_vector(self, painter: QPainter, preview: Tally | None) -> None:
        ink, marks = self._looks.ink, self._marks
        if preview is not None and self._lane.line in preview.counts:
            marks = [(ink.tint(color, 0.35), boxes) for color, boxes in marks]
            marks.append((ink.text.color, self._vector.marks([preview])[0]))
        track = ink.grey(0.14 if self._vector.has_ticks else 0.07), self._track
        painter.setPen(Qt.NoPen)
        for color, boxes in (track, *marks):
            if boxes:
                painter.setBrush(color)
                painter.drawRects(boxes)


def _arrow_color(ink: Ink, is_up: bool) -> QColor:
    return mix(WARM, ink.text.color, 0.1) if is_up else ink.grey(0.5)


def paint_arrow(painter: QPainter, color: QColor, centre: QPointF, angle: int) -> None:
    """A small triangle; at an angle of 0 it points up."""
    points = QPolygonF([QPointF(0, -3.5), QPointF(4, 3), QPointF(-4, 3)])
    painter.setPen(Qt.NoPen)
    painter.setBrush(color)
    painter.drawPolygon(QTransform().rotate(angle).map(points).translated(centre))


def legend(scene: Scene, colors: Sequence[QColor], lit_name: str | None) -> tuple[Key, ...]:
    """The same with and without choices, so that a click does not move the bargrams."""

    def vector(painter: QPainter, ink: Ink, box: QRectF) -> None:
        painter.fillRect(QRectF(box.left() + 3, box.center().y() - 3, 16, VECTOR), ink.accent)

    def cell(painter: QPainter, ink: Ink, box: QRectF, slant: int, is_lit: bool = False) -> None:
        looks = Looks(ink, ())
        painter.setPen(pen(WARM if is_lit else ink.grey(0.25)))
        painter.setBrush(looks.lit_fill if is_lit else looks.fill if slant else looks.pale_fill)
        painter.drawPolygon(slanted(box.adjusted(3, 3.5, -1 - slant, -3.5), slant))

    def arrow(painter: QPainter, ink: Ink, box: QRectF, is_up: bool) -> None:
        centre = box.center() + QPointF(5, 0)
        paint_arrow(painter, _arrow_color(ink, is_up), centre, 0 if is_up else 180)

    group = "chosen rows" if scene.choices or scene.in_subset is None else "subset"
    keys = [Key(vector, group)]
    if scene.coloring is not None:
        keys = list(map(swatch, colors, scene.coloring.labels))
        keys += [swatch(None, MISSING)] * scene.has_classless
    keys += [
        Key(partial(arrow, is_up=True), f"much commoner in the {group}"),
        Key(partial(arrow, is_up=False), "much rarer"),
        Key(partial(cell, slant=0), "absent"),
    ]
    if any(scene.board.bargrams[line].is_set for line in scene.lines):
        keys.append(Key(partial(cell, slant=4), "several to a row: width by mentions"))
    if lit_name is not None:
        keys.append(Key(partial(cell, slant=0, is_lit=True), lit_name[:40]))
    return tuple(keys)
