"""The base of every widget that shows a picture of a table."""

import html
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from inspect import signature
from typing import Any, TypeVar

from AnyQt.QtCore import QEvent, QPoint, Qt
from AnyQt.QtGui import QKeyEvent
from AnyQt.QtWidgets import QMenu
from Orange.data import Table
from Orange.data.sql.table import SqlTable
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.utils.concurrent import ConcurrentWidgetMixin
from Orange.widgets.widget import Msg, OWWidget
from orangewidget.io import ClipboardFormat, MatplotlibFormat, MatplotlibPDFFormat

from ...columns import Source
from ...columns.advice import mistyped
from ...progress import Progress
from ...views.figure import Figure
from ...views.picture import Picture
from ...wording import listed, omissions
from .inputs import TableInput
from .tasks import Job, Worker, forget_finished, run_job

Record = TypeVar("Record")
_UNUSABLE = (ClipboardFormat, MatplotlibFormat, MatplotlibPDFFormat)
_LEAST_WIDTH, _LEAST_HEIGHT = 480, 520  # of the pictures, and of the window
_SMALL_SCREEN = 730  # for controls and pictures together; with large fonts, the pictures give way
_MOST_OF_SCREEN = 0.92


def prompt(text: str) -> str:
    """For a widget without data, which is often one that is linked to an empty selection."""
    return (
        f"{text}\n\nIf it is linked already, select some rows upstream, "
        "or double-click the link and choose another output."
    )


