"""The rows of a database table that count, and their counts by the cells of a column."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..arrays import Floats
from ..column import Column
from .census import SqlCensus
from .expressions import TRUE, all_of
from .relation import Relation


@dataclass(frozen=True)
class Scope:
    census: SqlCensus
    counted: str = TRUE  # the condition that the rows meet

    @property
    def relation(self) -> Relation:
        return self.census.relation.where(self.counted)

    def where(self, condition: str) -> Scope:
        return Scope(self.census, all_of(self.counted, condition))

    @property
    def size(self) -> int:
        return self.census.tallies.size(self.counted)

    def condition(self, column: Column, cells: Sequence[int]) -> str:
        """Spell the rows in any of the cells, whose number the census may know already."""
        coding, tallies = self.census.coding(column), self.census.tallies
        condition, counts = coding.condition(cells), coding.whole_counts()
        tallies.crosses.note(condition, coding.key, slots := coding.slots_in(cells))
        if counts is None:
            return condition
        size = counts @ slots
        tallies.note_size(condition, size)
        return TRUE if size == tallies.size(TRUE) else condition

    def counts(self, columns: Sequence[Column], parts: Sequence[str] = ()) -> list[Floats]:
        """Count the rows of each label and then the blank ones. One scan serves `parts` too."""
        codings = [*map(self.census.coding, columns)]
        is_whole = self.counted == TRUE and not parts
        known = [own.whole_counts() if is_whole else None for own in codings]
        asked = [own for own, counts in zip(codings, known, strict=True) if counts is None]
        fetched = iter(self.census.tallies.counts(asked, self.counted, parts))
        slots = (next(fetched) if counts is None else counts for counts in known)
        return [counts @ own.cells for own, counts in zip(codings, slots, strict=True)]
