"""The members that the cells of a set-valued column list."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints, Mask
from .cells import Pieces, split
from .profile import MISSING_MARKS

# A list of options is short. Among thousands of names, two that always meet are still two people.
_MOST_OPTIONS = 200


def are_answers(cells: Sequence[str] | np.ndarray) -> Mask:
    """Tell which cells are neither blank nor a mark for missing. An empty list is an answer."""
    return np.array([cell.strip() not in MISSING_MARKS for cell in cells], dtype=bool)


def cells_listing(pieces: Pieces, member: str, separator: str) -> Ints:
    """Find the cells that list a member, which may itself hold a comma."""
    return pieces.cells_with(split(member, ",") if separator == "," else [member])


def items_of(cells: Sequence[str], weights: Floats | None, separator: str) -> Pieces:
    """The items in each cell: its pieces, less the marks for missing, with split options mended.

    Without `weights`, any cell may stand for several rows.
    """
    pieces = _without_missing(Pieces.of(cells, separator))
    if separator == "," and len(pieces.spellings) <= _MOST_OPTIONS:
        return _rejoined(pieces, np.full(len(cells), 2.0) if weights is None else weights)
    return pieces


def _without_missing(pieces: Pieces) -> Pieces:
    """Empty the cells that only say NA or ?, unless that text is also listed among others."""
    alone = pieces.opens & pieces.closes
    marks = np.array([text in MISSING_MARKS for text in pieces.spellings], dtype=bool)
    marks[pieces.spelling[~alone]] = False
    kept = ~marks[pieces.spelling]
    return Pieces(pieces.cell[kept], pieces.spelling[kept], pieces.spellings, pieces.item[kept])


def _rejoined(pieces: Pieces, weights: Floats) -> Pieces:
    """Join pieces that recur and never stand apart, such as "No" and "I walk"."""
    item, weight = pieces.item, weights[pieces.cell]
    size = len(pieces.spellings)
    follows = np.flatnonzero(~pieces.opens)
    before, after = item[follows - 1], item[follows]
    together = np.bincount(before * size + after, minlength=size * size)[before * size + after]
    mentions = np.bincount(item, minlength=size)
    recurs = np.bincount(item, weight, minlength=size)[before] > 1
    joined = follows[(together == mentions[before]) & (together == mentions[after]) & recurs]
    if not len(joined):
        return pieces
    texts = pieces.spellings[pieces.spelling]
    texts[joined] = ", " + texts[joined]
    starts = np.setdiff1d(np.arange(len(item)), joined)
    return Pieces.from_texts(pieces.cell[starts], np.add.reduceat(texts, starts))
