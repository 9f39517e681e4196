"""The groupings of the rows that a brief tries to explain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import Table

from ..columns import Column, MemorySource
from ..columns.arrays import Ints
from ..columns.classes import class_names
from ..columns.descriptions import SELECTED
from ..columns.relations import relations_of
from ..columns.roles import MOST_CATEGORIES
from ..rules.conditions import Within
from ..rules.questions import HIGH, Asked, Question, ask, askable, usual_column
from ..wording import label_words, listed
from .words import Clause, Words

_MOST_GROUPS, _MOST_MEMBERS = 30, 3
_FEWEST, _MOST, _CELLS = 3, 20, 40_000_000  # subjects, and the cells that all of them may take


@dataclass(frozen=True, eq=False)
class Subject:
    """The groups of a column, or some rows against the others."""

    question: Question
    source: MemorySource  # whose rows are those of the table
    column: Column
    words: Words
    clause: Clause | None = None  # that picks the rows, if they are set against the others
    short: str = ""  # and their name in a title

    @property
    def names(self) -> tuple[str, ...]:
        """The column of the table that it stands for, if it is no subset."""
        return () if self.question.column is None else (self.question.column,)

    @cached_property
    def codes(self) -> Ints:
        return self.source.codes(self.column)

    def clause_of(self, code: int) -> Clause:
        """Give the condition that picks a group. Rows that were selected may have none."""
        return self.words.value(self.column, code) if self.clause is None else self.clause

    def label(self, code: int) -> str:
        """Give the name of a group beside its bar."""
        if self.clause is None:
            return label_words(self.column)[code]
        return (self.clause.heading or self.clause.text or SELECTED) if code else "the others"

    def heading(self, code: int) -> str:
        """Give the name of a group in a title."""
        return self.short or self.words.label(self.column, code)

    def key(self, code: int) -> str:
        return f"{self.question.column or SELECTED} = {self.column.labels[code]}"


def likely_columns(source: MemorySource) -> list[str]:
    """Give the usual column first, and then as many others with few groups as there is time for."""
    schema, unfit = source.schema, source.schema.left_out()
    names = [
        name
        for name in class_names(source)
        if name not in unfit
        and name not in schema.date_parts
        and 1 < len(schema.offered[name].values) <= MOST_CATEGORIES
    ]
    few = [name for name in names if len(schema.offered[name].values) <= _MOST_GROUPS]
    names = few + [name for name in names if name not in few][: max(_FEWEST - len(few), 0)]
    repeats = relations_of(source).redundant(names)
    # Of many questions with the same answers, each gets its turn only after all other columns.
    answers = [frozenset(schema.offered[name].values) for name in names]
    turns = {name: answers[:at].count(answers[at]) for at, name in enumerate(names)}
    others = sorted((name for name in names if name not in repeats), key=turns.__getitem__)
    most = int(np.clip(_CELLS // max(len(source) * len(schema.fields), 1), _FEWEST, _MOST))
    return list(dict.fromkeys(filter(None, [usual_column(source), *others])))[:most]


def check_askable(source: MemorySource, name: str) -> None:
    if name not in source.schema:
        why = "it is not in the table"
    elif name not in askable(source):
        why = source.schema.unfit().get(name, "it holds text")
    else:
        why = too_many_groups(source, name)
    if why:
        others = listed(own for own in askable(source) if own != name)
        raise ValueError(
            f"A brief cannot be about '{name}' ({why}). Choose one of {others or 'another table'}."
        )


def too_many_groups(source: MemorySource, name: str) -> str:
    """Give the number of a column's groups in words, if they are too many to be compared."""
    is_plain = not (source.variable(name).is_continuous or source.sets(name))
    count = len(source.categories(name).labels) if is_plain else 0
    return f"{count:,} different values" if count > MOST_CATEGORIES else ""


def subjects_of(source: MemorySource, name: str, words: Words) -> Iterator[Subject]:
    """Give a column's groups, its commonest members one by one, or its highest quarter."""
    variable = source.variable(name)
    if sets := source.sets(name):
        for code, member in enumerate(sets.labels[:_MOST_MEMBERS]):
            asked = ask(source, Question(name, member), None, skip_obvious=True)
            clause = words.value(sets, code)
            yield _two_sided(asked, words, clause, words.label(sets, code))
    elif not variable.is_continuous:
        if len((column := source.categories(name)).labels) > 1:
            yield Subject(Question(name), source, column, words)
    elif np.count_nonzero(np.isfinite(source.distribution(variable).values)) > 1:
        asked = ask(source, Question(name, HIGH), None, skip_obvious=True)
        assert asked.question.threshold is not None
        condition = str(Within.of(variable, [(asked.question.threshold, np.inf)]))
        clause = words.condition(name, condition)
        short = f"{'late' if variable.is_time else 'high'} {words.heading(name)}"
        short = words.plain.text(condition) if words.questions.of(name) else short
        yield _two_sided(asked, words, clause, clause.heading or short)


def subject_of_rows(source: MemorySource, subset: Table, clause: str, words: Words) -> Subject:
    if not 0 < len(source.among(subset)) < len(source):
        raise ValueError(
            "The Data Subset must hold some of the rows of Data, but not all. "
            "Select other rows, or choose a column."
        )
    asked = ask(source, Question(None), subset, skip_obvious=True)
    return _two_sided(asked, words, Clause(clause), f"“{clause}”" if clause else "being selected")


def _two_sided(asked: Asked, words: Words, clause: Clause, short: str) -> Subject:
    column = asked.source.plain(asked.source.data.domain.class_var.name)
    return Subject(asked.question, asked.source, column, words, clause, short)
