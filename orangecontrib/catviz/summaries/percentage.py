"""A y that is the percentage of rows with a value or a member."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import ContinuousVariable, Variable

from ..columns import SetColumn, Source
from ..columns.arrays import Floats
from ..columns.reading.cells import Pieces
from ..columns.reading.converter import Converter
from ..columns.reading.items import are_answers, cells_listing
from ..wording import listed


@dataclass(frozen=True)
class Percent(Converter):
    """Gives 100 for a cell that is or lists the label, 0 for another, and NaN for a blank."""

    label: str
    separator: str | None = None  # of a set
    blank_is_none: bool = False

    def from_texts(self, texts: np.ndarray) -> Floats:
        if self.separator is None:
            return np.where(texts == "", np.nan, 100.0 * (texts == self.label))
        found = np.where(are_answers(texts) | self.blank_is_none, 0.0, np.nan)
        found[cells_listing(Pieces.of(texts, self.separator), self.label, self.separator)] = 100
        return found


def percentage(source: Source, name: str, label: str) -> Variable:
    """Make the variable whose mean is the percentage, among the rows that have a value."""
    column = source.sets(name) or source.labelled(name)
    if label not in column.labels:
        raise ValueError(f"'{name}' has no value {label!r}, only {listed(column.labels, 8)}.")
    if isinstance(column, SetColumn):
        origin = Percent(column.variable, label, column.separator, column.blank_is_none)
        return ContinuousVariable(f"% of rows with {label} in {name}", compute_value=origin)
    origin = Percent(column.variable, label)
    return ContinuousVariable(f"% of rows with {name} = {label}", compute_value=origin)
