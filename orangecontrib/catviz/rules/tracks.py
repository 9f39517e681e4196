"""The part of a column that a condition asks for, on a scale of that column's rows from 0 to 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from Orange.data import Variable

from ..columns import MemorySource
from ..columns.arrays import Floats
from ..columns.thresholds import date_texts, holds_dates, to_dates
from ..wording import compact, counted, short_names
from ..wording.dates import date_range
from .conditions import Condition, Exceeds, Flag, Has, OneOf, Span, Within, runs
from .rule import Rule

_MOST_ROWS = 50_000  # that are looked at; a track is only some hundred pixels wide


@dataclass(frozen=True, eq=False)
class Track:
    """`edges` has the share of the rows below each value, and then 1."""

    name: str
    title: str  # the name, shortened if it is long
    extent: str  # in words
    values: Floats
    edges: Floats
    is_categorical: bool
    flags: dict[str, float]  # the share of the rows that have each member, or meet each comparison

    def spans(self, conditions: Sequence[Condition]) -> list[Span]:
        """Give the stretches that a rule's conditions on this column let through.

        Of a set or a comparison, that is as long as the share of the rows that meet the first.
        """
        condition, edges = conditions[0], self.edges
        if isinstance(condition, Flag):
            share = self.flags[condition.label]
            if isinstance(condition, Exceeds) and condition.variable.name < condition.other.name:
                return [(0, 1 - share) if condition.negated else (1 - share, 1)]  # greater is right
            return [(share, 1) if condition.negated else (0, share)]
        if isinstance(condition, OneOf):
            return [(edges[a], edges[b]) for a, b in runs(condition.mask)]
        assert isinstance(condition, Within)
        places = np.searchsorted(self.values, condition.spans).tolist()
        return [(edges[a], edges[b]) for a, b in places]


def tracks_of(rules: Iterable[Rule], source: MemorySource) -> dict[str, Track]:
    asked: dict[str, set[Condition]] = {}
    for rule in rules:
        for condition in rule.conditions:
            asked.setdefault(condition.heading, set()).add(condition)
    titles = short_names({*asked, *source.schema.fields})
    return {
        name: _track(name, titles[name], conditions, source) for name, conditions in asked.items()
    }


def _track(name: str, title: str, conditions: set[Condition], source: MemorySource) -> Track:
    variable, some = (
        next(iter(conditions)).variable,
        slice(None, None, 1 + len(source) // _MOST_ROWS),
    )
    if flags := [replace(own, negated=False) for own in conditions if isinstance(own, Flag)]:
        known = source.weights @ flags[0].is_known(source) or 1
        shares = {own.label: float(source.weights @ own.holds(source) / known) for own in flags}
        extent = "multiple answers" if isinstance(flags[0], Has) else ""
        return Track(name, title, extent, np.zeros(0), np.zeros(0), False, shares)
    cells, weights = source.values(variable)[some], source.weights[some]
    is_known = np.isfinite(cells) & (weights > 0)
    if variable.is_discrete:
        values, places = np.arange(len(variable.values), dtype=float), cells[is_known].astype(int)
    else:
        values, places = np.unique(cells[is_known], return_inverse=True)
    counts = np.bincount(places, weights[is_known], len(values))
    edges = np.append(0, counts.cumsum()) / (counts.sum() or 1)
    if variable.is_discrete:
        return Track(name, title, counted(len(values), "value"), values, edges, True, {})
    cells = source.values(variable)
    return Track(
        name, title, _extent(variable, cells[np.isfinite(cells)]), values, edges, False, {}
    )


def _extent(variable: Variable, values: Floats) -> str:
    if not len(values):
        return ""
    ends = np.array([values.min(), values.max()])
    if holds_dates(variable, ends):
        dates = to_dates(variable, ends, "D" if variable.have_date else "m")
        return date_range(*date_texts(variable, dates))
    return " to ".join(map(compact, ends.tolist()))
