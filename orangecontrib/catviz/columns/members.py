"""From the distinct cells of a set-valued column to its members."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import Domain
from Orange.data.variable import MISSING_VALUES

from .arrays import Floats
from .cells import Pieces, split
from .column import Column, SetColumn

#: What Orange's readers take for a missing value in any column but a text one.
MISSING_MARKS = frozenset(mark for mark in MISSING_VALUES if isinstance(mark, str))
# A list of options is short. Among thousands of names, two that always meet are still two people.
_MOST_OPTIONS = 200


def read_sets(cells: Column, weights: Floats, separator: str) -> SetColumn:
    """Read `cells`, whose labels have the given `weights`, as sets."""
    pieces = items_of(cells.labels, weights, separator)
    mentions = pd.DataFrame(
        {
            "cell": pieces.cell,
            "item": pieces.item,
            "label": pieces.spellings[pieces.spelling],
            "weight": weights[pieces.cell],
        }
    )
    held = mentions.drop_duplicates(["cell", "item"])
    spellings = _commonest_first(mentions.groupby(["item", "label"], sort=False).weight.sum())
    members = spellings.drop_duplicates("item").set_index("item")
    members["weight"] = held.groupby("item").weight.sum()
    members = _commonest_first(members)
    position = pd.Index(members.item).get_indexer(held.item)
    matrix = sp.csr_array(
        (np.ones(len(held)), (held.cell, position)), shape=(len(cells.labels) + 1, len(members))
    )
    return SetColumn(cells.variable, tuple(members.label), separator, cells, matrix)


def known_sets(cells: Column, separator: str, members: Sequence[str]) -> SetColumn:
    """Read `cells` as sets of the `members` of another table; any other is passed over."""
    pieces = Pieces.of(cells.labels, separator)
    places = pieces.places_among(members)
    found = [np.array([pieces.cell, places])[:, places >= 0]]
    for at, member in enumerate(members if separator == "," else ()):
        if len(parts := split(member, ",")) > 1:
            holders = pieces.cells_with(parts)
            found.append(np.array([holders, np.full(len(holders), at)]))
    cell, place = np.hstack(found)
    shape = len(cells.labels) + 1, len(members)
    matrix = sp.csr_array((np.ones(len(cell)), (cell, place)), shape=shape).sign()
    return SetColumn(cells.variable, tuple(members), separator, cells, matrix)


def separators_of(columns: Iterable[Column]) -> dict[str, str]:
    """Of those that are read as sets."""
    return {column.name: column.separator for column in columns if isinstance(column, SetColumn)}


def usable_separators(
    overruled: Mapping[str, str | None] | None, domain: Domain
) -> dict[str, str | None]:
    """Without those for columns that are gone, or have become numbers."""
    texts = {variable.name for variable in domain if not variable.is_continuous}
    return {name: mark for name, mark in (overruled or {}).items() if name in texts}


def _commonest_first(table: pd.DataFrame | pd.Series) -> pd.DataFrame:
    return table.reset_index().sort_values(["weight", "label"], ascending=[False, True])


def items_of(cells: Sequence[str], weights: Floats, separator: str) -> Pieces:
    """The items in each cell: its pieces, less the marks for missing, with split options mended."""
    pieces = _without_missing(Pieces.of(cells, separator))
    if separator == "," and len(pieces.spellings) <= _MOST_OPTIONS:
        return _rejoined(pieces, weights)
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
