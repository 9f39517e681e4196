"""Could a subset's ranks be those of a random subset?

Each row is scored by its rank at its own point, so that skew and outliers do not matter, nor does
where along x the subset lies. Neighbouring points are pooled into blocks.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import scipy.sparse as sp
from scipy.special import chdtrc, xlogy

from ..columns.aggregates import run_sums
from ..columns.arrays import Floats, Ints, Mask
from ..columns.memory.measured import Measured

MOST_BLOCKS = 24
_TINY = 1e-9


class Evidence:
    """Moments are arrays whose last axes are (rows, sum of scores, sum of squares) by blocks."""

    def __init__(self, measured: Measured, kind: str) -> None:
        self._kind, self._efficiency = kind, measured.efficiency
        used = np.cumsum(np.diff(measured.starts) > 0)
        self.size = min(int(used[-1]), MOST_BLOCKS)
        self.blocks = (used[measured.groups] - 1) * self.size // used[-1]
        self.scores = _scores(measured, kind)
        starts = np.searchsorted(self.blocks, np.arange(self.size))
        self._lows, self._highs = (
            f.reduceat(self.scores, starts) for f in (np.minimum, np.maximum)
        )
        #: For each way to pool them, the first block of each pool: all as one, in thirds, and none.
        counts = sorted({1, min(3, self.size), self.size})
        self._poolings = [-(-np.arange(count) * self.size // count) for count in counts]

    def moments(self, rows: Ints) -> Floats:
        blocks, scores = self.blocks[rows], self.scores[rows]
        return np.array(
            [np.bincount(blocks, own, self.size) for own in (None, scores, scores**2)], float
        )

    def moments_by(self, rows: Ints, subsets: sp.csr_array, with_squares: bool) -> Floats:
        """Of those of `rows` that each column of `subsets` marks. Only a whole needs squares."""
        repeats, count = np.diff(subsets.indptr), subsets.shape[1]
        keys = (self.blocks[rows] * count).repeat(repeats) + subsets.indices
        scores, moments = self.scores[rows].repeat(repeats), np.zeros((3, self.size * count))
        for power, own in enumerate([None, scores, scores**2] if with_squares else [None, scores]):
            moments[power] = np.bincount(keys, own, self.size * count)
        return moments.reshape(3, self.size, count).transpose(2, 0, 1)

    def moments_within(self, rows: Ints, members: Mask) -> Floats:
        """Of those of the rising `rows` that each column of `members` marks."""
        powers = np.vander(self.scores[rows], 3, increasing=True)
        ends = np.searchsorted(self.blocks[rows], np.arange(self.size + 1))
        return np.stack([members[a:b].T @ powers[a:b] for a, b in pairwise(ends)], axis=-1)

    def p_values(self, part: Floats, whole: Floats) -> Floats:
        """The least of several tests, times their number."""
        tests = [] if self._kind == "count" else self._shifts(part, whole)
        if self._kind in ("count", "sum"):
            tests += [self._shares(part, whole, starts) for starts in self._poolings]
        return np.minimum(np.min(tests, axis=0) * len(tests), 1)

    def _shifts(self, part: Floats, whole: Floats) -> list[Floats]:
        """Bennett's bound gives each pool a deviance that holds for lopsided scores too."""
        size = np.maximum(whole[..., 0, :], 1)
        share, mean = part[..., 0, :] / size, whole[..., 1, :] / size
        excess = part[..., 1, :] - part[..., 0, :] * mean
        squares = np.maximum(whole[..., 2, :] - size * mean**2, 0)
        variance = share * (1 - share) * squares * size / np.maximum(size - 1, 1)
        up, down = self._highs - mean, mean - self._lows
        is_free = variance > _TINY
        rise = np.maximum((1 - share) * up, share * down) * is_free
        fall = np.maximum((1 - share) * down, share * up) * is_free
        tests = []
        for starts in self._poolings:
            total, spread = (np.add.reduceat(own, starts, axis=-1) for own in (excess, variance))
            high, low = (np.maximum.reduceat(own, starts, axis=-1) for own in (rise, fall))
            jump, is_free = np.maximum(np.where(total > 0, high, low), _TINY), spread > _TINY
            u = jump * np.abs(total) / np.maximum(spread, _TINY)
            deviance = 2 * spread / jump**2 * ((1 + u) * np.log1p(u) - u) * is_free
            tests.append(self._tail(deviance.sum(axis=-1), is_free.sum(axis=-1)))
        return tests

    def _shares(self, part: Floats, whole: Floats, starts: Ints) -> Floats:
        """The G-test of the subset against the rest, by pools."""
        inside, sizes = (np.add.reduceat(own[..., 0, :], starts, axis=-1) for own in (part, whole))
        deviance = 0
        for own in (inside, sizes - inside):
            expected = (
                sizes * own.sum(-1, keepdims=True) / np.maximum(sizes.sum(-1, keepdims=True), 1)
            )
            deviance += 2 * xlogy(own, own / np.maximum(expected, _TINY)).sum(axis=-1)
        return self._tail(np.asarray(deviance), np.count_nonzero(sizes, axis=-1) - 1)

    def _tail(self, deviance: Floats, freedom: Ints) -> Floats:
        """Rows with survey weights count for as much as their effective size."""
        scaled = np.maximum(deviance, 0) * self._efficiency
        return np.where(freedom > 0, chdtrc(np.maximum(freedom, 1), scaled), 1)


def _scores(measured: Measured, kind: str) -> Floats:
    """Ranks from 0 to 1, stretched at the end that an extreme looks at, less their point's mean."""
    groups, starts = measured.groups, measured.starts
    is_new = np.append(True, (np.diff(measured.values) != 0) | (np.diff(groups) != 0))
    ties = np.append(np.flatnonzero(is_new), len(groups))
    middles = np.repeat((ties[:-1] + ties[1:]) / 2, np.diff(ties))
    sizes = np.maximum(np.diff(starts), 1)
    ranks = (middles - starts[groups]) / sizes[groups]
    scores = {"min": (1 - ranks) ** 3, "max": ranks**3}.get(kind, ranks)
    return scores - (run_sums(scores, starts) / sizes)[groups]
