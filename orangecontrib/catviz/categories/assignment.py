"""Giving rows to latent classes. Saved tables and models refer to this module's classes by name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import Table, Variable
from Orange.data.util import SharedComputeValue
from scipy.special import softmax

from ..columns import Column, MemorySource, SetColumn, open_rows
from ..columns.arrays import Floats
from ..columns.column import BinnedColumn, CategoricalColumn
from ..columns.members import known_sets
from .attributes import Attributes


@dataclass(frozen=True)
class Clue:
    """What each label of a column adds to the log-probability of each class."""

    variable: Variable
    labels: tuple[str, ...]
    scores: tuple[tuple[float, ...], ...]
    cuts: tuple[float, ...] = ()  # of a number
    separator: str | None = None  # of a set
    scores_blank: bool = False  # whether a last score is for no answer, which 0.1 took for none

    @classmethod
    def of(cls, column: Column, scores: Floats) -> Clue:
        rows = tuple(map(tuple, scores.tolist()))
        if not isinstance(column, SetColumn):
            cuts = column.cuts.tolist() if isinstance(column, BinnedColumn) else ()
            return cls(column.variable, column.labels, rows, tuple(cuts))
        if column.blank_is_none:
            return cls(column.variable, column.labels, rows[:-1], (), column.separator)
        return cls(column.variable, column.labels, rows, (), column.separator, True)

    def read(self, source: MemorySource) -> Column:
        if self.separator is not None:
            cells = source.texts(self.variable)
            sets = known_sets(cells, self.separator, self.labels, not self.scores_blank)
            return sets.with_unanswered if self.scores_blank else sets
        if self.variable.is_continuous:
            return BinnedColumn(self.variable, self.labels, np.array(self.cuts))
        return CategoricalColumn(self.variable, self.labels)


@dataclass(frozen=True)
class Assignment:
    """Bayes's rule. A missing value, or one that was never seen, counts for no class.

    A row that has no value at all gets no class.
    """

    start: tuple[float, ...]
    clues: tuple[Clue, ...]

    @classmethod
    def of(cls, attributes: Attributes, log_priors: Floats, log_p: Floats) -> Assignment:
        ends = np.cumsum([len(column.labels) for column in attributes.counted])
        parts = np.split(attributes.from_labels @ log_p.T, ends[:-1])
        clues = map(Clue.of, attributes.columns, parts)
        start = log_priors + log_p[:, attributes.negated].sum(axis=1)
        return cls(tuple(start.tolist()), tuple(clues))

    def __call__(self, data: Table) -> Floats:
        """Rows by classes: the probability that the row is of the class."""
        source, joint = open_rows(data), np.tile(self.start, (len(data), 1))
        has_answered = np.zeros(len(data), dtype=bool)
        for clue, scores in zip(self.clues, self._scores, strict=True):
            column = clue.read(source)
            codes = source.codes(column)
            joint += (column.membership @ scores)[codes]
            has_answered |= (
                column.answered[codes]
                if isinstance(column, SetColumn)
                else codes < len(column.labels)
            )
        joint[~has_answered] = np.nan
        return softmax(joint, axis=1) if len(data) else joint

    @cached_property
    def _scores(self) -> Sequence[Floats]:
        return [np.array(clue.scores) for clue in self.clues]

    def __hash__(self) -> int:
        return hash(self.start)


class Membership(SharedComputeValue):
    """The probability of the class at `place`; for None, the likeliest class."""

    def __init__(self, assignment: Assignment, place: int | None) -> None:
        super().__init__(assignment)
        self.place = place

    def compute(self, data: Table, shared_data: Floats) -> Floats:
        if self.place is None:
            return np.where(np.isnan(shared_data[:, 0]), np.nan, shared_data.argmax(axis=1))
        return shared_data[:, self.place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Membership) and self.place == other.place and super().__eq__(other)

    def __hash__(self) -> int:
        return hash((super().__hash__(), self.place))
