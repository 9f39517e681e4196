"""Does a column hold sets? doc/methods.md gives the rules in words."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .arrays import Floats, Mask
from .cells import LIST, SEPARATORS, Pieces, is_list
from .members import MISSING_MARKS, items_of

_MOST_CELLS = 20_000
_NEARLY_ALL = 0.9
_NUMBER = r"\s*+[-+]?\d++(?:\.\d++)?\s*+"
_PAIR_OR_RECORD = re.compile(
    rf"""\s*+(?:\[{_NUMBER},{_NUMBER}\]\s*+$|\[?\{{\s*+["'][^"']*+["']:)"""
)
_NUMBER_WITH_COMMAS = re.compile(r"\D{0,4}(?:\d{1,3}(?:,\d{3})++(?:\.\d++)?|[\d.]++,\d++)\D{0,4}")


def may_hold_sets(cells: Sequence[str]) -> bool:
    """Whether any separator occurs at all."""
    text = "".join(cells)
    return any(mark in text for mark in "{[|;\n,")


def detect_separator(cells: Sequence[str], weights: Floats) -> str | None:
    """The separator that makes sets of these distinct cells, or None if they are plain values."""
    texts = np.array(cells, dtype=object)
    judged = np.flatnonzero((weights > 0) & ~pd.Index(texts).isin(MISSING_MARKS))
    if len(judged) > _MOST_CELLS:  # chosen by hash, so that the order of rows does not matter
        judged = judged[np.argsort(pd.util.hash_array(texts[judged]))[:_MOST_CELLS]]
    cells, weights = texts[judged].tolist(), weights[judged]
    if not cells:
        return None
    if np.mean([is_list(cell) for cell in cells]) >= _NEARLY_ALL:
        records = np.mean([bool(_PAIR_OR_RECORD.match(cell)) for cell in cells])
        return None if records >= _NEARLY_ALL else LIST
    for separator in SEPARATORS:
        if separator != LIST and _separates(cells, weights, separator):
            return separator
    return None


def _separates(cells: Sequence[str], weights: Floats, separator: str) -> bool:
    marked = [cell for cell in cells if separator in cell]
    if not marked:
        return False
    if separator == ",":
        numbers = np.mean([bool(_NUMBER_WITH_COMMAS.fullmatch(cell)) for cell in marked])
        if numbers >= _NEARLY_ALL:
            return False
    pieces = items_of(cells, weights, separator)
    listed = ~(pieces.opens & pieces.closes)
    if not listed.any():
        return False
    words = np.array([len(text.split()) for text in pieces.spellings])[pieces.spelling]
    terse = words[listed].mean() <= 4
    recurring = np.mean(np.bincount(pieces.item)[pieces.item[listed]] > 1)
    sizes = np.bincount(pieces.cell)[pieces.cell[pieces.opens]]
    if separator in "|;":  # rare in running text, so little more evidence is needed
        return bool(
            recurring >= 0.5 or (terse and (recurring >= 0.25 or np.mean(sizes > 1) >= 0.3))
        )
    if terse and np.median(sizes) >= 3 and sizes.std() >= 1.5:
        return True  # long lists of names, few of which need recur
    if np.bincount(sizes).max() >= _NEARLY_ALL * len(sizes) and np.median(sizes) > 1:
        needed = 0.3  # the same number of pieces everywhere suggests fields: surname, name
    else:
        needed = 0.1
    return bool(recurring >= (0.15 if terse else 0.5) and _freedom(pieces) >= needed)


def _freedom(pieces: Pieces) -> float:
    """How far the pieces are free of a fixed place, from 0 to 1.

    A member that follows others in one cell opens another, and one that precedes others closes
    another. A first name, a year or a trailing "The" does neither.
    """

    def seen_at(edge: Mask) -> float:
        return float(np.isin(pieces.item[~edge], pieces.item[edge]).mean())

    return min(seen_at(pieces.opens), seen_at(pieces.closes))
