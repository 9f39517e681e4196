"""Finding all relations of a table, once for all who read it in the same way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...progress import check_in
from ..reading.dateparts import DatePart
from ..reading.field import Field
from ..reading.hints import CATEGORIES, DATE, NUMBER
from ..reading.schema import Schema
from ..source import Source
from .dependence import dependences
from .numbers import inclusions, sums, twins
from .relation import NESTED, SAME, Relation, Relations
from .sample import Cells, few_rows

_ROWS, _FEWEST_ROWS, _PAIRED_CELLS = 3_000, 500, 200_000_000
_MOST_COLUMNS = 1_000


def relations_of(source: Source) -> Relations:
    """Find the twins, nestings and sums among the numbers, dates and categories of a table."""
    schema = source.schema
    fields = tuple(
        field
        for name, field in schema.fields.items()
        if field.kind in (NUMBER, DATE, CATEGORIES)
        and field.variable.is_primitive()
        and field.repeats
        and name not in schema.date_parts
    )[:_MOST_COLUMNS]
    key = "relations", fields, tuple(schema.fields)
    return schema.census.memo.get(key, lambda: _find(source.whole, fields))


def _find(source: Source, fields: Sequence[Field]) -> Relations:
    columns = _sampled(source, fields)
    numbers = [own for own in columns if own.is_number]
    decided = list(dependences(columns))
    check_in()
    # The wording of a label says more than its code, so it stands for both.
    ranked = [own.name for own in sorted(columns, key=_is_code)]
    same = _joined([*twins(numbers), *(own for own in decided if own.kind == SAME)], ranked)
    totals = list(sums(numbers))
    for total in totals:  # it may be close to its largest part, but is not the same thing
        same = [own for own in same if not set(own.columns) <= set(total.columns)]
    first = {name: own.columns[0] for own in same for name in own.columns}
    taken = {*first, *(own.columns[0] for own in totals)}
    totals += [own for own in inclusions(numbers) if own.columns[0] not in taken]
    nested = [own for own in decided if own.kind == NESTED]
    named = (
        replace(own, columns=tuple(first.get(name, name) for name in own.columns))
        for own in (*nested, *_date_parts(source.schema), *totals)
    )
    others = [own for own in dict.fromkeys(named) if own.columns[0] not in own.columns[1:]]
    return Relations([*same, *others])


def _sampled(source: Source, fields: Sequence[Field]) -> list[Cells]:
    if len(fields) < 2:
        return []
    most = int(np.clip(_PAIRED_CELLS // len(fields) ** 2, _FEWEST_ROWS, _ROWS))
    rows, positions = few_rows(source, most)
    columns = [Cells.of(rows, field, positions) for field in fields]
    mixed = np.array([own.codes for own in columns]).T @ np.random.default_rng(0).random(
        len(fields)
    )
    is_new = ~pd.Index(mixed.round(6)).duplicated()
    # In several copies of one table, any column seems to decide every other.
    census = source.schema.census
    may_be_copies = 2 * max(len(own.counts) for own in columns) > is_new.sum() < 0.9 * len(is_new)
    if may_be_copies and census.memo.get("repeats", census.repeats) > 1:
        columns = [Cells(own.field, own.values[is_new]) for own in columns]
    return [own for own in columns if len(own.counts) > 1]


def _is_code(column: Cells) -> tuple[bool, int]:
    labels = getattr(column.field.variable, "values", ())
    has_words = any(sum(map(str.isalpha, label)) > 3 for label in labels[:20])
    return not has_words, -round(10 * column.counts.sum() / len(column.values))


def _joined(pairs: Sequence[Relation], ranked: Sequence[str]) -> list[Relation]:
    """Join the pairs of twins that share a column."""
    groups: dict[str, set[str]] = {}
    for pair in pairs:
        joint = set().union(*(groups.get(name, {name}) for name in pair.columns))
        groups |= dict.fromkeys(joint, joint)
    places = {name: at for at, name in enumerate(ranked)}
    found = (tuple(sorted(groups[n], key=places.__getitem__)) for n in ranked if n in groups)
    return [Relation(SAME, columns) for columns in dict.fromkeys(found)]


def _date_parts(schema: Schema) -> Iterator[Relation]:
    """Give the parts that were added as columns, here or upstream."""
    for name, field in schema.fields.items():
        origin = field.variable.compute_value
        if isinstance(origin, DatePart) and origin.variable.name in schema.fields:
            yield Relation(NESTED, (origin.variable.name, name))
