"""The lines or bars of a chart, with their bands, the chart of all rows, and a preview."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen, QPolygonF

from ...columns.arrays import Floats
from ...scales import Scale
from ...summaries.scene import Scene
from ...wording import compact, label_words
from ..charts.plot import Axis, Plot
from ..labels.text import draw_text
from ..style.colors import translucent
from ..style.theme import Theme, dashed, pen
from .state import THIN, ChartState, knee

_BAR_SHARE, _WIDEST_BAR = 0.72, 90
_REACH = 14  # pixels within which a point answers the mouse


def polygon(xs: Floats, ys: Floats) -> QPolygonF:
    """Of the points that exist."""
    known = ~np.isnan(xs + ys)
    return QPolygonF(list(map(QPointF, xs[known].tolist(), ys[known].tolist())))


def ghost_pen(color: QColor) -> QPen:
    return dashed(color, 1.7)


class Marks:
    def __init__(
        self, scene: Scene, state: ChartState, colors: Sequence[QColor], area: QRectF, theme: Theme
    ) -> None:
        self._scene, self._state, self._colors, self._theme = scene, state, colors, theme
        self.ghost: Floats | None = None
        chart, (left, right, bottom, top) = scene.chart, state.limits.tolist()
        column, say = chart.axis.column, theme.phrasing.text
        self._has_bars = chart.axis.positions is None
        self._suffix = "%" if chart.y_value is not None and scene.aggregate == "mean" else ""
        if self._has_bars:
            points = np.argsort(state.xs)[: np.count_nonzero(~np.isnan(state.xs))]
            names = [label_words(column)[at] for at in points]
            x = Axis(
                Scale(left, right),
                say(column.name),
                names,
                scene.reference.n.sum(axis=0)[points].tolist(),
            )
        else:
            is_whole = not chart.axis.is_grouped and bool(np.all(state.xs == state.xs.round()))
            scale = Scale(left, right, column.variable, knee(scene), is_whole)
            x = Axis(scale, say(column.name) + (" (log scale)" if scale.knee else ""))
        scale = Scale(bottom, top, is_whole=scene.aggregate == "count" and top > 1)
        y = Axis(scale, say(chart.y_name(scene.aggregate)), suffix=self._suffix)
        self.plot = Plot(area, x, y, theme, self.paint)

    @property
    def xs(self) -> Floats:
        return self.plot.x(self._state.xs)

    def point_at(self, at: QPointF) -> tuple[int, int] | None:
        """The line and the place of a point or bar near the mouse."""
        if not self.plot.box.contains(at):
            return None
        across = np.abs(self._bar_centres() - at.x())
        apart = np.hypot(across, (self.plot.y(self._state.y) - at.y()) * (not self._has_bars))
        apart = np.nan_to_num(apart, nan=np.inf)
        line, point = np.unravel_index(apart.argmin(), apart.shape)
        reach = max(self._bar_width() / 2, 2) if self._has_bars else _REACH
        return (int(line), int(point)) if apart[line, point] <= reach else None

    def paint(self, painter: QPainter) -> None:
        reference, box = self._scene.reference.y if self._scene.pressed else None, self.plot.box
        (self._paint_bars if self._has_bars else self._paint_lines)(painter, reference, self.ghost)
        if not self._scene.lines.n.any():
            text = "No row passes all the pressed buttons."
            draw_text(painter, text, self._theme.text, box.center().x(), box.top() + 12, 0.5)

    # Lines

    def _paint_lines(
        self, painter: QPainter, reference: Floats | None, ghost: Floats | None
    ) -> None:
        theme, state, is_alone = self._theme, self._state, len(self._colors) == 1
        painter.setPen(Qt.NoPen)
        for line, color in enumerate(self._colors):
            painter.setBrush(
                translucent(color, 0.13 if is_alone else min(0.3 / len(self._colors), 0.1))
            )
            self._paint_band(painter, line)
        for color, y in zip(self._colors, () if reference is None else reference, strict=False):
            self._stroke(
                painter, pen(theme.grey(0.4) if is_alone else theme.tint(color, 0.45), 1.3), y
            )
        is_dense = np.count_nonzero(self._scene.reference.n.any(axis=0)) * 7 > self.plot.box.width()
        for color, y, sizes in zip(self._colors, state.y, self._scene.lines.effective, strict=True):
            self._stroke(painter, pen(color, 1 if is_dense else 2.2), y)
            if not is_dense:
                self._paint_dots(painter, color, y, sizes)
        for color, y in zip(self._colors, () if ghost is None else ghost, strict=False):
            self._stroke(painter, ghost_pen(theme.text.color if is_alone else color.darker(130)), y)

    def _paint_band(self, painter: QPainter, line: int) -> None:
        """It breaks off at thin points, where it would fill the chart."""
        y, margin, sizes = (
            self._state.y[line],
            self._state.margin[line],
            self._scene.lines.effective[line],
        )
        points = np.flatnonzero(sizes)
        for run in np.split(points, np.flatnonzero(sizes[points] < THIN)):
            run = run[sizes[run] >= THIN]
            edges = np.concatenate(((y + margin)[run], (y - margin)[run[::-1]]))
            painter.drawPolygon(polygon(self.xs[np.append(run, run[::-1])], self.plot.y(edges)))

    def _stroke(self, painter: QPainter, stroke: QPen, y: Floats) -> None:
        points = polygon(self.xs, self.plot.y(y))
        painter.setPen(stroke)
        painter.setBrush(Qt.NoBrush)
        if len(points) == 1:
            painter.drawEllipse(points[0], 2.5, 2.5)
        else:
            painter.drawPolyline(points)

    def _paint_dots(self, painter: QPainter, color: QColor, y: Floats, sizes: Floats) -> None:
        """Their area tells the rows."""
        most, heights = self._scene.lines.effective.max(), self.plot.y(y)
        painter.setPen(pen(color, 1.3))
        for at in np.flatnonzero((sizes > 0) & ~np.isnan(y)):
            radius = 1.8 + 2.2 * np.sqrt(sizes[at] / most)
            painter.setBrush(color if sizes[at] >= THIN else self._theme.background)
            painter.drawEllipse(QPointF(self.xs[at], heights[at]), radius, radius)

    # Bars

    def _bar_width(self) -> float:
        return float(
            min(
                float(np.ptp(self.plot.x(np.array([0.0, 1])))) * _BAR_SHARE / len(self._colors),
                _WIDEST_BAR,
            )
        )

    def _bar_centres(self) -> Floats:
        places = np.arange(len(self._colors))[:, None] - (len(self._colors) - 1) / 2
        centres = self.xs + places * self._bar_width() * self._has_bars
        return np.where(np.isnan(self._state.y), np.nan, centres)

    def _boxes(self, line: int, y: Floats) -> list[QRectF]:
        width, zero = self._bar_width(), float(self.plot.y(np.zeros(1))[0])
        lefts = self.xs + (line - len(self._colors) / 2) * width
        gap = 1 if width > 4 else 0
        return [
            QRectF(top.x(), top.y(), max(width - gap, 0.5), zero - top.y())
            for top in polygon(lefts, self.plot.y(y))
        ]

    def _paint_bars(
        self, painter: QPainter, reference: Floats | None, ghost: Floats | None
    ) -> None:
        theme, state = self._theme, self._state
        for line, color in enumerate(self._colors):
            y, is_thin = state.y[line], self._scene.lines.effective[line] < THIN
            for fill, own in (
                (theme.tint(color, 0.85), ~is_thin),
                (theme.tint(color, 0.3), is_thin),
            ):
                for box in self._boxes(line, np.where(own, y, np.nan)):
                    painter.fillRect(box.normalized(), fill)
            if self._bar_width() > 4:
                painter.setPen(pen(color.darker(170), 1.2))
                ends = (self._boxes(line, y + way * state.margin[line]) for way in (-1, 1))
                for low, high in zip(*ends, strict=True):
                    painter.drawLine(
                        QLineF(low.center().x(), low.top(), low.center().x(), high.top())
                    )
            if reference is None and ghost is None:
                self._paint_figures(painter, line)
            if reference is not None:
                painter.setPen(pen(theme.grey(0.8), 1.5))
                for box in self._boxes(line, reference[line]):
                    painter.drawLine(QLineF(box.topLeft(), box.topRight()))
            if ghost is not None:
                painter.setPen(ghost_pen(theme.text.color))
                painter.setBrush(Qt.NoBrush)
                for box in self._boxes(line, ghost[line]):
                    painter.drawRect(box.normalized())

    def _paint_figures(self, painter: QPainter, line: int) -> None:
        """Write each bar's height above it, if there is room for all."""
        face, y, xs = self._theme.small_text, self._state.y[line], self._bar_centres()[line]
        points = np.flatnonzero(~np.isnan(xs + y) & (self._scene.lines.effective[line] >= THIN))
        tops = (
            self.plot.y(np.maximum(y + np.nan_to_num(self._state.margin[line]), 0))
            - face.height / 2
            - 1
        )
        texts = [compact(y[at]) + self._suffix for at in points]
        room = self._bar_width() / (_BAR_SHARE if len(self._colors) == 1 else 1) - 3
        if max(map(face.width, texts), default=0) <= room:
            for at, text in zip(points, texts, strict=True):
                if tops[at] - face.height / 2 >= self.plot.box.top():
                    draw_text(painter, text, face, xs[at], tops[at], 0.5)
