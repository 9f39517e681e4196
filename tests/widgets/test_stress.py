"""Every widget under random tables and a user who does not wait.

CATVIZ_STRESS sets the number of seeds.
"""

import os
import random
import threading
from unittest.mock import patch

import pytest
from AnyQt.QtCore import QPoint, Qt, QTimer
from AnyQt.QtGui import QContextMenuEvent
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QMenu,
    QSlider,
)
from Orange.preprocess import Continuize, Discretize

from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.views.sheet.picture import Picture
from tests.tables import Dates, Text, table
from tests.widgets.driver import in_event_loop
from tests.widgets.test_contract import WIDGETS, sent

STEPS = 30
MODIFIERS = [Qt.NoModifier] * 3 + [Qt.ControlModifier, Qt.ShiftModifier, Qt.AltModifier]
#: After the first two the outputs rightly lag behind, or go on changing. The others write files.
SPARED = ("Play", "Stop", "Save as PDF…", "Save as Web Page…")


def random_cells(rng, groups):
    """They lean on `groups`, so that there is something to find."""
    kind, pool = rng.choice(
        [
            (list, ["p", "q", "<b>", "(missing)", None]),
            (list, ["p", "q"]),
            (list, [f"v{at}" for at in range(40)]),
            (list, [0, 1]),
            (list, [0, 0.5, 3, -2, 1e6, None]),
            (list, [round(rng.gauss(0, 10), 2) for _ in range(50)]),
            (list, [7]),
            (Dates, [f"{2000 + at % 7}-0{1 + at % 9}-1{at % 10}" for at in range(30)] + [None]),
            (Text, ["p|q", "q", "", "r|p|s", "s|q", "p"]),
            (Text, ["p", "q", "P ", "two words", ""]),
        ]
    )
    return kind(pool[g * 3 % len(pool)] if rng.random() < 0.6 else rng.choice(pool) for g in groups)


def random_table(rng):
    """Names recur from table to table, with the same kind of cells or another."""
    size = rng.choice([1, 3, 20, 90, 90, 250])
    groups = [rng.randrange(rng.choice([2, 6])) for _ in range(size)]
    columns = {name: random_cells(rng, groups) for name in rng.sample("abcde", rng.randint(1, 5))}
    if rng.random() < 0.85:
        columns["g"] = [None if rng.random() < 0.03 else f"g{group}" for group in groups]
    weights = [rng.choice([0, 0.5, 1, 3]) for _ in groups] if rng.random() < 0.2 else None
    target = "g" if "g" in columns and rng.random() < 0.9 else None
    data = table(target, weights, rng.sample("abcde", 1), **columns)
    return data[:0] if rng.random() < 0.03 else data


