"""Columns that name or describe single rows, and so cannot group them."""

import re

import numpy as np
import pandas as pd

from .members import MISSING_MARKS
from .source import Source

IDENTIFIER, PROSE = "differs in nearly every row", "free text"
_FEWEST_TEXTS, _FEWEST_CODES = 10, 50
_MOSTLY_UNIQUE = 0.8
_PROSE_WORDS, _PROSE_UNIQUE = 10, 0.5
_SAMPLE = 2_000
_NAMED_ID = re.compile(r"(?:^|[\W_])(?i:id|key|no|nr|number|index)\.?$|[a-z](?:Id|ID)$")


def singles_out(source: Source, name: str) -> str:
    """IDENTIFIER, PROSE, another reason why it cannot group rows, or nothing."""
    source, variable = source.with_whole_weights(), source.variable(name)
    if variable.is_time:
        return ""
    if variable.is_continuous:
        return IDENTIFIER * _is_serial(name, source.glance.values(variable), source.glance.weights)
    if excess := source.excess(variable):
        return excess
    cells = source.cells(variable)
    counts = source.sizes(cells).copy()
    counts[pd.Index(cells.labels, dtype=object).isin(MISSING_MARKS)] = 0
    used = np.flatnonzero(counts)
    if len(used) < (_FEWEST_TEXTS if variable.is_string else _FEWEST_CODES):
        return ""
    unique = np.count_nonzero(counts == 1) / counts.sum()
    words = np.mean([len(cells.labels[code].split()) for code in used[:_SAMPLE]])
    if words >= _PROSE_WORDS and unique >= _PROSE_UNIQUE:
        return PROSE
    return IDENTIFIER * bool(unique >= _MOSTLY_UNIQUE)


def _is_serial(name: str, values: np.ndarray, weights: np.ndarray) -> bool:
    """Whole numbers that never repeat, and either leave few gaps or are called an id."""
    head = values[:_SAMPLE]
    if len(values) < _FEWEST_CODES or np.any(head != np.round(head)) or weights.max() > 1:
        return False
    is_dense = float(values.max()) - float(values.min()) < 1.1 * len(values)
    return bool((is_dense or _NAMED_ID.search(name)) and pd.Index(values).is_unique)
