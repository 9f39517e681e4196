"""The chart that a table opens on: a real pattern, which is neither flat nor an identity."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from Orange.data import Variable
from scipy.special import fdtrc
from scipy.stats import rankdata

from ..columns import MemorySource
from ..columns.arrays import Floats, Ints
from ..columns.measures import LARGEST
from ..columns.opening import is_in_memory
from ..columns.relations import relations_of
from ..columns.relations.sample import few_rows
from ..progress import check_in
from ..wording.names import Questions
from .axis import plain_names
from .buttons import Buttons
from .percentage import percentage

_ORDERED = re.compile(r"(?:^|[\W_])(?:year|date|time|month|week|day|hour|age)s?(?:$|[\W_])", re.I)
_ROWS, _MOST_X, _MOST_Y = 3_000, 60, 20
_RANGES, _MOST_GROUPS = 8, 20
_THIN = 0.005  # of the rows
_FIXED = 0.2  # of the rows
_ITEMS = 0.3  # what is left of the worth of two items of one question, such as two ranks
_LEVEL = 0.01  # for all the pairs together
_AMPLE, _TRIVIAL = 0.2, 0.6  # shares of the variance: more is no more telling, and then less


class Axes(NamedTuple):
    x: str | None
    y: str | None  # None counts the rows
    value: str | None = None  # of y, whose percentage is charted


@dataclass(frozen=True, eq=False)
class _Candidate:
    name: str
    cells: Floats  # the groups of an x, or the ranks of a y; NaN for missing
    appeal: float
    value: str | None = None
    is_ordered: bool = False


def opening_axes(buttons: Buttons, given: Axes, counts_rows: bool) -> Axes:
    """Choose the axes that are not given. Without any pattern, the usual ones will do."""
    if given.x is not None and (given.y is not None or counts_rows):
        return given
    usual = Axes(*_usual_axes(buttons, given.x, given.y), given.value)
    if counts_rows:
        return Axes(usual.x, None)
    scores = _scores(buttons, [given])
    is_former = not buttons.source.schema.reading.text_metas  # 0.1 saved it with the usual axes
    best = max(scores, key=scores.__getitem__, default=usual)
    if best in scores and scores[best][0] and not is_former:
        return best
    if scores.get(usual, (0, 1))[1]:
        return usual
    return best if scores[best][1] or given.y is not None else Axes(usual.x, None)


def telling_axes(buttons: Buttons, given: Sequence[Axes]) -> dict[Axes, float]:
    """Score every chart that completes any of the `given` axes. One that could be chance gets 0."""
    return {axes: score for axes, (score, _) in _scores(buttons, given).items()}


def _scores(buttons: Buttons, given: Sequence[Axes]) -> dict[Axes, tuple[float, float]]:
    rows, positions = few_rows(buttons.source, _ROWS)
    offered = [
        ([*_xs(buttons, rows, positions, own.x)], [*_ys(buttons, rows, positions, own)])
        for own in given
    ]
    tried, relations = sum(len(xs) * len(ys) for xs, ys in offered), relations_of(buttons.source)
    are_items, scores = Questions(buttons.source.schema.offered).are_items, {}
    for xs, y in ((xs, y) for xs, ys in offered for y in ys):
        check_in()
        obvious = {*relations.obvious([y.name]), *relations.fellow_parts(y.name)}
        for x in xs:
            if x.name != y.name and x.name not in obvious:
                worth, share = _score(x, y, tried)
                worth *= _ITEMS if are_items(x.name, y.name) else 1
                scores[Axes(x.name, y.name, y.value)] = worth, share
    return scores


def _score(x: _Candidate, y: _Candidate, tried: int) -> tuple[float, float]:
    """Give how telling the chart is, and the share of the rows that it has."""
    both = ~np.isnan(x.cells + y.cells)
    groups, ranks = x.cells[both].astype(np.intp), y.cells[both]
    sizes, share = np.bincount(groups), float(both.mean())
    between, within = np.count_nonzero(sizes) - 1, len(ranks) - np.count_nonzero(sizes)
    if between < 1 or within < 1 or not np.ptp(ranks):
        return 0, share
    centred = ranks - ranks.mean()
    explained = np.sum(np.bincount(groups, centred) ** 2 / np.maximum(sizes, 1)) / (
        centred @ centred
    )
    noise = max(1 - explained, 1e-12) / within
    p_value = fdtrc(between, within, explained / between / noise)
    if x.is_ordered:  # a steady rise shows in fewer rows than unordered differences do
        linear = np.corrcoef(groups, ranks)[0, 1] ** 2
        p_value = min(p_value, fdtrc(1, within, linear / noise))
    if p_value * tried > _LEVEL:
        return 0, share
    strength = max(explained - between * noise, 0)
    worth = min(strength, _AMPLE) ** 0.5 * (0.4 if strength > _TRIVIAL else 1)
    squares = np.bincount(groups, centred**2) - np.bincount(groups, centred) ** 2 / np.maximum(
        sizes, 1
    )
    if sizes[squares < 1e-6 * (centred @ centred) / len(ranks)].sum() > _FIXED * len(ranks):
        worth *= 0.4  # x settles y for many rows, which is a rule of the record and no pattern
    return round(worth * share * x.appeal * y.appeal * (0.7 if between == 1 else 1), 9), share


def _xs(buttons: Buttons, rows: MemorySource, at: Ints, given: str | None) -> Iterator[_Candidate]:
    schema = buttons.source.schema
    twins = relations_of(buttons.source).repeats(buttons.columns)
    distinct_names = [name for name in plain_names(buttons) if name not in twins][:_MOST_X]
    for name in [*distinct_names, *schema.date_parts] if given is None else [given]:
        variable = schema.field(name).variable
        if not variable.is_primitive():
            continue
        values = rows.values(variable)[at].astype(float)
        is_known = np.isfinite(values)
        distinct, groups = np.unique(values[is_known], return_inverse=True)
        if variable.is_continuous and len(distinct) > _MOST_GROUPS:
            groups = (rankdata(groups) - 1) * _RANGES // len(groups)
        elif len(distinct) > _MOST_GROUPS and name not in schema.date_parts and given is None:
            continue
        values[is_known], values[~is_known] = groups, np.nan
        appeal = 0.5 if variable.is_continuous and len(distinct) > _MOST_GROUPS else 1
        if _is_ordered(variable) or name in schema.date_parts:
            appeal = 1.6
        elif len(groups):  # points with hardly any rows make a ragged chart
            sizes = np.bincount(groups.astype(np.intp))
            appeal *= float(np.mean(sizes[sizes > 0] >= _THIN * len(groups)))
        appeal = 1.8 if variable in schema.domain.class_vars else appeal
        yield _Candidate(name, values, appeal, is_ordered=variable.is_continuous)


def _ys(buttons: Buttons, rows: MemorySource, at: Ints, given: Axes) -> Iterator[_Candidate]:
    """Give the numbers from the last, which is often the outcome; and the commonest values."""
    source, targets = buttons.source, buttons.source.schema.domain.class_vars
    twins = relations_of(source).repeats(buttons.columns)
    columns = [own for name, own in reversed(buttons.columns.items()) if name not in twins]
    columns.sort(key=lambda own: own.variable not in targets)
    numbers = [c.name for c in columns if c.variable.is_continuous and not c.variable.is_time]
    wanted: list[tuple[str, str | None]] = [(name, None) for name in numbers[:_MOST_Y]]
    names = set(shareable(buttons))
    labelled = [own for own in columns if own.name in names]
    wanted += [(own.name, usual_value(buttons, own.name)) for own in labelled[:_MOST_Y]]
    for place, (name, value) in enumerate(wanted if given.y is None else [(given.y, given.value)]):
        variable = source.variable(name) if value is None else percentage(source, name, value)
        values = rows.values(variable)[at]
        appeal = (1 if value is None else 0.45) * 0.98**place
        appeal *= 0.2 if value is None and _is_ordered(variable) else 1
        appeal *= 3 if source.variable(name) in targets else _liveliness(values)
        yield _Candidate(name, rankdata(values, nan_policy="omit"), appeal, value)


def _liveliness(values: Floats) -> float:
    """Give 1, or less for a number that is mostly the same or that varies little for its size."""
    known = values[np.abs(values) < LARGEST]
    if not len(known) or not np.ptp(known):
        return 0
    commonest = np.unique(known, return_counts=True)[1].max() / len(known)
    return float(
        min(2 * (1 - commonest), 1) * min(known.std() / np.abs(known).mean() / 0.3, 1) ** 0.5
    )


def shareable(buttons: Buttons) -> list[str]:
    """Give the columns of which a value's percentage can be y."""
    return [name for name, values in buttons.values.items() if values]


