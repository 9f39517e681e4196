"""The base of every widget that shows a picture of a table."""

import html
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from inspect import signature
from typing import Any, TypeVar

from AnyQt.QtCore import QEvent, QPoint, QSize, Qt, QTimer
from AnyQt.QtGui import QKeyEvent, QKeySequence
from AnyQt.QtWidgets import QMenu
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.utils.concurrent import ConcurrentWidgetMixin
from Orange.widgets.widget import Msg, OWWidget
from orangewidget.io import ClipboardFormat, MatplotlibFormat, MatplotlibPDFFormat

from ...progress import Progress
from ...views.charts.picture import ChartPicture
from ...views.sheet.figure import Figure
from ...views.sheet.picture import Picture
from ...wording import Phrasing
from .clipboard import MOST_COPIED, copy_picture, copy_table
from .controls import action, ask_text
from .estimates import ESTIMATE, Estimated, EstimateMark
from .history import History
from .literals import LiteralSettings
from .tasks import (
    Job,
    Worker,
    failure_text,
    forget_finished,
    is_busy,
    report_failure,
    run_job,
    stream_job,
)
from .viewoptions import TITLE, Key, close_dialog, open_dialog, options_of

Record = TypeVar("Record")
_UNUSABLE = (ClipboardFormat, MatplotlibFormat, MatplotlibPDFFormat)
_LEAST_WIDTH, _LEAST_HEIGHT = 480, 520  # of the pictures, and of the window
_SMALL_SCREEN = 730  # for controls and pictures together; with large fonts, the pictures give way
WINDOW = QSize(1256, 660)  # with its frame and a task bar, it fits a screen of 1366 x 768
_MOST_OF_SCREEN = 0.92
HOW_TO_CHANGE = " Right-click to change that."


def prompt(text: str) -> str:
    """For a widget without data, which is often one that is linked to an empty selection."""
    return (
        f"{text}\n\nIf it is linked already, select some rows upstream, "
        "or double-click the link and choose another output."
    )


