"""Expected accuracy against the number of rules, with a slider that chooses that number."""

from __future__ import annotations

from AnyQt.QtCore import QSignalBlocker, Qt, Signal
from AnyQt.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSlider,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...rules.model import Curve
from ...wording import counted, percent
from ..charts.curve import CountCurve, CurvePicture
from ..sheet.caption import Caption

_MEANING = (
    "That is the share of the rows that they were not learnt from.",
    "The dashed line is for always guessing the commonest class.",
)


class CurveSlider(QWidget):
    chosen = Signal(object)  # a number of rules, or None for the knee

    def __init__(self) -> None:
        super().__init__()
        self._curve: Curve | None = None
        self.plot, self.label = CurvePicture(72), QLabel()
        self.label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.slider = QSlider(Qt.Horizontal, pageStep=1, tracking=False)
        self.reset = QToolButton(text="Reset", toolTip="Stop where more rules gain little")
        self.fewer = QToolButton(toolTip="On the held-out rows, this many rules do about as well")
        self.fewer.clicked.connect(lambda: self.chosen.emit(self._fewest()))
        self.plot.chosen.connect(self.slider.setValue)
        self.slider.sliderMoved.connect(self._describe)
        self.slider.valueChanged.connect(self._choose)
        self.reset.clicked.connect(lambda: self.chosen.emit(None))
        layout, last = QVBoxLayout(self, spacing=2), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        last.addWidget(self.label, stretch=1)
        last.addWidget(self.reset)
        last.addWidget(self.fewer)
        last.addStrut(self.reset.sizeHint().height())
        layout.addWidget(self.plot)
        layout.addWidget(self.slider)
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

    def _describe(self, size: int) -> None:
        if (curve := self._curve) is None:
            self.plot.show_message("")
            return
        self.label.setText(_in_words(curve, size))
        scores = {count: 100 * curve.at(count) for count in curve.sizes}
        tips = {count: (_in_words(curve, count), *_MEANING) for count in curve.sizes}
        self.plot.show_content(CountCurve(scores, size, tips, scores[0], "%"), Caption())

    def _choose(self, size: int) -> None:
        if self._curve is not None:
            self.chosen.emit(None if max(size, 1) == self._curve.knee else max(size, 1))


def _in_words(curve: Curve, size: int) -> str:
    return f"{counted(size, 'rule')}, {percent(curve.at(size))} right"
