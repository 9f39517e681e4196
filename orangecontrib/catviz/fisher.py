"""Fisher's exact test, on many tables at once."""

import numpy as np
from scipy.special import gammaln, ndtr

from .columns.arrays import Floats

FALSE_DISCOVERY_RATE = 0.05  # wherever many cells are tested at once
_TERMS = 64  # of an exact tail: eight standard deviations, as long as the variance is below this


def fisher(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Twice the smaller tail of Fisher's exact test on each table [[a, b], [c, d]].

    Weights are rounded to whole rows. Large tables use the normal limit, corrected for continuity.
    """
    tables, position = np.unique(np.rint([a, b, c, d]).clip(0), axis=1, return_inverse=True)
    a, b, c, d = tables
    total = np.maximum(a + b + c + d, 2)
    excess = a - (a + b) * (a + c) / total
    variance = (a + b) * (c + d) / total * (a + c) * (b + d) / total / (total - 1)
    tail = np.full(len(a), 0.5)
    large, small = variance >= _TERMS, (variance > 0) & (variance < _TERMS)
    tail[large] = ndtr((0.5 - np.abs(excess[large])) / np.sqrt(variance[large]))
    tail[small] = _exact_tail(tables[:, small], np.where(excess[small] < 0, -1, 1))
    return np.minimum(2 * tail, 1)[position.ravel()]


def _exact_tail(tables: Floats, direction: Floats) -> Floats:
    a, b, c, d = tables
    margins = gammaln(np.array([a + b, c + d, a + c, b + d]) + 1).sum(0) - gammaln(
        a + b + c + d + 1
    )
    shift = np.array([[1], [-1], [-1], [1]]) * direction
    tail = np.zeros(len(a))
    for step in range(_TERMS):  # gammaln is infinite for an impossible table, whose term is then 0
        tail += np.exp(margins - gammaln(tables + step * shift + 1).sum(axis=0))
    return tail
