"""Tidy Columns."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import takewhile
from typing import Any

from AnyQt.QtWidgets import QLineEdit
from Orange.data import Table
from Orange.data.util import get_unique_names
from Orange.preprocess import Preprocess
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..columns import Source
from ..columns.reading.alternatives import AUTOMATICALLY, with_choice
from ..columns.reading.cells import fold
from ..columns.reading.field import Field
from ..columns.reading.hints import CATEGORIES, IDENTIFIER, NUMBER, POSSIBLE_WEIGHT, WEIGHT, Hint
from ..progress import Progress, stage
from ..tidy import Tidy
from ..tidy.overview import Overview, overview_table, overviews
from ..tidy.preprocessor import count_unweighted
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..views.tidy.drawing import ColumnPicture, ColumnRows
from ..wording import counted
from .shared.columneditor import ColumnEditor
from .shared.controls import Choice, action, button, form, named
from .shared.picture import prompt
from .shared.reading import OWReadingWidget

NO_DATA = prompt("Connect a table to see what each column is taken for, and to overrule that.")
MOST_SHOWN = 300
_MAY_WEIGH = NUMBER, WEIGHT, POSSIBLE_WEIGHT
_CHOICES = "readings", "names", "gather", "yes_no", "survey_weights"


@dataclass(frozen=True)
class Outcome:
    source: Source
    rows: list[Overview]
    size: float  # in rows
    preprocessor: Tidy
    data: Table | None
    refusal: str  # why there is no data
    unweighted: int


class OWTidyColumns(OWReadingWidget):
    name = "Tidy Columns"
    description = "See what each column was understood as, and overrule it."
    icon = "icons/TidyColumns.svg"
    priority = 2
    keywords = "tidy columns, clean, types, missing codes, rename, multiple answers, weight, catviz"

    class Outputs:
        data = Output("Data", Table, default=True)
        preprocessor = Output("Preprocessor", Preprocess, dynamic=False)

    class Warning(OWReadingWidget.Warning):
        unweighted = Msg("The weight is missing in {}, which so count for nothing.")

    omission = "Kept as metas, which explain nothing: {}."

    names: dict[str, str] = Setting({}, schema_only=True)  # from the old to the new
    gather: str | None = Setting(None, schema_only=True)
    yes_no: bool = Setting(False, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self._is_editing = False  # whether the picture stays while the table is read anew
        self._edited_table: Table | None = None

        self.search_edit = QLineEdit(placeholderText="Find a column…", clearButtonEnabled=True)
        self.search_edit.textChanged.connect(self._draw)
        self.editor = ColumnEditor()
        self.editor.hinted.connect(self._hint_selected)
        self.editor.renamed.connect(self._rename)
        self.editor.joined.connect(self._join)
        for control in (self.search_edit, self.editor):
            self.controlArea.layout().addWidget(control)

        self.weight_choice, self.gather_choice = Choice(self._set_weight), Choice(self._set_gather)
        self.gather_choice.setToolTip("Make one row of all that share a value, with sets of items")
        box = form(self.controlArea, "Whole Table")
        box.addRow("Weight:", self.weight_choice)
        box.addRow("Gather by:", self.gather_choice)
        label, tip = "A yes/no column for each answer", "Orange's own widgets cannot read sets"
        box.addRow(gui.checkBox(None, self, "yes_no", label, callback=self._edited, tooltip=tip))
        self.reset_action = action(self, "Reset", self._reset, "Drop all choices")
        box.addRow(button(self.reset_action))
        gui.rubber(self.controlArea)

        self.picture = ColumnPicture()
        self.picture.picked.connect(self._offer_editor)
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.clear(NO_DATA)
        self.commit.now()

    # Computing

    def _tidy(self) -> Tidy:
        """Give the choices that apply to this table."""
        fields = None if self.source is None else self.schema.fields
        rename = {old: new for old, new in self.names.items() if fields is None or old in fields}
        gather = self.gather if fields is None or self.gather in fields else None
        return Tidy(rename=rename, gather=gather, yes_no=self.yes_no, reading=self.reading)

    def refresh(self) -> None:
        source, tidy = self.source, self._tidy()
        if source is None:
            self.give_up(NO_DATA)
            return

        def job(progress: Progress) -> Outcome:
            source.require_rows()
            rows, total = overviews(source.powered(0), stage(progress, 0, 0.6)), source.count_rows()
            try:
                data, refusal, unweighted = tidy.apply(source), "", count_unweighted(source)
            except ValueError as error:  # the columns stay in view, so that it can be mended
                data, refusal, unweighted = None, str(error), 0
            return Outcome(source, rows, total, tidy.fitted(source), data, refusal, unweighted)

        self.run(job)

    def on_done(self, outcome: Outcome) -> None:
        self.outcome, self._is_editing = outcome, False
        self.announce(self.schema.unfit())
        self.Error.failed(outcome.refusal, shown=bool(outcome.refusal))
        self.Warning.unweighted(counted(outcome.unweighted, "row"), shown=outcome.unweighted > 0)
        self._offer()
        self._draw()
        self.publish()

    def clear(self, message: str) -> None:
        if not self._is_editing:
            self.outcome = None
            self.picture.show_message(message)
            self._offer()
            self._offer_editor()

    def give_up(self, message: str) -> None:
        self._is_editing = self._is_editing and self.task is not None
        super().give_up(message)

    def forget_reading(self) -> None:
        is_same = self.outcome is not None and self.inputs_given["data"] is self._edited_table
        self._is_editing = self._is_editing and is_same

    # Showing

    def _draw(self) -> None:
        outcome = self.outcome
        if outcome is None:
            return
        words, names = fold(self.search_edit.text()).split(), outcome.preprocessor.rename
        texts = (
            (row, fold(f"{row.field.name} {names.get(row.field.name, '')}")) for row in outcome.rows
        )
        rows = [row for row, text in texts if all(word in text for word in words)]
        notes = [counted(outcome.size, "row")]
        if outcome.preprocessor.gather is not None and outcome.data is not None:
            notes.append(f"gathered by {outcome.preprocessor.gather} into {len(outcome.data):,}")
        if len(rows) > MOST_SHOWN or words:
            notes.append(f"{min(len(rows), MOST_SHOWN):,} shown; search to find others")
        content = ColumnRows(rows[:MOST_SHOWN], names)
        title = f"How {counted(len(outcome.source.data.domain), 'column is', 'columns are')} read"
        self.picture.show_content(
            content,
            Caption(title, tuple(notes), mentions=tuple(row.field.name for row in content.rows)),
        )
        shown = {row.field.name for row in content.rows}
        self.picture.select(name for name in self.picture.selection if name in shown)
        self._offer_editor()

    @property
    def _selected(self) -> list[Field]:
        fields = {} if self.outcome is None else self.outcome.source.schema.fields
        return [fields[name] for name in self.picture.selection if name in fields]

    def _offer_editor(self) -> None:
        fields, schema = self._selected, self.outcome and self.outcome.source.schema
        name = self.names.get(fields[0].name, fields[0].name) if len(fields) == 1 else ""
        self.editor.show_fields(schema or None, fields, name)

    def _offer(self) -> None:
        outcome = self.outcome
        kinds = {row.field.name: row.field.kind for row in outcome.rows} if outcome else {}
        stored = outcome.source.data.domain if outcome else ()
        numbers = [name for name, kind in kinds.items() if kind in _MAY_WEIGH and name in stored]
        keys = [name for name, kind in kinds.items() if kind in (CATEGORIES, IDENTIFIER, NUMBER)]
        self.weight_choice.offer(
            named(numbers, "(none)"), outcome and outcome.source.weighting.column
        )
        self.gather_choice.offer(named(keys, "(nothing)"), outcome and outcome.preprocessor.gather)
        self.controls.yes_no.setEnabled(
            bool(outcome and (outcome.source.schema.separators or self.gather))
        )
        self.reset_action.setEnabled(any(getattr(self, name) for name in _CHOICES))

    # Editing

    def set_readings(self, readings: Mapping[str, dict[str, Any]]) -> None:
        self._is_editing, self._edited_table = True, self.inputs_given["data"]
        super().set_readings(readings)
        self._offer()

    def _edited(self) -> None:
        self.set_readings(self.readings)

    def restore(self, changed: set[str]) -> None:
        if changed.isdisjoint(_CHOICES):
            super().restore(changed)
        else:
            self._edited()

    def _reset(self) -> None:
        self.names, self.gather, self.yes_no, self.survey_weights = {}, None, False, None
        self.set_readings({})

    def _hint_all(self, fields: list[Field], hint: Hint) -> dict[str, Any]:
        return reduce(lambda stored, field: with_choice(stored, field, hint), fields, self.readings)

    def _hint_selected(self, hint: Hint) -> None:
        parts = {} if self.outcome is None else self.outcome.source.schema.date_parts
        self.set_readings(self._hint_all([f for f in self._selected if f.name not in parts], hint))

    def _rename(self, new: str) -> None:
        for field in self._selected[:1]:
            others = {old: own for old, own in self.names.items() if old != field.name}
            self.names = others if new in ("", field.name) else {**others, field.name: new}
            self._edited()

    def _join(self) -> None:
        """Name the question after what the columns' names share."""
        assert self.outcome is not None
        schema = self.outcome.source.schema
        fields = [field for field in self._selected if field.name not in schema.date_parts]
        shared = _shared_words([field.name for field in fields])
        others = {*schema.fields} - {field.name for field in fields}
        name = get_unique_names([*others], shared if len(shared) > 1 else "Question")
        options = [variable.name for field in fields for variable in field.stored]
        self.picture.select([name])
        self.set_readings(self.readings | dict.fromkeys(options, Hint(question=name).to_plain()))

    def _set_weight(self, name: str | None) -> None:
        if self.outcome is not None:
            fields = self.outcome.source.schema.fields
            former = [field for field in fields.values() if field.kind == WEIGHT]
            readings = self._hint_all(former, AUTOMATICALLY)
            self.set_readings(readings | ({name: Hint(WEIGHT).to_plain()} if name else {}))

    def _set_gather(self, name: str | None) -> None:
        self.gather = name
        self._edited()

    def column_at(self, keys: list[str]) -> str | None:
        return keys[0]

    # Outputs

    def send_outputs(self) -> None:
        outcome = self.outcome
        self.Outputs.data.send(outcome and outcome.data)
        self.send_if_new("preprocessor", outcome.preprocessor if outcome else self._tidy())

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        return self.outcome and overview_table(self.outcome.rows)


def _shared_words(names: list[str]) -> str:
    """Give the whole words with which all the names begin."""
    columns = zip(*(re.split(r"([\W_]+)", name) for name in names), strict=False)
    shared = takewhile(lambda words: len(set(words)) == 1, columns)
    return "".join(words[0] for words in shared).rstrip(" _-/:[(.")
