"""Lines or bars between two scales."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...columns.arrays import Floats
from ...columns.ticks import NUMBERS, ticks
from ...summaries.scene import Scene
from ..caption import MARGIN
from ..geometry.labels import thin_out
from ..ink import Ink, dashed, pen, veiled
from ..text import Label, put, wrap
from .course import THIN, Course

_LEFT = 58
_BAR_SHARE, _WIDEST_BAR = 0.72, 70
_UPRIGHT_ROOM = 76
_REACH = 14  # pixels within which a point answers the mouse


def polygon(xs: Floats, ys: Floats) -> QPolygonF:
    """Of the points that exist."""
    known = ~np.isnan(xs + ys)
    return QPolygonF(list(map(QPointF, xs[known].tolist(), ys[known].tolist())))


def ghost_pen(color: QColor) -> QPen:
    return dashed(color, 1.7)


class Plot:
    def __init__(
        self, scene: Scene, course: Course, colors: Sequence[QColor], area: QRectF, ink: Ink
    ) -> None:
        self._scene, self._course, self._colors, self._ink = scene, course, colors, ink
        self._has_bars = scene.chart.axis.positions is None
        left, right, *_ = course.limits
        self._slot = (area.width() - _LEFT - MARGIN) / (right - left)
        self._is_upright = False
        self._names = self._bar_names() if self._has_bars else {}
        sizes = [own.width if self._is_upright else own.height for own in self._names.values()]
        below = max(sizes, default=ink.small.height) + 6
        self.box = area.adjusted(_LEFT, 8, -MARGIN, -below - ink.muted.height - 8)
        self._title_y = self.box.bottom() + below + ink.muted.height / 2
        self.xs = self.box.left() + (course.xs - left) * self._slot

    def _heights(self, y: Floats) -> Floats:
        bottom, top = self._course.limits[2:]
        # Far outside the box is far enough, and spares the painter enormous dashed lines.
        return self.box.bottom() - np.clip((y - bottom) / (top - bottom), -5, 6) * self.box.height()

    def point_at(self, at: QPointF) -> tuple[int, int] | None:
        """The line and the place of a point or bar near the mouse."""
        if not self.box.contains(at):
            return None
        across = np.abs(self._bar_centres() - at.x())
        apart = np.hypot(across, (self._heights(self._course.y) - at.y()) * (not self._has_bars))
        apart = np.nan_to_num(apart, nan=np.inf)
        line, point = np.unravel_index(apart.argmin(), apart.shape)
        reach = max(self._bar_width() / 2, 2) if self._has_bars else _REACH
        return (int(line), int(point)) if apart[line, point] <= reach else None

    def paint(self, painter: QPainter, ghost: Floats | None) -> None:
        self._paint_scales(painter)
        painter.save()
        painter.setClipRect(self.box.adjusted(0, -5, 0, 1), Qt.IntersectClip)
        reference = self._scene.reference.y if self._scene.pressed else None
        (self._paint_bars if self._has_bars else self._paint_lines)(painter, reference, ghost)
        painter.restore()
        if not self._scene.lines.n.any():
            centre = self.box.center()
            put(
                painter,
                "No row passes all the pressed buttons.",
                self._ink.text,
                centre.x(),
                self.box.top() + 12,
                0.5,
            )

    # Scales

    def _paint_scales(self, painter: QPainter) -> None:
        ink, box, axis = self._ink, self.box, self._scene.chart.axis
        left, right, bottom, top = self._course.limits.tolist()
        is_whole = self._scene.aggregate == "count"
        for value, text in ticks(NUMBERS, bottom, top, max(int(box.height() / 36), 2)):
            if not is_whole or value == round(value) or top < 1:
                y = round(float(self._heights(np.array(value)))) + 0.5
                painter.setPen(pen(ink.grey(0.3 if value == 0 else 0.08)))
                painter.drawLine(QLineF(box.left(), y, box.right(), y))
                put(painter, ink.small.elide(text, _LEFT - 8), ink.small, box.left() - 6, y, 1)
        painter.setPen(pen(ink.grey(0.3)))
        painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()).translated(0, 0.5))
        if self._has_bars:
            self._paint_names(painter)
        else:
            self._paint_ticks(painter, left, right)
        name = ink.muted.elide(axis.column.name, box.width())
        put(painter, name, ink.muted, box.center().x(), self._title_y, 0.5)

    def _paint_ticks(self, painter: QPainter, left: float, right: float) -> None:
        ink, box, axis = self._ink, self.box, self._scene.chart.axis
        variable, xs = axis.column.variable, self._course.xs
        found = ticks(
            variable, left, right, max(int(box.width() / (76 if variable.is_time else 55)), 2)
        )
        is_whole = not axis.is_grouped and np.all(xs == np.round(xs))
        edge = -np.inf
        for value, text in found:
            x, half = box.left() + (value - left) * self._slot, ink.small.width(text) / 2
            if (
                (value == round(value) or not is_whole)
                and edge < x - half
                and x + half < box.right() + MARGIN
            ):
                painter.setPen(pen(ink.grey(0.3)))
                painter.drawLine(QLineF(x, box.bottom() + 1, x, box.bottom() + 4))
                put(painter, text, ink.small, x, box.bottom() + 5 + ink.small.height / 2, 0.5)
                edge = x + half + 6

    def _bar_names(self) -> dict[int, Label]:
        """Across if that cuts few of them short, else upright; the smallest bars may go without."""
        face, labels = self._ink.small, self._scene.chart.axis.column.labels
        points = np.flatnonzero(~np.isnan(self._course.xs))
        if self._slot >= face.height:
            lines = {at: wrap(labels[at], face, self._slot - 4) for at in points.tolist()}
            cut = [own for own in lines.values() if own[-1].endswith("…") or not own[-1]]
            is_legible = len(cut) < 0.2 * len(lines) and all(len("".join(own)) > 5 for own in cut)
            if is_legible or self._slot > _UPRIGHT_ROOM:
                return {at: Label.stack((line, face) for line in own) for at, own in lines.items()}
        self._is_upright = True
        sizes = self._scene.reference.n.sum(axis=0)[points]
        kept = points[thin_out(self._course.xs[points] * self._slot, face.height, sizes)]
        return {
            at: Label.stack([(face.elide(labels[at], _UPRIGHT_ROOM), face)]) for at in kept.tolist()
        }

    def _paint_names(self, painter: QPainter) -> None:
        for at, label in self._names.items():
            painter.save()
            painter.translate(self.xs[at], self.box.bottom() + 5)
            if self._is_upright:
                painter.rotate(-90)
                label.paint(painter, -label.width, -label.height / 2)
            else:
                label.paint(painter, -label.width / 2, 0)
            painter.restore()

    # Lines

    def _paint_lines(
        self, painter: QPainter, reference: Floats | None, ghost: Floats | None
    ) -> None:
        ink, course, is_alone = self._ink, self._course, len(self._colors) == 1
        painter.setPen(Qt.NoPen)
        for line, color in enumerate(self._colors):
            painter.setBrush(veiled(color, 0.13 if is_alone else min(0.3 / len(self._colors), 0.1)))
            self._paint_band(painter, line)
        for color, y in zip(self._colors, () if reference is None else reference, strict=False):
            self._stroke(painter, pen(ink.grey(0.4) if is_alone else ink.tint(color, 0.45), 1.3), y)
        is_dense = np.count_nonzero(self._scene.reference.n.any(axis=0)) * 7 > self.box.width()
        for color, y, sizes in zip(
            self._colors, course.y, self._scene.lines.effective, strict=True
        ):
            self._stroke(painter, pen(color, 1 if is_dense else 2.2), y)
            if not is_dense:
                self._paint_dots(painter, color, y, sizes)
        for color, y in zip(self._colors, () if ghost is None else ghost, strict=False):
            self._stroke(painter, ghost_pen(ink.text.color if is_alone else color.darker(130)), y)

    def _paint_band(self, painter: QPainter, line: int) -> None:
        """It breaks off at thin points, where it would fill the chart."""
        y, margin, sizes = (
            self._course.y[line],
            self._course.margin[line],
            self._scene.lines.effective[line],
        )
        points = np.flatnonzero(sizes)
        for run in np.split(points, np.flatnonzero(sizes[points] < THIN)):
            run = run[sizes[run] >= THIN]
            edges = np.concatenate(((y + margin)[run], (y - margin)[run[::-1]]))
            painter.drawPolygon(polygon(self.xs[np.append(run, run[::-1])], self._heights(edges)))

    def _stroke(self, painter: QPainter, stroke: QPen, y: Floats) -> None:
        points = polygon(self.xs, self._heights(y))
        painter.setPen(stroke)
        painter.setBrush(Qt.NoBrush)
        if len(points) == 1:
            painter.drawEllipse(points[0], 2.5, 2.5)
        else:
            painter.drawPolyline(points)

    def _paint_dots(self, painter: QPainter, color: QColor, y: Floats, sizes: Floats) -> None:
        """Their area tells the rows."""
        most, heights = self._scene.lines.effective.max(), self._heights(y)
        painter.setPen(pen(color, 1.3))
        for at in np.flatnonzero(sizes):
            radius = 1.8 + 2.2 * np.sqrt(sizes[at] / most)
            painter.setBrush(color if sizes[at] >= THIN else self._ink.paper)
            painter.drawEllipse(QPointF(self.xs[at], heights[at]), radius, radius)

    # Bars

    def _bar_width(self) -> float:
        return float(min(self._slot * _BAR_SHARE / len(self._colors), _WIDEST_BAR))

    def _bar_centres(self) -> Floats:
        places = np.arange(len(self._colors))[:, None] - (len(self._colors) - 1) / 2
        centres = self.xs + places * self._bar_width() * self._has_bars
        return np.where(np.isnan(self._course.y), np.nan, centres)

    def _boxes(self, line: int, y: Floats) -> list[QRectF]:
        width, zero = self._bar_width(), float(self._heights(np.zeros(1))[0])
        lefts = self.xs + (line - len(self._colors) / 2) * width
        gap = 1 if width > 4 else 0
        return [
            QRectF(top.x(), top.y(), max(width - gap, 0.5), zero - top.y())
            for top in polygon(lefts, self._heights(y))
        ]

    def _paint_bars(
        self, painter: QPainter, reference: Floats | None, ghost: Floats | None
    ) -> None:
        ink, course = self._ink, self._course
        for line, color in enumerate(self._colors):
            y, is_thin = course.y[line], self._scene.lines.effective[line] < THIN
            for fill, own in ((ink.tint(color, 0.75), ~is_thin), (ink.tint(color, 0.3), is_thin)):
                for box in self._boxes(line, np.where(own, y, np.nan)):
                    painter.fillRect(box.normalized(), fill)
            if self._bar_width() > 4:
                painter.setPen(pen(color.darker(170), 1.2))
                ends = (self._boxes(line, y + way * course.margin[line]) for way in (-1, 1))
                for low, high in zip(*ends, strict=True):
                    painter.drawLine(
                        QLineF(low.center().x(), low.top(), low.center().x(), high.top())
                    )
            if reference is not None:
                painter.setPen(pen(ink.grey(0.8), 1.5))
                for box in self._boxes(line, reference[line]):
                    painter.drawLine(QLineF(box.topLeft(), box.topRight()))
            if ghost is not None:
                painter.setPen(ghost_pen(ink.text.color))
                painter.setBrush(Qt.NoBrush)
                for box in self._boxes(line, ghost[line]):
                    painter.drawRect(box.normalized())
