"""The distinct values of a table's columns, in memory that does not grow with its rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import isfinite

import numpy as np
import pandas as pd
from Orange.data import Variable

from ..arrays import Floats, Ints
from ..reading.profile import Tally
from .dialect import Dialect
from .relation import Key, Relation, as_values

MOST_TEXTS = 250_000
MOST_NUMBERS = 30_000
_SLICES = 4_096  # of a sketch's range; each is cut again at every 2% of magnitude
_BATCH, _GLANCE, _SPANNED = 60, 2_000, 100_000  # columns; rows; rows


@dataclass(frozen=True, eq=False)
class Spread:
    """A column's distinct cells with their rows, NULL among them.

    In a sketch, the least and the greatest number of each narrow slice share its rows.
    """

    variable: Variable
    key: Key  # what the database groups by
    keys: np.ndarray  # as the database gives them, with NULL last
    values: np.ndarray  # the same, as a table in memory would hold them
    counts: Floats
    is_sketch: bool = False

    def numbers(self) -> Tally:
        """Give the tally of a numeric variable, several of whose texts may be the same number."""
        is_known = ~np.isnan(self.values)
        values, places = np.unique(self.values[is_known], return_inverse=True)
        counts = np.bincount(places, self.counts[is_known]).astype(float)
        return Tally(values, counts, float(self.counts[~is_known].sum()), self.is_sketch)

    def places(self, keys: np.ndarray) -> Ints:
        """Of texts among `keys`. One that has come since the census counts as NULL, the last."""
        places = self._index.get_indexer(pd.Index(keys, dtype=object))
        return np.where(places < 0, len(self.keys) - 1, places)

    @cached_property
    def _index(self) -> pd.Index:
        return pd.Index(self.keys[:-1], dtype=object)


def take_spreads(
    relation: Relation, variables: Sequence[Variable]
) -> tuple[int, dict[Variable, Spread | None]]:
    """The number of rows, and each column's spread; None for a text with too many values."""
    cell, real = relation.cell, relation.dialect.real
    numbers = [own for own in variables if own.is_continuous]
    ends = [
        f"{end}({cell(own)}) FILTER (WHERE abs({cell(own)}) < {real(1e300)})"
        for own in numbers
        for end in ("min", "max")
    ]
    batches = range(0, len(ends) + 1, 10 * _BATCH)
    # The ends only space the slices of a sketch, which has room for numbers beyond them.
    known = vars(relation.table).get("_cached__len__") or 0
    some = relation.runs(_SPANNED, known) or relation
    total, *found = np.concatenate(
        [some.totals(["count(*)", *ends][at : at + 10 * _BATCH]) for at in batches]
    )
    total = total if some is relation else known
    spans = dict(zip(numbers, np.reshape(found, (-1, 2)).tolist(), strict=True))
    crowded = _crowded(relation, variables, int(total))
    spreads: dict[Variable, Spread | None] = dict.fromkeys(variables)
    pending = [own for own in variables if own.is_continuous or own not in crowded]
    while pending:
        sketched = {own: spans[own] for own in pending if own in crowded}
        work = partial(_spreads, relation, spans=sketched)
        # A sketch's aggregates would be worked out for every other column in its query too.
        plain = [own for own in pending if own not in sketched]
        for batch in relation.each(
            work, [*relation.batches(plain), *relation.batches([*sketched])]
        ):
            spreads |= batch
        overflown = [own for own in pending if own.is_continuous and spreads[own] is None]
        pending = [own for own in overflown if own not in crowded]
        crowded.update(overflown)
    return int(total), spreads


def _most(variable: Variable) -> int:
    return MOST_NUMBERS if variable.is_continuous else MOST_TEXTS


def _crowded(relation: Relation, variables: Sequence[Variable], total: int) -> set[Variable]:
    """Those whose first rows have too many values already. Grouping them would take very long."""
    doubtful = [own for own in variables if not own.is_discrete and total > _most(own)]
    varied = _beyond(relation, dict.fromkeys(doubtful, _GLANCE // 2))
    return _beyond(relation, {own: _most(own) for own in doubtful if own in varied})


def _beyond(relation: Relation, limits: Mapping[Variable, int]) -> set[Variable]:
    """Give those that have more values than their limit in twice as many first rows."""
    beyond, variables = set(), list(limits)
    for start in range(0, len(variables), _BATCH):
        batch = variables[start : start + _BATCH]
        heads = (
            f"{relation.select([f'{relation.cell(own)} AS k'])} LIMIT {2 * limits[own]}"
            for own in batch
        )
        counts = (
            f"(SELECT count(*) FROM (SELECT DISTINCT k FROM ({own}) AS h) AS d)" for own in heads
        )
        found = relation.ask(f"SELECT {', '.join(counts)}", "n" * len(batch))
        beyond |= {own for own, (count,) in zip(batch, found, strict=True) if count > limits[own]}
    return beyond


def _slice(dialect: Dialect, x: str, low: float, high: float) -> Key:
    """Rises with the number, evenly and also by its magnitude, so that no outlier blurs it."""
    real, step = dialect.real, (high - low) / _SLICES
    if not (isfinite(step) and step > 0):
        low, high, step = 0, 0, 1
    even = f"floor((LEAST(GREATEST({x}, {real(low)}), {real(high)}) - {real(low)}) / {real(step)})"
    return Key(f"({even} + sign({x}) * floor(50 * ln(1 + LEAST(abs({x}), 1e300) * 1e6)))", True)


def _spreads(
    relation: Relation, variables: Sequence[Variable], spans: dict[Variable, list[float]]
) -> dict[Variable, Spread | None]:
    cell = relation.cell
    keys = [
        _slice(relation.dialect, cell(v), *spans[v])
        if v in spans
        else Key(cell(v), v.is_continuous)
        for v in variables
    ]
    found = relation.distinct(
        keys, [cell(v) if v in spans else None for v in variables], [_most(v) for v in variables]
    )
    spreads: dict[Variable, Spread | None] = {}
    for variable, (own, counts, least, greatest) in zip(variables, found, strict=True):
        is_null = pd.isna(own)
        known, rows = own[~is_null], counts[~is_null]
        if len(own) > _most(variable):
            spreads[variable] = None
            continue
        if variable in spans:
            known, rows = np.append(least[~is_null], greatest[~is_null]), np.tile(rows / 2, 2)
        if variable.is_continuous:
            known, places = np.unique(known, return_inverse=True)
            rows = np.bincount(places, rows).astype(float)
        else:
            order = np.argsort(known, kind="stable")
            known, rows = known[order], rows[order]
        null = np.array([np.nan if variable.is_continuous else None])
        rows = np.append(rows, counts[is_null].sum())
        key, cells = Key(cell(variable), bool(variable.is_continuous)), np.append(known, null)
        values = as_values(variable, cells)
        spreads[variable] = Spread(variable, key, cells, values, rows, variable in spans)
    return spreads
