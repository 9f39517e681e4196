"""Open Data."""

from __future__ import annotations

import html
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from AnyQt.QtCore import QSize, Qt
from AnyQt.QtGui import QDragEnterEvent, QDropEvent
from AnyQt.QtWidgets import QFileDialog, QLabel, QSizePolicy, QTabWidget
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.utils.concurrent import ConcurrentWidgetMixin
from Orange.widgets.widget import Msg, Output, OWWidget
from orangewidget.workflow.drophandler import SingleFileDropHandler

from ..columns.opening import is_in_memory
from ..progress import Progress
from ..sources.databases import POSTGRESQL, TRINO, Address, Backend, list_tables, open_database
from ..sources.example import example_file
from ..sources.files import ENDINGS, PACKED, is_table_file
from ..sources.opening import open_path
from ..sources.options import Log, Options
from ..sources.sampling import first_of, sample_of
from ..views.files.preview import FileCells, Preview, TableCells
from ..views.sheet.picture import Picture
from ..wording import counted, listed
from .shared import passwords
from .shared.connectionform import ConnectionForm
from .shared.controls import action, button_row, form, setting_choice
from .shared.history import History
from .shared.literals import LiteralSettings
from .shared.noticebar import NoticeBar
from .shared.optionsform import OptionsForm
from .shared.places import locate, relative_to, usual_folder
from .shared.tasks import Job, Worker, forget_finished, is_busy, report_failure, run_job

FILE, EXAMPLE = "file", "example"
SOURCES = (
    (FILE, "File or folder"),
    (POSTGRESQL, "PostgreSQL"),
    (TRINO, "Trino"),
    (EXAMPLE, "Example: 5 million trips", "Generated bicycle trips in a Parquet file"),
)
NO_FILE = "Choose a file, or drop one here: CSV, Excel, Parquet or one of Orange's."
_FILTERS = f"Tables ({' '.join(f'*{own}' for own in (*ENDINGS, *PACKED))});;All files (*)"
_PREVIEWED, _MOST_NOTES = 100, 8


@dataclass
class Outcome:
    """A job fills it in as it goes, so that what it found before an error can be shown."""

    log: Log = field(default_factory=Log)
    tables: list[str] = field(default_factory=list)  # of a database
    data: Table | None = None
    first: Table | None = None  # a few rows, in memory
    is_password_lost: bool = False


