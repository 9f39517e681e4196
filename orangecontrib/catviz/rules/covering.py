"""Sequential covering: grow a rule, prune it, set aside the positive rows it covers, repeat."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from ..columns.arrays import Floats, Ints, Mask
from ..progress import Progress
from .examples import Test, merged
from .pruning import Bits, packed, prune, unpacked, weigh
from .rule import Limits, quality
from .search import Search

_WORTH_REMEMBERING = 1_000  # rows
_MOST_REMEMBERED = 20_000_000  # rows, if no test removed any


@dataclass(frozen=True, eq=False)
class Draft:
    """A rule in codes, with the weights of the positive and negative rows that it covers."""

    target: int
    tests: list[Test]
    p: float
    n: float
    quality: float
    fresh: float  # the weight of positives that no earlier rule had covered


@dataclass(frozen=True, eq=False)
class _Rows:
    indices: Ints
    weight: float
    histogram: Floats


class Covering:
    """Learns the rules for one class."""

    def __init__(self, search: Search, target: int, limits: Limits) -> None:
        self._search, self._target, self._limits = search, target, limits
        self._examples = examples = search.examples
        is_positive = examples.classes == target
        self._is_positive = packed(is_positive)
        self._positives = self._rows(np.flatnonzero(is_positive))
        self._negatives = self._rows(np.flatnonzero(~is_positive))
        self.positives, self.negatives = self._positives.weight, self._negatives.weight
        # Negative rows stay, and many rules begin alike, so those that pass a test are remembered.
        self._passed: dict[tuple, _Rows] = {}

    def quality(self, p: float, n: float) -> float:
        return quality(p, n, self.positives, self.negatives)

    def _allows(self, draft: Draft) -> bool:
        totals = np.array([self.positives, self.negatives])
        return self._limits.allow(0, np.array([draft.p, draft.n]), totals)

    def rules(self, progress: Progress) -> Iterator[Draft]:
        """Give those that meet the limits. Rows that are too like the negative ones get none."""
        remaining, count = self._positives, len(self._examples.classes)
        prior = self.positives / (self.positives + self.negatives)
        while len(remaining.indices):
            progress(1 - remaining.weight / self.positives)
            tests, grown, against = self._grow(remaining)
            if tests and grown.weight / (grown.weight + against) > prior + 1e-12:
                tests, bits = self._prune(tests)
                rest = self._narrowed(remaining, ~unpacked(bits, count)[remaining.indices])
                p, n = self._weights(bits)
                fresh = remaining.weight - rest.weight
                draft = Draft(self._target, tests, p, n, self.quality(p, n), fresh)
                if self._allows(draft):
                    yield draft
            else:
                rest = self._narrowed(remaining, ~np.isin(remaining.indices, grown.indices))
            remaining = rest

    def _grow(self, positives: _Rows) -> tuple[list[Test], _Rows, float]:
        """Add tests until no negative row is left or none helps; gives what is then covered."""
        negatives, limits = self._negatives, self._limits
        tests: list[Test] = []
        while len(negatives.indices):
            subjects = {test.subject for test in tests}
            test = self._search.best(
                positives.histogram,
                negatives.histogram,
                positives.weight,
                negatives.weight,
                among=subjects if len(subjects) >= limits.length else None,
            )
            if test is None:
                break
            own = self._narrowed(positives, self._examples.passes(test, positives.indices))
            others = self._passing(negatives, [*tests, test])
            is_stuck = not len(own.indices) or len(others.indices) == len(negatives.indices)
            if is_stuck or (tests and own.weight + others.weight < limits.coverage):
                break
            tests.append(test)
            positives, negatives = own, others
        return tests, positives, negatives.weight

    def _passing(self, negatives: _Rows, tests: list[Test]) -> _Rows:
        """Those of `negatives`, which pass all tests but the last, that pass the last too."""
        path = tuple(test.key for test in tests)
        found = self._passed.pop(path, None) or self._narrowed(
            negatives, self._examples.passes(tests[-1], negatives.indices)
        )
        if len(negatives.indices) >= _WORTH_REMEMBERING:
            self._passed[path] = found
            if len(self._passed) * len(self._negatives.indices) > _MOST_REMEMBERED:
                del self._passed[next(iter(self._passed))]
        return found

    def _rows(self, indices: Ints) -> _Rows:
        return _Rows(indices, self._examples.weight(indices), self._search.histogram(indices))

    def _narrowed(self, rows: _Rows, kept: Mask) -> _Rows:
        """Counts the rows that stay or those that go, whichever are fewer."""
        indices = rows.indices[kept]
        if 2 * len(indices) <= len(kept):
            return self._rows(indices)
        gone = self._search.histogram(rows.indices[~kept])
        return _Rows(indices, self._examples.weight(indices), rows.histogram - gone)

    def _prune(self, tests: list[Test]) -> tuple[list[Test], Bits]:
        def value(bits: Bits) -> float:
            p, n = self._weights(bits)
            return self.quality(p, n) if p >= self._limits.accuracy * (p + n) else -inf

        kept, bits = prune(tests, [packed(self._examples.passes(test)) for test in tests], value)
        return merged(kept), bits

    def _weights(self, bits: Bits) -> tuple[float, float]:
        weights, positives = self._examples.weights, bits & self._is_positive
        return weigh(positives, weights), weigh(bits ^ positives, weights)
