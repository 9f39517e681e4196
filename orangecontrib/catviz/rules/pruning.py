"""Dropping the tests that a rule is better without. Sets of rows are packed, 64 to a word."""

from collections.abc import Callable, Sequence

import numpy as np

from ..columns.arrays import Floats, Mask
from .examples import Test

#: How good a rule is, from the weights of the positive and the negative rows that it covers.
Measure = Callable[[float, float], float]
Bits = np.ndarray


def packed(rows: Mask) -> Bits:
    words = np.zeros((len(rows) + 63) // 64, dtype=np.uint64)
    words.view(np.uint8)[: (len(rows) + 7) // 8] = np.packbits(rows)
    return words


def unpacked(bits: Bits, count: int) -> Mask:
    return np.unpackbits(bits.view(np.uint8), count=count).view(bool)


def weigh(bits: Bits, weights: Floats | None) -> float:
    if weights is None:
        return float(np.bitwise_count(bits).sum())
    return float(unpacked(bits, len(weights)) @ weights)


def prune(
    tests: Sequence[Test], passing: Sequence[Bits], value: Callable[[Bits], float]
) -> tuple[list[Test], Bits]:
    """Drop the last test whose loss does not lower the `value` of the covered rows, and repeat."""
    kept, rows = list(tests), np.array(passing)
    covered = np.bitwise_and.reduce(rows)
    best = value(covered)
    while len(kept) > 1:
        for at in reversed(range(len(kept))):
            others = np.delete(rows, at, axis=0)
            wider = np.bitwise_and.reduce(others)
            if (own := value(wider)) >= best - 1e-12:
                rows, covered, best = others, wider, own
                del kept[at]
                break
        else:
            break
    return kept, covered
