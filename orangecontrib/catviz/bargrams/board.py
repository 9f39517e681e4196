"""Bargrams side by side: which rows some choices select, and where those rows fall."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_

from ..columns import Rows, Source
from ..columns.arrays import Floats
from ..columns.relations import relations_of
from ..progress import Progress, stage
from ..wording import joined
from .bargram import Bargram
from .choices import VALUES, Choices, Clause, Line

_MOST_NAMED = 4


@dataclass(frozen=True)
class Tally:
    rows: Rows
    weight: float
    counts: Mapping[Line, Floats]  # the weight of the rows in each cell
    unanswered: Mapping[Line, float]  # the weight of those that did not answer a set
    row_counts: Mapping[Line, Floats]  # the same as `counts`, but for survey weights


class Board:
    def __init__(self, source: Source, bargrams: Mapping[Line, Bargram]) -> None:
        self.source, self.bargrams = source, bargrams
        self.everything = source.everything()
        self.relations = relations_of(source)  # now, so that the first click is as fast as others

    def resolve(self, choices: Choices) -> Choices:
        """Those that apply to this table, as picks of its present cells."""
        bargrams = self.bargrams
        sets = {name for (name, _), bargram in bargrams.items() if bargram.is_set}
        plain = {name for name, facet in bargrams if facet == VALUES} - sets
        kept = choices.joined().mapped(
            lambda p: bargrams[p[:2]].resolve(p) if p[:2] in bargrams else []
        )
        return replace(kept, all_of=tuple(name for name in kept.all_of if name not in plain))

    def select(self, clauses: Iterable[Clause]) -> Rows:
        return reduce(and_, map(self._passing, clauses), self.everything)

    def _passing(self, clause: Clause) -> Rows:
        bargram = self.bargrams[clause.line]
        rows = bargram.index.rows(bargram.cells(clause.values))
        return self.everything - rows if clause.negated else rows

    def prepare(self, rows: Rows, lines: Sequence[Line], parts: Sequence[Rows] = ()) -> None:
        """Before several tallies, so that a database can make them in one scan."""
        self.source.prepare([self.bargrams[line].column for line in lines], rows, parts)

    def tally(
        self, rows: Rows, lines: Sequence[Line] | None = None, progress: Progress | None = None
    ) -> Tally:
        counts, wanted = {}, list(self.bargrams if lines is None else lines)
        self.prepare(rows, wanted)
        for at, line in enumerate(wanted):
            stage(progress)(at / len(wanted))
            bargram = self.bargrams[line]
            counts[line] = bargram.totals if len(rows) == rows.total else bargram.index.count(rows)
        skipped = {line: self.bargrams[line].unanswered(rows, own) for line, own in counts.items()}
        row_counts = counts
        if self.source.weighting.is_survey:
            row_counts = {line: self.bargrams[line].powered(0, rows) for line in wanted}
        return Tally(rows, self.source.weigh(rows), counts, skipped, row_counts)

    def remedies(self, choices: Choices) -> list[tuple[Clause, int]]:
        """The clauses without which some rows would match, with their number; the most first."""
        passing = {clause: self._passing(clause) for clause in choices.clauses()}
        gains = []
        for clause in passing:
            others = (rows for other, rows in passing.items() if other != clause)
            gains.append((clause, len(reduce(and_, others, self.everything))))
        return sorted((gain for gain in gains if gain[1]), key=lambda gain: -gain[1])

    def in_words(self, clause: Clause, most: int = _MOST_NAMED) -> str:
        bargram = self.bargrams[clause.line]
        verb = " is" if bargram.column.variable.is_continuous else ":"  # a range is then reworded
        return f"{bargram.name}{verb} {'not ' * clause.negated}{self._values(clause, most)}"

    def as_condition(self, clause: Clause) -> str:
        """Give the same as a part of a sentence."""
        bargram = self.bargrams[clause.line]
        verbs = ("has", "lacks") if bargram.is_set else ("is", "is not")
        return f"{bargram.name} {verbs[clause.negated]} {self._values(clause, _MOST_NAMED)}"

    def _values(self, clause: Clause, most: int) -> str:
        texts = self.bargrams[clause.line].texts(clause)
        if len(texts) > most:
            texts[most - 1 :] = [f"{len(texts) - most + 1:,} more"]
        return joined(texts, "or")
