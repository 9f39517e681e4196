"""Columns of which one decides the other: a code and its label, or a zone and its borough."""

from collections.abc import Iterator, Sequence
from math import log

import numpy as np
from scipy.special import xlogy

from ..arrays import Ints
from .relation import NESTED, SAME, Relation
from .sample import Cells, is_tight

_PAIRS = 300  # of rows, by which all other columns are screened
_TYPOS = 0.01  # of the rows that a guess at the commonest value would get wrong
_EVIDENCE = 20  # nats, beyond the number of pairs of columns that were tried
_ROWS_TO_A_VALUE = 2


def dependences(columns: Sequence[Cells]) -> Iterator[Relation]:
    """Find the twins and the nestings among columns whose values repeat, and bands of numbers."""
    coded = [own for own in columns if own.counts.sum() >= _ROWS_TO_A_VALUE * len(own.counts)]
    if not coded:
        return
    needed = _EVIDENCE + 2 * log(len(columns))
    by_row = np.column_stack([own.codes for own in coded]).astype(np.int16)
    sizes = np.array([len(own.counts) for own in coded])
    minority = np.array([1 - own.counts.max() / own.counts.sum() for own in coded])
    may_group = np.array([not (own.is_number or own.is_flag) for own in coded])
    places = {own: at for at, own in enumerate(coded)}
    for inner in columns:
        order = np.argsort(inner.codes, kind="stable")[np.sum(inner.codes < 0) :]
        if inner.is_number:
            steps = _changes(by_row[order[:: len(order) // _PAIRS + 1]])
            is_band = may_group & (2 * sizes <= len(inner.counts)) & (steps < sizes)
            for outer in (coded[at] for at in np.flatnonzero(is_band)):
                if _are_bands(inner, outer, order, needed):
                    yield Relation(NESTED, (inner.name, outer.name))
        if (place := places.get(inner)) is None:
            continue
        ties = np.flatnonzero(np.diff(inner.codes[order]) == 0)
        ties = ties[:: len(ties) // _PAIRS + 1]
        one, other = by_row[order[ties]], by_row[order[ties + 1]]
        is_steady = np.mean((one != other) & (one >= 0) & (other >= 0), axis=0) <= 0.1 * minority
        is_alike = np.abs(minority - minority[place]) <= 0.2 * minority
        is_twin = is_alike & (np.abs(sizes - sizes[place]) <= 0.1 * sizes)
        is_outer = may_group & (1.5 * sizes <= sizes[place])
        for at in np.flatnonzero(is_steady & (is_outer | is_twin)):
            outer = coded[at]
            if is_twin[at]:
                if at > place and _decides(inner, outer, needed) and _decides(outer, inner, needed):
                    yield Relation(SAME, (inner.name, outer.name))
            elif _decides(inner, outer, needed, must_group=True):
                yield Relation(NESTED, (inner.name, outer.name))


def _changes(rows: np.ndarray) -> Ints:
    return np.sum((rows[1:] != rows[:-1]) & (rows[1:] >= 0) & (rows[:-1] >= 0), axis=0)


def _decides(inner: Cells, outer: Cells, needed: float, must_group: bool = False) -> bool:
    """Tell whether nearly all rows with one inner value have one outer value, beyond chance.

    A trait that only one group has, as only mammals have milk, does not group the values.
    """
    both = (inner.codes >= 0) & (outer.codes >= 0)
    if 2 * both.sum() < min(inner.counts.sum(), outer.counts.sum()):
        return False
    width = len(outer.counts)
    keys, counts = np.unique(inner.codes[both] * width + outer.codes[both], return_counts=True)
    order = np.lexsort((-counts, keys // width))
    usual = order[np.diff(keys[order] // width, prepend=-1) > 0]
    # The first row of each inner value is no evidence, as it would fit whatever it had.
    repeats = np.bincount(keys[usual] % width, counts[usual] - 1, width)
    errors = counts.sum() - counts[usual].sum()
    if must_group and np.sum(np.bincount(keys[usual] % width) > 1) < 2:
        return False
    return bool(errors <= _TYPOS * (repeats.sum() - repeats.max()) and _entropy(repeats) >= needed)


def _are_bands(numbers: Cells, bands: Cells, order: Ints, needed: float) -> bool:
    """Tell whether the categories are intervals that were cut from the numbers."""
    order = order[bands.codes[order] >= 0]
    ranks, codes = numbers.codes[order], bands.codes[order]
    cuts, counts = np.flatnonzero(np.diff(codes)) + 1, np.bincount(codes)
    if len(cuts) != np.count_nonzero(counts) - 1 or np.any(ranks[cuts] == ranks[cuts - 1]):
        return False
    if _entropy(counts) < needed + len(cuts) * log(len(order) or 1):
        return False
    distinct = np.unique(numbers.values[order])
    gaps = np.searchsorted(distinct, numbers.values[order[cuts]]).tolist()
    return bool(np.mean([is_tight(distinct, gap) for gap in gaps]) > 0.6)


def _entropy(counts: np.ndarray) -> float:
    """Give the entropy of all the rows together, in nats."""
    return float(xlogy(counts.sum(), counts.sum()) - xlogy(counts, counts).sum())
