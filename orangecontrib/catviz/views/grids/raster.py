"""A part of a grid, summed into cells that are large enough to see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtGui import QColor, QImage

from ...columns.arrays import Floats, Mask
from ...ordering.comparison import Grid
from ..ink import Ink, deep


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

    def image(self, ink: Ink, top: float, floor: float, power: float, is_veiled: bool) -> QImage:
        """A sum of `top` gets the full colour, and the least that is not nothing gets `floor`."""
        levels = floor + (1 - floor) * (self.sums / top).clip(0, 1) ** power
        shares = np.sqrt(self.selected / self.sums.clip(1e-300))
        veil = 0.45 + 0.75 * shares if is_veiled else 1
        strength = np.where(self.sums > 0, levels * veil, 0).clip(0, 1)
        paper, plain, accent = map(_channels, (ink.paper, deep(ink), ink.accent))
        colors = plain + (accent - plain) * shares[..., None]
        pixels = np.ascontiguousarray(paper + (colors - paper) * strength[..., None], np.uint8)
        height, width, _ = pixels.shape
        return QImage(pixels.data, width, height, 4 * width, QImage.Format_RGBA8888).copy()


def _channels(color: QColor) -> Floats:
    return np.array(color.getRgb(), dtype=float)
