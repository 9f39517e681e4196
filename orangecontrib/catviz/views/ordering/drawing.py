"""Two panes side by side, on one scale of darkness."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF
from AnyQt.QtGui import QImage, QPainter

from ...columns.arrays import Mask
from ...ordering.blocks import Block
from ...ordering.comparison import Comparison
from ...wording import counted, listed, number, percent
from ..labels.text import tooltip
from ..sheet.caption import MARGIN, LegendItem, ramp, swatch
from ..style.theme import Theme
from .pane import Pane
from .raster import Raster

_GAP = 26
_LEAST_CONTRAST = 0.5  # the logarithm of the ratio that gets the full colour
_MOST_SAVED = 100  # values for whose labels a saved image grows


@dataclass(frozen=True)
class GridContent:
    comparison: Comparison

    def lay_out(self, size: QSizeF, theme: Theme) -> GridDrawing:
        return GridDrawing(self.comparison, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        count = len(self.comparison.grids[0].down)
        needed = (count * theme.small.height + 150) * (count <= _MOST_SAVED)
        return QSizeF(size.width(), max(size.height(), needed))

    def legend(self) -> tuple[LegendItem, ...]:
        meaning = "commoner than in the other values" if _is_full(self.comparison) else "more rows"
        darker = ramp(
            lambda theme: theme.darkest,
            "more similar" if self.comparison.is_similarity else meaning,
        )
        return *[darker] * bool(self.comparison.sections), swatch(None, "rows of each value")


def _is_full(comparison: Comparison) -> bool:
    """Tell whether most cells have rows. Counts would then show only how common values are."""
    matrix = comparison.grids[0].matrix
    return not comparison.is_similarity and matrix.nnz > 0.6 * np.prod(matrix.shape) > 0


class GridDrawing:
    def __init__(self, comparison: Comparison, size: QSizeF, theme: Theme) -> None:
        self.comparison, self.size, self._theme = comparison, size, theme
        width = (size.width() - 2 * MARGIN - _GAP) / 2
        self.panes = [
            Pane(
                comparison,
                grid,
                QRectF(MARGIN + at * (width + _GAP), 0, width, size.height()),
                theme,
            )
            for at, grid in enumerate(comparison.grids)
        ]
        self._painted: tuple[object, list[QImage], Mask] | None = None

    @property
    def remark(self) -> str:
        pane = self.panes[1]
        if not pane.names_all:
            return f"zoom in to name all {len(pane.grid.down):,} values"
        is_crowded = len(pane.grid.across) > pane.box.width() > 0
        return f"the {len(pane.grid.across):,} values across are drawn in groups" * is_crowded

    @property
    def keys(self) -> list[Block]:
        down = self.panes[1].grid.down
        return [self.comparison.block(down[at : at + 1]) for at in range(len(down))]

    def centre_of(self, key: Block) -> QPointF:
        pane = self.panes[1]
        place = self.comparison.marks(key)[0][pane.grid.down].argmax()
        return QPointF(pane.box.center().x(), pane.box.top() + (place + 0.5) * pane.pitch)

    def pane_at(self, point: QPointF, exposed: QRectF) -> Pane | None:
        for pane in self.panes:
            window = pane.window(exposed)
            if pane.area.contains(point) and window.top() <= point.y() <= window.bottom():
                return pane
        return None

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Block]:
        pane = self.pane_at(point, exposed)
        if pane is None:
            return []
        return [self.comparison.block(pane.grid.down[[self._place_at(pane, point, exposed)]])]

    def _place_at(self, pane: Pane, point: QPointF, exposed: QRectF) -> int:
        """A label may be taller than its value, and then stands for it all the same."""
        place = pane.place_at(point.y())
        if point.x() < pane.box.left() and len(named := pane.named(exposed)):
            nearest = int(named[np.abs(named - place).argmin()])
            return (
                nearest
                if abs(nearest - place) * pane.pitch < self._theme.small.height / 2
                else place
            )
        return place

    def span(self, pane: Pane, area: QRectF) -> Block:
        """The block under a dragged rectangle. Across the labels or all cells, it takes all."""
        down = pane.grid.down[pane.place_at(area.top()) : pane.place_at(area.bottom()) + 1]
        across = pane.grid.across[pane.cell_at(area.left()) : pane.cell_at(area.right()) + 1]
        is_beside = area.right() <= pane.box.left() or area.left() >= pane.box.right()
        is_whole = (
            is_beside or self.comparison.is_similarity or len(across) == len(pane.grid.across)
        )
        return self.comparison.block(down, [] if is_whole else across.tolist())

    def tooltip(self, keys: Sequence[Block], *lines: str) -> str:
        comparison = self.comparison
        rows = comparison.totals[comparison.marks(keys[0])[0]].sum()
        share = f"{counted(rows, 'row')} ({percent(rows / comparison.totals.sum())})"
        return tooltip(f"{comparison.column.name}: {listed(keys[0][1])}", share, *lines)

    def cell_text(self, point: QPointF, exposed: QRectF) -> list[str]:
        """What the cell at `point` holds, if there is one."""
        pane = self.pane_at(point, exposed)
        if pane is None or not pane.box.contains(point):
            return []
        grid, at = pane.grid, pane.cell_at(point.x())
        if grid.matrix.shape[0] < len(grid.down):
            return []
        name, label = self.comparison.cells[grid.across[at]]
        value = grid.matrix[pane.place_at(point.y()), at]
        if self.comparison.is_similarity:
            return [f"Similarity to {label}: {value:.2f}"]
        return [f"{number(value)} of them with {name}: {label}"]

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Block]) -> None:
        state = QRectF(exposed), list(selection)
        if self._painted is None or self._painted[0] != state:
            self._painted = state, *self._images(exposed, selection)
        _, images, selected = self._painted
        for pane, title, image in zip(self.panes, ("Before", "After"), images, strict=True):
            pane.paint(painter, exposed, title, image, selected)

    def _images(self, exposed: QRectF, selection: Sequence[Block]) -> tuple[list[QImage], Mask]:
        comparison, is_mean = self.comparison, self.comparison.is_similarity
        marks = [comparison.marks((b[0], b[1], ()) if is_mean else b) for b in selection]
        selected = np.any([comparison.totals < 0, *(down for down, _ in marks)], axis=0)
        rasters = [Raster.of(p.grid, *p.binning(exposed), marks, is_mean) for p in self.panes]
        if _is_full(comparison):
            shades = [
                own.surplus(p.grid, p.binning(exposed)[1])
                for own, p in zip(rasters, self.panes, strict=True)
            ]
            reach = max(float(np.percentile(np.abs(shades[1]), 96)), _LEAST_CONTRAST)
            levels = [0.03 + 0.97 * (0.5 + own / reach / 2).clip(0, 1) ** 1.7 for own in shades]
        else:
            sums = np.concatenate([raster.sums.ravel() for raster in rasters])
            filled = sums[sums > 0]
            top = float(np.percentile(filled, 98)) if len(filled) else 1
            # Lone dots must be dark to be seen, but in a full grid that would hide the differences.
            floor = 0 if is_mean else 0.05 + 0.35 * (1 - len(filled) / max(len(sums), 1)) ** 3
            shades = [(own.sums / top).clip(0, 1) ** (1 if is_mean else 0.6) for own in rasters]
            levels = [np.where(own > 0, floor + (1 - floor) * own, 0) for own in shades]
        images = [
            own.image(self._theme, level, bool(marks))
            for own, level in zip(rasters, levels, strict=True)
        ]
        return images, selected
