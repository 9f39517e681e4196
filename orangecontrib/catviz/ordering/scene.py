"""From what the user asks for to an ordered table and its picture."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from Orange.data import Table

from ..columns import Reading, Source
from ..columns.descriptions import described
from ..columns.reading.schema import Schema
from ..progress import Progress, stage
from ..wording import narrowed
from .blocks import Block, applicable, in_words, rows_in
from .comparison import Comparison
from .preprocessor import MEAN, NATURAL, SIMILARITY, Ordering, OrderValues
from .reading import Candidates


@dataclass(frozen=True)
class Options:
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
    left_out: dict[str, str]


@dataclass(frozen=True)
class Scene:
    outcome: Outcome
    comparison: Comparison
    blocks: list[Block]
    selected: Table | None
    n_selected: float


class SceneBuilder:
    """Works on one table, and keeps what a change of options leaves as it was."""

    def __init__(self, source: Source | None, reading: Reading) -> None:
        self._source, self._reading = source, reading
        self._candidates: Candidates | None = None
        self._last: Scene | None = None

    def preprocessor(self, options: Options) -> OrderValues:
        """With every choice made, once the table has been read."""
        columns, by, candidates = options.columns, options.by, self._candidates
        means = [options.mean_of] if options.mean_of else None
        if candidates is not None:
            schema = candidates.source.schema
            numbers = [name for name, own in schema.variables.items() if own.is_continuous]
            usual = candidates.to_order(scales_last=self._reading.text_metas)
            columns = _kept(columns, orderable(schema), usual)
            others = [name for name in schema.offered if name not in columns]
            by = _kept(by, others, candidates.to_order_by(columns))
            means = _kept(means, numbers, numbers[:1])
        by = means if options.method == MEAN else by
        method = NATURAL if self.keeps_scale(options) else options.method
        return OrderValues(columns, by, method, options.reverse, reading=self._reading)

    def keeps_scale(self, options: Options) -> bool:
        """Tell whether only scales are left to order, which keep their order unless asked."""
        candidates = self._candidates
        if candidates is None or options.columns is not None or options.method != SIMILARITY:
            return False
        names = candidates.to_order(scales_last=True) if self._reading.text_metas else []
        return any(candidates.source.plain(name).is_scale for name in names)

    def compose(self, options: Options, progress: Progress) -> Scene:
        if self._candidates is None:
            assert self._source is not None
            self._candidates = Candidates(self._source, stage(progress, 0, 0.2))
        preprocessor, last = self.preprocessor(options), self._last
        if last is not None and last.outcome.preprocessor == preprocessor:
            outcome, shown = last.outcome, last.comparison
        else:
            outcome, shown = _order(self._candidates, preprocessor, stage(progress, 0.2, 0.9)), None
        ordering = outcome.ordering
        column = min(ordering.orders, key=lambda own: own.name != options.shown)
        progress(0.9)
        if shown is None or (shown.column, shown.is_similarity) != (column, options.as_similarity):
            shown = Comparison.of(ordering, column, options.as_similarity)
        blocks = applicable(options.selection, ordering, column)
        rows = rows_in(blocks, ordering, column)
        selected, condition = None, narrowed(ordering.source.data, in_words(blocks))
        if len(rows):
            selected = described(
                ordering.source.only(rows).transformed(outcome.data.domain), condition
            )
        self._last = Scene(outcome, shown, blocks, selected, ordering.source.count_rows(rows))
        return self._last


def orderable(schema: Schema) -> list[str]:
    """Give the stored columns whose values are labels."""
    labelled = (name for name, own in schema.variables.items() if not own.is_continuous)
    return [name for name in labelled if name in schema.stored]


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
        {name: why for name, why in candidates.left_out.items() if name not in used},
    )