class OWOpenData(OWWidget, ConcurrentWidgetMixin):
    name = "Open Data"
    description = "Open any file as it was saved, or a table too large for memory."
    icon = "icons/OpenData.svg"
    priority = 1
    keywords = (
        "open data, file, csv, excel, xlsx, parquet, database, postgresql, trino, sql, catviz"
    )

    class Outputs:
        data = Output("Data", Table, default=True)
        sample = Output("Sample", Table)

    class Error(OWWidget.Error):
        failed = Msg("{}")

    class Warning(OWWidget.Warning):
        question = Msg("{}")
        damaged = Msg("{}")

    class Information(OWWidget.Information):
        notes = Msg("{}")
        password = Msg("There is no keyring, so the password is forgotten when Orange closes.")

    settingsHandler = LiteralSettings()
    settings_version = 1
    source: str = Setting(FILE, schema_only=True)
    path: str = Setting("", schema_only=True)
    relative: str = Setting("", schema_only=True)  # to the workflow's folder
    options: dict[str, Any] = Setting({}, schema_only=True)  # the `Options` that were chosen
    #: For each engine, the values of its `ConnectionForm`.
    connections: dict[str, dict[str, Any]] = Setting({}, schema_only=True)
    sample_size: int = Setting(10_000)

    def __init__(self) -> None:
        OWWidget.__init__(self)
        ConcurrentWidgetMixin.__init__(self)
        self.outcome = Outcome()
        self._sampler = Worker(self)
        self._sampler.done.connect(self.Outputs.sample.send)
        self._sampler.failed.connect(partial(report_failure, self.Error.failed))

        box = form(self.controlArea, "Source")
        self.source_choice = setting_choice(self, "source", SOURCES, self._switch)
        box.addRow(self.source_choice)
        self.file_buttons = gui.widgetBox(
            None,
            orientation=button_row(
                action(self, "File…", self._browse),
                action(self, "Folder…", self._browse_folder, "Read all its files as one table"),
                action(self, "Reload", self.refresh),
            ),
        )
        self.connection_form = ConnectionForm()
        self.connection_form.submitted.connect(self._connect)
        box.addRow(self.file_buttons)
        box.addRow(self.connection_form)
        self.options_form = OptionsForm()
        self.options_form.chosen.connect(self._overrule)
        self.controlArea.layout().addWidget(self.options_form)
        spin = gui.spin(None, self, "sample_size", 1, 1_000_000, 1000, callback=self._sample)
        spin.setGroupSeparatorShown(True)
        spin.setKeyboardTracking(False)
        spin.setToolTip("Only for the output Sample. The output Data always has all rows.")
        form(self.controlArea, "Sample Output").addRow("Random rows:", spin)
        gui.rubber(self.controlArea)
        self.source_choice.setMinimumContentsLength(30)  # as wide as any form below it

        self.question_bar = NoticeBar(True)
        self.summary = QLabel(wordWrap=True, textFormat=Qt.RichText, margin=8)
        self.summary.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self.previews = Preview(), Preview()
        self.tabs = QTabWidget()
        for preview, title in zip(self.previews, ("As read", "As saved"), strict=True):
            self.tabs.addTab(preview, title)
        for part in (self.question_bar, self.summary, self.tabs):
            self.mainArea.layout().addWidget(part, stretch=int(part is self.tabs))
        self.setAcceptDrops(True)
        self._switch()
        self.history = History(self, self._restore)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if "history" in self.__dict__:
            self.history.note(name, value)

    def sizeHint(self) -> QSize:
        return QSize(1040, 620)

    @property
    def busy(self) -> bool:
        return is_busy(self)

    def pictures(self) -> list[Picture]:
        """It has none to export."""
        return []

    # Choosing

    def _restore(self, changed: set[str]) -> None:
        if changed == {"sample_size"}:
            self._sample()
        else:
            self._switch()

    def _switch(self) -> None:
        is_database = self.source in (POSTGRESQL, TRINO)
        self.file_buttons.setVisible(self.source == FILE)
        self.connection_form.setVisible(is_database)
        if is_database:
            self.connection_form.show_values(self.source, self.connections.get(self.source, {}))
        self.refresh()

    def _browse(self, is_moved: bool = False) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Open Data", self._start(), _FILTERS)
        if path:
            self.open_file(path, is_moved)

    def _browse_folder(self, is_moved: bool = False) -> None:
        if path := QFileDialog.getExistingDirectory(self, "Open Data", self._start()):
            self.open_file(path, is_moved)

    def _start(self) -> str:
        return str(usual_folder(self.path and str(Path(self.path).parent), self._folder))

    @property
    def _folder(self) -> str | None:
        folder: str | None = self.workflowEnv().get("basedir")
        return folder

    def open_file(self, path: str, is_moved: bool = False) -> None:
        """What was chosen about one file does not hold for another."""
        if not is_moved and path != self.path:
            self.options = {}
        self.source, self.path, self.relative = FILE, path, relative_to(path, self._folder)
        self._switch()

    def workflowEnvChanged(self, key: str, value: Any, oldvalue: Any) -> None:
        if key == "basedir" and Path(self.path).is_absolute() and Path(self.path).exists():
            with self.history.paused():
                self.relative = relative_to(self.path, value)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_file(event.mimeData().urls()[0].toLocalFile())

    def _overrule(self, option: str, value: object) -> None:
        """The rows above and below a table belong to its sheet."""
        lapsed = {"skip_rows", "header_rows", "footer_rows"} if option == "sheet" else set()
        options = {**self.options, option: value}.items()
        self.options = {n: own for n, own in options if own is not None and n not in lapsed}
        self.refresh()

    def _connect(self) -> None:
        self.connections = {**self.connections, self.source: self.connection_form.values()}
        self.refresh()

    # Opening

    def refresh(self) -> None:
        self.cancel()
        self._sampler.cancel()
        self.clear_messages()
        self.outcome = Outcome()
        self.question_bar.ask("", [])
        job = self._file_job() if self.source in (FILE, EXAMPLE) else self._database_job()
        if job is not None:
            self._say("Reading…")
            self.start(run_job, job)
            forget_finished(self)

    def _file_job(self) -> Job | None:
        outcome, is_example = self.outcome, self.source == EXAMPLE
        path = None if is_example else locate(self.path, self.relative, self._folder)
        if path is not None:
            self.path, self.relative = str(path), relative_to(str(path), self._folder)
        elif not is_example:
            self._miss_file()
            return None
        options = self._options

        def job(progress: Progress) -> None:
            outcome.data = open_path(path or example_file(), Options(**options), outcome.log)
            outcome.first = first_of(outcome.data, _PREVIEWED)

        return job

    @property
    def _options(self) -> dict[str, Any]:
        return self.options if self.source == FILE else {}

    def _miss_file(self) -> None:
        self._present(NO_FILE)
        if name := Path((self.relative or self.path).replace("\\", "/")).name:
            text = f"'{name}' is no longer at {self.path or self.relative}."
            find = self._browse if Path(name).suffix else self._browse_folder
            self.Error.failed(f"{text} Open this widget to find it.")
            self.question_bar.ask(text, [("Find It…", partial(find, True))])

    def _database_job(self) -> Job | None:
        outcome, values = self.outcome, self.connections.get(self.source)
        if not values or not (values["host"] or self.source == POSTGRESQL):
            self._present("Say where the database is, and press Connect.")
            return None
        port, typed = int(values["port"] or 0) or None, self.connection_form.password.text()
        place = values["host"], port, values["database"], values["user"]
        address = Address(self.source, *place, typed, values["uses_tls"])
        table, query = values["table"], values["query"] if values["table"] is None else None

        def job(progress: Progress) -> None:
            backend = Backend(replace(address, password=typed or passwords.recall(address)))
            tables = list_tables(backend)
            outcome.tables = list(tables)
            outcome.is_password_lost = bool(typed) and not passwords.keep(address)
            if table or query:
                data = open_database(backend, table, query, Options(), outcome.log, tables)
                outcome.first = first_of(data, _PREVIEWED)
                outcome.data = outcome.log.attach(data, table or "query")

        return job

    def on_partial_result(self, result: object) -> None:
        """Its jobs give none."""

    def on_done(self, result: None) -> None:
        tables = counted(len(self.outcome.tables), "table")
        self._present(f"Connected. Choose one of {tables}, or write a query.")

    def on_exception(self, ex: Exception) -> None:
        self.outcome.data = None
        self._present(report_failure(self.Error.failed, ex))

    # Showing and sending

    def _present(self, otherwise: str) -> None:
        """Show the outcome, or the given text if there is no table."""
        outcome, log, data = self.outcome, self.outcome.log, self.outcome.data
        self.options_form.show_options(self._options, log if self.source == FILE else Log())
        self.connection_form.offer(outcome.tables)
        self.previews[0].show_cells(None if data is None else TableCells(outcome.first))
        self.previews[1].show_cells(FileCells(log.lines))
        self.tabs.setTabVisible(1, bool(log.lines))
        self.tabs.setVisible(data is not None or bool(log.lines))
        self.Warning.damaged(listed(log.warnings, 3, "\n"), shown=bool(log.warnings))
        self.Information.notes(listed(log.notes, _MOST_NOTES, "\n"), shown=bool(log.notes))
        self.Information.password(shown=outcome.is_password_lost)
        if log.questions:
            text, option, answers = log.questions[0]
            self.Warning.question(text)
            self.question_bar.ask(
                text, [(a, partial(self._overrule, option, v)) for a, v in answers]
            )
        if data is None:
            self._say(otherwise)
        else:
            self._say(self._headline(data), data.name, [*log.warnings, *log.notes])
        self.Outputs.data.send(data)
        self._sample()

    def _headline(self, data: Table) -> str:
        size = f"{counted(len(data), 'row')} · {counted(len(data.domain), 'column')}"
        if is_in_memory(data):
            return size
        place = "on the server" if self.source in (POSTGRESQL, TRINO) else "on disk"
        return f"{size} · counted {place}"

    def _say(self, text: str, title: str = "", notes: list[str] | None = None) -> None:
        heading = f"<big><b>{html.escape(title)}</b></big> &nbsp; " if title else ""
        lines = listed((f"<br>{html.escape(own)}" for own in notes or ()), _MOST_NOTES, "")
        self.summary.setText(f"{heading}{html.escape(text)}{lines}")
        self.summary.setAlignment(Qt.AlignLeft if title else Qt.AlignCenter)

    def _sample(self) -> None:
        """That of a large table takes a scan, for which the Data output does not wait."""
        data, size = self.outcome.data, self.sample_size
        self._sampler.cancel()
        if self.task is not None:
            return
        is_at_hand = data is not None and is_in_memory(data)
        self.Outputs.sample.send(sample_of(data, size) if is_at_hand else None)
        if data is not None and not is_at_hand:
            self._sampler.run(lambda _: sample_of(data, size))

    def send_report(self) -> None:
        data, log = self.outcome.data, self.outcome.log
        values = self.connections.get(self.source, {})
        items = {
            "Source": next(own[1] for own in SOURCES if own[0] == self.source),
            "File": self.relative or self.path if self.source == FILE else "",
            "Database": "/".join(filter(None, (values.get("host"), values.get("database")))),
            "Table": values.get("table") or values.get("query", ""),
            "Size": "" if data is None else self._headline(data),
        }
        self.report_items([(name, html.escape(text)) for name, text in items.items() if text])
        for text in (*log.warnings, *log.notes):
            self.report_caption(html.escape(text))

    def onDeleteWidget(self) -> None:
        self._sampler.shutdown()
        self.shutdown()
        super().onDeleteWidget()


class OpenDataDropHandler(SingleFileDropHandler):
    """Makes an Open Data widget of a file or a folder that is dropped on the canvas."""

    WIDGET = OWOpenData

    def canDropFile(self, path: str) -> bool:
        return Path(path).is_dir() or is_table_file(Path(path))

    def parametersFromFile(self, path: str) -> dict[str, Any]:
        return {"path": path}
