"""The base of the widgets that read a table: it says what it found, and can be overruled."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from inspect import getmembers
from typing import Any

from AnyQt.QtCore import QPoint
from AnyQt.QtWidgets import QMenu
from Orange.data import Table
from Orange.misc import DistMatrix
from Orange.widgets.settings import Setting
from Orange.widgets.utils.concurrent import TaskState
from Orange.widgets.widget import Output

from ...columns import Reading, Source
from ...columns.opening import DatabaseError, Share, share
from ...columns.reading.alternatives import with_choice
from ...columns.reading.field import Field
from ...columns.reading.hints import FULL, WEIGHT, Hint, hint_of
from ...columns.reading.schema import Schema
from ...wording import Phrasing, folding, listed, source_notes
from .columnmenu import add_columns, first_question
from .controls import add_options
from .estimates import UNCOUNTED, Estimated, estimate_first
from .former import named_columns, texts_in
from .inputs import TableInput
from .messages import ReadingInformation, ReadingWarnings, describe
from .noticebar import NoticeBar
from .opened import Opened, open_input
from .picture import OWPictureWidget
from .selection import SelectionSender
from .tasks import Job, Worker

_WEIGHTS = ((False, "Counts of rows"), (True, "Survey weights"))
_READING = {"readings", "separators", "survey_weights", "former_picks"}
_OUTDATED = (
    "This widget was saved by CatViz 0.1, and reads some columns as that release did, "
    "so that it sends the same rows."
)


class OWReadingWidget(OWPictureWidget, openclass=True):
    """Reads its input off the GUI thread, and then calls `begin` with `source` and `data` set."""

    class Inputs:
        data = TableInput("Data", default=True)

    class Warning(ReadingWarnings):
        pass

    class Information(ReadingInformation):
        pass

    settings_version = 2
    #: What the user has settled about columns, as `Hint.to_plain` gives it.
    readings: dict[str, dict[str, Any]] = Setting({}, schema_only=True)
    #: A column's separator, or None for "not a set". Release 0.1 had this in place of `readings`.
    separators: dict[str, str | None] = Setting({}, schema_only=True)
    #: The texts in the selection that 0.1 saved, or None if the widget is newer.
    former_picks: list[str] | None = Setting(None, schema_only=True)

    #: Whether the rows' weights are survey weights, if the user has said.
    survey_weights: bool | None = Setting(None, schema_only=True)
    #: Whether what is obvious is in view too, in a widget that folds it away.
    show_obvious: bool = Setting(False, schema_only=True)

    #: How it says which columns play no part.
    omission = "Left out {}."
    #: How it speaks of obvious columns and what its button says, without them and with them.
    obvious_words = ("Folded away", "Show"), ("Obvious", "Hide")
    #: The settings that pick rows by the labels of columns.
    picking_settings: tuple[str, ...] = ()
    #: Whether it needs single rows. Of a database table it then gets a sample as its `data`.
    needs_rows = False

    def __init__(self) -> None:
        self._opener: Worker | None = None
        self._is_opening = False
        super().__init__()
        self.opened: Opened | None = None
        self.inputs_given: dict[str, Table | None] = {"data": None, "subset": None}
        self._share: Share | None = None
        self._is_outdated = False
        #: Whether `opened` is the input itself, and not a sample that stands in for it meanwhile.
        self.is_counted = False
        self.selection_sender = SelectionSender(self)
        self.phrasing = Phrasing()
        self._opener = Worker(self)
        self._opener.advanced.connect(self._accept_estimate)
        self._opener.done.connect(self._accept)
        self._opener.failed.connect(self._refuse)
        self.doubt_bar, self.obvious_bar = NoticeBar(True), NoticeBar(False)
        self.obvious_bar.setParent(self.mainArea)
        self.mainArea.layout().addWidget(self.doubt_bar)

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        """Mark a widget from a workflow of 0.1. The defaults that Orange keeps are no widget."""
        known = cls.settingsHandler.provider.settings
        has_own = any(name in known and known[name].schema_only for name in settings)
        if version == 1 and (has_own or "savedWidgetGeometry" not in settings):
            picks = [settings.get(name) for name in cls.picking_settings]
            settings["former_picks"] = sorted(set(texts_in(picks)))

    # The input

    @property
    def source(self) -> Source | None:
        return None if self.opened is None else self.opened.source

    @property
    def schema(self) -> Schema:
        assert self.opened is not None
        return self.opened.source.schema

    @property
    def data(self) -> Table | None:
        return None if self.opened is None else self.opened.source.data

    @property
    def subset(self) -> Table | None:
        return None if self.opened is None else self.opened.subset

    @property
    def reading(self) -> Reading:
        hints = {name: Hint.from_plain(plain) for name, plain in self.readings.items()}
        reading, data = FULL, self.inputs_given["data"]
        if self.former_picks is not None:
            names = frozenset() if data is None else named_columns(self.former_texts(), data.domain)
            reading = Reading(blank_is_none=True, twins_once=False, as_stored=names - set(hints))
        reading = replace(reading, survey_weights=self.survey_weights)
        return reading.with_hints(hints).with_separators(self.separators)

    def former_texts(self) -> list[str]:
        return self.former_picks or []

    @Inputs.data
    def set_data(self, data: Table | None) -> None:
        self.inputs_given["data"], self._share = data, None if data is None else share(data)
        self.history.clear()
        self._forget()

    def take_subset(self, subset: Table | None) -> None:
        self.inputs_given["subset"] = subset

    def handleNewSignals(self) -> None:
        self._input_is_new = True
        self.selection_sender.reset()
        self._open()

    def _forget(self) -> None:
        self.opened, self.is_counted = None, False
        self.doubt_bar.ask("", [])
        self.announce_obvious({})
        self.forget_reading()
        self.clear("Working…")

    def forget_reading(self) -> None:
        """Drop whatever was worked out from the table as it was read before."""
        self.selection_sender.cancel()

    def _open(self) -> None:
        assert self._opener is not None
        data, subset = self.inputs_given["data"], self.inputs_given["subset"]
        self._opener.cancel()
        self._is_opening = data is not None
        self.cancel()
        if data is None:
            self.begin()
            return
        self.progressBarInit()
        # If only the subset, a model or a preprocessor is new, the table stays as it was read.
        kept = self.opened.whole if self.opened is not None and self.is_counted else None
        today = None if self.former_picks is None else FULL.with_hints(self.reading.hints)
        reading, needs_rows = self.reading, self.needs_rows
        self._opener.stream(partial(open_input, kept, data, subset, reading, today, needs_rows))

    def _accept_estimate(self, found: object) -> None:
        if isinstance(found, Estimated):
            self._replace(found.result, is_counted=False)
            self.mark_estimate()
            with self.history.paused():
                self.begin()

    def _accept(self, found: tuple[Opened, bool]) -> None:
        opened, self._is_outdated = found
        self._replace(opened, is_counted=True)
        self._ask()
        with self.history.paused():
            self.begin()
        self._end_opening()

    def _replace(self, opened: Opened, is_counted: bool) -> None:
        if self.opened is not None and not (is_counted and self.is_counted):
            self.cancel()
            self.forget_reading()
            if self.needs_rows:
                self.clear("Working…")
        self.opened, self.is_counted = opened, is_counted
        self.phrasing = Phrasing(
            own.variable for own in (self.schema.fields | self.schema.date_parts).values()
        )
        self.restyle(self.phrasing)

    def count(self, plan: Callable[[Opened], Job]) -> None:
        """Run the job that `plan` makes for the input. On a large one, an estimate shows first."""
        assert self.opened is not None
        if self.is_counted and self.Error.failed.is_shown():
            self._ask()  # in place of the offer to try again
        if self.opened.estimate is None:
            self.run(plan(self.opened))
        else:
            self.stream(partial(estimate_first, plan(self.opened.estimate), plan(self.opened)))

    def _refuse(self, error: Exception) -> None:
        self.opened, self.is_counted = None, False
        self.on_exception(error)
        self._end_opening()

    def _end_opening(self) -> None:
        self._is_opening = False
        if self.task is None:
            self.cancel()

    @property
    def task(self) -> TaskState | None:
        """The widget's own job, or the reading that must come before it."""
        return super().task or (self._opener and self._opener.task)

    def setInvalidated(self, state: bool) -> None:
        """The outputs stay invalid from the reading to the job that follows it."""
        super().setInvalidated(state or self._is_opening)

    def begin(self) -> None:
        """New inputs are at hand, or the table is read in a new way."""
        self.refresh()

    def give_up(self, message: str) -> None:
        if self._opener is None or self._opener.task is None:  # else a control was touched early
            super().give_up(message)
            self.announce_obvious({})
            self.announce()

    def on_exception(self, ex: Exception) -> None:
        if self._opener is not None and self._opener.task is not None:
            return  # its job is out of date
        if (
            isinstance(ex, DatabaseError)
            and self.is_counted
            and self.pictures()[0].content is not None
        ):
            self._keep_picture(str(ex))
        else:
            super().on_exception(ex)
        if isinstance(ex, DatabaseError):
            self.doubt_bar.ask(str(ex), [("Try Again", self._try_again)])

    def _keep_picture(self, error: str) -> None:
        """Mark the picture as not exact, and take back the outputs, which no longer match it."""
        self.cancel()
        self.mark_estimate(UNCOUNTED)
        self.Error.failed(error)
        self._has_failed, self._sent = True, {}
        for _, output in getmembers(self.Outputs, lambda own: isinstance(own, Output)):
            if output.type in (Table, DistMatrix):
                output.send(None)

    def _try_again(self) -> None:
        self.doubt_bar.ask("", [])
        self._open()

    def onDeleteWidget(self) -> None:
        super().onDeleteWidget()
        self._share = self.opened = None

    # Messages

    def row_notes(self) -> list[str]:
        """Give a caption's notes on which rows it is of, and how they count."""
        if self.opened is None:
            return []
        total = self.opened.total_rows
        sampled = [f"a random sample of {total:,}"] if total else []
        return sampled + source_notes(self.opened.source)

    def announce(self, left_out: Mapping[str, str] | None = None) -> None:
        """Say how the table was read, and which columns play no part."""
        if self.opened is not None:
            left_out = self.schema.unfit() if left_out is None else left_out
            describe(self, self.opened, left_out, self.omission)

    def announce_lost(self, picks: Iterable[str]) -> None:
        """Name the stored picks that this table no longer has."""
        texts = [f"“{pick}”" for pick in picks]
        self.Warning.lost(listed(texts, 3), shown=bool(texts))

    def announce_obvious(self, reasons: Mapping[str, str]) -> None:
        """Say under the picture which columns are folded away and why, with a button for them."""
        lead, label = self.obvious_words[self.show_obvious]
        self.obvious_bar.ask(
            self.phrasing.text(f"{lead}: {folding(reasons)}.") if reasons else "",
            [(label, self._toggle_obvious)],
        )
        self.mainArea.layout().addWidget(self.obvious_bar)

    def report_notes(self) -> list[str]:
        return list(filter(None, [self.obvious_bar.label.text(), *super().report_notes()]))

    def _toggle_obvious(self) -> None:
        self.change_setting("show_obvious", not self.show_obvious)

    def _ask(self) -> None:
        if self.schema.doubts:
            self.doubt_bar.ask(*first_question(self.schema, self.read_as))
        elif self._is_outdated:
            self.doubt_bar.ask(_OUTDATED, [("Read Anew", self._read_anew)])
        else:
            self.doubt_bar.ask("", [])

    # Overruling

    def restore(self, changed: set[str]) -> None:
        if changed & _READING:
            self.set_readings(self.readings)
        else:
            super().restore(changed)

    def read_as(self, field: Field, hint: Hint) -> None:
        names = {variable.name for variable in field.stored}
        if hint.kind is None and (mark := self.separators.get(field.name)):
            hint = replace(hint, kind=field.kind, separator=mark)
        self.separators = {n: mark for n, mark in self.separators.items() if n not in names}
        readings = self.readings
        if hint.kind == WEIGHT:  # a table has one
            readings = {n: own for n, own in readings.items() if own.get("kind") != WEIGHT}
        self.set_readings(with_choice(readings, field, hint))

    def set_readings(self, readings: Mapping[str, dict[str, Any]]) -> None:
        """Store the hints, and read the table anew. "Automatic" is kept only against upstream."""
        data = self.inputs_given["data"]
        carrying = {
            own.name for own in (data.domain if data is not None else ()) if hint_of(own) != Hint()
        }
        self.readings = {
            name: plain
            for name, plain in readings.items()
            if plain != {"kind": ""} or name in carrying
        }
        self._forget()
        self._open()

    def _read_anew(self) -> None:
        self.former_picks = None
        self.set_readings(self.readings)

    def column_at(self, keys: list[Any]) -> str | None:
        """Give the name of the column that the parts with these keys show."""
        return None

    def add_column_options(self, menu: QMenu, name: str | None) -> None:
        if self.opened is not None:
            add_columns(menu, self.schema, name, self.read_as)
            if self.is_counted and (weighting := self.opened.whole.weighting).is_weighted:
                add_options(menu.addMenu("Weights"), _WEIGHTS, weighting.is_survey, self._weigh_as)
        if self.readings or self.separators:
            menu.addAction("Detect All Columns Again", self._detect_all)

    def _weigh_as(self, is_survey: bool) -> None:
        self.survey_weights = is_survey
        self.set_readings(self.readings)

    def _detect_all(self) -> None:
        self.separators = {}
        self.set_readings({})

    def end_menu(self, menu: QMenu, keys: list[Any]) -> None:
        self.add_column_options(menu, self.column_at(keys) if keys and self.opened else None)

    def open_column_menu(self, name: str, at: QPoint) -> None:
        """Open the menu of a column that was right-clicked in a list."""
        self.show_menu(at, lambda menu: self.add_column_options(menu, name))
