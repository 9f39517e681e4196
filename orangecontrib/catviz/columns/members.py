"""From the distinct cells of a set-valued column to its members."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy.sparse as sp

from .arrays import Floats, Mask
from .column import Column, SetColumn
from .reading.cells import Pieces, split
from .reading.items import are_answers, items_of


def read_sets(cells: Column, weights: Floats, separator: str, blank_is_none: bool) -> SetColumn:
    """Read `cells`, whose labels have the given `weights`, as sets."""
    pieces = items_of(cells.labels, weights, separator)
    items, distinct = pd.factorize(pieces.item)
    ranks, texts = pd.factorize(pieces.spellings, sort=True)
    # Each item goes by its commonest spelling, and the commonest item comes first.
    places, pairs = pd.factorize(items * len(texts) + ranks[pieces.spelling])
    owners, spellings = np.divmod(pairs, max(len(texts), 1))
    best = np.lexsort((spellings, -np.bincount(places, weights[pieces.cell])))
    names = spellings[best[np.unique(owners[best], return_index=True)[1]]]
    shape = len(cells.labels) + 1, len(distinct)
    matrix = sp.csr_array((np.ones(len(items)), (pieces.cell, items)), shape=shape).sign()
    order = np.lexsort((names, -(np.append(weights[: shape[0] - 1], 0) @ matrix).round(9)))
    matrix, labels = matrix[:, order].sorted_indices(), tuple(texts[names[order]])
    answered = _answered(cells, matrix, blank_is_none)
    return SetColumn(cells.variable, labels, separator, cells, matrix, answered, blank_is_none)


def known_sets(
    cells: Column, separator: str, members: Sequence[str], blank_is_none: bool
) -> SetColumn:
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
    answered = _answered(cells, matrix, blank_is_none)
    labels = tuple(members)
    return SetColumn(cells.variable, labels, separator, cells, matrix, answered, blank_is_none)


def _answered(cells: Column, members: sp.csr_array, blank_is_none: bool) -> Mask:
    has_members = np.diff(members.indptr) > 0
    return has_members | np.append(are_answers(cells.labels), False) | blank_is_none
