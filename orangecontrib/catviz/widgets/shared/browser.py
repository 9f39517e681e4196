"""A slider with Previous, Next and Play."""

from AnyQt.QtCore import QSignalBlocker, Qt, QTimer, Signal
from AnyQt.QtWidgets import QGridLayout, QSlider, QWidget

from .controls import action, button

_PAUSE = 900  # milliseconds between the steps of Play


class Browser(QWidget):
    stepped = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.slider = QSlider(Qt.Horizontal, pageStep=1)
        self.slider.valueChanged.connect(self.stepped)
        self.previous = action(self, "Previous", lambda: self._move(-1))
        self.next = action(self, "Next", lambda: self._move(1))
        self.play = action(self, "Play", self._toggle)
        self.timer = QTimer(self, interval=_PAUSE, timeout=lambda: self._move(1))
        layout = QGridLayout(self, spacing=4)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.slider, 0, 0, 1, 3)
        for column, does in enumerate((self.previous, self.play, self.next)):
            layout.addWidget(button(does), 1, column)

    def show_step(self, step: int, last: int) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, last)
            self.slider.setValue(step)
        self.setEnabled(last > 0)
        self.previous.setEnabled(step > 0)
        self.next.setEnabled(step < last)
        if step >= last:
            self._set_playing(False)

    def _move(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def _toggle(self) -> None:
        self._set_playing(not self.timer.isActive())
        if self.timer.isActive() and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)

    def _set_playing(self, playing: bool) -> None:
        (self.timer.start if playing else self.timer.stop)()
        self.play.setIconText("Pause" if playing else "Play")
        self.play.setText(self.play.iconText())
