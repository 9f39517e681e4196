"""Discretize EDA-DB."""

from __future__ import annotations

from functools import partial

import numpy as np
from AnyQt.QtCore import QPoint, QSignalBlocker, QSize, Qt
from AnyQt.QtWidgets import QHeaderView, QMenu, QSpinBox, QTreeWidget, QTreeWidgetItem
from Orange.data import Table, Variable
from Orange.preprocess import Preprocess
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..columns import open_rows
from ..columns.thresholds import shortened
from ..discretize import DiscretizeColumns
from ..discretize.discretizer import Intervals
from ..discretize.recipes import (
    BY_CLASS,
    BY_HAND,
    DEPTH,
    LEAVE,
    LENGTH,
    Outcome,
    Recipe,
    apply,
    method_of,
)
from ..discretize.survey import Survey
from ..progress import Progress, stage
from ..views.caption import Caption
from ..views.cuts import BAR, CUT, Cuts
from ..views.cutting import CutsPicture
from ..views.picture import Picture
from ..views.text import tooltip
from ..wording import counted, listed
from .shared.colors import label_qcolors
from .shared.controls import Choice, form
from .shared.pictorial import prompt
from .shared.reading import OWReadingWidget

NO_DATA = prompt("Connect a table with numbers or dates to cut them into intervals.")
NAMES = {
    BY_CLASS: "EDA-DB",
    LENGTH: "Equal length",
    DEPTH: "Equal depth",
    LEAVE: "Leave as is",
    BY_HAND: "By hand",
}
_TIPS = {
    BY_CLASS: "Cuts where the class changes, the best by entropy in each part of the range",
    LENGTH: "Intervals of the same width",
    DEPTH: "Intervals with about the same number of rows, by bin packing",
    LEAVE: "Keep the numbers",
}


