"""A picture whose drawing has plots, which zoom and pan by their values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from AnyQt.QtCore import QPoint, QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter

from ..sheet.content import Drawing
from ..sheet.picture import Picture
from .chart import Chart
from .plot import WHOLE, Plot, View


class ChartPicture(Picture):
    """The drawing has a list of `plots`. They share one x, and stay in place while it scrolls."""

    zooms_width = zooms_height = False  # the sheet keeps its size
    zooms_y = True

    def __init__(self, selectable: bool = True) -> None:
        self.charts: list[Chart] = []
        self.view: View = WHOLE
        self._printer: Chart | None = None
        super().__init__(selectable=selectable)

    def _invalidate(self) -> None:
        super()._invalidate()
        self.show_plots()

    def _plots(self, drawing: Drawing | None = None) -> list[Plot]:
        return [] if self.content is None else getattr(drawing or self.drawing, "plots", [])

    def show_plots(self) -> None:
        plots = self._plots()
        self.charts += [Chart(self.viewport()) for _ in plots[len(self.charts) :]]
        for chart, plot in zip(self.charts, plots, strict=False):
            plot.view = self.view
            chart.setGeometry(plot.area.translated(0, int(self.frame.top)).toRect())
            chart.show_plot(plot, self.options)
        for at, chart in enumerate(self.charts):
            chart.setVisible(at < len(plots))
        self.viewport().update()

    def repaint_plots(self) -> None:
        self.viewport().update()
        for chart in self.charts:
            chart.viewport().update()

    def select(self, keys: Any) -> None:
        super().select(keys)
        self.repaint_plots()

    def paint_whole(self, painter: QPainter, drawing: Drawing, exposed: QRectF) -> None:
        super().paint_whole(painter, drawing, exposed)
        for plot in self._plots(drawing):
            self._printer = self._printer or Chart(self)
            self._printer.show_plot(plot, self.options)
            painter.setBrush(Qt.NoBrush)  # pyqtgraph would fill the plot with it
            self._printer.scene().render(painter, plot.area, QRectF(QPointF(), plot.area.size()))

    def is_on_plot(self, at: QPoint) -> bool:
        return any(own.isVisibleTo(self) and own.geometry().contains(at) for own in self.charts)

    def zoom_by(self, factor: float, at: QPoint | None = None) -> None:
        if self._plots():
            chart, box = self.charts[0], self.charts[0].view_box
            held = None if at is None else box.mapSceneToView(QPointF(at - chart.pos()))
            box.scaleBy((1 / factor, 1 / factor if self.zooms_y else 1), held)
            self._follow_chart()

    def drag(self, keys: Sequence[Any], shift: QPointF) -> None:
        if plots := self._plots():
            (left, right), (bottom, top) = self.view
            box = plots[0].box
            x, y = (right - left) / box.width(), (top - bottom) / box.height()
            self.charts[0].view_box.translateBy(x=-shift.x() * x, y=shift.y() * y)
            self._follow_chart()

    def _follow_chart(self) -> None:
        (left, right), (bottom, top) = self.charts[0].view_box.viewRange()
        self.view, self.zoom = ((left, right), (bottom, top)), round(1 / (right - left), 6)
        self._fit_button.setVisible(self.zoom > 1)
        self.show_plots()

    def fit(self) -> None:
        self.view = WHOLE
        super().fit()
