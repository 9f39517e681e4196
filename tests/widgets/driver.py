"""Works a widget as the canvas and a user would: by signals, mouse and keys."""

import ast
import time
from concurrent.futures import FIRST_COMPLETED, wait
from functools import partial

from AnyQt.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from AnyQt.QtGui import QContextMenuEvent, QMouseEvent
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QAbstractButton, QApplication, QComboBox, QMenu
from orangecanvas.scheme.readwrite import literal_dumps
from orangewidget.tests.base import DummySignalManager, WidgetTest
from orangewidget.utils.signals import LazyValue

from orangecontrib.catviz.views.bargrams.drawing import BargramDrawing
from orangecontrib.catviz.views.comparison.bars import BarsDrawing
from orangecontrib.catviz.views.decisions.drawing import DecisionDrawing
from orangecontrib.catviz.views.nodes.picture import NodePicture
from orangecontrib.catviz.views.page.drawing import PageDrawing
from orangecontrib.catviz.views.profiles.grid import ProfileDrawing
from orangecontrib.catviz.views.rules.grid import GridDrawing
from orangecontrib.catviz.views.summary.drawing import SummaryDrawing
from orangecontrib.catviz.views.summary.picture import SummaryPicture
from orangecontrib.catviz.views.tidy.drawing import ColumnDrawing
from orangecontrib.catviz.widgets.shared.tasks import Worker

SCROLLED = (
    BarsDrawing,
    BargramDrawing,
    SummaryDrawing,
    ProfileDrawing,
    DecisionDrawing,
    ColumnDrawing,
    GridDrawing,
    PageDrawing,
)


def in_event_loop(act):
    """Outside one, a dialog that a menu opens would delete that menu while it is still at work."""
    loop = QEventLoop()
    QTimer.singleShot(0, lambda: (loop.quit(), act()))
    loop.exec()


