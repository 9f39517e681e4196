"""How one bargram looks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QBrush, QColor, QPainter, QPolygonF

from ...bargrams.board import Tally
from ...bargrams.scene import Scene
from ...wording import counted, number
from ..labels.shortening import shortened
from ..sheet.handles import paint_arrow, paint_magnifier
from ..style.colors import WARM, label_qcolors, mix
from ..style.face import Face
from ..style.theme import Theme, pen
from .labels import CellLabel, fit_label, fit_list
from .layout import Lane, slanted
from .vector import Vector
from .widths import FOLD
from .words import cell_words, leaders, tally_text

WIDENED = 0.3  # of the fill, where a cell is wider than its rows make it
_ARROW = 11  # the width that it takes in a cell


class CellStyles:
    """The fills of cells in each state, with the faces for their labels and counts."""

    def __init__(self, theme: Theme, colors: Sequence[QColor]) -> None:
        self.theme = theme
        self.colors = [*colors, theme.grey(0.45)]
        self.fill, self.pale_fill = mix(theme.grey(0.06), theme.accent, 0.2), theme.grey(0.045)
        self.blank_fill, self.picked_fill = theme.grey(0.085), theme.tint(WARM, 0.3)
        self.idle_fill = theme.tint(theme.accent, 0.35)  # chosen, but with no matching row
        self.picked = Face(theme.small.font, mix(WARM, theme.text.color, 0.2))
        self.usual, self.quiet = (
            (theme.text, Face(theme.small.font, theme.grey(0.76))),
            (theme.muted, theme.small),
        )
        self.pale = self._faces(theme.grey(0.5))
        self.chosen = self._faces(theme.on_accent)

    def _faces(self, color: QColor) -> tuple[Face, Face]:
        return Face(self.theme.text.font, color), Face(self.theme.small.font, color)


class LanePainter:
    """Works out a lane's fills, labels and marks once, for any number of paintings."""

    def __init__(self, scene: Scene, lane: Lane, styles: CellStyles, picked: Sequence[int]) -> None:
        self._lane, self._styles, self._picked = lane, styles, list(picked)
        bargram, marked, choices = lane.bargram, scene.marked, scene.choices
        self._counts = None if marked is None else marked.row_counts[lane.line]
        self._signs = scene.contrasts.get(lane.line)
        self._chosen, self._excluded = (
            set(bargram.cells([pick[2] for pick in picks if pick[:2] == lane.line]))
            for picks in (choices.chosen, choices.excluded)
        )
        self._fills: list[tuple[QBrush, QPolygonF]] = []
        self._labels: list[CellLabel] = []
        self._arrows: list[tuple[QColor, QPointF, int]] = []
        self._struck: list[QPolygonF] = []
        self._rings: list[QPolygonF] = []
        self._magnifier: QPointF | None = None
        self._tints = _tints(lane, styles.theme)
        self._texts = self._told_apart()
        for cell, place in lane.places.items():
            self._add_fold(place) if cell == FOLD else self._add_cell(cell, place)

        self._vector = Vector(lane, scene.classes, scene.may_tick)
        self._track = self._vector.track()
        self._marks: list[tuple[QColor, list[QRectF]]] = []
        if layers := scene.layers or [*filter(None, [marked])]:
            colors = styles.colors if scene.layers else [styles.theme.accent]
            self._marks = list(zip(colors, self._vector.marks(layers), strict=True))

    def _told_apart(self) -> dict[int, str]:
        """Give the cells' names, less any start that would make two look the same."""
        lane, cells = self._lane, [cell for cell in self._lane.places if cell != FOLD]
        texts = {cell: cell_words(lane.bargram, cell) for cell in cells}
        if lane.bargram.ranges is not None:
            return texts

        def fit(at: int, text: str) -> list[str]:
            texts[cells[at]], box = text, lane.box(lane.places[cells[at]])
            label = fit_label(text, "", self._styles.quiet, box, lane.slant, is_range=False)
            return label.lines if label else []

        lines = shortened(list(texts.values()), fit)
        return {cell: texts[cell] if own else "" for cell, own in zip(cells, lines, strict=True)}

    def _add_cell(self, cell: int, place: int) -> None:
        lane, styles, bargram = self._lane, self._styles, self._lane.bargram
        fill, faces = self._tints.get(cell, styles.fill), styles.usual
        is_absent = self._counts is not None and not self._counts[cell]
        if cell in self._chosen:
            fill, faces = (
                (styles.idle_fill, styles.usual)
                if is_absent
                else (styles.theme.accent, styles.chosen)
            )
        elif cell in self._picked:
            fill = styles.picked_fill
        elif is_absent:
            fill, faces = styles.pale_fill, styles.pale
        elif cell == bargram.blank:
            fill, faces = styles.blank_fill, styles.quiet
        outline, box = lane.outline(place), lane.box(place)
        self._add_fill(place, fill, is_whole=cell in self._chosen)
        self._struck += [outline] * (cell in self._excluded)
        self._rings += [outline] * (cell in self._picked)
        count = (
            ""
            if is_absent and cell not in self._chosen
            else tally_text(bargram, cell, self._counts)
        )
        is_range = bargram.ranges is not None and cell != bargram.blank
        fit = partial(
            fit_label, self._texts[cell], count, faces, slant=lane.slant, is_range=is_range
        )
        if not self._texts[cell]:
            return
        if (
            self._signs is not None
            and self._signs[cell]
            and box.width() >= _ARROW - 2
            and not is_absent
        ):
            self._add_marked(fit, box, self._signs[cell] > 0)
        elif cell_label := fit(box=box):
            self._labels.append(cell_label)

    def _add_fill(self, place: int, fill: QColor, is_whole: bool = False) -> None:
        """Of a cell that was widened for its name, only the part that its rows earn is filled."""
        lane = self._lane
        box, earned = lane.box(place).translated(-lane.slant / 2, 0), lane.widths.earned[place]
        if not is_whole and earned < box.width() - 2:
            self._fills.append(
                (QBrush(self._styles.theme.tint(fill, WIDENED)), lane.outline(place))
            )
            box.setWidth(max(earned, 1))
        self._fills.append((QBrush(fill), slanted(box, lane.slant)))

    def _add_marked(self, fit: Callable[..., CellLabel | None], box: QRectF, is_up: bool) -> None:
        """The arrow goes before the label, or above it if that leaves more of the label."""
        theme, gap, centre = self._styles.theme, _ARROW / 2 + 1, box.center()
        before = fit(box=box.adjusted(_ARROW, 0, 0, 0))
        above = (
            fit(box=box.adjusted(0, _ARROW, 0, 0)) if box.height() > 2 * theme.text.height else None
        )
        if above and (not before or before.angle or above.letters > before.letters):
            centre = above.above(gap)
            self._labels.append(above)
        elif before:
            centre = before.before(gap)
            self._labels.append(before)
        self._arrows.append((arrow_color(theme, is_up), centre, 0 if is_up else 180))

    def _add_fold(self, place: int) -> None:
        """It names as many of its commonest values as there is room for."""
        lane, styles, bargram = self._lane, self._styles, self._lane.bargram
        folded, box = lane.widths.folded, lane.box(place)
        picked = [bargram.labels[cell] for cell in np.intersect1d(self._picked, folded).astype(int)]
        names = picked or leaders(bargram, folded, self._counts)
        fill = styles.picked_fill if picked else styles.blank_fill if names else styles.pale_fill
        face, small = (styles.theme.text,) * 2 if picked else styles.usual if names else styles.pale
        self._add_fill(place, fill)
        self._rings += [lane.outline(place)] * bool(picked)
        is_alone = len(lane.places) - (bargram.blank in lane.places) == 1
        head = counted(len(folded), "value") if is_alone else f"{number(len(folded))} more"
        box.setLeft(box.left() + _ARROW + 2)
        inner, faces = box.adjusted(lane.slant / 2, 0, -lane.slant / 2, 0), (face, small)
        cell_label = fit_list(head, names, len(names) in (len(picked), len(folded)), faces, inner)
        for text in (head, f"+{number(len(folded))}"):
            cell_label = cell_label or fit_label(text, "", faces, box, lane.slant, is_range=True)
        if cell_label:
            self._labels.append(cell_label)
            self._magnifier = cell_label.before(_ARROW / 2 + 3)

    def paint_cells(self, painter: QPainter) -> None:
        painter.setPen(Qt.NoPen)
        for brush, outline in self._fills:
            painter.setBrush(brush)
            painter.drawPolygon(outline)
        painter.setBrush(QBrush(self._styles.theme.grey(0.25), Qt.BDiagPattern))
        for outline in self._struck:
            painter.drawPolygon(outline)
        painter.setPen(pen(WARM, 1.6))
        painter.setBrush(Qt.NoBrush)
        for outline in self._rings:
            painter.drawPolygon(outline)
        if self._magnifier is not None and not self._styles.theme.is_print:
            paint_magnifier(painter, self._styles.theme.grey(0.7), self._magnifier)
        for arrow in self._arrows:
            paint_arrow(painter, *arrow)
        for cell_label in self._labels:
            cell_label.paint(painter)

    def paint_vector(self, painter: QPainter, preview: Tally | None) -> None:
        theme, marks = self._styles.theme, self._marks
        if preview is not None and self._lane.line in preview.counts:
            marks = [(theme.tint(color, 0.35), boxes) for color, boxes in marks]
            marks.append((theme.text.color, self._vector.marks([preview])[0]))
        track = theme.grey(0.14 if self._vector.has_ticks else 0.07), self._track
        painter.setPen(Qt.NoPen)
        for color, boxes in (track, *marks) if marks or self._vector.has_ticks else ():
            if boxes:
                painter.setBrush(color)
                painter.drawRects(boxes)


def _tints(lane: Lane, theme: Theme) -> dict[int, QColor]:
    """Give the cells of ranges and of scales a pale form of their colours."""
    column = lane.bargram.column
    if lane.bargram.is_set or not (column.is_scale or lane.bargram.ranges is not None):
        return {}
    base = theme.grey(0.03)
    return {
        at: mix(base, own, 0.26 if theme.is_dark else 0.32)
        for at, own in enumerate(label_qcolors(column))
    }


def arrow_color(theme: Theme, is_up: bool) -> QColor:
    return mix(WARM, theme.text.color, 0.1) if is_up else theme.grey(0.5)
