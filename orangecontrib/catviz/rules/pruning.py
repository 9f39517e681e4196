"""Dropping the tests that a rule is better without. A set of rows is the bits of one integer."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_

import numpy as np

from ..columns.arrays import Floats, Mask
from .examples import Test

Bits = int


def packed(rows: Mask) -> Bits:
    return int.from_bytes(np.packbits(rows).tobytes(), "little")


def unpacked(bits: Bits, count: int) -> Mask:
    raw = np.frombuffer(bits.to_bytes((count + 7) // 8, "little"), np.uint8)
    return np.unpackbits(raw, count=count).view(bool)


def weigh(bits: Bits, weights: Floats | None) -> float:
    return bits.bit_count() if weights is None else float(unpacked(bits, len(weights)) @ weights)


def prune(
    tests: Sequence[Test], passing: Sequence[Bits], value: Callable[[Bits], float]
) -> tuple[list[Test], Bits]:
    """Drop the last test whose loss does not lower the `value` of the covered rows, and repeat."""
    kept, rows = list(tests), list(passing)
    covered = reduce(and_, rows)
    best = value(covered)
    while len(kept) > 1:
        for at in reversed(range(len(kept))):
            wider = reduce(and_, rows[:at] + rows[at + 1 :])
            if (own := value(wider)) >= best - 1e-12:
                covered, best = wider, own
                del kept[at], rows[at]
                break
        else:
            break
    return kept, covered
