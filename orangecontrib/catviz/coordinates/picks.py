"""What can be picked or removed. Each is a tuple of plain values, so a workflow can store it.

(AXIS, name)
(VALUE, name, label)        None labels the missing values
(RANGE, name, low, high)    both ends included; None leaves one open
(RULE, text)
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from Orange.data import Variable

from ..columns.arrays import Floats, Mask
from ..columns.thresholds import threshold_text

AXIS, VALUE, RANGE, RULE = "axis", "value", "range", "rule"

Pick = tuple[Any, ...]


def applies(pick: Pick, variable: Variable) -> bool:
    """Whether it still makes sense for the column of its name."""
    if pick[0] == RANGE:
        return bool(variable.is_continuous)
    return pick[0] == AXIS or pick[2] is None or pick[2] in getattr(variable, "values", ())


def rows_with(picks: Iterable[Pick], variable: Variable, values: Floats) -> Mask:
    """The rows that have any of these values or ranges of one column."""
    rows, codes = np.zeros(len(values), dtype=bool), []
    for kind, _, *rest in picks:
        if kind == RANGE:
            low, high = rest
            inside = values >= (-np.inf if low is None else low)
            rows |= inside if high is None else inside & (values <= high)
        elif rest[0] is None:
            rows |= np.isnan(values)
        else:
            codes.append(variable.to_val(rest[0]))
    return rows | np.isin(values, codes) if codes else rows


def in_words(pick: Pick, variable: Variable) -> str:
    kind, name, *rest = pick
    if kind == AXIS:
        return f"the column {name}"
    if kind == VALUE:
        return f"{name} is {'missing' if rest[0] is None else rest[0]}"
    low, high = (None if end is None else threshold_text(variable, end) for end in rest)
    if high is None:
        return f"{name} is known" if low is None else f"{name} ≥ {low}"
    return f"{name} ≤ {high}" if low is None else f"{low} ≤ {name} ≤ {high}"
