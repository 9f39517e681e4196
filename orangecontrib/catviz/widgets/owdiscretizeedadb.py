"""Discretize EDA-DB."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from AnyQt.QtCore import QPoint, QSignalBlocker, Qt
from AnyQt.QtWidgets import QMenu, QSpinBox, QTreeWidgetItem
from Orange.data import Table, Variable
from Orange.preprocess import Preprocess
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..columns import MemorySource, open_rows
from ..columns.classes import check_class_count, class_names, classed, has_usable_class, usual_class
from ..columns.thresholds import shortened
from ..discretize import EDADB, DiscretizeColumns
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
    shares_explained,
)
from ..discretize.survey import Survey
from ..progress import Progress, stage
from ..views.cuts.drawing import BAR, CUT, Cuts
from ..views.cuts.picture import CutsPicture
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..views.style.colors import label_qcolors
from ..wording import counted, listed
from .shared.controls import Choice, check_box, form, named
from .shared.cutlist import CutList
from .shared.picture import prompt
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


@dataclass(frozen=True)
class _Ranked:
    """The table with the chosen class, and how much of that each column explains."""

    source: MemorySource
    shares: dict[str, float]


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
            "EDA-DB needs a class, so {} left as numbers. "
            "Choose a column of categories as the class, or Equal length or Equal depth."
        )
        no_column = Msg("This table has no column '{}' to take for the class.")

    class Information(OWReadingWidget.Information):
        uncut = Msg("Kept as numbers, with nowhere to cut: {}.")
        useless = Msg("Kept as numbers, as no cut helps to tell the class: {}.")
        fewer = Msg("Fewer intervals than asked for, as many rows share a value: {}.")

    default: Recipe = Setting((BY_CLASS, 4))
    overrides: dict[str, Recipe] = Setting({}, schema_only=True)
    shown: str | None = Setting(None, schema_only=True)
    target: str | None = Setting(None, schema_only=True)  # None leaves it to the widget
    prune: bool = Setting(True, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self._ranked: _Ranked | None = None
        self.class_choice = Choice(self._set_target)
        form(self.controlArea, "Class").addRow(self.class_choice)
        options = [(kind, NAMES[kind], tip) for kind, tip in _TIPS.items()]

        self.default_choice = Choice(lambda kind: self._set_default(kind, self.default[1]))
        self.default_choice.offer(options, self.default[0])
        self.default_spin = _spin(self.default[1])
        self.default_spin.valueChanged.connect(lambda n: self._set_default(self.default[0], n))
        box = form(self.controlArea, "All Columns")
        box.addRow(self.default_choice)
        box.addRow("Intervals:", self.default_spin)
        tip = "Of EDA-DB's cuts, keep those that tell more about the class than chance would"
        box.addRow(check_box(self, "prune", "Keep only cuts that help", self.refresh, tip))

        self.columns = CutList()
        self.columns.currentItemChanged.connect(self._show_column)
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

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        super().migrate_settings(settings, version)
        if version == 1 and "former_picks" in settings:
            settings["prune"] = False

    @property
    def names(self) -> list[str]:
        """The columns that can be cut, the most telling first."""
        return [] if self._ranked is None else list(self._ranked.shares)

    @property
    def column(self) -> str:
        return _shown(self.names, self.shown)

    @property
    def class_name(self) -> str | None:
        """A widget that 0.1 saved does not guess a class, as that would change its output."""
        if self.source is None or self.target in class_names(self.source):
            return self.target
        may_guess = self.former_picks is None or self.source.data.domain.has_discrete_class
        return usual_class(self.source) if may_guess else None

    def _recipe(self, name: str) -> Recipe:
        return self.overrides.get(name, self.default)

    def _preprocessor(self) -> DiscretizeColumns:
        methods = {name: method_of(recipe, self.prune) for name, recipe in self.overrides.items()}
        own = None if self.data is None else self.data.domain.class_var
        is_own = own is not None and own.is_discrete and own.name == self.class_name
        default, target = method_of(self.default, self.prune), None if is_own else self.class_name
        return DiscretizeColumns(default, methods, target=target, reading=self.reading)

    # Computing

    def refresh(self) -> None:
        self._enable()
        if self.source is None:
            self.give_up(NO_DATA)
            return
        source, preprocessor, known = open_rows(self.source), self._preprocessor(), self._ranked
        self.class_choice.offer(named(class_names(source)), self.class_name)
        kept = self.outcome if self.outcome and self.outcome.preprocessor == preprocessor else None
        shown, prune, default, overrides = self.shown, self.prune, self.default, self.overrides
        methods = preprocessor.default, *preprocessor.overrides.values()

        def job(progress: Progress) -> tuple[_Ranked, Outcome, Survey | None]:
            ranked, names = known, preprocessor.names(source)
            if ranked is None or set(ranked.shares) != set(names):
                by_class = open_rows(classed(source, preprocessor.target))
                ranked = _Ranked(
                    by_class, shares_explained(by_class, names, stage(progress, 0, 0.3))
                )
            if names and any(isinstance(method, EDADB) for method in methods):
                check_class_count(ranked.source.data)
            outcome = kept or apply(preprocessor, source.data, stage(progress, 0.3, 0.9))
            name = _shown(list(ranked.shares), shown)
            kinds = [BY_CLASS, LENGTH, DEPTH][not has_usable_class(ranked.source.data) :]
            count = overrides.get(name, default)[1]
            offered = {NAMES[k]: own for k in kinds if (own := method_of((k, count), prune))}
            if not name:
                return ranked, outcome, None
            in_use = getattr(outcome.data.domain[name].compute_value, "points", ())
            return ranked, outcome, Survey.of(ranked.source, name, offered, in_use)

        self.run(job)

    def on_done(self, result: tuple[_Ranked, Outcome, Survey | None]) -> None:
        self._ranked, outcome, survey = result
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
        self.outcome = self._ranked = None
        if self.source is None:  # otherwise another class can be chosen in place of a bad one
            self.class_choice.offer([], None)
        self.picture.show_message(message)
        with QSignalBlocker(self.columns):
            self.columns.clear()
        self.own_choice.offer([], None)
        self.own_spin.setEnabled(False)
        self._enable()

    def _enable(self) -> None:
        kinds = {self.default[0], *(recipe[0] for recipe in self.overrides.values())}
        self.default_choice.show_value(self.default[0])
        with QSignalBlocker(self.default_spin):
            self.default_spin.setValue(self.default[1])
        self.default_spin.setEnabled(self.default[0] in (LENGTH, DEPTH))
        self.controls.prune.setEnabled(BY_CLASS in kinds)

    # Showing

    def _announce(self, outcome: Outcome) -> None:
        domain, waiting, uncut, useless, fewer = outcome.data.domain, [], [], [], []
        class_name = self.class_name
        for name in self.names:
            kind, count, *_ = self._recipe(name)
            if kind == BY_CLASS and class_name is None:
                waiting.append(name)
            elif kind == BY_CLASS and self.prune and not _is_cut(domain[name]):
                useless.append(f"'{name}'")
            elif not _is_cut(domain[name]) and kind not in (LEAVE, BY_HAND):
                uncut.append(f"'{name}'")
            elif kind in (LENGTH, DEPTH) and len(domain[name].values) < count:
                fewer.append(f"'{name}'")
        self.Warning.no_class(
            counted(len(waiting), "column is", "columns are"), shown=bool(waiting)
        )
        self.Information.uncut(listed(uncut), shown=bool(uncut))
        self.Warning.no_column(self.target, shown=self.target not in (None, class_name))
        self.Information.useless(listed(useless), shown=bool(useless))
        self.Information.fewer(listed(fewer), shown=bool(fewer))
        stored = self.schema.stored
        numbers = {own.name for own in stored.attributes if own.is_continuous} - {
            *self.names,
            class_name,
        }
        reasons = self.schema.left_out()
        self.announce({name: reasons.get(name, "read as categories") for name in sorted(numbers)})

    def _summary(self, outcome: Outcome, name: str) -> str:
        variable = outcome.data.domain[name]
        if not _is_cut(variable):
            return "as is"
        method = f"{NAMES[self._recipe(name)[0]]}, " if name in self.overrides else ""
        return f"{method}{len(variable.values)}"

    def _list(self, outcome: Outcome) -> None:
        assert self._ranked is not None
        names, current = self.names, self.column
        summaries = {name: self._summary(outcome, name) for name in names}
        self.columns.show_columns(self._ranked.shares, summaries, self.overrides, current)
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
        if not self.picture.caption.title.startswith(name):
            self.picture.fit()
        content = Cuts(survey, cuts, label_qcolors(survey.classes), NAMES[kind])
        notes = [counted(survey.n_rows, "row"), *self.row_notes()]
        notes += [f"{survey.n_ignored:,} more without a value"] * bool(survey.n_ignored)
        notes.append(f"{NAMES[kind]}: {len(cuts) + 1} intervals" if cuts else "not cut")
        title = f"{name} by {survey.classes.name}" if survey.classes else name
        self.picture.show_content(content, Caption(title, tuple(notes), content.legend()))
        self.picture.select([key for key in self.picture.selection if key[1] in cuts])

    # Editing

    def restore(self, changed: set[str]) -> None:
        if "target" in changed:
            self.clear("Working…")
        super().restore(changed)

    def _set_target(self, name: str) -> None:
        self.target, self.shown = name, None
        self.clear("Working…")
        self.refresh()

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
            self.shown = item.data(0, Qt.UserRole)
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
        self.open_column_menu(
            item.data(0, Qt.UserRole) if item else "", self.columns.viewport().mapToGlobal(at)
        )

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

    def as_table(self) -> Table | None:
        return self.outcome and self.outcome.intervals


def _shown(names: list[str], chosen: str | None) -> str:
    return next((name for name in names if name == chosen), names[0] if names else "")


def _is_cut(variable: Variable) -> bool:
    return isinstance(variable.compute_value, Intervals)


def _spin(value: int) -> QSpinBox:
    return QSpinBox(minimum=2, maximum=100, value=value, keyboardTracking=False)
