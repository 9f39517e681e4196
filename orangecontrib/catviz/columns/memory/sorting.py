"""The distinct values of a column of numbers, by sorting it."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..reading.profile import MOST_JUDGED, Tally

MOST_EXACT = 100_000  # distinct values; of more, a sketch is kept
_QUANTILES, _EXTREMES = 16_384, 32
_PROBE = 2_000  # rows
_BLOCK = 2_048  # rows, few enough to stay in the processor's cache


def tally_of(values: Floats, weights: Floats | None) -> Tally:
    """Count every distinct number that has weight."""
    if weights is None:
        return _runs(*_sorted(values, False))
    is_known = ~np.isnan(values)
    kept = is_known & (weights > 0)
    distinct, places = np.unique(values[kept], return_inverse=True)
    counts = np.bincount(places, weights[kept]).astype(float)
    return Tally(distinct, counts, float(weights[~is_known].sum()))


def sketch_of(values: np.ndarray, weights: Floats | None, may_sort: bool = False) -> Tally:
    """Count as `tally_of` does, but keep only the quantiles and the extremes of very many numbers.

    A quantile stands for the rows up to the next one, so a common value keeps its weight.
    """
    if weights is not None:
        tally = tally_of(values, weights)
        if len(tally.values) <= MOST_EXACT:
            return tally
        below = np.concatenate(([0], tally.counts.cumsum()))
        steps = np.searchsorted(below, np.linspace(0, below[-1], _QUANTILES), "right") - 1
        starts = _with_extremes(np.concatenate((steps, steps + 1)), len(tally.values))
        counts = np.add.reduceat(tally.counts, starts)
        return Tally(tally.values[starts], counts, tally.missing, True)
    ordered, missing = _sorted(values, may_sort)
    if len(ordered) <= MOST_EXACT:
        return _runs(ordered.astype(float, copy=False), missing)
    lowest = None
    if ordered.dtype == float:
        is_new = ordered[1:] != ordered[:-1]
        if np.count_nonzero(is_new) < MOST_EXACT:
            return _runs(ordered, missing)
        starts = np.flatnonzero(is_new[: 2 * MOST_JUDGED]) + 1
        if len(starts) >= MOST_JUDGED:  # which spares the test for identifiers another sort
            lowest = _runs(ordered[: starts[MOST_JUDGED - 1]], 0)
    quantiles = ordered[:: len(ordered) // _QUANTILES]
    common = np.unique(quantiles[1:][quantiles[1:] == quantiles[:-1]])
    runs = np.searchsorted(ordered, quantiles), np.searchsorted(ordered, common, "right")
    starts = _with_extremes(np.concatenate(runs), len(ordered))
    ends = ordered[[*range(_EXTREMES), *range(-_EXTREMES, 0)]]
    around = np.searchsorted(ordered, ends), np.searchsorted(ordered, ends, "right")
    starts = np.unique(np.concatenate((starts, *around, around[0] - 1)).clip(0, len(ordered) - 1))
    kept = starts[np.concatenate(([True], ordered[starts][1:] != ordered[starts][:-1]))]
    counts = np.diff(kept, append=len(ordered)).astype(float)
    return Tally(ordered[kept].astype(float), counts, missing, True, lowest)


def _with_extremes(starts: np.ndarray, size: int) -> np.ndarray:
    extremes = np.r_[0:_EXTREMES, size - _EXTREMES : size]
    return np.unique(np.concatenate((starts, extremes)).clip(0, size - 1))


def _sorted(values: np.ndarray, in_place: bool) -> tuple[np.ndarray, float]:
    """Give the known values in rising order, and the number of missing ones."""
    ordered = values if in_place else values.copy()
    ordered.sort()
    known = int(np.searchsorted(ordered, ordered.dtype.type(np.nan)))
    return ordered[:known], float(len(ordered) - known)


def _runs(ordered: Floats, missing: float) -> Tally:
    starts = np.flatnonzero(np.concatenate(([len(ordered) > 0], ordered[1:] != ordered[:-1])))
    return Tally(ordered[starts], np.diff(starts, append=len(ordered)).astype(float), missing)


def may_round(values: Floats) -> bool:
    """Tell whether a long column holds measurements that single precision keeps apart.

    Those sort twice as fast, and the rounding is far finer than the quantiles of a sketch.
    """
    probe = values[:: len(values) // _PROBE]
    known = probe[~np.isnan(probe)]
    if len(known) < 0.8 * len(probe) or not np.all(np.abs(known) < 1e30):
        return False
    rounded = known.astype(np.float32)
    is_fractional = np.mean(known % 1 > 0) > 0.9 and np.mean(rounded % 1 > 0) > 0.05
    return bool(is_fractional and len(np.unique(rounded)) > 0.998 * len(rounded))


def transposed(matrix: Floats, places: Sequence[int], kind: type) -> np.ndarray:
    """Copy some columns into rows of their own, reading the matrix in the order it is laid out."""
    is_run = list(places) == list(range(places[0], places[-1] + 1))
    chosen = slice(places[0], places[-1] + 1) if is_run else list(places)
    rows: np.ndarray = np.empty((len(places), len(matrix)), dtype=kind)
    with np.errstate(over="ignore"):  # a stray huge number becomes infinite, and is no cut
        for start in range(0, len(matrix), _BLOCK):
            rows[:, start : start + _BLOCK] = matrix[start : start + _BLOCK, chosen].T
    return rows
