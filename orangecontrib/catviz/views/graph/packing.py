"""Boxes placed near given points, inside a rectangle and apart from one another.

A box is (left, top, right, bottom), measured from its point.
"""

from functools import lru_cache

import numpy as np

from ...columns.arrays import Floats, Ints, Mask
from .embedding import GOLDEN_ANGLE

_ROUNDS = 24
_OUTERMOST = 30  # points on each side that can be the ones to touch the edge
_TOLERANCE = 0.5
# Stretches of a spiral, each with its pitch: short ones first, as most boxes find room nearby.
_SEARCHES = ((0, 40, 1.5), (10, 150, 4), (20, 150, 9), (150, 600, 9), (600, 4_000, 9))


def pack(points: Floats, boxes: Floats, size: tuple[float, float]) -> Floats:
    """Fit and separate. Remembered, as most redraws change the links and move no box."""
    return _packed(np.hstack((points, boxes), dtype=float).tobytes(), size).copy()


@lru_cache(maxsize=8)
def _packed(raw: bytes, size: tuple[float, float]) -> Floats:
    points, boxes = np.hsplit(np.frombuffer(raw).reshape(-1, 6), [2])
    return separate(fit(points, boxes, size), boxes, size, np.zeros(len(points), dtype=bool))


def fit(points: Floats, boxes: Floats, size: tuple[float, float]) -> Floats:
    """Scale `points` alike in both directions, and centre them, so that their boxes fill `size`."""
    scale, centring = np.inf, []
    for axis in (0, 1):
        order = np.argsort(points[:, axis])
        first, last = order[:_OUTERMOST], order[-_OUTERMOST:]
        apart = points[last, axis, None] - points[first, axis]
        room = size[axis] - boxes[last, axis + 2, None] + boxes[first, axis]
        scale = min(scale, np.min(room[apart > 1e-9] / apart[apart > 1e-9], initial=np.inf))
    scaled = points * (max(scale, 0) if np.isfinite(scale) else 0)
    for axis in (0, 1):
        low, high = scaled[:, axis] + boxes[:, axis], scaled[:, axis] + boxes[:, axis + 2]
        centring.append((size[axis] - low.min() - high.max()) / 2)
    return scaled + centring


def separate(points: Floats, boxes: Floats, size: tuple[float, float], pinned: Mask) -> Floats:
    """Move points as little as needed. `pinned` ones keep their place before all others."""
    half = (boxes[:, 2:] - boxes[:, :2]) / 2
    offset = boxes[:, :2] + half
    low, high = half, np.maximum(np.array(size) - half, half)
    centres = np.clip(points + offset, low, high)
    for _ in range(_ROUNDS):
        first, second, depth = _overlaps(centres, half)
        if not len(first):
            return centres - offset
        # Push along the line between the two, which keeps their bearing.
        line = centres[second] - centres[first]
        turn = GOLDEN_ANGLE * second
        line += 1e-3 * np.column_stack((np.cos(turn), np.sin(turn)))
        line /= np.hypot(*line.T)[:, None]
        push = line * (0.7 * (depth / np.maximum(np.abs(line), 1e-6)).min(axis=1) + 0.5)[:, None]
        moves = np.zeros_like(centres)
        np.add.at(moves, second, push)
        np.subtract.at(moves, first, push)
        centres = np.clip(centres + np.where(pinned[:, None], 0, moves), low, high)
    return _settle(centres, half, low, high, pinned) - offset


def _overlaps(centres: Floats, half: Floats) -> tuple[Ints, Ints, Floats]:
    """The pairs that overlap, and by how much along each axis."""
    order = np.argsort(centres[:, 1] - half[:, 1])
    top, bottom = centres[order, 1] - half[order, 1], centres[order, 1] + half[order, 1]
    # Labels are wide and low, so few boxes begin between the top and the bottom of another.
    places = np.arange(len(order))
    counts = (np.searchsorted(top, bottom - _TOLERANCE) - places - 1).clip(0)
    later = np.arange(counts.sum()) + np.repeat(places + 1 - counts.cumsum() + counts, counts)
    first, second = np.repeat(order, counts), order[later]
    x, reach = centres[:, 0], half[:, 0]
    deep = reach[first] + reach[second] - np.abs(x[first] - x[second]) > _TOLERANCE
    first, second = np.sort((first[deep], second[deep]), axis=0)
    return first, second, half[first] + half[second] - np.abs(centres[first] - centres[second])


def _settle(centres: Floats, half: Floats, low: Floats, high: Floats, pinned: Mask) -> Floats:
    """Move each box that still overlaps to the nearest free place."""
    first, second, _ = _overlaps(centres, half)
    is_larger = half[first].prod(axis=1) >= half[second].prod(axis=1)
    stays = np.where(pinned[first] == pinned[second], is_larger, pinned[first])
    for box in np.unique(np.where(stays, second, first)):
        others = np.arange(len(centres)) != box
        at, reach = centres[others], half[others] + half[box] - _TOLERANCE
        for start, stop, pitch in _SEARCHES:
            step = np.arange(start, stop)
            spiral = pitch * np.sqrt(step) * np.exp(1j * GOLDEN_ANGLE * step)
            places = centres[box] + np.column_stack((spiral.real, spiral.imag))
            places = np.clip(places, low[box], high[box])
            near = (np.abs(at - centres[box]) < reach + abs(spiral[-1])).all(axis=1)
            blocked = (np.abs(places[:, 0, None] - at[near, 0]) < reach[near, 0]) & (
                np.abs(places[:, 1, None] - at[near, 1]) < reach[near, 1]
            )
            if len(free := np.flatnonzero(~blocked.any(axis=1))):
                centres[box] = places[free[0]]
                break
    return centres
