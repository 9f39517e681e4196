"""Figure 6 of the patent: a bar for each category and value, painted from far to near."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QPolygonF

from ...categories.profiles import Cell, Profiles
from ...columns.arrays import Floats
from ..caption import MARGIN
from ..geometry.labels import thin_out
from ..geometry.projection import Projection, fit
from ..ink import Ink, calm, mix, pen
from ..text import put
from .words import cell_tooltip

MOST_CATEGORIES, MOST_VALUES = 24, 20
_HALF = 0.3  # of a bar's side, in cells
_LIGHT = (0.76, 0.9, 1.08)  # on the two sides and the top


@dataclass(frozen=True, eq=False)
class Solid:
    profiles: Profiles
    places: Sequence[int]
    values: Sequence[int]
    colors: Sequence[Sequence[QColor]]  # places by values
    projection: Projection = field(default_factory=Projection)

    def lay_out(self, size: QSizeF, ink: Ink) -> SolidDrawing:
        return SolidDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size.expandedTo(QSizeF(760, 560))


@dataclass(frozen=True)
class Sign:
    """A text that starts at a point of the floor's edge and runs outward."""

    text: str
    anchor: Floats  # at a scale of 1
    direction: Floats  # on the screen


class SolidDrawing:
    def __init__(self, solid: Solid, size: QSizeF, ink: Ink) -> None:
        self._solid, self.size, self._ink = solid, size, ink
        profiles, projection = solid.profiles, solid.projection
        self._extent = extent = np.array([len(solid.places), len(solid.values)], dtype=float)
        self._near = np.where(projection.toward < 0, 0, extent)
        shares = np.nan_to_num(profiles.shares[np.ix_(solid.places, solid.values)]).ravel()
        self._top = next(
            top for top in (0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1) if shares.max() <= top + 1e-9
        )
        self._matrix = projection.matrix * [[1], [1], [(1.5 + extent.mean() / 5) / self._top]]

        signs = [list(self._signs(axis, min(0.27 * size.width(), 230))) for axis in range(2)]
        room = np.array([size.width(), size.height()]) - 2 * MARGIN - (40, ink.small.height)
        box = np.array(list(product((0, extent[0]), (0, extent[1]), (0, self._top)))) @ self._matrix
        every = signs[0] + signs[1]
        ends = [own.direction * (8 + ink.small_text.width(own.text)) for own in every]
        self._scale, shift = fit(
            np.vstack((box, [own.anchor for own in every])),
            np.vstack((0 * box, ends)),
            room.clip(40),
        )
        self._shift = shift + MARGIN + (34, ink.small.height / 2)
        self._shown = [
            *self._thinned(signs[0], profiles.sizes[list(solid.places)]),
            *self._thinned(signs[1], -np.arange(extent[1])),
        ]
        self._unnamed = len(every) - len(self._shown)

        cells = list(product(range(len(solid.places)), range(len(solid.values))))
        centres = np.array(cells) + 0.5
        faces = self._screen(projection.faces(centres, _HALF, shares))
        self._bars = [
            (
                profiles.cell(solid.places[cells[at][0]], solid.values[cells[at][1]]),
                solid.colors[cells[at][0]][cells[at][1]],
                shares[at] / self._top,
                [_polygon(face) for face in faces[at]],
            )
            for at in np.argsort(centres @ projection.toward, kind="stable").tolist()
        ]

    def _screen(self, points: object) -> Floats:
        return np.asarray(points) @ self._matrix * self._scale + self._shift

    def _signs(self, axis: int, longest: float) -> Iterator[Sign]:
        solid, other = self._solid, 1 - axis
        direction = self._matrix[other] * (1 if self._near[other] else -1)
        texts = [solid.profiles.names[place] for place in solid.places]
        for at, text in enumerate(map(solid.profiles.phrase, solid.values) if axis else texts):
            point = np.zeros(3)
            point[axis], point[other] = at + 0.5, self._near[other]
            shortened = self._ink.small_text.elide(text, longest)
            yield Sign(shortened, point @ self._matrix, direction / np.hypot(*direction))

    def _thinned(self, signs: list[Sign], importance: np.ndarray) -> list[Sign]:
        across = np.array([own.anchor @ (own.direction[::-1] * (1, -1)) for own in signs])
        kept = thin_out(across * self._scale, self._ink.small_text.height - 2, importance)
        return [sign for sign, is_kept in zip(signs, kept, strict=True) if is_kept]

    @property
    def remark(self) -> str:
        return f"turn or zoom for {self._unnamed} more names" * bool(self._unnamed)

    @property
    def keys(self) -> list[Cell]:
        return [key for key, *_ in self._bars]

    def centre_of(self, key: Cell) -> QPointF:
        return self._bars[self.keys.index(key)][3][2].boundingRect().center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Cell]:
        for key, _, _, faces in reversed(self._bars):
            if any(face.containsPoint(point, Qt.OddEvenFill) for face in faces):
                return [key]
        return []

    def tooltip(self, keys: Sequence[Cell]) -> str:
        return cell_tooltip(self._solid.profiles, keys)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Cell]) -> None:
        ink, selected = self._ink, set(selection)
        self._paint_room(painter)
        for key, color, height, faces in self._bars:
            is_pale = selected and key not in selected
            own = ink.tint(calm(color), (0.3 if height < 0.02 else 0.9) * (0.35 if is_pale else 1))
            edge = mix(own, ink.text.color, 0.15 if is_pale or height < 0.02 else 0.35)
            painter.setPen(pen(ink.accent, 2) if key in selected else pen(edge, 0.6))
            for face, light in zip(faces, _LIGHT, strict=True):
                painter.setBrush(
                    own.lighter(round(100 * (light + 2) / 3 if is_pale else 100 * light))
                )
                painter.drawPolygon(face)
        for sign in self._shown:
            is_leftward = sign.direction[0] < 0
            painter.save()
            painter.translate(*(sign.anchor * self._scale + self._shift + 8 * sign.direction))
            painter.rotate(np.degrees(np.arctan2(*sign.direction[::-1])) + 180 * is_leftward)
            put(painter, sign.text, ink.small_text, 0, 0, int(is_leftward))
            painter.restore()

    def _paint_room(self, painter: QPainter) -> None:
        """The floor, and the two far walls as level lines."""
        ink, (x, y), (far_x, far_y) = self._ink, self._near, self._extent - self._near
        corners = np.array([(x, far_y, 0), (far_x, far_y, 0), (far_x, y, 0), (x, y, 0)])
        painter.setPen(pen(ink.grey(0.25)))
        painter.setBrush(ink.grey(0.03))
        painter.drawPolygon(_polygon(self._screen(corners)))
        painter.setBrush(Qt.NoBrush)
        steps = 3 if self._top == 0.6 else 5 if self._top == 0.05 else 4
        rise = -self._matrix[2, 1] * self._top * self._scale / steps
        for step in range(1, steps + 1):
            level = self._top * step / steps
            wall = self._screen(corners[:3] + np.array([0, 0, level]))
            painter.setPen(pen(ink.grey(0.14)))
            painter.drawPolyline(_polygon(wall))
            if rise >= ink.small.height - 2 or (step == steps and rise * steps > ink.small.height):
                left, top = wall[wall[:, 0].argmin()]
                put(painter, f"{100 * level:g}%", ink.small, left - 4, top, 1)


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(*point) for point in points.tolist()])