class Driver:
    def __init__(self, cls, settings=None):
        WidgetTest.reset_default_settings(cls)
        self.signals = DummySignalManager()
        self.widget = cls.__new__(cls, signal_manager=self.signals, stored_settings=settings)
        self.widget.__init__()
        self.is_deleted = False
        self.target = None  # the picture that it works, if not the main one

    def delete(self):
        if not self.is_deleted:
            self.is_deleted = True
            self.widget.hide()
            self.widget.onDeleteWidget()
            self.widget.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.DeferredDelete)

    def show(self):
        self.widget.show()
        self.widget.resize(self.widget.sizeHint())  # Orange would fit it to the tiny virtual screen
        return self.wait()

    def wait(self):
        """Until the widget has finished, and its nodes have come to rest."""
        deadline = time.monotonic() + 120
        QApplication.processEvents()
        while self.widget.busy:
            assert time.monotonic() < deadline, "the widget never finished"
            runners = self.widget, *self.widget.findChildren(Worker)
            jobs = [own.task.future for own in runners if own.task is not None]
            wait(jobs, 0.05, FIRST_COMPLETED)  # frequent polling would take the jobs' time
            QTest.qWait(1)
        for picture in self.widget.findChildren((NodePicture, SummaryPicture)):
            picture.animation.setCurrentTime(picture.animation.duration())
        QApplication.processEvents()
        return self

    # Signals and settings

    def send(self, data, to="Data", wait=True):
        signal = next(s for s in self.widget.get_signals("inputs") if s.name == to)
        getattr(self.widget, signal.handler)(data)
        self.widget.handleNewSignals()
        return self.wait() if wait else self

    def output(self, name):
        value = self.signals.outputs.get((self.widget, name))
        return value.get_value() if LazyValue.is_lazy(value) else value

    def outputs(self):
        return {s.name: self.output(s.name) for s in self.widget.get_signals("outputs")}

    def settings(self):
        """As a workflow stores them; fails unless they are plain literals."""
        return ast.literal_eval(literal_dumps(self.widget.settingsHandler.pack_data(self.widget)))

    def messages(self):
        return "\n".join(str(m) for group in self.widget.message_groups for m in group.active)

    # The picture

    @property
    def picture(self):
        return self.target or self.widget.pictures()[0]

    @property
    def keys(self):
        """Of all the parts that can be picked."""
        return list(self.picture.drawing.keys)

    def place(self, key):
        """Where a part is. A node is given by its key, or by its members with + between them."""
        if isinstance(key, str) and not isinstance(self.picture.drawing, ColumnDrawing):
            key = frozenset(key.split("+"))
        centre = self.picture.drawing.centre_of(key)
        if isinstance(self.picture.drawing, SCROLLED):
            lowest = self.picture.exposed().height() - 30  # the top may be covered
            self.picture.verticalScrollBar().setValue(int(centre.y() - lowest))
        return self.picture.from_sheet(centre)

    def click(self, target, modifier=Qt.NoModifier):
        at = target if isinstance(target, QPoint) else self.place(target)
        QTest.mouseClick(self.picture.viewport(), Qt.LeftButton, modifier, at)
        return self.wait()

    def point(self, at, buttons=Qt.NoButton, modifier=Qt.NoModifier):
        viewport = self.picture.viewport()
        places = QPointF(at), QPointF(viewport.mapToGlobal(at))
        event = QMouseEvent(QEvent.MouseMove, *places, Qt.NoButton, buttons, modifier)
        QApplication.sendEvent(viewport, event)
        return self

    def drag(self, start, end, modifier=Qt.NoModifier):
        QTest.mousePress(self.picture.viewport(), Qt.LeftButton, modifier, start)
        self.point(end, Qt.LeftButton, modifier)
        QTest.mouseRelease(self.picture.viewport(), Qt.LeftButton, modifier, end)
        return self.wait()

    def menu(self, key, *path):
        """Right-click a part, or a corner for None, and go through the entries of `path`."""
        at, viewport = QPoint(2, 2) if key is None else self.place(key), self.picture.viewport()
        event = QContextMenuEvent(QContextMenuEvent.Mouse, at, viewport.mapToGlobal(at))
        QApplication.sendEvent(viewport, event)
        menu = next(menu for menu in self.widget.findChildren(QMenu) if menu.isVisible())
        for text in path:
            entry = next(action for action in menu.actions() if action.text() == text)
            assert entry.isEnabled(), f"{text} is disabled"
            menu.setActiveAction(entry)
            in_event_loop(partial(QTest.keyClick, menu, Qt.Key_Return))
            menu = entry.menu()
        return self.wait()

    # Controls

    def button(self, text):
        buttons = self.widget.findChildren(QAbstractButton)
        return next(b for b in buttons if b.text() == text and b.isVisible())

    def press(self, text):
        button = self.button(text)
        assert button.isEnabled(), f"{text} is disabled"
        QTest.mouseClick(button, Qt.LeftButton, pos=QPoint(8, button.height() // 2))
        return self.wait()

    def choose(self, text, combo=None):
        """Open the list that offers `text`, and pick it."""
        combos = [combo] if combo is not None else self.widget.findChildren(QComboBox)
        combo = next(combo for combo in combos if combo.findText(text) >= 0)
        combo.showPopup()
        combo.view().setCurrentIndex(combo.model().index(combo.findText(text), 0))
        QTest.keyClick(combo.view(), Qt.Key_Return)
        return self.wait()

    def key(self, control, key, times=1):
        for _ in range(times):
            QTest.keyClick(control, key)
        return self.wait()

    def enter(self, spin, value):
        spin.selectAll()
        QTest.keyClicks(spin, str(value))
        return self.key(spin, Qt.Key_Return)

    def answer(self, fill):
        """Have `fill` work the next dialog that opens, and then accept it."""

        def respond():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                QTimer.singleShot(5, respond)
                return
            try:
                fill(dialog)
            finally:
                dialog.accept()

        QTimer.singleShot(0, respond)
        return self
