"""From what the user asks for to an ordered table and its picture."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from Orange.data import Table

from ..columns import Source
from ..columns.advice import advice
from ..columns.members import separators_of
from ..progress import Progress, stage
from .blocks import Block, applicable, rows_in
from .comparison import Comparison
from .preprocessor import MEAN, Ordering, OrderValues
from .reading import Candidates


@dataclass(frozen=True)
class Wishes:
    """By name. None, or names that the table lacks, leave a choice to the data."""

    columns: list[str] | None
    by: list[str] | None
    mean_of: str | None
    method: str
    reverse: bool
    shown: str | None
    as_similarity: bool
    selection: Sequence[Block]


@dataclass(frozen=True)
class Outcome:
    preprocessor: OrderValues
    ordering: Ordering
    data: Table
    advice: list[str]
    left_out: dict[str, str]

    @property
    def sets(self) -> dict[str, str]:
        """The separator of each column that was read as sets."""
        return separators_of(self.ordering.occurrences.totals)


@dataclass(frozen=True)
class Scene:
    outcome: Outcome
    comparison: Comparison
    blocks: list[Block]
    selected: Table | None
    weight: float  # of the selected rows


class Desk:
    """Works on one table, and keeps what a change of wishes leaves as it was."""

    def __init__(self, data: Table | None, separators: Mapping[str, str | None]) -> None:
        self._data, self._separators = data, separators
        self._candidates: Candidates | None = None
        self._last: Scene | None = None

    def preprocessor(self, wishes: Wishes) -> OrderValues:
        """With every choice made, once the table has been read."""
        columns, by, candidates = wishes.columns, wishes.by, self._candidates
        means = [wishes.mean_of] if wishes.mean_of else None
        if candidates is not None:
            domain = candidates.source.data.domain
            variables = domain.class_vars + domain.attributes + domain.metas
            texts = [variable.name for variable in variables if not variable.is_continuous]
            numbers = [variable.name for variable in variables if variable.is_continuous]
            columns = _kept(columns, texts, candidates.to_order())
            others = [name for name in texts + numbers if name not in columns]
            by = _kept(by, others, candidates.to_order_by(columns))
            means = _kept(means, numbers, numbers[:1])
        by = means if wishes.method == MEAN else by
        return OrderValues(columns, by, wishes.method, wishes.reverse, self._separators)

    def compose(self, wishes: Wishes, progress: Progress) -> Scene:
        if self._candidates is None:
            source = Source(self._data, self._separators)
            self._candidates = Candidates(source, stage(progress, 0, 0.2))
        preprocessor, last = self.preprocessor(wishes), self._last
        if last is not None and last.outcome.preprocessor == preprocessor:
            outcome, shown = last.outcome, last.comparison
        else:
            outcome, shown = _order(self._candidates, preprocessor, stage(progress, 0.2, 0.9)), None
        ordering = outcome.ordering
        column = min(ordering.orders, key=lambda own: own.name != wishes.shown)
        progress(0.9)
        if shown is None or (shown.column, shown.is_similarity) != (column, wishes.as_similarity):
            shown = Comparison.of(ordering, column, wishes.as_similarity)
        blocks = applicable(wishes.selection, ordering, column)
        rows = rows_in(blocks, ordering, column)
        selected = Source(outcome.data).table(rows) if len(rows) else None
        self._last = Scene(outcome, shown, blocks, selected, ordering.source.weigh(rows))
        return self._last


def _kept(stored: list[str] | None, present: Sequence[str], usual: list[str]) -> list[str]:
    return [] if stored == [] else [name for name in stored or () if name in present] or usual


def _order(candidates: Candidates, preprocessor: OrderValues, progress: Progress) -> Outcome:
    source = candidates.source
    ordering = preprocessor.ordering(source, progress)
    used = {column.name for column in ordering.occurrences.totals}
    return Outcome(
        preprocessor,
        ordering,
        source.transformed(ordering.domain()),
        advice(source, list(ordering.orders)),
        {name: why for name, why in candidates.left_out.items() if name not in used},
    )
