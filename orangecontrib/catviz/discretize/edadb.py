"""Entropy-based discretization according to the distribution of boundary points.

An and Cercone's method, as figure 3 of the CViz paper gives it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from math import log, log2

import numpy as np

from ..columns.arrays import Floats, Ints
from .sample import Sample, equal_spans, midpoints


@dataclass(frozen=True, eq=False)
class Boundaries:
    """The points at which the class can change, and the entropy left by one cut there, in bits."""

    points: Floats
    entropies: Floats
    n_values: int
    n_classes: int
    extent: tuple[float, float]

    @classmethod
    def of(cls, sample: Sample) -> Boundaries:
        values, classes, weights = sample.labelled
        if not len(values):
            return cls(np.zeros(0), np.zeros(0), 0, 0, (0, 0))
        is_new, is_change = values[1:] != values[:-1], classes[1:] != classes[:-1]
        n_values = int(np.count_nonzero(is_new)) + 1
        splits = np.flatnonzero(is_change) + 1
        if n_values < len(values):
            # Two adjacent values have a boundary if the class changes anywhere among their rows.
            starts, changes = np.flatnonzero(is_new) + 1, np.zeros(len(values), dtype=np.int32)
            np.cumsum(is_change, out=changes[1:])
            edges = np.concatenate(([0], starts, [len(values)]))
            splits = starts[changes[edges[2:] - 1] > changes[edges[:-2]]]
        present = np.flatnonzero(np.bincount(classes[np.append(is_change, True)]))
        return cls(
            midpoints(values.take(splits - 1), values.take(splits)),
            _entropies(classes, present, weights, splits),
            n_values,
            len(present),
            (values[0], values[-1]),
        )

    def cuts(self) -> Floats:
        """Each of ln(l) equal spans gets its share of k log2(l) cuts, and takes its best points."""
        if not len(self.points):
            return self.points
        count = min(max(2, int(self.n_classes * log2(self.n_values))), len(self.points))
        n_spans = max(1, int(log(self.n_values)))
        sizes = np.bincount(equal_spans(self.points, *self.extent, n_spans), minlength=n_spans)
        quotas, remainders = np.divmod(sizes * count, len(self.points))
        quotas[np.argsort(-remainders, kind="stable")[: count - quotas.sum()]] += 1
        chosen = [
            start + _lowest(self.entropies[start : start + size], quota)
            for start, size, quota in zip(sizes.cumsum() - sizes, sizes, quotas, strict=True)
            if quota
        ]
        return self.points[np.sort(np.concatenate(chosen))]


def _entropies(classes: np.ndarray, present: Ints, weights: Floats | None, splits: Ints) -> Floats:
    """(n log n on each side, less the same for each class there) / all rows."""
    n_log_n: Callable[[np.ndarray], Floats]
    n_log_n = _n_log_n if weights is not None else partial(np.take, _whole_n_log_n(len(classes)))
    left = splits if weights is None else np.cumsum(weights)[splits - 1]
    total = len(classes) if weights is None else weights.sum()
    rest: np.ndarray = left
    mixed, rest_total = np.zeros(len(splits)), total
    for code in present:
        own, own_total = rest, rest_total  # whole rows of the last class need no counting
        if weights is not None or code != present[-1]:
            is_own = classes == code
            running = (
                np.cumsum(is_own, dtype=np.int32)
                if weights is None
                else np.cumsum(is_own * weights)
            )
            own, own_total = running.take(splits - 1), running[-1]
            rest, rest_total = rest - own, rest_total - own_total
        mixed -= n_log_n(own) + n_log_n(own_total - own)
    # Rounded, so that noise does not decide between equally good points.
    return ((mixed + n_log_n(left) + n_log_n(total - left)) / total).round(12).clip(0)


def _n_log_n(counts: np.ndarray) -> Floats:
    return counts * np.log2(np.maximum(counts, np.finfo(float).tiny))


@lru_cache(maxsize=1)  # the next column most likely has as many rows
def _whole_n_log_n(most: int) -> Floats:
    return _n_log_n(np.arange(most + 1))


def _lowest(entropies: Floats, count: int) -> Ints:
    """Ties go to the earlier one."""
    near = np.flatnonzero(entropies <= np.partition(entropies, count - 1)[count - 1])
    return near[np.argsort(entropies[near], kind="stable")[:count]]
