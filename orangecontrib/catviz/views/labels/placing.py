"""Room for labels. A rectangle is (left, top, right, bottom)."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...columns.arrays import Floats, Ints, Mask


def flow(widths: Iterable[float], room: float, gap: float) -> Iterator[tuple[float, int]]:
    """The left edge and the line of each, when they are set like words in a paragraph."""
    x, line = 0.0, 0
    for width in widths:
        if x and x + width > room:
            x, line = 0.0, line + 1
        yield x, line
        x += width + gap


def thin_out(positions: Floats, gap: float, importance: Floats, period: float = np.inf) -> Mask:
    """Which positions to label so that no two are closer than `gap`; the important ones first.

    On a ring, `period` is its circumference.
    """
    kept = np.zeros(len(positions), dtype=bool)
    free = np.ones(len(positions), dtype=bool)
    for at in np.argsort(-importance, kind="stable"):
        if free[at]:
            kept[at] = True
            apart = np.abs(positions - positions[at])
            free &= np.minimum(apart, period - apart) >= gap - 1e-6
    return kept


def foremost(positions: Floats, gap: float, importance: np.ndarray) -> Ints:
    """As `thin_out`, for very many rising positions: only the best of each stretch competes."""
    stretches = positions // (gap / 3)
    order = np.lexsort((-importance, stretches))
    best = order[np.diff(stretches[order], prepend=-np.inf) > 0]
    return best[thin_out(positions[best], gap, importance[best])]


def outermost(positions: Floats, depths: Floats, reach: float) -> Mask:
    """Which points have no deeper one within `reach` to either side, under their label."""
    is_near = np.abs(positions[:, None] - positions) < reach
    return np.logical_not(np.any(is_near & (depths > depths[:, None]), axis=1))


def around(size: Floats, gap: float) -> Floats:
    """Top left corners for a label `gap` away from a point: right, left, below, above, aslant."""
    sides = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (-1, -1), (1, -1), (-1, 1), (1, 1)])
    return gap * sides / np.linalg.norm(sides, axis=1, keepdims=True) + (sides - 1) * size / 2


def is_free(candidates: Floats, obstacles: Floats, size: tuple[float, float]) -> Mask:
    """Which rectangles lie within `size` and touch no obstacle."""
    left, top, right, bottom = candidates.T[:, :, None]
    touches = (left < obstacles[:, 2]) & (right > obstacles[:, 0])
    touches &= (top < obstacles[:, 3]) & (bottom > obstacles[:, 1])
    inside = (left >= 0) & (top >= 0) & (right <= size[0]) & (bottom <= size[1])
    return inside[:, 0] & ~touches.any(axis=1)
