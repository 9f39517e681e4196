"""A widget's input, once it has been read off the GUI thread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from Orange.data import Table

from ...columns import Reading, Source, open_source
from ...columns.descriptions import standing_for
from ...columns.opening import Share, is_in_memory, share
from ...columns.reading.notes import changes_in_words, headings_advice
from ...progress import Progress
from ...wording import weights_in_words
from .estimates import Estimated, at_once
from .former import is_outdated


@dataclass(frozen=True)
class Opened:
    whole: Source
    source: Source  # the same, or a sample of a database table for a widget that needs rows
    subset: Table | None
    total_rows: int  # of the table that `source` is a sample of, or else 0
    changes: str  # what the reading did, in words
    advice: str
    weights: str  # what the weights were taken for, in words
    repeated: int  # rows of the data that the subset marks beyond its own number of ids
    held: Share  # which lets a learner find `source` read already
    estimate: Opened | None = None  # a sample that stands in for a large table while it is counted

    @classmethod
    def of(
        cls,
        data: Table | Source,
        subset: Table | None,
        reading: Reading | None,
        needs_rows: bool,
        progress: Progress,
    ) -> Opened:
        """Read all that the GUI thread will ask of the schema."""
        whole = source = open_source(data, reading)
        schema = whole.schema
        _ = schema.offered, schema.domain, schema.left_out()
        for variable in schema.stored:
            progress(0)
            if variable.is_discrete or not variable.is_primitive():
                _ = schema.profile(variable).judged
        if needs_rows:
            source, sampled = whole.sample(subset)
            subset = standing_for(sampled, subset)
        total = len(whole) if len(source) < len(whole) else 0
        words = changes_in_words(schema), headings_advice(schema), weights_in_words(whole)
        repeated, estimate = _repeated(source.data, subset), None
        if not needs_rows and (found := whole.estimate(subset, is_read=True)):
            estimate = cls(
                found[0], found[0], standing_for(found[1], subset), 0, *words, 0, share(found[0])
            )
        return cls(whole, source, subset, total, *words, repeated, share(source), estimate)

    @classmethod
    def roughly(
        cls, whole: Source, subset: Table | None, needs_rows: bool, progress: Progress
    ) -> Opened | None:
        """Open a sample of a large table, without a look at the other rows."""
        if (found := whole.estimate(subset, is_read=False)) is None:
            return None
        source = open_source(found[0].data, whole.schema.reading) if needs_rows else found[0]
        rough = cls.of(source, standing_for(found[1], subset), None, False, progress)
        return replace(rough, total_rows=len(whole)) if needs_rows else rough


def open_input(
    kept: Source | None,
    data: Table,
    subset: Table | None,
    reading: Reading,
    today: Reading | None,
    needs_rows: bool,
    progress: Progress,
) -> Iterator[Estimated | tuple[Opened, bool]]:
    """Yield an estimate of a large table, and then the table and whether `today` reads it better.

    `kept` is the table as it was read before, if only another input is new.
    """
    whole = open_source(data, reading) if kept is None else kept
    read = partial(Opened.of, whole, subset, None, needs_rows)
    known = at_once(read, progress)
    if not known and (rough := Opened.roughly(whole, subset, needs_rows, progress)):
        yield Estimated(rough)
    opened = known[0] if known else read(progress)
    yield opened, bool(today and is_outdated(whole.schema, whole.reread(today).schema))


def _repeated(data: Table, subset: Table | None) -> int:
    if subset is None or not (is_in_memory(data) and is_in_memory(subset)):
        return 0
    marked = data.ids[np.isin(data.ids, subset.ids)]
    return len(marked) - len(np.unique(marked)) if len(marked) > len(subset) else 0
