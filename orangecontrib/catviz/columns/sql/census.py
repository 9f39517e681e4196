"""What is known of one database table, for all the sources that read it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from Orange.data import Table, Variable
from Orange.data.sql.table import SqlTable

from ..column import Column
from ..memory.census import MemoryCensus
from ..reading.converter import Converter, factorized
from ..reading.profile import MOST_JUDGED, Census, Tally
from . import spreads
from .backend import dialect_of
from .cells import Cells
from .coding import Coding
from .expressions import TRUE
from .relation import Relation
from .spreads import Spread, take_spreads
from .tallies import Tallies

GLANCE, _MOST_COMPARED = 2_000, 1_000_000  # rows


class SqlCensus(Census):
    """One scan finds the distinct values of all stored columns. Nothing is asked before that."""

    def __init__(self, data: SqlTable) -> None:
        super().__init__(data.domain)
        self.data, self.most_texts = data, spreads.MOST_TEXTS

    @cached_property
    def relation(self) -> Relation:
        dialect = dialect_of(self.data)
        return Relation(self.data, dialect, Cells(dialect, self.spread))

    @cached_property
    def tallies(self) -> Tallies:
        return Tallies(self.relation)

    @property
    def glance(self) -> Table:
        """The first rows."""
        return self.memo.get("glance", partial(self.relation.first, GLANCE))

    def spread(self, variable: Variable, condition: str = TRUE) -> Spread:
        """Give the distinct cells of any variable, in the rows that meet the condition."""
        found = self._spread(variable, condition)
        if found is None:
            raise ValueError(
                f"'{variable.name}' has over {self.most_texts:,} different texts. "
                "Choose another column."
            )
        return found

    def _spread(self, variable: Variable, condition: str) -> Spread | None:
        origin = variable.compute_value
        if variable in self.domain and (condition == TRUE or variable.is_continuous):
            # Every widget goes on to ask about all the columns, so they are fetched together.
            stored = [own for own in self.domain if condition == TRUE or own.is_continuous]
            return self._spreads(stored, condition)[variable]
        if (
            isinstance(origin, Converter)
            and not origin.variable.is_continuous
            and condition == TRUE
        ):
            return self.memo.get(
                ("converted", variable), partial(self._converted, variable, origin)
            )
        return self._spreads([variable], condition)[variable]

    def _converted(self, variable: Variable, origin: Converter) -> Spread:
        """The database goes on grouping by the stored text, whose meaning is known here."""
        stored = self.spread(origin.variable)
        return replace(
            stored, variable=variable, values=origin.convert(origin.variable, stored.values)
        )

    def _spreads(
        self, variables: Sequence[Variable], condition: str
    ) -> dict[Variable, Spread | None]:
        def fetch() -> dict[Variable, Spread | None]:
            total, found = take_spreads(self.relation.where(condition), variables)
            self.tallies.note_size(condition, total)
            return found

        return self.memo.get(("spreads", condition, len(variables), *variables[:1]), fetch)

    def coding(self, column: Column) -> Coding:
        spread, dialect = self.spread(column.variable), self.relation.dialect
        return self.memo.get(("coding", column), lambda: Coding(column, spread, dialect))

    def tally(self, variable: Variable) -> Tally:
        spread = self._spread(variable, TRUE)
        if spread is None:
            return replace(MemoryCensus(self.glance).tally(variable), is_sketch=True)
        if variable.is_continuous:
            return spread.numbers()
        codes, texts = factorized(variable, spread.values)
        counts = np.bincount(codes + 1, spread.counts, len(texts) + 1).astype(float)
        return Tally(texts, counts[1:], counts[0])

    def lowest(self, variable: Variable) -> Tally:
        number = self.relation.cell(variable)
        rows = self.relation.where(f"{number} IS NOT NULL").select([number])
        (found,) = self.relation.ask(f"{rows} ORDER BY 1 LIMIT {MOST_JUDGED}", "n")
        values, counts = np.unique(found, return_counts=True)
        return Tally(values[:-1], counts[:-1].astype(float))  # the last may have been cut off

    def repeats(self) -> int:
        if self.tallies.size(TRUE) > _MOST_COMPARED:  # grouping by all columns would hold every row
            return 1
        cells = ", ".join(self.relation.cell(variable) for variable in self.domain)
        groups = f"{self.relation.select(['count(*) AS n'])} GROUP BY {cells}"
        (sizes,) = self.relation.ask(f"SELECT DISTINCT n FROM ({groups}) AS alike", "n")
        return int(np.gcd.reduce(sizes.astype(np.int64), initial=0)) or 1
