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
from ..labels.placing import thin_out
from ..labels.shortening import elide_all
from ..labels.text import draw_text
from ..sheet.caption import MARGIN
from ..style.colors import mix
from ..style.theme import Theme, pen
from .projection import Projection, fit
from .words import cell_tooltip

MOST_CATEGORIES, MOST_VALUES = 24, 20
_HALF = 0.3  # of a bar's side, in cells
_LIGHT = (0.76, 0.9, 1.08)  # on the two sides and the top


@dataclass(frozen=True, eq=False)
class Bars3D:
    profiles: Profiles
    places: Sequence[int]
    values: Sequence[int]
    colors: Sequence[Sequence[QColor]]  # places by values
    projection: Projection = field(default_factory=Projection)

    def lay_out(self, size: QSizeF, theme: Theme) -> Bars3DDrawing:
        return Bars3DDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(760, 560))


@dataclass(frozen=True)
class EdgeLabel:
    """A text that starts at a point of the floor's edge and runs outward."""

    text: str
    anchor: Floats  # at a scale of 1
    direction: Floats  # on the screen


class Bars3DDrawing:
    def __init__(self, bars: Bars3D, size: QSizeF, theme: Theme) -> None:
        self._bars3d, self.size, self._theme = bars, size, theme
        profiles, projection = bars.profiles, bars.projection
        self._extent = extent = np.array([len(bars.places), len(bars.values)], dtype=float)
        self._near = np.where(projection.toward < 0, 0, extent)
        shares = np.nan_to_num(profiles.shares[np.ix_(bars.places, bars.values)]).ravel()
        self._top = next(
            top for top in (0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1) if shares.max() <= top + 1e-9
        )
        self._matrix = projection.matrix * [[1], [1], [(1.5 + extent.mean() / 5) / self._top]]

        signs = [list(self._signs(axis, min(0.27 * size.width(), 230))) for axis in range(2)]
        room = np.array([size.width(), size.height()]) - 2 * MARGIN - (40, theme.small.height)
        box = np.array(list(product((0, extent[0]), (0, extent[1]), (0, self._top)))) @ self._matrix
        every = signs[0] + signs[1]
        ends = [own.direction * (8 + theme.small_text.width(own.text)) for own in every]
        self._scale, shift = fit(
            np.vstack((box, [own.anchor for own in every])),
            np.vstack((0 * box, ends)),
            room.clip(40),
        )
        self._shift = shift + MARGIN + (34, theme.small.height / 2)
        self._shown = [
            *self._thinned(signs[0], profiles.sizes[list(bars.places)]),
            *self._thinned(signs[1], -np.arange(extent[1])),
        ]
        self._unnamed = len(every) - len(self._shown)

        cells = list(product(range(len(bars.places)), range(len(bars.values))))
        centres = np.array(cells) + 0.5
        faces = self._screen(projection.faces(centres, _HALF, shares))
        self._bars = [
            (
                profiles.cell(bars.places[cells[at][0]], bars.values[cells[at][1]]),
                bars.colors[cells[at][0]][cells[at][1]],
                shares[at] / self._top,
                [_polygon(face) for face in faces[at]],
            )
            for at in np.argsort(centres @ projection.toward, kind="stable").tolist()
        ]

    def _screen(self, points: object) -> Floats:
        return np.asarray(points) @ self._matrix * self._scale + self._shift

    def _signs(self, axis: int, longest: float) -> Iterator[EdgeLabel]:
        bars, other = self._bars3d, 1 - axis
        direction = self._matrix[other] * (1 if self._near[other] else -1)
        texts = [bars.profiles.names[place] for place in bars.places]
        if axis:
            texts = [self._theme.phrasing.text(bars.profiles.phrase(own)) for own in bars.values]
        for at, text in enumerate(elide_all(texts, self._theme.small_text, longest)):
            point = np.zeros(3)
            point[axis], point[other] = at + 0.5, self._near[other]
            yield EdgeLabel(text, point @ self._matrix, direction / np.hypot(*direction))

    def _thinned(self, signs: list[EdgeLabel], importance: np.ndarray) -> list[EdgeLabel]:
        across = np.array([own.anchor @ (own.direction[::-1] * (1, -1)) for own in signs])
        kept = thin_out(across * self._scale, self._theme.small_text.height - 2, importance)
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
        return cell_tooltip(self._bars3d.profiles, keys)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Cell]) -> None:
        theme, selected = self._theme, set(selection)
        self._paint_room(painter)
        for key, color, height, faces in self._bars:
            is_pale = selected and key not in selected
            own = theme.tint(color, (0.3 if height < 0.02 else 0.9) * (0.35 if is_pale else 1))
            edge = mix(own, theme.text.color, 0.15 if is_pale or height < 0.02 else 0.35)
            painter.setPen(pen(theme.accent, 2) if key in selected else pen(edge, 0.6))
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
            draw_text(painter, sign.text, theme.small_text, 0, 0, int(is_leftward))
            painter.restore()

    def _paint_room(self, painter: QPainter) -> None:
        """The floor, and the two far walls as level lines."""
        theme, (x, y), (far_x, far_y) = self._theme, self._near, self._extent - self._near
        corners = np.array([(x, far_y, 0), (far_x, far_y, 0), (far_x, y, 0), (x, y, 0)])
        painter.setPen(pen(theme.grey(0.25)))
        painter.setBrush(theme.grey(0.03))
        painter.drawPolygon(_polygon(self._screen(corners)))
        painter.setBrush(Qt.NoBrush)
        steps = 3 if self._top == 0.6 else 5 if self._top == 0.05 else 4
        rise = -self._matrix[2, 1] * self._top * self._scale / steps
        for step in range(1, steps + 1):
            level = self._top * step / steps
            wall = self._screen(corners[:3] + np.array([0, 0, level]))
            painter.setPen(pen(theme.grey(0.14)))
            painter.drawPolyline(_polygon(wall))
            if rise >= theme.small.height - 2 or (
                step == steps and rise * steps > theme.small.height
            ):
                left, top = wall[wall[:, 0].argmin()]
                draw_text(painter, f"{100 * level:g}%", theme.small, left - 4, top, 1)


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(*point) for point in points.tolist()])
