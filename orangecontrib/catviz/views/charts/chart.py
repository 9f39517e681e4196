"""A plot on Orange's PlotWidget, which draws its axes and grid and holds the range in view."""

from __future__ import annotations

import html
from typing import Any

from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter, QPen
from AnyQt.QtWidgets import QGraphicsItem, QWidget
from Orange.widgets.visualize.utils.plotutils import AxisItem, PlotWidget

from ..sheet.content import ViewOptions
from ..style.face import in_order, printable
from ..style.theme import Theme
from .plot import Plot

_INSET = 4  # pixels, as pyqtgraph lets the title of an axis reach beyond it
_CLOSEST = 1e-3  # of the whole range


class _Axis(AxisItem):
    """The left one has pale grid lines in place of a line of its own."""

    line, tick = QPen(), QPen()

    def restyle(self, theme: Theme, title: str, length: float) -> None:
        is_left = self.orientation == "left"
        self.line = QPen(Qt.NoPen) if is_left else QPen(theme.grey(0.35), 1)
        self.tick = QPen(theme.grey(0.09 if is_left else 0.35), 1)
        self.setPen(theme.small.color)
        self.setTextPen(theme.small.color)
        self.setStyle(tickFont=theme.small.font, tickLength=0 if is_left else 3)
        self.label.setFont(theme.muted.font)
        text = html.escape(in_order(theme.muted.elide(title, length)))
        self.setLabel(text or None, color=theme.muted.color.name())
        self.showLabel(bool(text))

    def boundingRect(self) -> QRectF:
        """Leave room for the labels at both ends, which pyqtgraph would drop."""
        return super().boundingRect().adjusted(-40, -10, 40, 10)

    def drawPicture(self, painter: QPainter, line: Any, ticks: Any, texts: Any) -> None:
        ticks = [(self.tick, start, end) for _, start, end in ticks]
        super().drawPicture(painter, (self.line, *line[1:]), ticks, texts)


class _Marks(QGraphicsItem):
    """They are placed in pixels, so that their lines and labels keep their size in any view."""

    plot: Plot | None = None

    def boundingRect(self) -> QRectF:
        return QRectF() if self.plot is None else QRectF(QPointF(), self.plot.box.size())

    def paint(self, painter: QPainter, *_: object) -> None:
        if self.plot is not None:
            painter.setRenderHint(QPainter.Antialiasing)
            painter.translate(-self.plot.box.topLeft())
            self.plot.paint(painter)


class Chart(PlotWidget):
    """The picture around it takes the mouse, as its buttons and handles reach beyond the chart."""

    def __init__(self, parent: QWidget) -> None:
        self._axes = {side: _Axis(side) for side in ("bottom", "left")}
        super().__init__(parent, axisItems=self._axes, enableMenu=False)
        self.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.NoFocus)
        self.hideButtons()
        self.hide()
        self.view_box = self.getViewBox()
        self.view_box.setLimits(
            xMin=0, xMax=1, yMin=0, yMax=1, minXRange=_CLOSEST, minYRange=_CLOSEST
        )
        self.view_box.disableAutoRange()
        self._marks = _Marks(self.view_box)
        for axis in self._axes.values():
            axis.setZValue(self.view_box.zValue() - 1)
            axis.enableAutoSIPrefix(False)

    def show_plot(self, plot: Plot, options: ViewOptions) -> None:
        """`options` go for the axes that have titles of their own."""
        bottom, left, item, box = *self._axes.values(), self.getPlotItem(), plot.box
        for axis, own, title, length, ticks in zip(
            (bottom, left),
            plot.axes,
            (options.x_title, options.y_title),
            (box.width(), box.height()),
            (plot.x_ticks(), plot.y_ticks()),
            strict=True,
        ):
            axis.restyle(plot.theme, own.title and (title or own.title), length)
            axis.setTicks([[(at, in_order(printable(text))) for at, text in ticks] * own.is_shown])
        left.setGrid(options.has_grid and 255)
        left.setWidth(box.left() - plot.area.left() - _INSET)
        bottom.setHeight(max(plot.area.bottom() - box.bottom() - _INSET, 1))
        bottom.setRotateTicks(plot.is_upright)
        item.layout.setContentsMargins(
            _INSET, box.top() - plot.area.top(), plot.area.right() - box.right(), _INSET
        )
        item.setGeometry(QRectF(QPointF(), plot.area.size()))
        item.layout.activate()
        self.view_box.setRange(xRange=plot.view[0], yRange=plot.view[1], padding=0)
        self._marks.prepareGeometryChange()
        self._marks.plot = plot
        self.viewport().update()
