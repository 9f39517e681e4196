"""Everything that Parallel Coordinates shows, and the notes of its caption."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from Orange.base import Model

from ..columns.arrays import Mask
from ..rules import Rule, rules_of
from ..wording import counted, listed, number
from .picks import Pick
from .plot import Plot


@dataclass(frozen=True)
class Scene:
    plot: Plot
    order: list[str]  # of all columns, also the removed ones
    subset: Mask | None
    subset_name: str
    rules: list[Rule]
    fault: str  # why the model has none

    def notes(self, picks: Sequence[Pick]) -> list[str]:
        """Say which rows and columns are drawn. The first note counts the rows."""
        plot, frame = self.plot, self.plot.frame
        notes = [counted(frame.repeats.sum(), "row")]
        if picks:
            selected = frame.repeats @ plot.rows(picks, self.rules)
            notes[0] = f"{number(selected)} of {notes[0]}: {frame.selection_in_words(picks)}"
        elif self.subset is not None:
            notes.append(f"{number(frame.repeats @ self.subset)} marked: {self.subset_name}")
        if len(plot.axes) < len(frame.names):
            notes.append(f"{len(plot.axes)} of {counted(len(frame.names), 'column')}")
        if plot.untangling:
            notes.append(str(plot.untangling))
        if frame.removed:
            notes.append(f"removed: {listed(map(frame.in_words, frame.removed), 3, '; ')}")
        return notes


def rules_and_fault(model: Model | None) -> tuple[list[Rule], str]:
    """A model without rules does not keep the rows from being drawn."""
    try:
        rules = [] if model is None else rules_of(model)
    except ValueError as error:
        return [], str(error)
    return list({rule.text: rule for rule in rules}.values()), ""  # picks know a rule by its text