class OWDiscretizeEDADB(OWReadingWidget):
    name = "Discretize EDA-DB"
    description = "Cut numbers into intervals where the class changes, and see and move the cuts."
    icon = "icons/DiscretizeEDADB.svg"
    priority = 110
    keywords = "discretize eda-db, edadb, bin, cut, interval, entropy, threshold, catviz"
    needs_rows = True

    class Outputs:
        data = Output("Data", Table, default=True)
        preprocessor = Output("Preprocessor", Preprocess, dynamic=False)
        intervals = Output("Intervals", Table)

    class Warning(OWReadingWidget.Warning):
        no_class = Msg(
            "EDA-DB needs a categorical target, so {} left as numbers. "
            "Choose Equal length or Equal depth, or set a target in Select Columns."
        )

    class Information(OWReadingWidget.Information):
        uncut = Msg("Kept as numbers, with nowhere to cut: {}.")
        fewer = Msg("Fewer intervals than asked for, as many rows share a value: {}.")

    default: Recipe = Setting((BY_CLASS, 4))
    overrides: dict[str, Recipe] = Setting({}, schema_only=True)
    shown: str | None = Setting(None, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        options = [(kind, NAMES[kind], tip) for kind, tip in _TIPS.items()]

        self.default_choice = Choice(lambda kind: self._set_default(kind, self.default[1]))
        self.default_choice.offer(options, self.default[0])
        self.default_spin = _spin(self.default[1])
        self.default_spin.valueChanged.connect(lambda n: self._set_default(self.default[0], n))
        box = form(self.controlArea, "All Columns")
        box.addRow(self.default_choice)
        box.addRow("Intervals:", self.default_spin)

        self.columns = QTreeWidget(columnCount=2, rootIsDecorated=False, headerHidden=True)
        self.columns.setUniformRowHeights(True)
        self.columns.setFixedWidth(270)
        self.columns.header().setStretchLastSection(False)
        self.columns.header().setSectionResizeMode(0, QHeaderView.Stretch)
        self.columns.header().setSectionResizeMode(1, QHeaderView.Fixed)
        self.columns.currentItemChanged.connect(self._show_column)
        self.columns.setContextMenuPolicy(Qt.CustomContextMenu)
        self.columns.customContextMenuRequested.connect(self._open_list_menu)
        self._options = [(None, "As all columns"), *options]
        self.own_choice = Choice(self._set_own)
        self.own_spin = _spin(4)
        self.own_spin.valueChanged.connect(
            lambda n: self._override((self._recipe(self.column)[0], n))
        )
        box = form(self.controlArea, "One Column")
        box.addRow(self.columns)
        box.addRow(self.own_choice)
        box.addRow("Intervals:", self.own_spin)

        self.picture = CutsPicture()
        self.picture.edited.connect(
            lambda cuts: self._override((BY_HAND, self._recipe(self.column)[1], *sorted(set(cuts))))
        )
        self.picture.method_chosen.connect(
            lambda name: self._set_own(next(kind for kind in NAMES if NAMES[kind] == name))
        )
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.clear(NO_DATA)
        self.commit.now()

    def sizeHint(self) -> QSize:
        return QSize(1100, 620)

    @property
    def names(self) -> list[str]:
        return [] if self.source is None else self._preprocessor().names(self.source)

    @property
    def column(self) -> str:
        names = self.names
        return next((name for name in names if name == self.shown), names[0] if names else "")

    def _recipe(self, name: str) -> Recipe:
        return self.overrides.get(name, self.default)

    def _preprocessor(self) -> DiscretizeColumns:
        methods = {name: method_of(recipe) for name, recipe in self.overrides.items()}
        return DiscretizeColumns(method_of(self.default), methods, reading=self.reading)

    # Computing

    def refresh(self) -> None:
        self.default_spin.setEnabled(self.default[0] in (LENGTH, DEPTH))
        if self.source is None:
            self.give_up(NO_DATA)
            return
        source, data, name = open_rows(self.source), self.source.data, self.column
        preprocessor, count = self._preprocessor(), self._recipe(name)[1]
        kept = self.outcome if self.outcome and self.outcome.preprocessor == preprocessor else None
        kinds = (BY_CLASS, LENGTH, DEPTH) if data.domain.has_discrete_class else (LENGTH, DEPTH)
        methods = {NAMES[kind]: method for kind in kinds if (method := method_of((kind, count)))}

        def job(progress: Progress) -> tuple[Outcome, Survey | None]:
            outcome = kept or apply(preprocessor, data, stage(progress, 0, 0.8))
            return outcome, Survey.of(source, name, methods) if name else None

        self.run(job)

    def on_done(self, result: tuple[Outcome, Survey | None]) -> None:
        outcome, survey = result
        is_new, self.outcome = outcome is not self.outcome, outcome
        self._announce(outcome)
        self._list(outcome)
        if survey is not None:
            self._draw(outcome, survey)
        elif self.column:
            self.picture.show_message(f"'{self.column}' has no values.")
        else:
            self.picture.show_message(
                "No feature holds numbers or dates, so there is nothing to cut."
            )
        if is_new or self._input_is_new:
            self.publish()

    def clear(self, message: str) -> None:
        self.outcome = None
        self.picture.show_message(message)
        with QSignalBlocker(self.columns):
            self.columns.clear()
        self.own_choice.offer([], None)
        self.own_spin.setEnabled(False)
        self.default_spin.setEnabled(self.default[0] in (LENGTH, DEPTH))

    # Showing

    def _announce(self, outcome: Outcome) -> None:
        domain, waiting, uncut, fewer = outcome.data.domain, [], [], []
        for name in self.names:
            kind, count, *_ = self._recipe(name)
            if kind == BY_CLASS and not domain.has_discrete_class:
                waiting.append(name)
            elif not _is_cut(domain[name]) and kind not in (LEAVE, BY_HAND):
                uncut.append(f"'{name}'")
            elif kind in (LENGTH, DEPTH) and len(domain[name].values) < count:
                fewer.append(f"'{name}'")
        self.Warning.no_class(
            counted(len(waiting), "column is", "columns are"), shown=bool(waiting)
        )
        self.Information.uncut(listed(uncut), shown=bool(uncut))
        self.Information.fewer(listed(fewer), shown=bool(fewer))
        stored = self.schema.stored
        numbers = {own.name for own in stored.attributes if own.is_continuous} - {*self.names}
        reasons = self.schema.left_out()
        self.announce({name: reasons.get(name, "read as categories") for name in sorted(numbers)})

    def _summary(self, outcome: Outcome, name: str) -> str:
        variable = outcome.data.domain[name]
        if not _is_cut(variable):
            return "as is"
        return f"{NAMES[self._recipe(name)[0]]}, {len(variable.values)}"

    def _list(self, outcome: Outcome) -> None:
        names, current = self.names, self.column
        with QSignalBlocker(self.columns):
            if not self.columns.topLevelItemCount():
                self.columns.addTopLevelItems([QTreeWidgetItem([name]) for name in names])
            for at, name in enumerate(names):
                item = self.columns.topLevelItem(at)
                item.setText(1, self._summary(outcome, name))
                item.setToolTip(0, tooltip(name))
                item.setTextAlignment(1, Qt.AlignRight | Qt.AlignVCenter)
                font = self.font()
                font.setBold(name in self.overrides)
                item.setFont(1, font)
                if name == current:
                    self.columns.setCurrentItem(item)
        self.columns.resizeColumnToContents(1)
        kind, count, *_ = self._recipe(current)
        by_hand = [(BY_HAND, NAMES[BY_HAND])] * (kind == BY_HAND)
        self.own_choice.offer(
            [*self._options, *by_hand] * bool(names), kind if current in self.overrides else None
        )
        with QSignalBlocker(self.own_spin):
            self.own_spin.setValue(count)
        self.own_spin.setEnabled(bool(names) and kind in (LENGTH, DEPTH))

    def _draw(self, outcome: Outcome, survey: Survey) -> None:
        name = survey.variable.name
        kind, _, *cuts = self._recipe(name)
        if kind != BY_HAND and _is_cut(variable := outcome.data.domain[name]):
            points = np.array(variable.compute_value.points)
            cuts = shortened(survey.variable, points, survey.ordered).tolist()
        content = Cuts(survey, cuts, label_qcolors(survey.classes), NAMES[kind])
        notes = [counted(survey.n_rows, "row"), *self.row_notes()]
        notes += [f"{survey.n_ignored:,} more without a value"] * bool(survey.n_ignored)
        notes.append(f"{NAMES[kind]}: {len(cuts) + 1} intervals" if cuts else "not cut")
        title = f"{name} by {survey.classes.name}" if survey.classes else name
        self.picture.show_content(content, Caption(title, tuple(notes), content.legend()))
        self.picture.select([key for key in self.picture.selection if key[1] in cuts])

    # Editing

    def _set_default(self, kind: str, count: int) -> None:
        self.default = kind, count
        self.refresh()

    def _set_own(self, kind: str | None) -> None:
        if kind != BY_HAND:
            self._override(None if kind is None else (kind, self._recipe(self.column)[1]))

    def _override(self, recipe: Recipe | None) -> None:
        others = {name: own for name, own in self.overrides.items() if name != self.column}
        self.overrides = others if recipe is None else {**others, self.column: recipe}
        self.refresh()

    def _show_column(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.shown = item.text(0)
            self.picture.show_message("Working…")
            self.refresh()

    def fill_menu(self, menu: QMenu, keys: list[tuple[str, float]]) -> None:
        kinds = [kind for kind, _ in keys]
        if kinds == [BAR]:
            menu.addAction("Cut Here", partial(self.picture.add_cut, self.menu_place))
        if kinds == [CUT]:
            menu.addAction("Remove Cut", self.picture.remove_selected)
        if self.picture.content is not None:
            menu.addAction("Remove All Cuts", lambda: self._set_own(LEAVE))

    def end_menu(self, menu: QMenu, keys: list[tuple[str, float]]) -> None:
        self.add_column_options(menu, self.column or None)

    def _open_list_menu(self, at: QPoint) -> None:
        item = self.columns.itemAt(at)
        self.open_column_menu(item.text(0) if item else "", self.columns.viewport().mapToGlobal(at))

    # Outputs

    def send_outputs(self) -> None:
        self.send_if_new("preprocessor", self._preprocessor())
        data, opened = self.outcome.data if self.outcome else None, self.opened
        if data is not None and opened is not None and opened.source is not opened.whole:
            data = opened.whole.transformed(data.domain)  # cuts from a sample apply to all rows
        self.Outputs.data.send(data)
        self.Outputs.intervals.send(self.outcome and self.outcome.intervals)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def report_settings(self) -> list[tuple[str, str]]:
        assert self.outcome is not None
        columns = (f"{name} ({self._summary(self.outcome, name)})" for name in self.names)
        target = self.outcome.data.domain.class_var
        return [
            ("Target", target.name if target else ""),
            ("Method", NAMES[self.default[0]]),
            ("Intervals", listed(columns, 50, "; ")),
            (
                "Shown",
                listed(getattr(self.outcome.data.domain[self.column], "values", ()), 100, "; "),
            ),
        ]


def _is_cut(variable: Variable) -> bool:
    return isinstance(variable.compute_value, Intervals)


def _spin(value: int) -> QSpinBox:
    return QSpinBox(minimum=2, maximum=100, value=value, keyboardTracking=False)
