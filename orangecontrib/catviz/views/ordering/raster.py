"""A part of a grid, summed into cells that are large enough to see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtGui import QColor, QImage

from ...columns.arrays import Floats, Mask
from ...ordering.comparison import Grid
from ..style.theme import Theme

_DAMPING = 5  # rows, so that a few make no strong contrast


@dataclass(frozen=True)
class Raster:
    sums: Floats
    selected: Floats

    @classmethod
    def of(
        cls, grid: Grid, rows: range, step: int, marks: Sequence[tuple[Mask, Mask]], is_mean: bool
    ) -> Raster:
        """A cell takes `rows.step` rows of the grid's matrix and `step` columns."""
        part = grid.matrix[rows.start : rows.stop].tocoo()
        shape = len(rows), -(-part.shape[1] // step)
        cells, size = part.row // rows.step * shape[1] + part.col // step, shape[0] * shape[1]
        places = (2 * (rows.start + part.row.astype(np.intp)) + 1) * len(grid.down)
        is_selected = np.zeros(part.nnz, dtype=bool)
        for down, across in marks:
            values = down[grid.down][places // (2 * grid.matrix.shape[0])]
            is_selected |= values & across[grid.across][part.col]
        weights = part.data / (rows.step * step if is_mean else 1)
        return cls(
            np.bincount(cells, weights, size).reshape(shape).astype(float),
            np.bincount(cells[is_selected], weights[is_selected], size)
            .reshape(shape)
            .astype(float),
        )

    def surplus(self, grid: Grid, step: int) -> Floats:
        """Give the logarithm of each sum over what its row and column lead one to expect."""
        columns = np.asarray(grid.matrix.sum(axis=0)).ravel()
        shares = np.add.reduceat(columns, np.arange(0, len(columns), step)) / columns.sum()
        return np.log((self.sums + _DAMPING) / (np.outer(self.sums.sum(axis=1), shares) + _DAMPING))

    def image(self, theme: Theme, levels: Floats, is_veiled: bool) -> QImage:
        """Give each cell its level, from the background at 0 to the full colour at 1."""
        shares = np.sqrt(self.selected / self.sums.clip(1e-300))
        veil = 0.45 + 0.75 * shares if is_veiled else 1
        strength = (levels * veil).clip(0, 1)
        paper, plain, accent = map(_channels, (theme.background, theme.darkest, theme.accent))
        colors = plain + (accent - plain) * shares[..., None]
        pixels = np.ascontiguousarray(paper + (colors - paper) * strength[..., None], np.uint8)
        height, width, _ = pixels.shape
        return QImage(pixels.data, width, height, 4 * width, QImage.Format_RGBA8888).copy()


def _channels(color: QColor) -> Floats:
    return np.array(color.getRgb(), dtype=float)
