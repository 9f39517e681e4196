"""Where each bargram and each of its cells stands."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF
from AnyQt.QtGui import QPolygonF

from ...bargrams.bargram import Bargram
from ...bargrams.choices import VALUES, Line
from ...bargrams.scene import Scene
from ...columns.arrays import Ints
from ..labels.shortening import wrap_all
from ..sheet.caption import MARGIN
from ..style.theme import Theme
from .labels import needed_width
from .widths import CellWidths, cell_widths
from .words import FACETS, cell_words

VECTOR, COLORED_VECTOR = 6, 10  # the height of an item vector
INDENT = 14  # before a name: room for the triangle that expands a set
_LEADING = 7
_STEPS = 8  # a scale with no more is never folded
_TALLEST = 5  # lines of text in a cell


@dataclass(frozen=True)
class Lane:
    """A bargram's band across the sheet: its item vector at the `top`, and its cells below."""

    bargram: Bargram
    order: Ints
    widths: CellWidths
    left: float  # of the cells' lower edge
    top: float
    vector: float  # its height
    height: float  # of the cells
    slant: float  # how far their upper edge is to the right

    @property
    def line(self) -> Line:
        return self.bargram.line

    @property
    def y(self) -> float:
        return self.top + self.vector + 2

    @cached_property
    def xs(self) -> list[float]:
        return [self.left + edge for edge in self.widths.edges.tolist()]

    @cached_property
    def places(self) -> dict[int, int]:
        return {cell: place for place, cell in enumerate(self.widths.cells.tolist())}

    def outline(self, first: int, last: int | None = None) -> QPolygonF:
        """Of the cell at a place, or of a run of them."""
        left, right = self.xs[first], self.xs[(first if last is None else last) + 1]
        return slanted(QRectF(left, self.y, max(right - left - 1, 1), self.height), self.slant)

    def box(self, place: int) -> QRectF:
        """The cell, stood upright about its middle."""
        left, right = self.xs[place : place + 2]
        return QRectF(left + self.slant / 2, self.y, right - left - 1, self.height)

    def place_at(self, point: QPointF) -> int:
        """The nearest."""
        rise = min(max((self.y + self.height - point.y()) / self.height, 0), 1)
        place = np.searchsorted(self.xs, point.x() - rise * self.slant, side="right") - 1
        return int(np.clip(place, 0, len(self.xs) - 2))


def slanted(box: QRectF, slant: float) -> QPolygonF:
    shift = QPointF(slant, 0)
    corners = box.topLeft() + shift, box.topRight() + shift, box.bottomRight(), box.bottomLeft()
    return QPolygonF(corners)


class BargramLayout:
    """A few bargrams grow taller to use the room; many scroll."""

    def __init__(self, scene: Scene, size: QSizeF, theme: Theme) -> None:
        bargrams = [scene.board.bargrams[line] for line in scene.lines]
        names = [FACETS.get(facet) or theme.phrasing.name(name) for name, facet in scene.lines]
        longest = max((theme.strong.width(name[:100]) for name in names), default=0)
        self.left = round(MARGIN + INDENT + min(max(longest, 80), 220, size.width() / 4) + 10)
        #: Each name on one line and on up to two.
        self.names = {
            most: dict(
                zip(
                    scene.lines,
                    wrap_all(names, theme.strong, self.left - MARGIN - INDENT - 8, most),
                    strict=True,
                )
            )
            for most in (1, 2)
        }
        self.right = round(size.width() - MARGIN)
        vector = VECTOR if scene.coloring is None else COLORED_VECTOR
        beside = vector + 2 + _LEADING
        room = (size.height() - 4) / max(len(bargrams), 1) - beside
        line = theme.text.height
        height = int(np.clip(room, 2 * line + 3, _TALLEST * line + 8))
        self.pitch = height + beside
        self.size = QSizeF(size.width(), max(size.height(), len(bargrams) * self.pitch + 4))
        self.lanes: list[Lane] = []
        for at, bargram in enumerate(bargrams):
            slant = round(min(0.4 * height, 22)) * bargram.is_set
            picked = bargram.cells([p[2] for p in scene.choices.picks if p[:2] == bargram.line])
            order, width = scene.lines[bargram.line], max(self.right - self.left - slant + 1, 10)
            need = partial(_need, bargram, theme, slant)
            is_rating = bargram.column.is_scale and not bargram.is_set and bargram.blank <= _STEPS
            kept = None if bargram.is_scale or is_rating else picked
            cells = cell_widths(bargram.totals, order, width, kept, need)
            top = 4 + at * self.pitch
            self.lanes.append(Lane(bargram, order, cells, self.left, top, vector, height, slant))
        self.by_line = {lane.line: lane for lane in self.lanes}

    def within(self, area: QRectF) -> list[Lane]:
        first, last = (int(y // self.pitch) for y in (area.top(), area.bottom()))
        return self.lanes[max(first - 1, 0) : last + 1]

    def lane_at(self, y: float) -> Lane | None:
        """The gaps belong to the nearer lane, so that a near miss does not clear the choices."""
        at = int((y - 4 + _LEADING / 2) // self.pitch)
        return self.lanes[at] if 0 <= at < len(self.lanes) else None

    def gap_at(self, y: float) -> tuple[str | None, float]:
        """The nearest place between columns: the column that follows it, and its height."""
        gaps: list[tuple[str | None, float]] = [
            (lane.line[0], lane.top) for lane in self.lanes if lane.line[1] == VALUES
        ]
        gaps.append((None, self.lanes[-1].top + self.pitch))
        name, top = min(gaps, key=lambda gap: abs(gap[1] - y))
        return name, max(top - _LEADING / 2, 1)


def _need(bargram: Bargram, theme: Theme, slant: float, cell: int) -> float:
    is_range = bargram.ranges is not None and cell != bargram.blank
    return needed_width(cell_words(bargram, cell), theme.text, is_range) + 0.6 * slant
