"""Points in the plane whose distances follow given ones."""

import numpy as np
from scipy.spatial.distance import cdist

from ...columns.arrays import Floats, Mask

_ASPECT = 1.15  # of the usual picture
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def embed(distances: Floats) -> Floats:
    """Classical scaling, refined, and turned to fill a landscape picture. Deterministic."""
    size = len(distances)
    if size < 2:
        return np.zeros((size, 2))
    squared = _targets(distances) ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))
    points *= np.where(points[np.abs(points).argmax(axis=0), [0, 1]] > 0, -1, 1)
    # Points that coincide, or lie on one line, would stay that way.
    turn = GOLDEN_ANGLE * np.arange(size)
    points += 1e-3 * np.column_stack((np.cos(turn), np.sin(turn)))
    return _turned(refine(points, distances, iterations=100)) if size > 2 else points * (1, 0)


def with_row_below(points: Floats, is_placed: Mask) -> Floats:
    """Add the points that have no place, in a row under the others."""
    every = np.zeros((len(is_placed), 2))
    every[is_placed] = points
    if count := np.count_nonzero(~is_placed):
        (left, _), (right, bottom) = (
            (points.min(axis=0), points.max(axis=0)) if len(points) > 1 else ((-1, 0), (1, 0))
        )
        every[~is_placed, 0] = np.linspace(left, right, count + 2)[1:-1]
        every[~is_placed, 1] = bottom + 0.3 * max(right - left, np.ptp(every[:, 1]))
    return every


def refine(points: Floats, distances: Floats, iterations: int) -> Floats:
    """Lower the stress by majorization, minding short distances most."""
    if len(points) < 2:
        return points
    targets = _targets(distances)
    weights = 1 / np.maximum(targets, 0.02) ** 2
    np.fill_diagonal(weights, 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    pull = weights * targets
    for _ in range(iterations):
        ratios = pull / np.maximum(cdist(points, points), 1e-9)
        points = inverse @ (ratios.sum(axis=1)[:, None] * points - ratios @ points)
    return points


def _targets(distances: Floats) -> Floats:
    """A divergence grows with the square of a difference, so its root is what fits a plane."""
    roots = np.sqrt(distances)
    return roots / roots.max() if roots.any() else 1 - np.eye(len(roots))


def _turned(points: Floats) -> Floats:
    plane = points[:, 0] + 1j * points[:, 1]
    turned = np.exp(1j * np.radians(np.arange(-90, 90, 3)))[:, None] * plane
    needed = np.maximum(np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1) * _ASPECT)
    # A long thin cloud gains little by standing on the diagonal, and reads better lying down.
    best = turned[np.argmin(needed + 0.35 * np.ptp(turned.imag, axis=1))]
    return np.column_stack((best.real, best.imag))
