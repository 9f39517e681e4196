"""How much two charts differ. A new discrepancy is one named function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..columns.arrays import Floats, Mask

#: It gets the points' x, or None for categories, and two arrays of charts whose last axes are the
#: lines and the points. Both are NaN wherever either has no point. It gives a number from 0 up for
#: each pair of charts, or NaN if there is nothing to compare.
Measure = Callable[[Floats | None, Floats, Floats], Floats]

_TIE = 1e-12  # relative; sums in another order differ by less


@dataclass(frozen=True)
class Discrepancy:
    measure: Measure
    needs_lines: bool = False

    @property
    def name(self) -> str:
        return self.measure.__name__.strip("_")

    @property
    def meaning(self) -> str:
        return self.measure.__doc__ or self.name

    def __call__(self, x: Floats | None, first: Floats, second: Floats) -> Floats:
        is_gap = np.isnan(first) | np.isnan(second)
        shared = (np.where(is_gap, np.nan, own) for own in (first, second))
        return np.asarray(self.measure(x, *shared), dtype=float)


DISCREPANCIES: dict[str, Discrepancy] = {}


def _named(measure: Measure, needs_lines: bool = False) -> Measure:
    discrepancy = Discrepancy(measure, needs_lines)
    DISCREPANCIES[discrepancy.name] = discrepancy
    return measure


def _between_lines(measure: Measure) -> Measure:
    return _named(measure, needs_lines=True)


@_named
def min_(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How far the lowest point moves along x"""
    return max_(x, -first, -second)


@_named
def max_(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How far the highest point moves along x"""
    one, other = _highest(first), _highest(second)
    if x is None:
        moves = 1.0 - (one & other).any(axis=-1)
    else:  # of several highest points, the nearest pair
        left = np.maximum.accumulate(np.where(one, x, -np.inf), axis=-1)
        right = np.minimum.accumulate(np.where(one, x, np.inf)[..., ::-1], axis=-1)[..., ::-1]
        moves = np.where(other, np.minimum(x - left, right - x), np.inf).min(axis=-1)
    return mean_of(np.where(one.any(axis=-1), moves, np.nan)[..., None])


@_named
def value(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How far the points move up or down"""
    return mean_of(np.abs(first - second))


@_named
def trend(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How often the step from one point to the next changes direction"""
    return mean_of(np.abs(steps(first) - steps(second)))


@_between_lines
def order(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How often another line is the higher one"""
    return mean_of(np.abs(_leads(first) - _leads(second)))


@_between_lines
def crossings(x: Floats | None, first: Floats, second: Floats) -> Floats:
    """How much more, or less, often the lines cross"""
    return mean_of(np.abs(crossed(first) - crossed(second))[..., None])


def mean_of(numbers: Floats) -> Floats:
    """Over the last two axes, without the NaNs."""
    known = np.count_nonzero(~np.isnan(numbers), axis=(-2, -1))
    return np.nansum(numbers, axis=(-2, -1)) / np.where(known, known, np.nan)


def steps(lines: Floats) -> Floats:
    """1 where a point is above the last one before it, -1 where below, and 0 where level."""
    return _sign(lines, _previous(lines))


def crossed(lines: Floats) -> Floats:
    """For each pair of lines, how often the lead passes from one to the other."""
    leads = _leads(lines)
    clear = np.where(leads == 0, np.nan, leads)
    counts = np.count_nonzero(clear * _previous(clear) < 0, axis=-1)
    return np.where(np.count_nonzero(~np.isnan(leads), axis=-1) > 1, counts, np.nan)


def _leads(lines: Floats) -> Floats:
    one, other = np.triu_indices(lines.shape[-2], 1)
    return _sign(lines[..., one, :], lines[..., other, :])


def _sign(one: Floats, other: Floats) -> Floats:
    return np.where(np.abs(one - other) <= _TIE * np.abs(one), 0, np.sign(one - other))


def _previous(lines: Floats) -> Floats:
    places = np.where(np.isnan(lines), 0, np.arange(lines.shape[-1]))
    filled = np.take_along_axis(lines, np.maximum.accumulate(places, axis=-1), axis=-1)
    return np.concatenate((np.full_like(lines[..., :1], np.nan), filled[..., :-1]), axis=-1)


def _highest(lines: Floats) -> Mask:
    return _sign(lines, np.fmax.reduce(lines, axis=-1, keepdims=True)) == 0
