"""Undo and redo for any widget, by watching its settings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from AnyQt.QtCore import QEvent, QObject, Qt, QTimer
from AnyQt.QtGui import QKeyEvent, QKeySequence
from AnyQt.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit
from Orange.widgets.widget import OWWidget

from .controls import action, button_row

_NOT_CHOICES = {"auto_commit", "controlAreaVisible", "savedWidgetGeometry"}
_TYPED = {"search"}  # letter after letter is one step
_MOST_STEPS = 200
_WHILE_DRAGGING = 50  # milliseconds

Step = dict[str, Any]  # the settings that changed, with the values to go back to


class History(QObject):
    """A step is all that one action of the user changes, be it a click or a drag of a slider.

    Settings must be replaced, and never changed in place. After going back or forth, `restore`
    gets the names of those that changed.
    """

    def __init__(self, widget: OWWidget, restore: Callable[[set[str]], object]) -> None:
        super().__init__(widget)
        self._widget, self._restore, self._is_paused = widget, restore, False
        names = set(widget.settingsHandler.provider.settings) - _NOT_CHOICES
        self._values = {name: getattr(widget, name) for name in names}
        self._done: list[Step] = []
        self._undone: list[Step] = []
        self._open: Step = {}
        self._timer = QTimer(self, singleShot=True, timeout=self._close_unless_dragging)

        self.undo_action = action(
            widget,
            "Undo",
            partial(self._go, self._done, self._undone),
            "Take back the last thing done",
        )
        self.redo_action = action(
            widget, "Redo", partial(self._go, self._undone, self._done), "Do it again"
        )
        self.undo_action.setShortcuts(QKeySequence.Undo)
        redo = [QKeySequence("Ctrl+Shift+Z"), *QKeySequence.keyBindings(QKeySequence.Redo)]
        self.redo_action.setShortcuts(list({keys.toString(): keys for keys in redo}.values()))
        self.actions = [self.undo_action, self.redo_action]
        widget.addActions(self.actions)
        widget.buttonsArea.layout().insertLayout(0, button_row(*self.actions))
        widget.installEventFilter(self)
        self._enable()

    def clear(self) -> None:
        self._done[:], self._undone[:], self._open = [], [], {}
        self._enable()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """What the widget changes by itself is no step."""
        was_paused, self._is_paused = self._is_paused, True
        try:
            yield
        finally:
            self._is_paused = was_paused

    def note(self, name: str, value: Any) -> None:
        """The widget tells it of every attribute that is set."""
        if name not in self._values:
            return
        before, self._values[name] = self._values[name], value
        if value != before and not self._is_paused:
            self._open.setdefault(name, before)
            self._timer.start(0)

    def _close_unless_dragging(self) -> None:
        if QApplication.mouseButtons() & Qt.LeftButton:
            self._timer.start(_WHILE_DRAGGING)
        else:
            self._close()

    def _close(self) -> None:
        step = {name: own for name, own in self._open.items() if own != self._values[name]}
        self._open = {}
        if step:
            goes_on = self._done and not self._undone and set(step) == set(self._done[-1]) <= _TYPED
            self._done[:] = self._done if goes_on else [*self._done[1 - _MOST_STEPS :], step]
            self._undone.clear()
            self._enable()

    def _go(self, source: list[Step], goal: list[Step]) -> None:
        self._close()
        if source:
            step = source.pop()
            goal.append({name: self._values[name] for name in step})
            with self.paused():
                for name, value in step.items():
                    setattr(self._widget, name, value)
                self._restore(set(step))
        self._enable()

    def _enable(self) -> None:
        self.undo_action.setEnabled(bool(self._done))
        self.redo_action.setEnabled(bool(self._undone))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Take the keys from number and search fields too, which would undo their own text."""
        if event.type() == QEvent.Show and watched is self.parent():
            for field in watched.findChildren((QAbstractSpinBox, QLineEdit)):
                if isinstance(field, QAbstractSpinBox) or field.isClearButtonEnabled():
                    field.installEventFilter(self)
        if event.type() != QEvent.KeyPress:
            return False
        assert isinstance(event, QKeyEvent)
        if (
            event.key() == Qt.Key_Z and event.modifiers() == Qt.ControlModifier | Qt.ShiftModifier
        ) or event.matches(QKeySequence.Redo):
            self._go(self._undone, self._done)
        elif event.matches(QKeySequence.Undo):
            self._go(self._done, self._undone)
        else:
            return False
        return True
