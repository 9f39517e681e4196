"""Expected accuracy against the number of rules, with a slider that chooses that number."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from AnyQt.QtCore import QEvent, QSignalBlocker, QSize, Qt, Signal
from AnyQt.QtGui import QMouseEvent
from AnyQt.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSlider,
    QToolButton,
    QVBoxLayout,
    QWidget,
)
from Orange.widgets.visualize.utils.plotutils import PlotWidget

from ...rules.model import Curve
from ...wording import counted, percent
from ..ink import Ink

_AXIS, _HANDLE, _HEIGHT = 42, 8, 84  # pixels; the second is half of the slider's handle


class _Plot(PlotWidget):
    pointed = Signal(int)  # the number of rules under the pressed mouse
    released = Signal()

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setFixedHeight(_HEIGHT)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.hideAxis("bottom")
        self.getAxis("left").setWidth(_AXIS)
        self.getPlotItem().setContentsMargins(0, 4, 0, 4)

    def sizeHint(self) -> QSize:
        return QSize(220, _HEIGHT)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.LeftButton:
            place = self.getViewBox().mapSceneToView(self.mapToScene(event.pos()))
            self.pointed.emit(round(place.x()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.released.emit()

    def draw(self, curve: Curve | None, size: int) -> None:
        self.clear()
        ink, axis = Ink.of(self), self.getAxis("left")
        axis.setStyle(tickFont=ink.small.font, tickLength=0)
        axis.setPen(pg.mkPen(None))
        axis.setTextPen(ink.small.color)
        if curve is None or len(curve.sizes) < 2:
            axis.setTicks([[]])
            return
        guess, low, best = curve.accuracies[0], min(curve.accuracies), max(curve.accuracies)
        span, most = max(best - low, 0.02), curve.sizes[-1]
        ends = [guess, best] if best - guess > 0.3 * span else [guess]
        axis.setTicks([[(own, percent(own)) for own in ends]])
        margin = most * _HANDLE / max(self.width() - _AXIS - 2 * _HANDLE, 1)
        self.setRange(
            xRange=(-margin, most + margin), yRange=(low - span / 7, low + span * 8 / 7), padding=0
        )
        dashes = pg.mkPen(ink.grey(0.35), style=Qt.DashLine)
        self.plot([0, most], [guess, guess], pen=dashes)
        line = pg.mkPen(ink.grey(0.7), width=1.5)
        self.plot(np.array(curve.sizes), np.array(curve.accuracies), pen=line, antialias=True)
        self.addItem(pg.InfiniteLine(size, pen=pg.mkPen(ink.accent)))
        self.addItem(
            pg.ScatterPlotItem(
                [size], [curve.at(size)], size=8, pen=None, brush=ink.accent, antialias=True
            )
        )


class CurveSlider(QWidget):
    chosen = Signal(object)  # a number of rules, or None for the knee

    def __init__(self) -> None:
        super().__init__()
        self._curve: Curve | None = None
        self.plot, self.label = _Plot(), QLabel()
        self.label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.plot.setToolTip(
            "The share of rows that are right, among those that the rules were not learnt from.\n"
            "The dashed line is for always guessing the commonest class."
        )
        self.slider = QSlider(Qt.Horizontal, pageStep=1, tracking=False)
        self.reset = QToolButton(text="Reset", toolTip="Stop where more rules gain little")
        self.fewer = QToolButton(toolTip="On the held-out rows, this many rules do about as well")
        self.fewer.clicked.connect(lambda: self.chosen.emit(self._fewest()))
        self.plot.pointed.connect(self._point)
        self.plot.released.connect(lambda: self.slider.setValue(self.slider.sliderPosition()))
        self.slider.sliderMoved.connect(self._describe)
        self.slider.valueChanged.connect(self._choose)
        self.reset.clicked.connect(lambda: self.chosen.emit(None))
        layout, under, last = QVBoxLayout(self, spacing=0), QHBoxLayout(), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        under.addSpacing(_AXIS)
        under.addWidget(self.slider)
        last.addWidget(self.label, stretch=1)
        last.addWidget(self.reset)
        last.addWidget(self.fewer)
        last.addStrut(self.reset.sizeHint().height())
        layout.addWidget(self.plot)
        layout.addLayout(under)
        layout.addLayout(last)

    def show_curve(
        self, curve: Curve | None, size: int, is_chosen: bool, waiting: str = ""
    ) -> None:
        """Without a curve, `waiting` says why."""
        self._curve = curve if curve is not None and len(curve.sizes) > 1 else None
        self.reset.setVisible(is_chosen)
        self.fewer.setVisible(not is_chosen and 0 < self._fewest() <= size - 2)
        self.fewer.setText(f"Keep {self._fewest()}")
        self.slider.setEnabled(self._curve is not None)
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, self._curve.sizes[-1] if self._curve else 0)
            self.slider.setValue(size)
        self.label.setText(waiting)
        self._describe(size)

    def _fewest(self) -> int:
        """Give the fewest rules within half a point of the knee's, or 0 without a curve."""
        if (curve := self._curve) is None:
            return 0
        return next((n for n in curve.sizes[1:] if curve.at(n) >= curve.at(curve.knee) - 0.005), 0)

    def _point(self, size: int) -> None:
        self.slider.setSliderPosition(size)
        self._describe(self.slider.sliderPosition())

    def _describe(self, size: int) -> None:
        self.plot.draw(self._curve, size)
        if self._curve is not None:
            self.label.setText(f"{counted(size, 'rule')}, {percent(self._curve.at(size))} right")

    def _choose(self, size: int) -> None:
        if self._curve is not None:
            self.chosen.emit(None if max(size, 1) == self._curve.knee else max(size, 1))

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.PaletteChange, QEvent.Resize) and hasattr(self, "slider"):
            self.plot.draw(self._curve, self.slider.sliderPosition())
        return bool(super().event(event))
