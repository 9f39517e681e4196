"""A score against a count, such as the number of classes or of rules, on which one is chosen."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSize, QSizeF, Signal
from AnyQt.QtGui import QPainter, QPolygonF

from ...scales import Scale
from ..labels.text import tooltip
from ..style.theme import Theme, dashed, pen
from .picture import ChartPicture
from .plot import Axis, Plot

_MOST_DOTS = 24


@dataclass(frozen=True, eq=False)
class CountCurve:
    """A part's key is its count."""

    scores: Mapping[int, float]
    chosen: int
    tips: Mapping[int, tuple[str, ...]]  # the lines of each count's tooltip
    baseline: float | None = None
    suffix: str = ""

    def lay_out(self, size: QSizeF, theme: Theme) -> CurveDrawing:
        return CurveDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size


class CurveDrawing:
    remark = ""

    def __init__(self, curve: CountCurve, size: QSizeF, theme: Theme) -> None:
        self.size, self.keys, self._curve, self._theme = size, sorted(curve.scores), curve, theme
        low, high = min(curve.scores.values()), max(curve.scores.values())
        pad, margin = max((high - low) / 8, 0.25), (self.keys[-1] - self.keys[0]) / 16
        x = Axis(Scale(self.keys[0] - margin, self.keys[-1] + margin, is_whole=True))
        y = Axis(Scale(low - pad, high + pad), suffix=curve.suffix)
        area = QRectF(QPointF(), size)
        self.plots = [Plot(area, x, y, theme, self._paint_marks)]

    def centre_of(self, key: int) -> QPointF:
        return QPointF(self.plots[0].x(key), self.plots[0].y(self._curve.scores[key]))

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[int]:
        return [self.keys[np.abs(self.plots[0].x(np.array(self.keys)) - point.x()).argmin()]]

    def tooltip(self, keys: Sequence[int]) -> str:
        return tooltip(*self._curve.tips[keys[0]])

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        """Everything is in the plot."""

    def _paint_marks(self, painter: QPainter) -> None:
        theme, curve, plot = self._theme, self._curve, self.plots[0]
        if curve.baseline is not None:
            y = plot.y(curve.baseline)
            painter.setPen(dashed(theme.grey(0.4), 1))
            painter.drawLine(QLineF(plot.box.left(), y, plot.box.right(), y))
        points = list(map(self.centre_of, self.keys))
        painter.setPen(pen(theme.grey(0.6), 1.6))
        painter.drawPolyline(QPolygonF(points))
        painter.setBrush(theme.grey(0.6))
        for point in points if len(points) <= _MOST_DOTS else ():
            painter.drawEllipse(point, 1.5, 1.5)
        if curve.chosen in curve.scores:
            painter.setPen(pen(theme.background))
            painter.setBrush(theme.accent)
            painter.drawEllipse(self.centre_of(curve.chosen), 5, 5)


class CurvePicture(ChartPicture):
    chosen = Signal(int)

    is_secondary, zooms_y = True, False

    def __init__(self, height: int) -> None:
        super().__init__()
        self.setFixedHeight(height)

    def sizeHint(self) -> QSize:
        return QSize(220, self.height())

    def minimumSizeHint(self) -> QSize:
        return QSize(120, self.height())

    def neighbour(self, across: int, down: int) -> int | None:
        assert isinstance(self.content, CountCurve)
        count = self.content.chosen + across
        return count if across and count in self.content.scores else None

    def click(self, keys: list[int], modifiers: Any) -> None:
        if keys:
            self.chosen.emit(keys[0])
