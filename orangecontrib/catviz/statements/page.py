"""A brief as words and figures, and the user's changes to it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from Orange.data import Table

from ..results import result_table
from ..wording import counted
from .statement import Statement


@dataclass(frozen=True, eq=False)
class Page:
    title: str
    introduction: str
    reading: str  # how the file was read
    statements: tuple[Statement, ...]
    row_counts: Mapping[str, float]  # by the statements' keys
    verdict: str  # which stands in place of statements if there are none
    notes: tuple[str, ...]  # the small print
    left_out: Mapping[str, str]  # the columns that play no part, each with the reason
    is_done: bool = True

    def edited(
        self, title: str, removed: Collection[str], order: Sequence[str], titles: Mapping[str, str]
    ) -> Page:
        """Give it as the user has arranged it. Statements that `order` lacks come last."""
        places = {key: at for at, key in enumerate(order)}
        kept = [own for own in self.statements if own.key not in removed]
        kept.sort(key=lambda own: places.get(own.key, len(places)))
        notes = self.notes
        if count := len(self.statements) - len(kept):
            notes += (f"The author has removed {counted(count, 'statement')}.",)
        statements = tuple(replace(own, title=titles.get(own.key, own.title)) for own in kept)
        return replace(self, title=title or self.title, statements=statements, notes=notes)

    def printed(self) -> Iterator[Statement]:
        """Give the statements without the notes that stand under an earlier one."""
        said = set[str]()
        for own in self.statements:
            yield replace(own, notes=tuple(note for note in own.notes if note not in said))
            said.update(own.notes)

    def table(self) -> Table:
        """Give a row for each statement."""
        told = self.statements
        texts = {
            "Title": [own.title for own in told],
            "Statement": [own.sentence for own in told],
            "Kind": [own.kind for own in told],
            "Columns": ["; ".join(own.columns) for own in told],
            "Explore in": [own.widget for own in told],
        }
        rows = np.array([self.row_counts[own.key] for own in told])
        return result_table("Statements", {"Rows": rows}, texts)
