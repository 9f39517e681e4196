"""The search for one rule, among rows that speak for it or against it with some mass each.

Every step scores all clauses on all columns at once, for several groups of rows, from one
histogram. A clause is a run of bins from either end: as they stand if the column is ordered, and
else sorted by how much they speak for the rule.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats, Ints
from .binned import Binned, Clause

#: What a rule is worth, from the masses for it and against it among the rows that it covers.
Worth = Callable[[Floats, Floats], Floats]
_SMOOTHING = 0.3  # mass on each side
_VALUE = 0.5  # the price of each further value that a clause names
_WIDEST, _MOST_CELLS = 8, 150_000  # the beam, and its width times the cells of the table
_MOST_CLAUSES, _MOST_MOVES, _MOST_NAMED = 12, 12, 6
_TINY = 1e-7


def odds(pro: Floats, con: Floats) -> Floats:
    """Give the fall in exponential loss with the best vote (Cohen and Singer, 1999), signed."""
    gap = np.sqrt(pro + _SMOOTHING) - np.sqrt(con + _SMOOTHING)
    return gap * np.abs(gap)


@dataclass(frozen=True)
class _Steps:
    """Every clause that could be added to each group: groups by columns by ends by lengths."""

    values: Floats  # with the clause's price taken off
    order: Ints  # groups by columns by bins
    sizes: Floats  # of the bins in that order, and 0 for those without rows
    whole: Floats  # what each group is worth as it is


class Search:
    """`price` is that of a clause that is one of some fifty, in the unit of a rule's worth."""

    def __init__(self, data: Binned, price: float, negations: bool, most_columns: float) -> None:
        self._data, self._price, self._negations = data, price, negations
        self._most_columns = most_columns
        self._unordered = np.flatnonzero(~data.is_ordered)
        self._used = int(np.count_nonzero(data.sizes[self._unordered], axis=1).max(initial=1))
        self._bins = np.count_nonzero(data.sizes, axis=1)
        # The more clauses there are like it, the more easily one of them fits noise.
        choices = max(data.n_tried, 1) * self._bins.clip(2) * (1 + data.is_ordered)
        self._base = (np.log(choices) / 4) ** 2
        self._per_value = _VALUE * self._base.clip(1)
        self._beam = int(np.clip(_MOST_CELLS / max(data.codes.size, 1), 1, _WIDEST))

    def price(self, clauses: Sequence[Clause]) -> float:
        total = 0.0
        for column, allowed in clauses:
            total += self._base[column]
            if not self._data.is_ordered[column]:
                sizes = self._data.sizes[column]
                inside = sizes @ allowed
                named = min(inside, sizes.sum() - inside) if self._negations else inside
                total += self._per_value[column] * max(named - 1, 0)
        return self._price * total

    def grow(self, masses: Floats) -> list[Clause]:
        """Give the best rule of a beam search. A mass below 0 speaks against it."""
        data = self._data
        beam: list[tuple[list[Clause], Ints, float]] = [([], np.flatnonzero(masses), 0.0)]
        best, found, misses = -np.inf, [], 0
        for _ in range(_MOST_CLAUSES):
            rows = np.concatenate([own[1] for own in beam])
            groups = np.repeat(np.arange(len(beam)), [len(own[1]) for own in beam])
            histogram = self._histogram(rows, groups, len(beam), masses)
            steps = self._steps(histogram, odds, [own[0] for own in beam])
            values = steps.values.reshape(len(beam), len(data.sizes), -1)
            tops = (values.max(axis=2) - np.array([own[2] for own in beam])[:, None]).round(7)
            wider: list[tuple[list[Clause], Ints, float]] = []
            seen = set()
            for place in np.argsort(-tops, axis=None, kind="stable")[: 2 * self._beam].tolist():
                group, column = divmod(place, len(data.sizes))
                if tops[group, column] == -np.inf or len(wider) == self._beam:
                    break
                clauses, own, _ = beam[group]
                clause = self._clause(steps, group, column, int(values[group, column].argmax()))
                own, clauses = own[data.passes(clause, own)], [*clauses, clause]
                if (key := (len(own), int(own.sum()))) not in seen:
                    seen.add(key)
                    wider.append((clauses, own, self.price(clauses)))
            if not (beam := wider):
                break
            if (top := tops.max()) > best:
                best, found, misses = top, beam[0][0], 0
            elif (misses := misses + 1) > 1 and best > 0:
                break
        return found

    def improve(self, clauses: Sequence[Clause], masses: Floats, worth: Worth) -> list[Clause]:
        """Add, drop or replace one clause at a time, as long as that raises the rule's worth."""
        data, clauses = self._data, list(clauses)
        failing = [~data.passes(own) for own in clauses]
        for _ in range(_MOST_MOVES):
            count = len(clauses)
            # A row that fails one clause alone is in that clause's group, and one that fails none
            # is in the last.
            marks = np.zeros(len(data), np.uint16)
            for at, own in enumerate(failing):
                marks += own * np.uint16(256 + at + 1)
            rows = np.flatnonzero(marks < 512)
            groups = np.append(count, np.arange(count))[marks[rows] & 255]
            histogram = self._histogram(rows, groups, count + 1, masses)
            histogram[:, :count] += histogram[:, count:]
            rests = [clauses[:at] + clauses[at + 1 :] for at in range(count + 1)]
            steps = self._steps(histogram, worth, rests)
            saved = np.array([*(self.price([own]) for own in clauses), 0])
            values = steps.values.reshape(count + 1, -1)
            changed = (values.max(axis=1) + saved).round(7)
            dropped = steps.whole + saved if count > 1 else np.full(2, -np.inf)
            if count == _MOST_CLAUSES:
                changed[-1] = -np.inf
            if max(changed.max(), dropped[:count].max()) <= steps.whole[-1] + 10 * _TINY:
                break
            is_dropped = dropped[:count].max() >= changed.max()
            at = int(np.argmax(dropped[:count] if is_dropped else changed))
            clauses, failing = rests[at], failing[:at] + failing[at + 1 :]
            if not is_dropped:
                column, place = divmod(int(values[at].argmax()), steps.values[0, 0].size)
                clauses.insert(at, self._clause(steps, at, column, place))
                failing.insert(at, ~data.passes(clauses[at]))
        return clauses

    def _histogram(self, rows: Ints, groups: Ints, count: int, masses: Floats) -> Floats:
        """Give the masses for and against, by groups by columns by bins."""
        size, own = self._data.sizes.size, masses.take(rows)
        slots = self._data.slots.take(rows, axis=0)
        slots += (((own < 0) * count + groups) * size)[:, None]
        found = np.bincount(slots.ravel(), np.abs(own).repeat(slots.shape[1]), 2 * count * size)
        return found.astype(float, copy=False).reshape(2, count, *self._data.sizes.shape)

    def _steps(self, histogram: Floats, worth: Worth, rules: Sequence[Sequence[Clause]]) -> _Steps:
        """Score the clauses that could follow each of the `rules`, whose rows are the groups."""
        data, unordered, used = self._data, self._unordered, self._used
        whole = worth(*histogram[:, :, 0].sum(axis=-1))
        known = histogram[..., :-1]
        sizes = data.sizes[:, :-1] * (known[0] + known[1] > 0)
        order = np.zeros((0, 0, 0), np.intp)
        if len(unordered):
            pro, con = part = known[:, :, unordered, :used]
            order = ((con - pro) / (pro + con + _TINY)).round(9).argsort(axis=-1, kind="stable")
            groups, columns = np.ogrid[: len(rules), : len(unordered)]
            places = groups[..., None], columns[..., None], order
            known[:, :, unordered, :used] = part[:, *places]
            sizes[:, unordered, :used] = sizes[:, unordered, :used][places]
        sums = known.cumsum(axis=-1)
        named = sizes.cumsum(axis=-1)
        others = named[..., -1:] - named
        values = np.empty((*sizes.shape[:2], 2, sizes.shape[2]))
        values[:, :, 0], values[:, :, 1] = worth(*sums), worth(*(sums[..., -1:] - sums))
        prices = np.where((sizes > 0) & (others > 0), self._price * self._base[:, None], np.inf)
        if len(unordered):
            fewer = np.minimum(named, others) if self._negations else named
            further, each = fewer[:, unordered] - 1, self._per_value[unordered, None]
            prices[:, unordered] += np.where(
                further < _MOST_NAMED, self._price * each * further, np.inf
            )
            values[:, unordered, 1] = -np.inf
            is_no = data.is_flag[unordered] & (order[..., 0] == 1)
            prices[:, unordered] += 100 * _TINY * is_no[..., None]  # in a tie, "has" beats "lacks"
        values -= prices[:, :, None]
        if not self._negations:
            values[:, data.is_flag, 1] = -np.inf
        for own, clauses in zip(values, rules, strict=True):
            asked = {clause.column for clause in clauses}
            own[
                [at for at in asked if not data.is_ordered[at]]
            ] = -np.inf  # one list of values each
            if len(asked) >= self._most_columns:
                own[np.setdiff1d(np.arange(len(own)), list(asked))] = -np.inf
        return _Steps(values, order, sizes, whole)

    def _clause(self, steps: _Steps, group: int, column: int, place: int) -> Clause:
        sizes, allowed = steps.sizes[group, column], np.zeros(self._data.width, dtype=bool)
        is_upper, last = divmod(place, len(sizes))
        bins = self._bins[column]
        if self._data.is_ordered[column]:  # the cut lies midway in any stretch without rows
            cut = last + 1 + int(np.argmax(sizes[last + 1 :] > 0)) // 2
            allowed[slice(cut, bins) if is_upper else slice(cut)] = True
            return Clause(column, allowed)
        order = steps.order[group, np.searchsorted(self._unordered, column)]
        inside, outside = sizes[: last + 1], sizes[last + 1 : len(order)]
        if self._negations and outside.sum() < inside.sum():
            allowed[:bins] = True
            allowed[order[last + 1 :][outside > 0]] = False
        else:
            allowed[order[: last + 1][inside > 0]] = True
        return Clause(column, allowed)
