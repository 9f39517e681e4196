"""Telling a value that got a new name from one that is gone."""

import numpy as np
from Orange.data import Table

from .opening import is_in_memory


def renames(old: Table, new: Table, name: str) -> dict[str, str]:
    """Former labels of a column to present ones, if every row has stayed in its group."""
    if any(not is_in_memory(own) or name not in own.domain for own in (old, new)):
        return {}
    before, after = (getattr(own.domain[name], "values", ()) for own in (old, new))
    if len(before) != len(after) or set(before) == set(after):
        return {}
    if not np.array_equal(old.get_column(name), new.get_column(name), equal_nan=True):
        return {}
    return dict(zip(before, after, strict=True)) if np.array_equal(old.ids, new.ids) else {}
