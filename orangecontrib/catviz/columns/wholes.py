"""Readings of a set-valued column that give each row one label: its combination, or its size."""

import numpy as np
import pandas as pd
from Orange.data.util import get_unique_names_duplicates

from .column import Column, RecodedColumn, SetColumn


def sizes(sets: SetColumn) -> Column:
    """Labels that count the members, from 0 up. A row that did not answer has none."""
    counts = np.diff(sets.membership.indptr)
    distinct = np.unique(counts[sets.answered])
    recoding = np.where(sets.answered, np.searchsorted(distinct, counts), len(distinct))
    return RecodedColumn(sets.variable, tuple(map(str, distinct)), sets, recoding)


def combinations(sets: SetColumn) -> Column:
    """Labels such as "a + b", in whichever order a cell lists them. The empty set has none."""
    names = np.array(sets.labels, dtype=object)
    alphabetical = np.argsort(names)
    members = sets.membership[:, alphabetical].sorted_indices()
    filled = np.flatnonzero(np.diff(members.indptr))
    starts = members.indptr[filled]
    # Sums of random 64-bit numbers tell the sets apart even if a member has " + " in its name.
    marks = np.random.default_rng(0).integers(2**64, size=len(names), dtype=np.uint64)
    codes, distinct = pd.factorize(np.add.reduceat(marks[members.indices], starts))
    recoding = np.full(members.shape[0], len(distinct))
    recoding[filled] = codes
    samples = members[filled[np.unique(codes, return_index=True)[1]]]
    texts = np.add.reduceat((" + " + names[alphabetical])[samples.indices], samples.indptr[:-1])
    labels = [text[3:] for text in texts]
    if len(set(labels)) < len(labels):
        labels = get_unique_names_duplicates(labels)
    return RecodedColumn(sets.variable, tuple(labels), sets, recoding)