class Monkey:
    def __init__(self, cls, place, seed):
        self.cls, self.place, self.rng = cls, place, random.Random(seed)
        self.driver, self.inputs = place(cls).show(), {}
        self.connect()

    def send(self, value, to):
        self.inputs[to] = value
        self.driver.send(value, to, wait=False)

    def pick(self, kind, within=None, is_fit=lambda part: True):
        parts = (within or self.driver.widget.controlArea).findChildren(kind)
        parts = [part for part in parts if part.isVisible() and part.isEnabled() and is_fit(part)]
        return self.rng.sample(parts, len(parts[:1]))

    def point_in(self, area):
        size = area.viewport().size()
        return QPoint(self.rng.randrange(size.width()), self.rng.randrange(size.height()))

    def target(self):
        if self.driver.picture.content is None or not self.driver.keys:
            return self.point_in(self.driver.picture)
        return self.driver.place(self.rng.choice(self.driver.keys))

    # What it may do

    def connect(self):
        self.send(random_table(self.rng), "Data")

    def reconnect(self):
        data = self.inputs["Data"]
        self.send(None, "Data")
        if data is not None and self.rng.random() < 0.8:
            self.send(data[self.rng.randrange(2) :: self.rng.randint(1, 2)], "Data")

    def connect_more(self):
        data = self.inputs["Data"] if self.rng.random() < 0.8 else random_table(self.rng)
        for signal in self.cls.get_signals("inputs"):
            if signal.name == "Data Subset":
                self.send(self.rng.choice([None, data and data[::3]]), signal.name)
            elif signal.name == "Preprocessor":
                self.send(self.rng.choice([None, Discretize(), Continuize()]), signal.name)
            elif signal.name == "Model":
                can_learn = data and len(data) > 10 and data.domain.has_discrete_class
                self.send(ELEM2Learner()(data) if can_learn else None, signal.name)

    def click(self):
        self.driver.click(self.target(), self.rng.choice(MODIFIERS))

    def drag(self):
        self.driver.drag(self.target(), self.target(), self.rng.choice(MODIFIERS))

    def hover(self):
        self.driver.point(self.target())

    def click_anywhere(self):
        for area in self.pick((Picture, QAbstractItemView), self.driver.widget):
            click = self.rng.choice([QTest.mouseClick, QTest.mouseClick, QTest.mouseDClick])
            at = self.point_in(area)
            if isinstance(area, QAbstractItemView):  # where its check boxes are
                at = QPoint(10, at.y() // 2)
            click(area.viewport(), Qt.LeftButton, pos=at)
            QTest.mouseRelease(area.viewport(), Qt.LeftButton, pos=at)

    def use_menu(self):
        at, viewport = self.target(), self.driver.picture.viewport()
        event = QContextMenuEvent(QContextMenuEvent.Mouse, at, viewport.mapToGlobal(at))
        QApplication.sendEvent(viewport, event)
        for menu in self.pick(QMenu, self.driver.widget):
            entries = [e for own in (menu, *menu.findChildren(QMenu)) for e in own.actions()]
            entries = [e for e in entries if e.isEnabled() and e.text() and not e.menu()]
            for entry in self.rng.sample(entries, len(entries[:1])):
                entry.trigger()
            menu.close()

    def press(self):
        for button in self.pick(QAbstractButton, is_fit=lambda own: own.text() not in SPARED):
            if not getattr(button, "menu", lambda: None)():
                button.click()

    def choose(self, within=None):
        for combo in self.pick(QComboBox, within, lambda own: own.count()):
            combo.setCurrentIndex(self.rng.randrange(combo.count()))
            combo.activated.emit(combo.currentIndex())

    def nudge(self):
        for control in self.pick((QAbstractSpinBox, QSlider)):
            self.driver.key(control, self.rng.choice([Qt.Key_Up, Qt.Key_Down]), 2)
            QTest.keyClick(control, Qt.Key_Return)

    def type(self, within=None):
        for edit in self.pick(
            QLineEdit, within, lambda e: not isinstance(e.parent(), QAbstractSpinBox)
        ):
            edit.setText(self.rng.choice(["", "p", "<b>", "g1"]))

    def strike(self):
        keys = [Qt.Key_Delete, Qt.Key_Left, Qt.Key_Right] + [Qt.Key_Escape] * bool(
            self.driver.picture.selection
        )
        QTest.keyClick(self.driver.picture, self.rng.choice(keys))

    def resize(self):
        self.driver.widget.resize(self.rng.randint(500, 1300), self.rng.randint(300, 800))

    def answer_dialog(self):
        if dialog := QApplication.activeModalWidget():
            self.choose(dialog)
            self.type(dialog)
            dialog.accept()

    def step(self):
        """Half the time, the next step finds the widget still at work."""
        moves = [self.click] * 4 + [self.use_menu, self.press, self.choose, self.click_anywhere] * 2
        moves += [self.connect, self.reconnect, self.connect_more, self.drag, self.hover]
        moves += [self.nudge, self.type, self.strike, self.resize]
        with patch.object(self.driver, "wait", lambda: self.driver):
            in_event_loop(self.rng.choice(moves))
        if self.rng.random() < 0.5:
            self.settle()

    def settle(self):
        assert "Unexpected" not in self.driver.wait().messages(), self.driver.widget.Error.failed.tb
        return self.driver

    def reload(self):
        """A widget that starts from the saved settings cannot hold anything stale."""
        old = self.settle()
        expected, self.driver = sent(old), self.place(self.cls, old.settings())
        old.delete()
        for name, value in self.inputs.items():
            self.driver.send(value, name, wait=False)
        self.driver.show()
        assert sent(self.settle()) == expected


@pytest.mark.parametrize("seed", range(int(os.environ.get("CATVIZ_STRESS", 3))))
@pytest.mark.parametrize("cls", WIDGETS, ids=lambda cls: cls.name)
@pytest.mark.long
def test_nothing_raises_goes_stale_or_stays_running(cls, seed, place):
    threads = set(threading.enumerate())
    monkey = Monkey(cls, place, f"{cls.name} {seed}")
    watch = QTimer(interval=5, timeout=monkey.answer_dialog)
    watch.start()
    try:
        for step in range(1, STEPS + 1):
            monkey.step()
            if step % 10 == 0:
                monkey.reload()
    finally:
        watch.stop()
    monkey.connect()
    monkey.driver.delete()
    assert set(threading.enumerate()) <= threads
