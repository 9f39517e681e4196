"""Which pairs to link, and the curves that link them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ...columns.arrays import Floats, Ints

MOST_LINKS = 600
_BOWS = (0.08, -0.08, 0.2, -0.2, 0.32, -0.32)


@dataclass(frozen=True, eq=False)
class Links:
    """Pairs of nodes, the closest first."""

    first: Ints
    second: Ints
    distances: Floats

    @classmethod
    def among(cls, distances: Floats, nodes: Ints | None = None) -> Links:
        """The `MOST_LINKS` closest pairs of a distance matrix, or of some of its `nodes`."""
        nodes = np.arange(len(distances)) if nodes is None else nodes
        first, second = (nodes[own] for own in np.triu_indices(len(nodes), 1))
        pairs = distances[first, second]
        limit = np.partition(pairs, MOST_LINKS)[MOST_LINKS] if len(pairs) > MOST_LINKS else np.inf
        near = np.flatnonzero(pairs <= limit)
        order = near[np.argsort(pairs[near], kind="stable")[:MOST_LINKS]]
        return cls(first[order], second[order], pairs[order])

    def __len__(self) -> int:
        return len(self.distances)

    def closest(self, count: int) -> Links:
        return Links(self.first[:count], self.second[:count], self.distances[:count])

    def within(self, threshold: float) -> Links:
        return self.closest(int(np.searchsorted(self.distances, threshold, side="right")))

    def telling(self, n_nodes: int) -> Links:
        """About one link to a node, ending at the widest gap between distances.

        Fewer leave most nodes alone, and more tie everything to everything.
        """
        most = min(round(1.4 * n_nodes), len(self) - 1, max(len(self) // 2, 2))
        fewest = max(min(round(0.8 * n_nodes), most - 1), 1)
        if most < fewest:
            return self
        around = self.distances[fewest - 1 : most + 1]
        gaps = np.diff(around) / np.maximum(around[1:], np.finfo(float).tiny)
        return self.within(around[gaps.argmax()])

    @property
    def strengths(self) -> Floats:
        """From 1 for the closest pair to 0 for the farthest; similar distances stay similar."""
        if not len(self) or not self.distances[-1]:
            return np.ones(len(self))
        near, far = self.distances[[0, -1]]
        return 1 - (self.distances - near) / max(far - near, near / 2)


def curve_points(controls: Floats, count: int = 17) -> Floats:
    """Points along cubic curves: curves by 4 control points by 2, to curves by `count` by 2."""
    t = np.linspace(0, 1, count)[:, None]
    return np.hstack(((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)) @ controls


def nearest_curve(controls: Floats, point: tuple[float, float], reach: float) -> int | None:
    """The curve nearest to `point`, if it passes within `reach`."""
    if not len(controls):
        return None
    points = curve_points(controls) - point
    start, step = points[:, :-1], np.diff(points, axis=1)
    along = -(start * step).sum(axis=2) / np.maximum((step**2).sum(axis=2), 1e-9)
    gaps = np.linalg.norm(start + along.clip(0, 1)[..., None] * step, axis=2).min(axis=1)
    return int(gaps.argmin()) if gaps.min() <= reach else None


def bowed(start: Floats, end: Floats, bows: Floats) -> Floats:
    """Curves that bow to one side or the other, by a share of their length."""
    step = end - start
    bow = bows[:, None] * step[:, ::-1] * (1, -1)
    return np.stack((start, start + step / 3 + bow, end - step / 3 + bow, end), axis=1)


def choose_bows(links: Links, centres: Floats, clearance: float, most: int) -> Floats:
    """Gently away from the middle, so that links along one line stay apart.

    The first `most` links bow the other way, or further, if that takes them past a node.
    """
    start, end = centres[links.first], centres[links.second]
    normal = (end - start)[:, ::-1] * (1, -1)
    outward = np.where((normal * (start - centres.mean(axis=0))).sum(axis=1) < 0, -1.0, 1.0)
    options = np.outer(_BOWS, outward)
    bows, near = options[0], links.closest(most)
    if len(near):
        rows = np.arange(len(near))
        room = []
        for option in options[:, :most]:
            points = curve_points(bowed(start[:most], end[:most], option), 25)
            gaps = cdist(points.reshape(-1, 2), centres).reshape(len(near), 25, -1).min(axis=1)
            gaps[rows, near.first] = gaps[rows, near.second] = np.inf
            room.append(gaps.min(axis=1).clip(max=clearance))
        bows[rows] = options[np.argmax(room, axis=0), rows]
    return bows
