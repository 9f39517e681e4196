"""ELEM2 Rules."""

from __future__ import annotations

import html

import numpy as np
from AnyQt.QtCore import QSize, Qt
from AnyQt.QtWidgets import QLineEdit, QSplitter
from Orange.data import Table
from Orange.preprocess import Preprocess
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Input, Msg, Output

from ..columns import open_rows
from ..columns.memory.index import BitRows
from ..columns.reading.cells import fold
from ..coordinates.fit import Fit
from ..coordinates.picks import RULE, Pick
from ..coordinates.plot import Plot
from ..rules import ELEM2Learner, ELEM2Model
from ..rules.tables import explanation_columns, rule_table
from ..views.axes.picture import AxesPicture
from ..views.caption import Caption
from ..views.picture import Picture
from ..views.ruletable import HEADS, RuleTable, cells
from ..wording import counted, number, percent
from .shared.controls import Choice, check_box, form, limit_spin, named
from .shared.pictorial import prompt
from .shared.ruleview import add_rule_limits, content, rules_note, to_draw
from .shared.selecting import LearnerOutputs, OWSelectingWidget, Selection
from .shared.tasks import Worker

NO_DATA = prompt("Connect a table with a categorical target to learn rules from it.")
_DRAWN = 6
_REPORTED = 100


