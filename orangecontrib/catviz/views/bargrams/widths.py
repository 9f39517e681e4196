"""The widths of a bargram's cells. Each gets room for its name, or is folded with the rarest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats, Ints

FOLD = -1
NARROWEST = 5  # pixels, so that every cell can be clicked
_FOLD_WIDTH = 84
_MOST_NAMED = 60  # cells
_GIVEN, _GIVEN_TO_RANGES = 0.33, 0.55  # the share of the width that may go to widening cells


@dataclass(frozen=True)
class CellWidths:
    cells: Ints  # from left to right; FOLD stands for all the `folded`
    edges: Floats  # in whole pixels, from 0 to the width
    folded: Ints
    earned: Floats  # the width that each has by its rows alone

    def gather(self, counts: Floats) -> Floats:
        """Turn a count for each cell into one for each place."""
        return _gathered(self.cells, counts)


def _gathered(cells: Ints, counts: Floats) -> Floats:
    placed, is_fold = counts[cells], cells == FOLD
    if is_fold.any():  # by subtraction, as a million cells may be folded
        rest = counts.sum() - placed[~is_fold].sum()
        placed[is_fold] = rest if rest > 1e-9 * counts.sum() else 0
    return placed


def cell_widths(
    totals: Floats,
    order: Ints,
    width: float,
    kept: Sequence[int] | None,
    need: Callable[[int], float],
) -> CellWidths:
    """Place the cells in `order` that have rows. `need` gives the width that a name takes.

    The last cell and the `kept` are never folded, and if that is None, no cell is.
    """
    last, cells = order[-1], order[totals[order] > 0]
    if not len(cells):
        return CellWidths(cells, np.zeros(1), cells, np.zeros(0))
    sizes = totals[cells]
    floor = np.partition(sizes, -_MOST_NAMED)[-_MOST_NAMED] if len(sizes) > _MOST_NAMED else 0
    common = cells[sizes >= floor]
    common = common[np.argsort(-totals[common], kind="stable")[:_MOST_NAMED]].tolist()
    fixed = [cell for cell in dict.fromkeys([last, *(kept or ())]) if totals[cell] > 0]
    ranked = list(dict.fromkeys([*fixed[:_MOST_NAMED], *common]))
    needs = np.array([need(cell) for cell in ranked])
    given = width * (_GIVEN_TO_RANGES if kept is None else _GIVEN)
    fits = np.cumsum((needs - totals[ranked] / sizes.sum() * (width - given)).clip(0)) <= given
    fits &= np.cumsum(needs) <= 0.99 * width - (0 if kept is None else _FOLD_WIDTH)
    least = dict(zip(np.array(ranked)[fits].tolist(), needs[fits].tolist(), strict=True))

    folded = cells[:0]
    if kept is not None and len(cells) - len({*least, *fixed}) > 1:
        is_shown = np.zeros(len(totals), dtype=bool)
        is_shown[[*least, *fixed]] = True
        cells, folded = cells[is_shown[cells]], cells[~is_shown[cells]]
        cells, least[FOLD] = np.insert(cells, np.count_nonzero(cells != last), FOLD), _FOLD_WIDTH
    elif kept is not None:
        least = dict(zip(ranked, needs.tolist(), strict=True))
    widths, earned = _widths(
        _gathered(cells, totals),
        np.array([least.get(cell, NARROWEST) for cell in cells.tolist()], float),
        width,
    )
    return CellWidths(cells, np.round(np.append(0, np.cumsum(widths))), folded, earned)


def _widths(sizes: Floats, least: Floats, width: float) -> tuple[Floats, Floats]:
    """Give widths in proportion but none under its `least`, and the proportional ones."""
    least, is_widened = least * min(0.99 * width / least.sum(), 1), np.zeros(len(sizes), dtype=bool)
    while True:
        earned = sizes * (width - least[is_widened].sum()) / sizes[~is_widened].sum()
        if np.all(is_widened | (earned >= least)):
            return np.where(is_widened, least, earned), earned
        is_widened |= earned < least
