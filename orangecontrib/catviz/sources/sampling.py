"""Rows of any table in memory: a random sample, or the first few."""

from __future__ import annotations

import numpy as np
from Orange.data import Table

from ..columns.opening import is_in_memory
from ..columns.sql.census import SqlCensus


def sample_of(data: Table, count: int) -> Table:
    """Draw rows with equal chances. The sample's name says what it is of."""
    if is_in_memory(data):
        places = np.random.default_rng(0).choice(len(data), min(count, len(data)), replace=False)
        sample = data[np.sort(places)]
    else:
        sample = SqlCensus(data).relation.sample(count, len(data))[0]
    is_part = len(sample) < len(data)
    sample.name = (
        f"{data.name} (sample of {len(sample):,} from {len(data):,})" if is_part else data.name
    )
    return sample


def first_of(data: Table, count: int) -> Table:
    return data[:count] if is_in_memory(data) else SqlCensus(data).relation.first(count)