class OWPictureWidget(OWWidget, ConcurrentWidgetMixin, openclass=True):  # type: ignore[call-arg]
    """Subclasses start jobs with `run`, and call `publish` whenever their outputs have changed."""

    class Inputs:
        data = TableInput("Data", default=True)

    class Warning(OWWidget.Warning):
        pass

    class Information(OWWidget.Information):
        sampled = Msg("Works on a random {} of the database's {} rows.")
        left_out = Msg("Left out {}.")
        advice = Msg("{}")

    class Error(OWWidget.Error):
        failed = Msg("{}")

    settings_version = 1
    auto_commit = Setting(True)

    #: Whether it needs single rows. Of a database table it then gets a sample as its `data`.
    needs_rows = False

    graph_name = "figure"
    graph_writers = tuple(w for w in OWWidget.graph_writers if w not in _UNUSABLE)

    def __init_subclass__(cls, openclass: bool = False) -> None:
        """Declares to type checkers the keyword that Orange's metaclass takes."""
        super().__init_subclass__()

    def __init__(self) -> None:
        OWWidget.__init__(self)
        ConcurrentWidgetMixin.__init__(self)
        self.data: Table | None = None
        self.subset: Table | None = None
        self.inputs_given: dict[str, Table | None] = {"data": None, "subset": None}
        self.total_rows = 0  # of the database table that `data` is a sample of
        self.menu_place = QPoint()  # of the last right-click, in its picture
        self._sampler = Worker(self)
        self._sampler.done.connect(self._accept_sample)
        self._sampler.failed.connect(self.on_exception)
        self._sample: tuple[Table, Table | None, int] | None = None
        self._sent: dict[str, object] = {}  # by `send_if_new`
        self._input_is_new = False
        gui.auto_send(self.buttonsArea, self, "auto_commit")
        self.setMinimumHeight(_LEAST_HEIGHT)

    def pictures(self) -> list[Picture]:
        """What is saved and reported, from left to right."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Bring the picture and the outputs in line with the inputs and settings."""
        raise NotImplementedError

    def clear(self, message: str) -> None:
        """Forget all results, and show `message` in place of the picture."""
        raise NotImplementedError

    def send_outputs(self) -> None:
        raise NotImplementedError

    def report_settings(self) -> list[tuple[str, str]]:
        raise NotImplementedError

    def fill_menu(self, menu: QMenu, keys: list[Any]) -> None:
        """Add what can be done at a right-click on the parts with these `keys`."""

    def add_rare_options(self, menu: QMenu) -> None:
        """These end every context menu."""

    @property
    def figure(self) -> Figure:
        return Figure(self.pictures())

    @property
    def busy(self) -> bool:
        """Whether a picture or an output is still to come."""
        return any(runner.task is not None for runner in (self, *self.findChildren(Worker)))

    @Inputs.data
    def set_data(self, data: Table | None) -> None:
        self.data = self.inputs_given["data"] = data
        self._sample = None
        self.clear("Working…")

    def take_subset(self, subset: Table | None) -> None:
        self.subset = self.inputs_given["subset"] = subset
        self._sample = None

    def handleNewSignals(self) -> None:
        self._input_is_new = True
        self._sampler.cancel()
        self.total_rows, data, subset = 0, self.inputs_given["data"], self.inputs_given["subset"]
        self.Information.sampled.clear()
        if not (self.needs_rows and isinstance(data, SqlTable)):
            self.data, self.subset = data, subset
            self.begin()
            return
        if self._sample is not None:  # only a model or a preprocessor is new
            self._accept_sample(self._sample)
            return
        self.data = None  # until the sample is here
        self.cancel()
        self.clear("Taking a sample…")
        self.setInvalidated(True)
        self.progressBarInit()
        self._sampler.run(lambda _: (*(source := Source(data)).sample_with(subset), len(source)))

    def _accept_sample(self, found: tuple[Table, Table | None, int]) -> None:
        self.data, self.subset, self.total_rows = self._sample = found
        self.begin()

    def begin(self) -> None:
        """New inputs are at hand."""
        self.refresh()

    def sample_notes(self) -> list[str]:
        is_sample = self.total_rows and self.data is not None and len(self.data) < self.total_rows
        return [f"a random sample of {self.total_rows:,}"] * bool(is_sample)

    def change_setting(self, name: str, value: object) -> None:
        setattr(self, name, value)
        self.refresh()

    def settings_as(self, kind: type[Record]) -> Record:
        """A dataclass whose fields are named after settings, to hand to a job."""
        return kind(**{name: getattr(self, name) for name in signature(kind).parameters})

    def announce(self, advice: Sequence[str], left_out: Mapping[str, str] | None = None) -> None:
        self.Information.left_out(omissions(left_out or {}), shown=bool(left_out))
        self.Information.advice(listed(advice, 3, "\n"), shown=bool(advice))

    def run(self, job: Job) -> None:
        """Run `job` in place of any that is under way; `on_done` gets its result."""
        self.Error.clear()
        self.start(run_job, partial(_with_advice, job, self.data))
        forget_finished(self)

    def give_up(self, message: str) -> None:
        if self._sampler.task is not None:  # a control was touched while the sample is on its way
            return
        self.cancel()
        self.clear_messages()
        self.clear(message)
        self.publish()

    def on_partial_result(self, result: Any) -> None:
        """Jobs send none."""

    def on_exception(self, ex: Exception) -> None:
        is_bad_input = isinstance(ex, ValueError)
        message = str(ex) if is_bad_input else f"Unexpected {type(ex).__name__}: {ex}"
        self.give_up(message)
        self.Error.failed(message, exc_info=None if is_bad_input else ex)
        self.announce(getattr(ex, "__notes__", ()) if is_bad_input else ())

    def publish(self) -> None:
        """New input always goes through; other changes wait for Send unless that is automatic."""
        if self.task is not None or self._sampler.task is not None:
            return  # its result will be published, and the present one is stale
        if self.data is not None and self.sample_notes():
            self.Information.sampled(f"{len(self.data):,}", f"{self.total_rows:,}")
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
        menu = QMenu(self)
        menu.setAttribute(Qt.WA_DeleteOnClose)
        self.menu_place = picture.viewport().mapFromGlobal(at)
        self.fill_menu(menu, picture.keys_at(self.menu_place))
        menu.addSeparator()
        menu.addActions(picture.actions() * (picture.content is not None))
        menu.addSeparator()
        self.add_rare_options(menu)
        if all(entry.isSeparator() for entry in menu.actions()):
            menu.deleteLater()
        else:
            menu.popup(at)

    def send_report(self) -> None:
        if self.pictures()[0].content is not None:
            self.report_items(_escaped(self.report_settings()))
        self.report_raw(self.figure.as_html(self.devicePixelRatioF()))
        for group in self.message_groups:
            for message in group.active:
                self.report_caption(html.escape(str(message)))

    def onDeleteWidget(self) -> None:
        for runner in (self, *self.findChildren(Worker)):
            runner.shutdown()
        super().onDeleteWidget()


def _with_advice(job: Job, data: Table | None, progress: Progress) -> Any:
    """A table is often unfit only because a column was read as the wrong type."""
    try:
        return job(progress)
    except ValueError as error:
        if data is not None and not isinstance(data, SqlTable):
            for note in mistyped(data):
                error.add_note(note)
        raise


def _escaped(items: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(name, html.escape(value)) for name, value in items if value]
