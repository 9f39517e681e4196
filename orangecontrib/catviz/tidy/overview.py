"""What there is to see of each column: what it was taken for, why, and its values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import nsmallest

import numpy as np
from Orange.data import Table

from ..columns import Column, SetColumn, Source
from ..columns.arrays import Floats
from ..columns.reading.field import Field
from ..columns.reading.hints import CATEGORIES, DATE, NUMBER, SET
from ..columns.reading.kinds import KINDS
from ..columns.reading.profile import MISSING_MARKS, Tally
from ..columns.thresholds import exact
from ..progress import Progress, stage
from ..results import result_table

_BARS, _STRAY = 24, 0.01  # of a histogram; and the share at each end that its end bars take in
_EXAMPLES = 6


@dataclass(frozen=True, eq=False)
class Overview:
    """One field. `counts` are those of its `column`'s labels, or else the bars of a histogram."""

    field: Field
    missing: float
    known: float
    why_left_out: str
    column: Column | None = None
    counts: Floats | None = None
    extent: tuple[float, float] | None = None  # of the numbers or dates
    axis: tuple[float, float] | None = None  # of the histogram, which leaves out strays
    examples: Sequence[str] = ()  # of a column that takes no part


def overview_table(rows: Sequence[Overview]) -> Table:
    """Give a row for each field, with what it was read as."""
    texts = {
        "Column": [own.field.name for own in rows],
        "Read as": [KINDS[own.field.kind].title for own in rows],
        "Reason": [own.field.reason for own in rows],
    }
    numbers = {"Known": [own.known for own in rows], "Missing": [own.missing for own in rows]}
    return result_table("Columns", numbers, texts)


def overviews(source: Source, progress: Progress) -> list[Overview]:
    """Describe every field, in the order of the stored columns."""
    schema, total = source.schema, float(source.sizes()[0])
    columns: dict[str, Column] = {}
    for at, (name, field) in enumerate(schema.fields.items()):
        stage(progress, 0, 0.4)(at / len(schema.fields))
        if field.kind in (SET, CATEGORIES):
            columns[name] = source.sets(name) or source.plain(name)
    counted = [
        own.with_unanswered if isinstance(own, SetColumn) else own for own in columns.values()
    ]
    counts = dict(zip(columns, source.count(counted, None, stage(progress, 0.4, 0.8)), strict=True))
    found = []
    for name, field in schema.fields.items():
        progress(0.8)
        why = "" if schema.is_target(field) else schema.why_left_out(field)
        if name in columns:
            column, own = columns[name], counts[name][0]
            known = total - own[-1] if isinstance(column, SetColumn) else own.sum()
            own = own[: len(column.labels)]
            found.append(Overview(field, max(total - known, 0), known, why, column, own))
        elif field.kind in (NUMBER, DATE):
            found.append(_of_numbers(field, source.distribution(field.variable, False), total, why))
        else:
            found.append(_of_texts(source, field, total, schema.why_unfit(field)))
    return found


def _of_numbers(field: Field, tally: Tally, total: float, why: str) -> Overview:
    known, is_finite = float(tally.counts.sum()), np.isfinite(tally.values)
    values, counts = tally.values[is_finite], tally.counts[is_finite]
    if not len(values):
        return Overview(field, max(total - known, 0), known, why)
    ends = np.searchsorted(counts.cumsum(), np.array([_STRAY, 1 - _STRAY]) * counts.sum())
    low, high = values[ends.clip(max=len(values) - 1)]
    if low == high or len(values) <= _BARS or field.kind == DATE:
        low, high = values[[0, -1]]
    near = high / 4 - low / 4  # an extreme that lies so near is no stray
    low = values[0] if low / 2 - values[0] / 2 <= near / 2 else low
    high = values[-1] if values[-1] / 2 - high / 2 <= near / 2 else high
    inner = values[(low <= values) & (values <= high)] / 2  # halved, so that no range overflows
    # A bar is a whole number of the values' own steps wide, or else some would hold one more.
    step = np.diff(inner).min() if len(inner) > 1 else 1
    reach = inner[-1] - inner[0]
    is_stepped = step > reach / 1e6
    width = np.ceil((round(reach / step) + 1) / _BARS) * step if is_stepped else reach / _BARS
    places = (values.clip(low, high) / 2 - inner[0]) / width + 1e-6
    bars = np.bincount(np.minimum(places, _BARS - 1).astype(np.intp), counts).astype(float)
    extent, axis = (float(values[0]), float(values[-1])), (float(low), float(high))
    return Overview(field, max(total - known, 0), known, why, None, bars, extent, axis)


def _of_texts(source: Source, field: Field, total: float, why: str) -> Overview:
    variable = field.variable
    tally = source.schema.census.tally(variable)
    is_known = tally.counts > 0
    if not variable.is_continuous:
        is_known &= ~np.isin(tally.values, list(MISSING_MARKS))
    share = tally.counts[is_known].sum() / ((tally.counts.sum() + tally.missing) or 1)
    values = tally.values[is_known]
    first = values[:_EXAMPLES] if variable.is_continuous else nsmallest(_EXAMPLES, values)
    write = exact if variable.is_continuous and not variable.is_time else str
    examples = [variable.str_val(own) if variable.is_time else write(own) for own in first]
    return Overview(field, total * (1 - share), total * share, why, examples=examples)
