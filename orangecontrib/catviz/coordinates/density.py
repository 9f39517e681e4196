"""The lines of many rows between two axes, as a count of those that cross each pixel."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from ..columns.arrays import Ints, Mask

# From fine to coarse: the levels on an axis, and the width and height of the image.
_GRAINS = ((512, 80, 512), (256, 64, 512), (128, 40, 256), (96, 40, 288))
_MOST_BUNDLES = 10_000
_FAINTEST = 0.24  # the opacity of a single row
_SHADES = 31  # colours are summed as small whole numbers, which is exact


class Density:
    """Rows that start and end at the same levels are one bundle, drawn once."""

    def __init__(
        self, left: np.ndarray, right: np.ndarray, groups: Ints, n_groups: int, repeats: Ints | None
    ) -> None:
        for grain in _GRAINS:
            levels, self.width, self.height = grain
            starts, ends = (
                np.minimum(h * levels, levels - 1).astype(np.int32) for h in (left, right)
            )
            pairs = starts * levels + ends
            is_used = np.bincount(pairs, minlength=levels**2) > 0
            if np.count_nonzero(is_used) <= _MOST_BUNDLES:
                break
        used = np.flatnonzero(is_used)
        bundles = (np.cumsum(is_used) - 1)[pairs]
        self._codes = (bundles * n_groups + groups).astype(np.int32)
        self._shape, self._repeats = (len(used), n_groups), repeats
        self._strokes = _strokes(*np.divmod(used, levels), *grain)
        self._whole: tuple[np.ndarray, np.ndarray] | None = None
        self.counts = self.count(np.arange(len(pairs)))
        crossing = self._crossings(self.counts.sum(axis=1, keepdims=True))
        # Not the greatest count: where rows meet in one point, that would leave all else faint.
        self._dense = max(float(np.quantile(crossing[crossing > 0], 0.93)), 8)

    def count(self, rows: Ints) -> np.ndarray:
        """Bundles by groups."""
        repeats = None if self._repeats is None else self._repeats[rows]
        counts = np.bincount(self._codes.take(rows), repeats, self._shape[0] * self._shape[1])
        return counts.astype(np.int32).reshape(self._shape)

    def _crossings(self, amounts: np.ndarray) -> np.ndarray:
        steps = (self._strokes @ amounts.astype(np.int32)).reshape(self.height + 1, self.width, -1)
        return np.cumsum(steps[:-1], axis=0, dtype=np.int32)

    def whole_image(self, colors: np.ndarray) -> np.ndarray:
        """Give the image of all rows. It is kept, and lends its opacity to one in a single hue."""
        if self._whole is not None and not np.ptp(colors, axis=0).any():
            image = self._whole[1].copy()
            image[..., :3] = colors[0]
            return image
        if self._whole is None or not np.array_equal(self._whole[0], colors):
            self._whole = colors, self.image(self.counts, colors)
        return self._whole[1]

    def image(self, counts: np.ndarray, colors: np.ndarray) -> np.ndarray:
        """RGBA bytes, top row first: the rows' mean colour, the more opaque the more there are."""
        shades = np.column_stack((np.rint(colors * _SHADES / 255), np.ones(len(colors))))
        sums = self._crossings(counts @ shades).astype(np.float32)
        crossing = sums[..., 3].copy()
        sums *= (255 / _SHADES / np.maximum(crossing, 1))[..., None]
        # Between the logarithm, which flattens the crowd, and the count, which hides all else.
        depth = np.sqrt(np.sqrt(np.minimum(crossing / np.float32(self._dense), 1)))
        depth *= np.sqrt(depth)
        sums[..., 3] = (crossing > 0) * (255 * _FAINTEST + 210 * (1 - _FAINTEST) * depth)
        return sums.astype(np.uint8)


def _strokes(starts: Ints, ends: Ints, levels: int, width: int, height: int) -> sp.csc_array:
    """Pixels by bundles: +1 where a bundle enters a column of pixels, and -1 where it leaves."""
    across = np.linspace(0, 1, width + 1, dtype=np.float32)
    tops = (levels - 1 - starts[:, None] + (starts - ends)[:, None] * across) * height / levels
    first = np.rint(np.minimum(tops[:, :-1], tops[:, 1:]))
    stop = np.rint(np.maximum(tops[:, :-1], tops[:, 1:]) + height / levels)
    pixels = np.stack((first, stop), axis=2).astype(np.int32) * width
    pixels += np.arange(width, dtype=np.int32)[:, None]
    signs = np.tile(np.array([1, -1], dtype=np.int32), pixels.size // 2)
    bounds = np.arange(len(starts) + 1, dtype=np.int32) * 2 * width
    return sp.csc_array((signs, pixels.ravel(), bounds), ((height + 1) * width, len(starts)))


class Tally:
    """The counts of a changing selection of rows, in several densities."""

    def __init__(self, densities: list[Density], n_rows: int) -> None:
        self._densities = densities
        self._rows = np.zeros(n_rows, dtype=bool)
        self._counts = [np.zeros_like(density.counts) for density in densities]

    def of(self, rows: Mask) -> list[np.ndarray]:
        """Starts from the last selection, from none or from all: whichever is nearest."""
        selected = np.count_nonzero(rows)
        if min(selected, len(rows) - selected) < np.count_nonzero(rows != self._rows):
            is_most = 2 * selected > len(rows)
            self._rows = np.full(len(rows), is_most)
            self._counts = [density.counts * is_most for density in self._densities]
        added, gone = np.flatnonzero(rows > self._rows), np.flatnonzero(rows < self._rows)
        self._rows = rows
        self._counts = [
            counts + density.count(added) - density.count(gone)
            for counts, density in zip(self._counts, self._densities, strict=True)
        ]
        return self._counts
