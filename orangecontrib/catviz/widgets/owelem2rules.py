"""ELEM2 Rules."""

from __future__ import annotations

from typing import Any

import numpy as np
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
from ..progress import Progress
from ..rules import ELEM2Learner, ELEM2Model
from ..rules.model import Curve
from ..rules.questions import Question, ask, askable, usual_column
from ..rules.tables import explanation_columns, rule_table
from ..views.rules.curve import CurveSlider
from ..views.rules.table import as_html
from ..views.rules.words import headline, no_rules
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..wording import counted, either, number, percent
from .shared.controls import (
    Choice,
    check_box,
    form,
    limit_spin,
    named,
    search_field,
    setting_choice,
)
from .shared.inputs import TableInput
from .shared.picture import prompt
from .shared.questionform import QuestionForm
from .shared.reading import OWReadingWidget
from .shared.rulepictures import GRID, VIEWS, RulePictures
from .shared.ruleview import add_rule_limits
from .shared.selection import LearnerOutputs, Selection
from .shared.tasks import Worker

NO_DATA = prompt("Connect a table to learn rules that explain one of its columns.")
_NO_COLUMN = "No column holds categories, numbers or multiple answers for rules to explain."
_REPORTED = 100


class OWELEM2Rules(OWReadingWidget):
    name = "ELEM2 Rules"
    description = "Learn a few readable rules that explain a column or a subset, and see them."
    icon = "icons/ELEM2Rules.svg"
    priority = 120
    keywords = "elem2 rules, rule induction, classification, learner, cn2, if then, catviz"
    needs_rows = True
    obvious_words = ("Set aside", "Use Them"), ("Obvious", "Set Aside")

    class Inputs(OWReadingWidget.Inputs):
        subset = TableInput("Data Subset")
        preprocessor = Input("Preprocessor", Preprocess)

    class Outputs(LearnerOutputs):
        learner = Output("Learner", ELEM2Learner, dynamic=False)
        model = Output("Model", ELEM2Model, dynamic=False)
        rules = Output("Rules", Table, explicit=True)

    class Warning(OWReadingWidget.Warning):
        unlabelled = Msg("Did not learn from {} with no value in '{}'.")
        no_better = Msg(
            "On new rows, expect the rules to do no better than always guessing '{}' ({})."
        )
        no_column = Msg("This table has no column '{}' to explain, so another is shown.")
        no_threshold = Msg("{}")

    explained: str | None = Setting(None, schema_only=True)  # None leaves it to the widget
    part: str | None = Setting(None, schema_only=True)
    threshold: float | None = Setting(None, schema_only=True)
    explains_subset: bool = Setting(True, schema_only=True)  # if there is one
    max_rules: int | None = Setting(None, schema_only=True)
    view: str = Setting(GRID, schema_only=True)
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
        self.curve: Curve | None = None
        self._is_stale = True  # whether more than the number of rules has changed since the fit
        self._validator = Worker(self)
        self._validator.done.connect(self._accept_curve)
        self._validator.failed.connect(self.on_exception)
        self._validator.progressed.connect(self._show_validation)

        self.question_form = QuestionForm(form(self.controlArea, "Explain"))
        self.question_form.asked.connect(self._ask_about)
        self.question_form.refused.connect(self.Warning.no_threshold)
        self.curve_slider = CurveSlider()
        self.curve_slider.chosen.connect(self._resize)
        form(self.controlArea, "Fewer or Better").addRow(self.curve_slider)
        self.views = RulePictures()
        self.class_choice = Choice(self._choose_class)
        self.search_edit = search_field(self, self._filter)
        box = form(self.controlArea, "Show")
        box.addRow(setting_choice(self, "view", VIEWS, lambda: self.views.set_view(self.view)))
        box.addRow(self.class_choice)
        box.addRow(self.search_edit)
        name = gui.lineEdit(None, self, "learner_name", callback=self._relearn)
        name.setPlaceholderText(ELEM2Learner.name)
        box = form(self.controlArea, "Learning")
        box.addRow("Name:", name)
        tip = "Keep only rules that earn their place; off is plain ELEM2"
        simple = check_box(self, "simplify", "Keep it simple", self._relearn, tip)
        tip = "Conditions such as “is not red”, and outside a range"
        box.addRow(simple, check_box(self, "negations", "Allow “not”", self._relearn, tip))
        box = form(self.controlArea, "Learn Only Rules With")
        add_rule_limits(box, self, self._relearn)
        box.addRow("Rows from:", limit_spin(self, "min_coverage", 1_000_000, 5, self._relearn))
        box.addRow("Conditions up to:", limit_spin(self, "max_length", 50, 1, self._relearn))
        gui.rubber(self.controlArea)

        self.views.set_view(self.view)
        self.views.picked.connect(self._pick)
        self.views.failed.connect(self.on_exception)
        for picture in (self.views.grid, self.views.axes):
            self.give_menu(picture)
        self.mainArea.layout().addWidget(self.views, stretch=1)
        self.learner = self._learner()
        self.clear(NO_DATA)
        self.commit.now()

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        super().migrate_settings(settings, version)
        if version == 1 and "former_picks" in settings:  # it learnt from all columns
            settings["show_obvious"] = True

    @Inputs.subset
    def set_subset(self, subset: Table | None) -> None:
        self.take_subset(subset)

    @Inputs.preprocessor
    def set_preprocessor(self, preprocessor: Preprocess | None) -> None:
        self.preprocessor = preprocessor
        self.learner = self._learner()
        self.clear("Working…")

    # Learning

    def _learner(self) -> ELEM2Learner:
        learner = ELEM2Learner(
            self.simplify,
            max_rules=self.max_rules,
            min_accuracy=self.min_accuracy / 100,
            min_quality=self.min_quality or None,
            min_coverage=self.min_coverage,
            max_length=self.max_length or None,
            negations=self.negations,
            skip_obvious=not self.show_obvious,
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

    def restore(self, changed: set[str]) -> None:
        if changed <= {"picked", "search", "rule_class", "view"}:
            self.views.set_view(self.view)
            self._filter()
        elif changed == {"max_rules"}:
            self._resize(self.max_rules)
        else:
            self.learner = self._learner()
            super().restore(changed)

    def _toggle_obvious(self) -> None:
        self.show_obvious, self.max_rules = not self.show_obvious, None
        self._relearn()

    def _ask_about(self, question: Question) -> None:
        if question.column is not None:
            self.explained, self.part = question.column, question.part
            self.threshold = question.threshold
        if self.subset is not None:
            self.explains_subset = question.column is None
        self.max_rules, self.rule_class, self.picked = None, None, []
        self._relearn()

    def _question(self) -> Question | None:
        assert self.source is not None
        if self.subset is not None and self.explains_subset:
            return Question(None)
        if self.explained in askable(self.source):
            return Question(self.explained, self.part, self.threshold)
        name = usual_column(self.source)
        return None if name is None else Question(name)

    def refresh(self) -> None:
        self._validator.cancel()
        if self.source is None:
            self.give_up(NO_DATA)
            return
        source, subset, learner = open_rows(self.source), self.subset, self.learner
        if (question := self._question()) is None:
            self.give_up(_NO_COLUMN)
            return
        self.question_form.show_question(source, question, subset is not None)
        self._is_stale, self.curve = True, None
        self._show_curve("Learning…")

        def learn(progress: Progress) -> Fit:
            asked = ask(source, question, subset, learner.skip_obvious, not learner.preprocessors)
            return Fit.learnt(learner, asked, progress)

        self.run(learn)

    def _resize(self, max_rules: int | None) -> None:
        """The rules of a smaller or larger model are at hand already."""
        self.max_rules, fit = max_rules, self.fit
        self.learner = self._learner()
        if fit is None or self._is_stale:
            self.refresh()
        else:
            self._validator.cancel()
            self.run(lambda progress: Fit.of(fit.model.resized(max_rules, progress), fit.asked))

    def on_done(self, result: Fit) -> None:
        assert self.source is not None
        self.fit, self._is_stale, model = result, False, result.model
        question = result.asked.question
        self.question_form.show_question(self.source, question, self.subset is not None)
        self.clear_messages()
        target, unlabelled = model.domain.class_var.name, result.unlabelled
        self.Warning.unlabelled(counted(unlabelled, "row"), target, shown=unlabelled > 0)
        is_lost = (
            None not in (self.explained, question.column) and self.explained != question.column
        )
        self.Warning.no_column(self.explained, shown=is_lost)
        left_out = self.schema.left_out() | model.left_out
        said = {question.column, *result.asked.obvious}
        self.announce({name: why for name, why in left_out.items() if name not in said})
        self.announce_obvious(result.asked.obvious)
        targets = list(dict.fromkeys(rule.target for rule in model.rules))
        self.class_choice.offer(named(targets, "All classes"), None)
        if self.curve is None and model.rules:
            self._validator.run(model.curve)
        self._show_curve("Testing on held-out rows…" if model.rules else "No rules")
        self._filter()

    def _show_validation(self, done: float) -> None:
        self._show_curve(f"Testing on held-out rows… {done:.0f}%")

    def _accept_curve(self, curve: Curve) -> None:
        self.curve = curve
        self._show_curve("")
        self._draw()

    def _show_curve(self, waiting: str) -> None:
        size = len(self.fit.model.rules) if self.fit else 0
        self.curve_slider.show_curve(self.curve, size, self.max_rules is not None, waiting)
        if self.fit is not None and self.curve is not None:
            label, baseline = self.fit.commonest
            is_futile = size > 0 and self.curve.at(size) <= baseline + 1e-9
            self.Warning.no_better(label, percent(baseline), shown=is_futile)

    def clear(self, message: str) -> None:
        self._validator.cancel()
        self.fit = self.curve = None
        if self.source is None:  # otherwise another column can be chosen in place of a bad one
            self.question_form.clear()
        self.class_choice.offer([], None)
        self._show_curve(f"Up to {counted(self.max_rules, 'rule')}" if self.max_rules else "")
        self.views.show_message(message)

    # Showing

    def _choose_class(self, rule_class: str | None) -> None:
        self.rule_class = rule_class
        self._filter()

    def _filter(self) -> None:
        if self.fit is None:
            return
        target = self.rule_class if self.rule_class in self.class_choice.values else None
        self.class_choice.show_value(target)
        words = fold(self.search).split()
        rows = [
            (at, rule)
            for at, rule in enumerate(self.fit.model.rules)
            if target in (None, rule.target)
            and all(word in fold(f"{rule.premise} {rule.target}") for word in words)
        ]
        if self.fit.model.rules:
            self.views.set_rules(self.fit, rows, self.picked)
        else:
            self.views.show_message(no_rules(self.fit, self._has_limits()))
        self._pick(self.picked)

    def _pick(self, texts: list[str]) -> None:
        if self.fit is not None:
            self.picked, known = texts, {rule.text for rule in self.fit.model.rules}
            self.announce_lost(text for text in texts if text not in known)
            self._draw()
            self.publish()

    def _draw(self) -> None:
        if self.fit is None:
            return
        frame, rules, texts = self.fit.frame, self.fit.model.rules, set(self.views.table.selected)
        notes = [
            counted(frame.repeats.sum(), "row"),
            counted(len(rules), "rule"),
            *self.row_notes(),
        ]
        if texts:
            rows = np.any([frame.covered(rule) for rule in rules if rule.text in texts], axis=0)
            notes[0] = f"{number(frame.repeats @ rows)} of {notes[0]} selected"
        if self.class_choice.currentIndex() > 0:
            notes.append(f"only those for {self.class_choice.currentText()}")
        if self.search.strip():
            notes.append(f"{len(self.views.table.rows):,} matching “{self.search.strip()}”")
        title, guessing = headline(self.fit, self.curve)
        self.views.draw(Caption(title, (*notes, guessing)))

    def column_at(self, keys: list[Pick]) -> str | None:
        if self.fit is None or keys[0][0] == RULE:
            return None
        return self.fit.frame.column_of(keys[0][1])

    # Outputs

    def send_outputs(self) -> None:
        model = None if self.fit is None else self.fit.model
        self.send_if_new("learner", self.learner)
        if self.send_if_new("model", model):
            self.Outputs.rules.send(model and rule_table(model))
        if model is None or self.fit is None or self.source is None:
            self.selection_sender.send(None)
            return
        source, texts = open_rows(self.source), set(self.views.table.selected)
        rows, frame = np.zeros(len(source), dtype=bool), self.fit.frame
        picked = [rule for rule in model.rules if rule.text in texts]
        for rule in picked:
            rows |= frame.covered(rule) if len(frame) == len(source) else rule.covers(source)
        condition = either(rule.premise for rule in picked)
        metas = explanation_columns(model, source.data.domain)
        self.selection_sender.send(Selection(source, BitRows.of(rows), condition, metas))

    def pictures(self) -> list[Picture]:
        return [self.views.picture]

    def _has_limits(self) -> bool:
        limits = self.min_accuracy, self.min_quality, self.min_coverage, self.max_length
        return any(limits) or not self.negations

    def as_table(self) -> Table | None:
        return self.fit and rule_table(self.fit.model)

    def send_report(self) -> None:
        super().send_report()
        if rows := self.views.table.rows:
            self.report_raw(as_html(rows[:_REPORTED]))
        if len(rows) > _REPORTED:
            self.report_caption(
                f"The first {_REPORTED} of {len(rows):,} rules. The Rules output has all."
            )