class OWPictureWidget(OWWidget, ConcurrentWidgetMixin, openclass=True):  # type: ignore[call-arg]
    """Subclasses start jobs with `run`, and call `publish` whenever their outputs have changed."""

    class Warning(OWWidget.Warning):
        not_all_copied = Msg("Copied the first {} of {} rows. Save Data can write them all.")

    class Information(OWWidget.Information):
        pass

    class Error(OWWidget.Error):
        failed = Msg("{}")

    settingsHandler = LiteralSettings()
    auto_commit = Setting(True)
    visual_settings: dict[Key, Any] = Setting({}, schema_only=True)

    buttons_area_orientation = Qt.Vertical
    graph_name = "figure"
    graph_writers = tuple(w for w in OWWidget.graph_writers if w not in _UNUSABLE)

    def __init_subclass__(cls, openclass: bool = False) -> None:
        """Declares to type checkers the keyword that Orange's metaclass takes."""
        super().__init_subclass__()

    def __init__(self) -> None:
        OWWidget.__init__(self)
        ConcurrentWidgetMixin.__init__(self)
        self.menu_place = QPoint()  # of the last right-click, in its picture
        self._sent: dict[str, object] = {}  # by `send_if_new`
        self._input_is_new = False
        self._estimate_mark = EstimateMark()
        self._has_failed = False  # whether a picture stands whose exact counts never came
        self._once_exact: list[Callable[[], object]] = []
        gui.auto_send(self.buttonsArea, self, "auto_commit")
        self.history = History(self, self.restore)
        self._export_actions = [
            action(self, "Edit Title…", self.edit_title),
            action(self, "Copy Picture", self.copy_to_clipboard),
            action(self, "Copy as Table", lambda: self._when_exact(self._copy_table)),
        ]
        self._export_actions[-1].setShortcut(QKeySequence("Ctrl+Shift+C"))
        self.addAction(self._export_actions[-1])
        self.openVisualSettingsClicked.connect(self._open_view_options)
        self.setMinimumHeight(_LEAST_HEIGHT)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if "history" in self.__dict__:
            self.history.note(name, value)

    def sizeHint(self) -> QSize:
        return WINDOW

    def pictures(self) -> list[Picture]:
        """Give the picture that is saved and reported, and then any panel beside it."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Bring the picture and the outputs in line with the inputs and settings."""
        raise NotImplementedError

    def clear(self, message: str) -> None:
        """Forget all results, and show `message` in place of the picture."""
        raise NotImplementedError

    def send_outputs(self) -> None:
        raise NotImplementedError

    def restore(self, changed: set[str]) -> None:
        """Follow the settings that Undo or Redo has changed."""
        if "visual_settings" in changed:
            close_dialog(self)
            self.restyle()
        else:
            self.refresh()

    def as_table(self) -> Table | None:
        """Give the figures behind the picture."""
        raise NotImplementedError

    def fill_menu(self, menu: QMenu, keys: list[Any]) -> None:
        """Add what can be done at a right-click on the parts with these `keys`."""

    def end_menu(self, menu: QMenu, keys: list[Any]) -> None:
        """Add the entries that end every context menu."""

    @property
    def figure(self) -> Figure:
        return Figure(self.pictures()[0])

    @property
    def busy(self) -> bool:
        """Whether a picture or an output is still to come."""
        return is_busy(self)

    def restyle(self, phrasing: Phrasing | None = None) -> None:
        """Give the pictures the view options, of which the titles are for the main one."""
        options = options_of(self.visual_settings)
        plain = replace(options, title="", x_title="", y_title="")
        for picture in self.findChildren(Picture):
            picture.restyle(phrasing, plain if picture.is_secondary else options)

    def set_visual_settings(self, key: Key, value: Any) -> None:
        self.visual_settings = {**self.visual_settings, key: value}
        self.restyle()

    def current_title(self) -> str:
        picture = self.pictures()[0]
        return picture.options.title or picture.theme.phrasing.text(picture.caption.title)

    def edit_title(self) -> None:
        question, title = "Title (leave it empty for the usual one):", self.current_title()
        text = ask_text(self, "Edit Title", question, title)
        if text not in (None, title):
            close_dialog(self)
            self.set_visual_settings(TITLE, text)

    def _copy_table(self) -> None:
        if (table := self.as_table()) is not None:
            too_long = len(table) > MOST_COPIED
            self.Warning.not_all_copied(f"{MOST_COPIED:,}", f"{len(table):,}", shown=too_long)
            copy_table(table[:MOST_COPIED] if too_long else table)

    def _open_view_options(self) -> None:
        has_axes = isinstance(self.pictures()[0], ChartPicture)
        open_dialog(self, self.visual_settings, has_axes, self.set_visual_settings)

    def change_setting(self, name: str, value: object) -> None:
        setattr(self, name, value)
        self.refresh()

    def settings_as(self, kind: type[Record]) -> Record:
        """A dataclass whose fields are named after settings, to hand to a job."""
        return kind(**{name: getattr(self, name) for name in signature(kind).parameters})

    def run(self, job: Job) -> None:
        """Run `job` in place of any that is under way; `on_done` gets its result."""
        self.Error.clear()
        self._has_failed = False
        self.start(run_job, job)
        forget_finished(self)

    def stream(self, job: Callable[[Progress], Iterable[Any]]) -> None:
        """Run a job that yields; `on_partial_result` gets all of that, and `on_done` the last."""
        self.Error.clear()
        self._has_failed = False
        self.start(stream_job, job)
        forget_finished(self)

    def give_up(self, message: str) -> None:
        self.cancel()
        self._has_failed = False
        self.clear_messages()
        self.clear(message)
        self.publish()

    def on_partial_result(self, result: Any) -> None:
        """Only a job that is streamed sends any."""
        if isinstance(result, Estimated):
            self.mark_estimate()
            self.on_done(result.result)

    @property
    def shows_estimate(self) -> bool:
        return not self._estimate_mark.isHidden()

    def mark_estimate(self, text: str = ESTIMATE) -> None:
        """Say that the picture is from a sample, until the next `publish` that goes through."""
        self._estimate_mark.show_on(self.pictures()[0], text)

    def _when_exact(self, export: Callable[[], object]) -> None:
        if self.shows_estimate:
            self._once_exact = [export]
        else:
            export()

    def save_graph(self) -> None:
        self._when_exact(super().save_graph)

    def copy_to_clipboard(self) -> None:
        self._when_exact(super().copy_to_clipboard)

    def show_report(self) -> None:
        self._when_exact(super().show_report)

    def on_exception(self, ex: Exception) -> None:
        self.give_up(failure_text(ex))
        report_failure(self.Error.failed, ex)

    def publish(self) -> None:
        """New input always goes through; other changes wait for Send unless that is automatic."""
        if self.task is not None or self._has_failed:
            return  # a result is still to come, and the present one is stale
        self._estimate_mark.hide()
        self.Warning.not_all_copied.clear()
        while self._once_exact:
            QTimer.singleShot(0, self._once_exact.pop())
        send = self.commit.now if self._input_is_new else self.commit.deferred
        self._input_is_new = False
        send()

    @gui.deferred
    def commit(self) -> None:
        self.send_outputs()

    def send_if_new(self, output: str, value: object) -> bool:
        """For what sets off long work downstream. Tells whether it was sent."""
        is_new = output not in self._sent or self._sent[output] != value
        if is_new:
            self._sent[output] = value
            getattr(self.Outputs, output).send(value)
        return is_new

    def setVisible(self, visible: bool) -> None:
        """Qt would hold a new window to two thirds of the screen, too little for a picture."""
        if visible and not self.testAttribute(Qt.WA_Resized):
            self.resize(self.sizeHint().boundedTo(self.screen().availableSize() * _MOST_OF_SCREEN))
        super().setVisible(visible)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Polish:  # it comes once, when all controls are there
            room = _SMALL_SCREEN - self.controlArea.sizeHint().width()
            self.mainArea.layout().addStrut(min(_LEAST_WIDTH, room))  # Orange ignores a minimum
        return bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc clears a selection wherever the focus is, before it closes the window."""
        if event.key() == Qt.Key_Escape and self.pictures()[0].selection:
            self.pictures()[0].pick([])
        else:
            super().keyPressEvent(event)

    def give_menu(self, picture: Picture) -> None:
        picture.menu_requested.connect(partial(self._open_menu, picture))

    def _open_menu(self, picture: Picture, at: QPoint) -> None:
        self.menu_place = picture.viewport().mapFromGlobal(at)
        keys = picture.keys_at(self.menu_place)

        def fill(menu: QMenu) -> None:
            self.fill_menu(menu, keys)
            menu.addSeparator()
            menu.addActions(self.history.actions)
            if picture.content is not None:
                menu.addActions(picture.actions())
                menu.addSeparator()
                menu.addActions(self._export_actions)
                if picture in self.pictures()[1:]:
                    copy = partial(self._when_exact, partial(copy_picture, picture))
                    menu.addAction("Copy Panel", copy)
            menu.addSeparator()
            self.end_menu(menu, keys)

        self.show_menu(at, fill)

    def show_menu(self, at: QPoint, fill: Callable[[QMenu], None]) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WA_DeleteOnClose)
        fill(menu)
        if all(entry.isSeparator() for entry in menu.actions()):
            menu.deleteLater()
        else:
            menu.popup(at)

    def send_report(self) -> None:
        self.report_raw(self.figure.as_html(self.devicePixelRatioF()))
        for text in self.report_notes():
            self.report_caption(html.escape(text))

    def report_notes(self) -> list[str]:
        """Give what a reader of the picture should know, without any advice to the user."""
        active = (message for group in self.message_groups for message in group.active)
        messages = [str(message).removesuffix(HOW_TO_CHANGE) for message in active]
        return [self._estimate_mark.text(), *messages] if self.shows_estimate else messages

    def onDeleteWidget(self) -> None:
        for runner in (self, *self.findChildren(Worker)):
            runner.shutdown()
        super().onDeleteWidget()
