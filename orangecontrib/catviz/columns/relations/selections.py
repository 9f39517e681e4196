"""The columns on which some rows were chosen, told from the rows alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from math import log
from operator import and_

import numpy as np
from scipy.special import gammaln

from ..arrays import Ints, Mask
from ..memory.source import MemorySource
from ..reading.field import Field
from ..reading.hints import CATEGORIES, DATE, NUMBER, SET
from ..rows import Rows
from ..source import Source
from .sample import few_rows, is_tight

_ROWS = 10_000  # on each side
_MOST_CONDITIONS, _MOST_TRIED = 3, 14

Side = tuple[MemorySource, Ints]


@dataclass(frozen=True, eq=False)
class _Condition:
    """The narrowest one on a column that all chosen rows meet."""

    column: str
    members: tuple[str, ...]  # of a set, those that it asks for
    lets_in: Mask  # the other rows that meet it too
    cost: float  # of stating it, in nats
    ends: tuple[float, float] | None = None  # of a number


def chosen_by(source: Source, rows: Rows) -> dict[str, tuple[str, ...]]:
    """Find up to three columns on which conditions give exactly these rows, if there are any.

    Each comes with the members that were asked for, if it holds sets. The conditions must be far
    shorter to state than the rows, as any few rows can be described by enough of them.
    """
    inside, outside = few_rows(source, _ROWS, rows), few_rows(source, _ROWS, ~rows)
    count, total = len(inside[1]), len(inside[1]) + len(outside[1])
    if not 0 < count < total:
        return {}
    worth = gammaln(total + 1) - gammaln(count + 1) - gammaln(total - count + 1)
    schema = source.schema
    fields = [*schema.fields.values(), *schema.date_parts.values()]
    found = [own for field in fields for own in _conditions(source, field, inside, outside)]
    found = [own for own in found if own.cost < worth / 2 and not own.lets_in.all()]
    # Of columns that give the same rows, a person has most likely chosen by the target.
    targets = {own.name for own in schema.stored.class_vars}
    found.sort(key=lambda own: (own.lets_in.sum(), own.column not in targets, own.cost))
    for size in range(1, _MOST_CONDITIONS + 1):
        exact = [
            tried
            for tried in combinations(found[: _MOST_TRIED * (4 - size)], size)
            if not reduce(and_, (own.lets_in for own in tried)).any()
            and sum(own.cost + log(len(fields)) for own in tried) < worth / 2
        ]
        if size > 1:
            exact.sort(key=lambda tried: sum(own.cost for own in tried))
        for tried in exact:
            if all(_is_drawn(source, own, inside, outside) for own in tried):
                return {own.column: own.members for own in tried}
    return {}


def _conditions(source: Source, field: Field, inside: Side, outside: Side) -> Iterator[_Condition]:
    if field.kind == SET:
        yield from _members(source, field.name, inside, outside)
    elif field.kind in (NUMBER, DATE, CATEGORIES) and field.variable.is_primitive():
        own, others = (rows.values(field.variable)[at] for rows, at in (inside, outside))
        lacking = np.isnan(others) & np.isnan(own).any()
        if field.kind == CATEGORIES:
            named = np.unique(own[~np.isnan(own)])
            size = len(field.variable.values)
            cost = max(min(len(named), size - len(named)), 1) * log(max(size, 2))
            yield _Condition(field.name, (), np.isin(others, named) | lacking, cost)
        elif not np.isnan(own).all():
            low, high = np.nanmin(own), np.nanmax(own)
            lets_in = ((low <= others) & (others <= high)) | lacking
            yield _Condition(field.name, (), lets_in, 2 * log(len(others) + 1), (low, high))


def _members(source: Source, name: str, inside: Side, outside: Side) -> Iterator[_Condition]:
    """Give the members that all chosen rows have, and those that only they have."""
    sets = source.sets(name)
    assert sets is not None
    own, others = (sets.membership[rows.codes(sets)[at]] for rows, at in (inside, outside))
    counts, price = own.sum(axis=0), log(max(len(sets.labels), 2))
    if len(shared := np.flatnonzero(counts == own.shape[0])):
        labels = tuple(sets.labels[at] for at in shared)
        lets_in = others[:, shared].sum(axis=1) == len(shared)
        yield _Condition(name, labels, lets_in, len(shared) * price)
    only = np.flatnonzero((counts > 0) & (others.sum(axis=0) == 0))
    if len(only) and np.all(own[:, only].sum(axis=1) > 0):
        labels = tuple(sets.labels[at] for at in only)
        yield _Condition(name, labels, np.zeros(others.shape[0], dtype=bool), len(only) * price)


def _is_drawn(source: Source, condition: _Condition, inside: Side, outside: Side) -> bool:
    """Tell whether a range was drawn through the values, and is not a group apart from them."""
    if condition.ends is None:
        return True
    variable = source.variable(condition.column)
    values = np.concatenate([rows.values(variable)[at] for rows, at in (inside, outside)])
    distinct = np.unique(values[np.isfinite(values)])
    low, high = np.searchsorted(distinct, condition.ends).tolist()
    gaps = [gap for gap in (low, high + 1) if 0 < gap < len(distinct)]
    return low == high or all(is_tight(distinct, gap) for gap in gaps)
