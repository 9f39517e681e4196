"""Whether a column holds sets, and what parts their members. doc/methods.md has it in words."""

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints, Mask
from .cells import LIST, SEPARATORS, Pieces, is_list
from .items import items_of
from .numerals import lists_codes

_FIRST = "|", ";", "\n", ","  # those that release 0.1 knew, beside lists
_RARE_IN_PROSE = "|", ";", "；", "\t"
_COMMON_IN_NAMES = " / ", "/", "+", " "
_JOINING = frozenset("an and at de for in no nor not of or the to very with".split())
_FEW_CELLS = 20  # too few to judge by how often members recur
_MOST_OPTIONS = 200
_NEARLY_ALL = 0.9
_NUMBER = r"\s*+[-+]?\d++(?:\.\d++)?\s*+"
_PAIR_OR_RECORD = re.compile(
    rf"""\s*+(?:\[{_NUMBER},{_NUMBER}\]\s*+$|\[?\{{\s*+["'][^"']*+["']:)"""
)
_NUMBER_WITH_COMMAS = re.compile(r"\D{0,4}(?:\d{1,3}(?:,\d{3})++(?:\.\d++)?|[\d.]++,\d++)\D{0,4}")


def may_hold_sets(cells: Sequence[str]) -> bool:
    """Tell whether any separator occurs at all."""
    text = "".join(cells)
    return any(mark in text for mark in (*SEPARATORS, "[", "{"))


def detect_separator(cells: Sequence[str]) -> str | None:
    """Find the separator that makes sets of these distinct cells, if there is one.

    Each distinct cell counts once, so copies of rows are no evidence.
    """
    if _are_lists(cells):
        return None if _are_records(cells) else LIST
    for separator in SEPARATORS:
        if separator == LIST or not any(separator in cell for cell in cells):
            continue
        if separator in _COMMON_IN_NAMES:
            if _are_options(cells, separator):
                return separator
            continue
        pieces = items_of(cells, None, separator)
        if _separates(cells, pieces, separator) and _recombines(pieces, separator):
            return separator
    return None


def former_separator(cells: Sequence[str], weights: Floats) -> str | None:
    """Find the separator as release 0.1 did, for the labels that it gave."""
    if _are_lists(cells):
        return None if _are_records(cells) else LIST
    marks = (mark for mark in _FIRST if any(mark in cell for cell in cells))
    return next(
        (own for own in marks if _separates(cells, items_of(cells, weights, own), own)), None
    )


def likeliest_separator(cells: Sequence[str]) -> str:
    """Choose a separator for a column that the user says holds sets."""
    marks = (mark for mark in SEPARATORS if mark != LIST and any(mark in cell for cell in cells))
    return detect_separator(cells) or next(marks, ";")


def _are_lists(cells: Sequence[str]) -> bool:
    return bool(cells) and sum(map(is_list, cells)) >= _NEARLY_ALL * len(cells)


def _are_records(cells: Sequence[str]) -> bool:
    return sum(bool(_PAIR_OR_RECORD.match(cell)) for cell in cells) >= _NEARLY_ALL * len(cells)


def _recombines(pieces: Pieces, separator: str) -> bool:
    """Tell whether the members are options or names, and not fields or phrases written in."""
    sizes = np.bincount(pieces.cell)[pieces.cell[pieces.opens]]
    if np.sum(sizes > 1) == 1 and len(sizes) > 2:  # the mark may have strayed into one cell
        items = pieces.item[~(pieces.opens & pieces.closes)]
        return bool(np.sum(np.bincount(pieces.item)[items] > 1) > 1)
    if len(sizes) < _FEW_CELLS:
        return len(sizes) < 5 or not _has_fixed_places(pieces)
    listed = ~(pieces.opens & pieces.closes)
    uses = np.bincount(pieces.item)[pieces.item[listed]]
    if np.mean(uses >= 5) >= 0.4 or separator == "|":
        return not _has_fixed_places(pieces)
    if np.mean(uses > 1) >= 0.8 and len(pieces.spellings) < len(sizes):
        return not _has_fixed_places(pieces)
    # Few of a long list of people recur often. Unlike phrases and titles, they are all names.
    names = np.array([_is_name(text) for text in pieces.spellings])[pieces.spelling]
    recurring = len(np.unique(pieces.item[listed][uses > 1]))
    is_varied = np.mean(sizes > 1) >= 0.05 and recurring >= 0.02 * len(sizes)
    return bool(names[listed].mean() >= 0.8 and is_varied and not _has_fixed_places(pieces))