class OWELEM2Rules(OWSelectingWidget):
    name = "ELEM2 Rules"
    description = "Learn a few readable rules that predict the class, and see them."
    icon = "icons/ELEM2Rules.svg"
    priority = 120
    keywords = "elem2 rules, rule induction, classification, learner, cn2, if then, catviz"
    needs_rows = True

    class Inputs(OWSelectingWidget.Inputs):
        preprocessor = Input("Preprocessor", Preprocess)

    class Outputs(LearnerOutputs):
        learner = Output("Learner", ELEM2Learner, dynamic=False)
        model = Output("Model", ELEM2Model, dynamic=False)
        rules = Output("Rules", Table, explicit=True)

    class Warning(OWSelectingWidget.Warning):
        unlabelled = Msg("Did not learn from {} with no value in '{}'.")
        no_better = Msg("The rules do no better than always guessing the commonest class ({}).")
        no_rules = Msg("No rule was found, so the model predicts the commonest class.")

    learner_name: str = Setting("", schema_only=True)
    simplify: bool = Setting(True)
    negations: bool = Setting(True)
    min_accuracy: int = Setting(0)  # in percent; for all four limits, 0 is none
    min_quality: float = Setting(0.0)
    min_coverage: int = Setting(0)
    max_length: int = Setting(0)
    rule_class: str | None = Setting(None, schema_only=True)
    search: str = Setting("", schema_only=True)
    picked: list[str] = Setting([], schema_only=True)  # the texts of rules

    def __init__(self) -> None:
        super().__init__()
        self.preprocessor: Preprocess | None = None
        self.fit: Fit | None = None
        self._plot: Plot | None = None
        self._plotter = Worker(self)
        self._plotter.done.connect(self._accept_plot)
        self._plotter.failed.connect(self.on_exception)

        name = gui.lineEdit(None, self, "learner_name", callback=self._relearn)
        name.setPlaceholderText(ELEM2Learner.name)
        form(self.controlArea, "Name").addRow(name)
        box = form(self.controlArea, "Learning")
        tip = "Keep only rules that earn their place; off is plain ELEM2"
        box.addRow(check_box(self, "simplify", "Keep it simple", self._relearn, tip))
        tip = "Conditions such as “is not red”, and outside a range"
        box.addRow(check_box(self, "negations", "Allow “not”", self._relearn, tip))
        box = form(self.controlArea, "Learn Only Rules With")
        add_rule_limits(box, self, self._relearn)
        box.addRow("Rows from:", limit_spin(self, "min_coverage", 1_000_000, 5, self._relearn))
        box.addRow("Conditions up to:", limit_spin(self, "max_length", 50, 1, self._relearn))
        self.class_choice = Choice(lambda target: self._filter(target, self.search))
        self.search_edit = QLineEdit(
            self.search, placeholderText="Search…", clearButtonEnabled=True
        )
        self.search_edit.textChanged.connect(lambda text: self._filter(self.rule_class, text))
        box = form(self.controlArea, "Show")
        box.addRow(self.class_choice)
        box.addRow(self.search_edit)
        gui.rubber(self.controlArea)

        self.table, self.picture = RuleTable(), AxesPicture(editable=False, height=440)
        self.table.picked.connect(self._pick)
        self.picture.picked.connect(self._pick_in_picture)
        self.give_menu(self.picture)
        splitter = QSplitter(Qt.Vertical)
        splitter.addWidget(self.table)
        splitter.addWidget(self.picture)
        self.mainArea.layout().addWidget(splitter)
        self.learner = self._learner()
        self.clear(NO_DATA)
        self.commit.now()

    def sizeHint(self) -> QSize:
        return QSize(1200, 740)

    @Inputs.preprocessor
    def set_preprocessor(self, preprocessor: Preprocess | None) -> None:
        self.preprocessor = preprocessor
        self.learner = self._learner()
        self.clear("Working…")

    # Learning

    def _learner(self) -> ELEM2Learner:
        learner = ELEM2Learner(
            self.simplify,
            min_accuracy=self.min_accuracy / 100,
            min_quality=self.min_quality or None,
            min_coverage=self.min_coverage,
            max_length=self.max_length or None,
            negations=self.negations,
            reading=self.reading,
            preprocessors=self.preprocessor,
        )
        learner.name = self.learner_name.strip() or ELEM2Learner.name
        return learner

    def forget_reading(self) -> None:
        super().forget_reading()
        if self.learner.reading != self.reading:
            self.learner = self._learner()

    def _relearn(self) -> None:
        self.learner = self._learner()
        self.refresh()

    def refresh(self) -> None:
        source, learner = self.source, self.learner
        if source is None:
            self.give_up(NO_DATA)
        else:
            self.run(lambda progress: Fit.of(learner, open_rows(source), progress))

    def on_done(self, result: Fit) -> None:
        self.fit, model = result, result.model
        self.clear_messages()
        target, unlabelled = model.domain.class_var.name, result.unlabelled
        self.Warning.unlabelled(counted(unlabelled, "row"), target, shown=unlabelled > 0)
        self.Warning.no_rules(shown=not model.rules)
        is_futile = bool(model.rules) and result.accuracy <= result.baseline + 1e-9
        self.Warning.no_better(percent(result.baseline), shown=is_futile)
        self.announce(self.schema.left_out() | model.left_out)
        targets = list(dict.fromkeys(rule.target for rule in model.rules))
        options = named(targets, "All classes")
        self.class_choice.offer(options, self.rule_class if self.rule_class in targets else None)
        self._filter(self.rule_class, self.search)

    def clear(self, message: str) -> None:
        self._plotter.cancel()
        self.fit = self._plot = None
        self.table.show_rules([], [])
        self.class_choice.offer([], None)
        self.picture.show_message(message)

    # Showing

    def _filter(self, rule_class: str | None, search: str) -> None:
        self.rule_class, self.search = rule_class, search
        if self.fit is None:
            return
        target = self.class_choice.values[self.class_choice.currentIndex()]
        words = fold(search).split()
        rows = [
            (at, rule)
            for at, rule in enumerate(self.fit.model.rules)
            if target in (None, rule.target)
            and all(word in fold(f"{rule.premise} {rule.target}") for word in words)
        ]
        self.table.show_rules(rows, self.picked)
        self._announce_lost()
        self._draw()
        self.publish()

    def _draw(self) -> None:
        """The picture has only the axes that its rules need, so it may have to be made first."""
        if self.fit is None:
            return
        fit, rules, frame = self.fit, self.fit.model.rules, self.fit.frame
        picks = [(RULE, text) for text in self.table.selected]
        self.picture.select(picks)
        if not rules:
            self.picture.show_message("No rule was found. Relax the limits, or add features.")
            return
        self._plotter.cancel()
        drawn = to_draw([rule for _, rule in self.table.rows], picks, _DRAWN)
        names, plot = fit.axes_for(drawn), self._plot
        if plot is None or plot.frame is not frame or [axis.name for axis in plot.axes] != names:
            self._plotter.run(lambda progress: fit.plot(names, progress))
            return
        axes = content(plot, rules, drawn)
        notes = [counted(frame.repeats.sum(), "row"), rules_note(len(axes.courses), len(rules))]
        if picks:
            notes[0] = f"{number(frame.repeats @ plot.rows(picks, rules))} of {notes[0]} selected"
        notes += self.row_notes()
        if self.class_choice.currentIndex() > 0:
            notes.append(f"for {self.class_choice.currentText()}")
        notes += [f"matching “{self.search.strip()}”"] * bool(self.search.strip())
        notes.append(f"{percent(fit.accuracy)} of the training rows are classified right")
        title = f"Rules for {fit.model.domain.class_var.name}"
        legend = tuple(axes.legend(bool(picks)))
        self.picture.show_content(axes, Caption(title, tuple(notes), legend))

    def _announce_lost(self) -> None:
        texts = {rule.text for rule in self.fit.model.rules} if self.fit else set()
        self.announce_lost(text for text in self.picked if text not in texts)

    def column_at(self, keys: list[Pick]) -> str | None:
        return (
            None if self.fit is None or keys[0][0] == RULE else self.fit.frame.column_of(keys[0][1])
        )

    def _accept_plot(self, plot: Plot) -> None:
        self._plot = plot
        self._draw()

    def _pick(self, texts: list[str]) -> None:
        if self.fit is not None:
            self.picked = texts
            self._announce_lost()
            self._draw()
            self.publish()

    def _pick_in_picture(self, picks: list[Pick]) -> None:
        self.table.mark([pick[1] for pick in picks if pick[0] == RULE])
        self._pick(self.table.selected)

    # Outputs

    def send_outputs(self) -> None:
        model = None if self.fit is None else self.fit.model
        self.send_if_new("learner", self.learner)
        if self.send_if_new("model", model):
            self.Outputs.rules.send(model and rule_table(model))
        if model is None or self.source is None:
            self.send_selection(None)
            return
        source, texts = open_rows(self.source), set(self.table.selected)
        rows = np.zeros(len(source), dtype=bool)
        for rule in model.rules:
            if rule.text in texts:
                rows |= rule.covers(source)
        metas = explanation_columns(model, source.data.domain)
        self.send_selection(Selection(source, BitRows.of(rows), metas))

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def report_settings(self) -> list[tuple[str, str]]:
        limits = (
            (self.min_accuracy, "accuracy from {}%"),
            (self.min_quality, "quality from {:g}"),
            (self.min_coverage, "from {} rows"),
            (self.max_length, "up to {} conditions"),
            (not self.negations, "no negations"),
        )
        return [
            (
                "Learner",
                f"{self.learner.name}, {'simplified' if self.simplify else 'as published'}",
            ),
            ("Target", self.fit.model.domain.class_var.name if self.fit else ""),
            ("Every rule", ", ".join(text.format(value) for value, text in limits if value)),
        ]

    def send_report(self) -> None:
        super().send_report()
        rows = [cells(*row) for row in self.table.rows]
        if rows:
            escaped = [[html.escape(cell) for cell in row] for row in rows[:_REPORTED]]
            lines = [f"<tr><th>{'</th><th>'.join(HEADS[:-1])}</th></tr>"]
            cell = '<td style="white-space:normal; max-width:none">'
            lines += [f"<tr>{cell}{f'</td>{cell}'.join(row)}</td></tr>" for row in escaped]
            self.report_raw(f"<table>{''.join(lines)}</table>")
        if len(rows) > _REPORTED:
            self.report_caption(
                f"The first {_REPORTED} of {len(rows):,} rules. The Rules output has all."
            )
