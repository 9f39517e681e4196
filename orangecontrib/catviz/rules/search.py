"""The test that is most significant for a class, from one histogram of the covered rows.

SIG(test) = P(test) (P(C | test) - P(C)) adds up over values. So the best set of values holds those
that add something, and the best interval, or complement of one, is a subarray of extreme sum.
"""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ..columns import SetColumn
from ..columns.arrays import Floats, Ints, Mask
from .examples import Examples, Test

_BLOCK = 250_000  # cells; a block and its codes stay in the processor's cache
_TINY = 1e-9


class Search:
    """A histogram has a row of bins for each ordered column, then the values, then the members.

    After the members of each set comes a bin for the rows that did not answer it.
    """

    def __init__(self, examples: Examples, negations: bool) -> None:
        self.examples, self._negations = examples, negations
        columns, kinds = examples.columns, examples.is_ordered
        self._sets = [
            (at, own.with_unanswered)
            for at, own in enumerate(columns)
            if isinstance(own, SetColumn)
        ]
        self._ordered = [at for at, is_ordered in enumerate(kinds) if is_ordered]
        self._unordered = [
            at for at, c in enumerate(columns) if not (kinds[at] or isinstance(c, SetColumn))
        ]
        self._plain = self._ordered + self._unordered
        self._sizes = np.array([len(columns[at].labels) for at in self._plain], dtype=int)
        count = len(self._ordered)
        self._width = int(self._sizes[:count].max(initial=0)) + 1
        widths = np.concatenate((np.full(count, self._width), self._sizes[count:] + 1))
        self._starts, self._end = widths.cumsum() - widths, int(widths.sum())
        self._missing = self._starts + self._sizes
        kind = np.min_scalar_type(self._end)
        self._slots = np.empty((len(examples.classes), len(self._plain)), dtype=kind)
        for place, (at, start) in enumerate(zip(self._plain, self._starts.tolist(), strict=True)):
            self._slots[:, place] = examples.codes[at].astype(kind) + start
        self._subjects = [(at, -1) for at in self._plain]
        self._subjects += [(at, m) for at, c in self._sets for m in range(len(c.labels))]
        self._by_member = [column.membership.T.tocsr() for _, column in self._sets]
        lengths = np.array([len(column.labels) for _, column in self._sets], dtype=int)
        self._unanswered = (lengths.cumsum() - 1).repeat(lengths)  # for each member, among them

    def histogram(self, rows: Ints) -> Floats:
        weights, count = self.examples.weights, len(self._plain)
        plain, step = np.zeros(self._end), max(_BLOCK // max(count, 1), 1)
        for start in range(0, len(rows) * bool(count), step):
            block = rows[start : start + step]
            repeated = None if weights is None else weights[block].repeat(count)
            plain += np.bincount(self._slots.take(block, axis=0).ravel(), repeated, self._end)
        parts = [plain]
        for (at, _), by_member in zip(self._sets, self._by_member, strict=True):
            own = None if weights is None else weights[rows]
            cells = np.bincount(self.examples.codes[at][rows], own, by_member.shape[1])
            parts.append(by_member @ cells)
        return np.concatenate(parts)

    def best(
        self,
        positives: Floats,
        negatives: Floats,
        p: float,
        n: float,
        among: Collection[tuple[int, int]] | None,
    ) -> Test | None:
        """From the histograms of p positive and n negative rows, on any subject or those `among`.

        Ties go to the first ordered column, categorical column, member.
        """
        gains = (positives * n - negatives * p) / (p + n)  # SIG, times the number of rows
        gains[self._missing] = 0
        if self.examples.weights is not None:  # whole counts leave no rounding noise
            gains[np.abs(gains) < _TINY] = 0
        count, end = len(self._ordered), self._end
        sums = np.zeros((count, self._width + 1))
        gains[: count * self._width].reshape(count, self._width).cumsum(axis=1, out=sums[:, 1:])
        inside = (sums - np.minimum.accumulate(sums, axis=1)).max(axis=1)
        outside = sums[:, -1] + (np.maximum.accumulate(sums, axis=1) - sums).max(axis=1)
        has = gains[end:]
        lacks = -has - has[self._unanswered] - 2 * _TINY  # in a tie, "has" wins
        members = np.maximum(has, lacks) if self._negations else has.copy()
        members[self._unanswered] = 0
        scores = np.concatenate(
            (
                np.maximum(inside, outside) if self._negations else inside,
                np.add.reduceat(np.maximum(gains[:end], 0), self._starts[count:]),
                members,
            )
        )
        if among is not None:
            scores[[subject not in among for subject in self._subjects]] = 0
        counts = positives + negatives
        if not len(scores) or scores.max() < _TINY:
            return self._any_split(positives, counts, p + n, among)
        place = int(np.argmax(scores >= scores.max() - _TINY))
        if place >= len(self._plain):
            member = place - len(self._plain)
            return self._member(place, has[member] >= members[member])
        own = slice(self._starts[place], self._missing[place])
        is_empty = counts[own] < _TINY
        if place >= count:
            allowed = self._values(gains[own], is_empty)
        elif self._negations and outside[place] > inside[place] + _TINY:
            allowed = ~_interval(-gains[own], is_empty)
        else:
            allowed = _interval(gains[own], is_empty)
        return Test(self._plain[place], np.append(allowed, False))

    def _values(self, gains: Floats, is_empty: Mask) -> Mask:
        """Values that no covered row has are let through if naming the bad ones is shorter."""
        good, bad = gains > 0, (gains <= 0) & ~is_empty
        return ~bad if self._negations and bad.sum() < good.sum() else good

    def _any_split(
        self, positives: Floats, counts: Floats, total: float, among: Collection | None
    ) -> Test | None:
        """Where only a combination tells, as in exclusive or, any first step will do."""
        splits = (positives > _TINY) & (counts < total - _TINY)
        splits[self._missing] = splits[self._end + self._unanswered] = False
        for slot in np.flatnonzero(splits).tolist():
            is_member = slot >= self._end
            place = slot - self._end + len(self._plain)
            if not is_member:
                place = int(np.searchsorted(self._starts, slot, side="right")) - 1
            if among is None or self._subjects[place] in among:
                if is_member:
                    return self._member(place, True)
                codes = np.arange(self._sizes[place] + 1)
                return Test(self._plain[place], codes == slot - self._starts[place])
        return None

    def _member(self, place: int, has: bool) -> Test:
        at, member = self._subjects[place]
        by_member = self._by_member[[own for own, _ in self._sets].index(at)]
        listed, unanswered = by_member[[member, by_member.shape[0] - 1]].toarray() > 0
        return Test(at, listed if has else ~listed & ~unanswered, member)


def _interval(gains: Floats, is_empty: Mask) -> Mask:
    """The bins with the greatest sum. Its ends lie midway in any empty stretch, or run out."""
    filled = np.flatnonzero(~is_empty)
    sums = np.concatenate(([0], gains[filled].cumsum()))
    rises = sums - np.minimum.accumulate(sums)
    stop = len(rises) - 1 - int(np.argmax(rises[::-1] >= rises.max() - _TINY))
    start = int(np.argmax(sums[:stop] <= sums[:stop].min() + _TINY))
    low = (filled[start - 1] + 1 + filled[start]) // 2 if start else 0
    high = (filled[stop - 1] + 1 + filled[stop]) // 2 if stop < len(filled) else len(gains)
    allowed = np.zeros(len(gains), dtype=bool)
    allowed[low:high] = True
    return allowed
