"""One number for each run of sorted values. A weight of 2 is the value twice."""

import numpy as np

from .arrays import Floats, Ints

AGGREGATES = ("mean", "median", "min", "max", "sum", "count")
ADDITIVE = ("mean", "sum", "count")


def from_sums(kind: str, sums: Floats, sizes: Floats) -> Floats:
    """An additive aggregate; NaN where there are no rows."""
    with np.errstate(invalid="ignore"):
        found = sums / sizes if kind == "mean" else sums if kind == "sum" else sizes
    return np.where(sizes > 0, found, np.nan)


def run_sums(values: Floats, bounds: Ints) -> Floats:
    sums, is_filled = np.zeros(len(bounds) - 1), np.diff(bounds) > 0
    sums[is_filled] = np.add.reduceat(values, bounds[:-1][is_filled])
    return sums


def aggregate(
    kind: str, values: Floats, weights: Floats | None, rows: Ints, bounds: Ints
) -> tuple[Floats, Floats]:
    """The aggregate and the weight of each run of `rows`, in which the `values` must rise."""
    own = None if weights is None else weights[rows]
    sizes = np.diff(bounds).astype(float) if own is None else run_sums(own, bounds)
    if kind in ADDITIVE:
        sums = run_sums(values[rows] if own is None else values[rows] * own, bounds)
        return from_sums(kind, sums, sizes), sizes
    found, is_filled = np.full(len(sizes), np.nan), sizes > 0
    first, last = bounds[:-1][is_filled], bounds[1:][is_filled] - 1
    if kind != "median":
        low = high = first if kind == "min" else last
    elif own is None:
        low, high = (first + last) // 2, (first + last + 1) // 2
    else:
        below = np.cumsum(own)
        half, slack = below[last] - sizes[is_filled] / 2, 1e-9 * sizes[is_filled]
        low, high = (
            np.searchsorted(below, half + way).clip(first, last) for way in (-slack, slack)
        )
    found[is_filled] = (values[rows[low]] + values[rows[high]]) / 2
    return found, sizes
