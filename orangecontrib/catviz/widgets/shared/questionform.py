"""The controls that choose what rules are to explain."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import isfinite, nan
from typing import Any

import pandas as pd
from AnyQt.QtCore import QObject, Signal
from AnyQt.QtWidgets import QFormLayout, QLineEdit
from Orange.data import Variable

from ...columns import Source
from ...columns.thresholds import threshold_text, to_seconds
from ...rules.questions import FROM, HIGH, LOW, SUBSET, Question, askable
from .controls import Choice, named

_MOST_MEMBERS = 1_000
_NUMBERS = (
    (HIGH, "High values", "About the highest quarter of the rows"),
    (LOW, "Low values", "About the lowest quarter of the rows"),
    (FROM, "From a threshold", "The rows at or above a value that you type"),
)
_DATES = (
    (HIGH, "Late", "About the last quarter of the rows"),
    (LOW, "Early", "About the first quarter of the rows"),
    (FROM, "From a date", "The rows at or after a date that you type"),
)


class QuestionForm(QObject):
    """It shows only the controls that the chosen column needs."""

    asked = Signal(object)  # a Question
    refused = Signal(str)  # why what was typed is no threshold

    def __init__(self, box: QFormLayout) -> None:
        super().__init__(box)
        self._question = Question(None)
        self._variable: Variable | None = None
        self.column = Choice(lambda name: self.asked.emit(Question(name)))
        self.part = Choice(self._choose_part)
        self.threshold = QLineEdit(toolTip="Rows at or above it are set apart from the others")
        self.threshold.editingFinished.connect(self._read_threshold)
        for control in (self.column, self.part, self.threshold):
            box.addRow(control)
        self.clear()

    def clear(self) -> None:
        self.column.offer([], None)
        self.part.hide()
        self.threshold.hide()

    def show_question(self, source: Source, question: Question | None, has_subset: bool) -> None:
        names = askable(source)
        options: list[tuple[Any, ...]] = [(None, SUBSET)] if has_subset else []
        options += named(names)
        self.column.offer(options, question.column if question else "")
        self._question = question = question or Question(None)
        self._variable = None
        parts: Sequence[tuple[Any, ...]] = ()
        if question.column is not None and question.column in source.schema:
            if (sets := source.sets(question.column)) is not None:
                parts = named(sets.labels[:_MOST_MEMBERS])
            elif (variable := source.variable(question.column)).is_continuous:
                self._variable, parts = variable, _DATES if variable.is_time else _NUMBERS
        self.part.offer(parts, question.part)
        self.part.setVisible(bool(parts))
        self.threshold.setVisible(self._variable is not None and question.part == FROM)
        if self._variable is not None and question.threshold is not None:
            self.threshold.setText(threshold_text(self._variable, question.threshold))

    def _choose_part(self, part: str) -> None:
        self.asked.emit(Question(self._question.column, part))

    def _read_threshold(self) -> None:
        if self._variable is None or not self.threshold.isModified():
            return
        self.threshold.setModified(False)
        try:
            threshold = _parsed(self._variable, self.threshold.text().strip())
        except ValueError:
            like = (
                "a date, such as 2024-03-31" if self._variable.is_time else "a number, such as 2.5"
            )
            self.refused.emit(f"“{self.threshold.text()}” is no threshold. Type {like}.")
        else:
            self.asked.emit(Question(self._question.column, FROM, threshold))


def _parsed(variable: Variable, text: str) -> float:
    """Read a number, or a date as the clock shows it in the column's time zone."""
    if variable.is_time:
        day = "" if variable.have_date else "1970-01-01 "
        moment = pd.to_datetime([day + text], format="ISO8601").to_numpy()
        value = float(to_seconds(variable, moment)[0]) if text else nan
    else:  # a comma before other than three digits can only be a decimal mark
        value = float(re.sub(r",(?!\d{3}$)(?=\d+$)", ".", text.replace("−", "-")))
    if not isfinite(value):
        raise ValueError(text)
    return value
