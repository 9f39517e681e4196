"""The cuts that tell more about the class than it takes to state them."""

from __future__ import annotations

from itertools import pairwise
from math import log

import numpy as np
from scipy.special import xlogy

from ..columns.arrays import Floats
from .sample import Sample

_PLACE, _CLASS = 0.8, 1.6  # nats, for the logarithm of the rows and for each further class
_LATER = 1.5  # times that price, for a split within one that has paid
_LOOKAHEAD = 1  # cuts that do not pay by themselves, in case those beside them do


def class_counts(sample: Sample, cuts: Floats) -> Floats:
    """Give the weight of each class (across) below each cut and in all (down), after zeros."""
    values, classes, weights = sample.labelled
    ends = np.concatenate(([0], np.searchsorted(values, cuts), [len(values)]))
    count = int(classes.max(initial=0)) + 1
    counts = np.array(
        [
            np.bincount(classes[a:b], None if weights is None else weights[a:b], count)
            for a, b in pairwise(ends)
        ]
    )
    scale = sample.scale if weights is not None else sample.scale * sample.weights[:1].sum()
    return np.vstack((np.zeros(count), counts.cumsum(axis=0) * scale))


def _entropy(counts: Floats) -> Floats:
    """Give the entropy of the class times the rows, in nats."""
    sizes = counts.sum(axis=-1)
    return xlogy(sizes, sizes) - xlogy(counts, counts).sum(axis=-1)


def helpful(sample: Sample, cuts: Floats) -> Floats:
    """Split from the top at the best of the `cuts`, and keep the splits that pay for themselves.

    A split must tell more about the class than it takes to state its place among the rows and the
    classes on its sides. That is the reasoning of Fayyad and Irani (1993), with prices of our own.
    """
    below = class_counts(sample, cuts)

    def split(low: int, high: int, patience: int, is_proven: bool) -> tuple[float, list[int]]:
        whole = below[high] - below[low]
        n_classes = np.count_nonzero(whole > 1e-9)
        if high - low < 2 or n_classes < 2:
            return 0, []
        left = below[low + 1 : high] - below[low]
        gains = (_entropy(whole) - _entropy(left) - _entropy((whole - left).clip(0))).round(9)
        at = low + 1 + int(gains.argmax())
        price = _PLACE * log(max(whole.sum(), 2)) + _CLASS * (n_classes - 1)
        gain = gains.max() - price * (_LATER if is_proven else 1)
        if gain <= 0 and not patience:
            return 0, []
        is_proven |= gain > 0
        patience = _LOOKAHEAD if gain > 0 else patience - 1
        (lower, before), (upper, after) = (
            split(low, at, patience, is_proven),
            split(at, high, patience, is_proven),
        )
        total = gain + lower + upper
        return (total, [*before, at - 1, *after]) if total > 0 else (0, [])

    return cuts[split(0, len(below) - 1, _LOOKAHEAD, False)[1]]


def explained(sample: Sample, cuts: Floats) -> float:
    """Give the share of the class's entropy that knowing the interval removes."""
    below = class_counts(sample, cuts)
    whole = float(_entropy(below[-1]))
    left = float(_entropy(np.diff(below, axis=0).clip(0)).sum())
    return max(1 - left / whole, 0) if len(cuts) and whole > 0 else 0