def usual_value(buttons: Buttons, name: str) -> str:
    """Take the value nearest to half of the rows, a yes before a no, and the rarer of two."""
    column, offered = buttons.columns[name], set(buttons.values[name])
    shares = buttons.sizes[name] / buttons.source.sizes()[0]
    order = np.lexsort((shares, np.abs(shares - 0.5).round(9), column.absent))
    return next(column.labels[at] for at in order if column.labels[at] in offered)


def _is_ordered(variable: Variable) -> bool:
    return bool(variable.is_time or (variable.is_continuous and _ORDERED.search(variable.name)))


def _usual_axes(buttons: Buttons, x: str | None, y: str | None) -> tuple[str | None, str | None]:
    """For those that are not given: the target or the last number, against time or the class."""
    plain = {name: buttons.columns[name] for name in plain_names(buttons)}
    varied = {name: column.variable for name, column in plain.items() if len(column.labels) > 1}
    schema = buttons.source.schema
    if not schema.reading.text_metas:  # a chart that 0.1 saved keeps the axes that it had
        varied = {
            n: own for n, own in varied.items() if not schema.field(n).stored[0].is_string
        } or varied
    targets = [v.name for v in buttons.source.data.domain.class_vars if v.name in varied]
    times = [name for name, variable in varied.items() if variable.is_time]
    ordered = times + [n for n, v in varied.items() if _is_ordered(v)]
    numbers = [name for name, v in varied.items() if v.is_continuous and not v.is_time]
    if y is None:
        others = [name for name in reversed(numbers) if name not in ordered[:1]]
        y = next((n for n in (*targets, *others) if n in numbers and n != x), None)
    choices = (*ordered, *targets, *varied, *plain)
    choices += tuple(buttons.columns if is_in_memory(buttons.source.data) else ())
    return x or next((name for name in choices if name != y), y), y