def _is_name(text: str) -> bool:
    words = text.split()
    is_capital = all(not word[0].islower() for word in words[:1] + words[-1:])
    return 0 < len(words) <= 5 and is_capital and not any(map(str.isdigit, text))


def _has_fixed_places(pieces: Pieces) -> bool:
    """Tell whether the pieces are fields or levels, as in an address or a path.

    Then no piece changes its place in a list, counted from one end, and each piece decides its
    neighbour towards that end: a town has one country. Or all lists are as long, and no piece
    moves at all.
    """
    listed = ~(pieces.opens & pieces.closes)
    cell, item = pieces.cell[listed], pieces.item[listed]
    starts, sizes = np.unique(cell, return_index=True, return_counts=True)[1:]
    if len(sizes) < 4:
        return False
    from_start = np.arange(len(cell)) - starts.repeat(sizes)
    from_end = sizes.repeat(sizes) - 1 - from_start
    is_uniform = np.bincount(sizes).max() >= _NEARLY_ALL * len(np.unique(pieces.cell))
    for place, step in ((from_start, -1), (from_end, 1)):
        neighbour = np.where(place > 0, np.roll(item, -step), -1)
        if _decides(item, place) and (is_uniform or _decides(item, neighbour)):
            return True
    return False


def _decides(item: Ints, other: Ints) -> bool:
    """Tell whether nearly every mention of an item that recurs has the item's usual `other`."""
    pairs, counts = np.unique(np.column_stack((item, other)), axis=0, return_counts=True)
    usual = np.zeros(item.max() + 1)
    np.maximum.at(usual, pairs[:, 0], counts)
    uses = np.bincount(item)
    return bool(usual[uses > 1].sum() >= 0.95 * uses[uses > 1].sum())


def _are_options(cells: Sequence[str], separator: str) -> bool:
    """Tell whether a mark that names often hold parts a short list of options.

    Nearly all pieces must recur, some must stand alone, and some must be both before and after
    others. "Mill Road" and "High Street" fail, and so do "light blue" and "North East".
    """
    glance = {piece for cell in cells[: 5 * _MOST_OPTIONS] for piece in cell.split(separator)}
    if len(glance) > _MOST_OPTIONS or (separator == " " and any("," in own for own in glance)):
        return False
    pieces = items_of(cells, None, separator)
    is_listed = ~(pieces.opens & pieces.closes)
    listed = np.unique(pieces.item[is_listed])
    if len(listed) < 3 or np.sum(is_listed & pieces.opens) < 3:
        return False
    words = {text.casefold() for text in pieces.spellings[pieces.spelling[is_listed]]}
    has_repeats = len(set(zip(pieces.cell, pieces.item, strict=True))) < len(pieces.item)
    has_signs = not all(any(map(str.isalnum, word)) for word in words)  # as in "10 - 20"
    if has_repeats or has_signs or (separator == " " and words & _JOINING):
        return False
    recurring = np.mean(np.bincount(pieces.item)[pieces.item[is_listed]] > 1)
    alone = np.isin(listed, pieces.item[~is_listed]).sum()
    inner = np.intersect1d(pieces.item[~pieces.opens], pieces.item[~pieces.closes])
    is_free = len(inner) >= 0.3 * len(listed) and (alone >= 2 or len(inner) >= 0.8 * len(listed))
    sizes = np.bincount(pieces.cell)
    is_varied = len(np.unique(sizes[sizes > 0])) > 1
    return bool(
        recurring >= _NEARLY_ALL and is_free and is_varied and not _has_fixed_places(pieces)
    )


def _separates(cells: Sequence[str], pieces: Pieces, separator: str) -> bool:
    """Tell whether the pieces look like the items of lists, and not like prose or numbers."""
    if separator == "," and not lists_codes(cells):
        marked = [cell for cell in cells if separator in cell]
        numbers = np.mean([bool(_NUMBER_WITH_COMMAS.fullmatch(cell)) for cell in marked])
        if numbers >= _NEARLY_ALL:
            return False
    listed = ~(pieces.opens & pieces.closes)
    if not listed.any():
        return False
    words = np.array([len(text.split()) for text in pieces.spellings])[pieces.spelling]
    terse = words[listed].mean() <= 4
    recurring = np.mean(np.bincount(pieces.item)[pieces.item[listed]] > 1)
    sizes = np.bincount(pieces.cell)[pieces.cell[pieces.opens]]
    if separator in _RARE_IN_PROSE:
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
