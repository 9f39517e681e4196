"""The widths of a bargram's cells, with a long tail folded into one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats, Ints

FOLD = -1
NARROWEST = 5  # pixels, so that every cell can be clicked
_FOLDED_BELOW = 12
_SHORTEST_TAIL = 8


@dataclass(frozen=True)
class Spread:
    cells: Ints  # from left to right; FOLD stands for all the `folded`
    edges: Floats  # in whole pixels, from 0 to the width
    folded: Ints

    def gather(self, counts: Floats) -> Floats:
        """From a count for each cell to one for each place."""
        placed = counts[self.cells]
        is_fold = self.cells == FOLD
        if is_fold.any():  # by subtraction, as a million cells may be folded
            rest = counts.sum() - placed[~is_fold].sum()
            placed[is_fold] = rest if rest > 1e-9 * counts.sum() else 0
        return placed


def spread(totals: Floats, order: Ints, width: float, kept: Sequence[int] | None) -> Spread:
    """The cells in `order` that have rows. The last cell and the `kept` are never folded, and if
    that is None, no cell is."""
    last, cells, folded = order[-1], order[totals[order] > 0], order[:0]
    if kept is not None and len(cells):
        widths = totals[cells] / totals.sum() * width
        if np.count_nonzero(widths < NARROWEST) >= _SHORTEST_TAIL:
            is_folded = (widths < _FOLDED_BELOW) & ~np.isin(cells, [*kept, last])
            cells, folded = cells[~is_folded], cells[is_folded]
        if len(folded):
            cells = np.insert(cells, np.count_nonzero(cells != last), FOLD)
    sizes = Spread(cells, np.zeros(0), folded).gather(totals)
    return Spread(cells, np.round(np.append(0, np.cumsum(_widths(sizes, width)))), folded)


def _widths(sizes: Floats, width: float) -> Floats:
    """In proportion, but for those that would be too narrow."""
    least = min(NARROWEST, width / 2 / max(len(sizes), 1))
    is_widened = np.zeros(len(sizes), dtype=bool)
    while len(sizes):
        scale = (width - least * is_widened.sum()) / sizes[~is_widened].sum()
        if np.all(is_widened | (sizes * scale >= least)):
            return np.where(is_widened, least, sizes * scale)
        is_widened |= sizes * scale < least
    return sizes
