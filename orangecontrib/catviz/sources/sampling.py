"""Rows of any table in memory: a random sample, or the first few."""

from __future__ import annotations

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table
from Orange.misc.collections import natural_sorted

from ..columns.opening import is_in_memory
from ..columns.reading.categories import Labels
from ..columns.reading.hints import CATEGORIES, hint_of
from ..columns.reading.profile import MISSING_MARKS
from ..columns.sql.census import SqlCensus


def sample_of(data: Table, count: int) -> Table:
    """Draw rows with equal chances. The sample's name says what it is of."""
    if is_in_memory(data):
        places = np.random.default_rng(0).choice(len(data), min(count, len(data)), replace=False)
        sample = data[np.sort(places)]
    else:
        sample = _with_categories(SqlCensus(data).relation.sample(count, len(data))[0])
    is_part = len(sample) < len(data)
    sample.name = (
        f"{data.name} (sample of {len(sample):,} from {len(data):,})" if is_part else data.name
    )
    return sample


def first_of(data: Table, count: int) -> Table:
    if is_in_memory(data):
        return data[:count]
    return _with_categories(SqlCensus(data).relation.first(count))


def _with_categories(rows: Table) -> Table:
    """Make categorical what a large table leaves as text, so that Orange's widgets can use it."""
    domain, made = rows.domain, []
    for text in (own for own in domain.metas if hint_of(own).kind == CATEGORIES):
        labels = tuple(natural_sorted(sorted(set(rows.get_column(text)) - MISSING_MARKS)))
        made.append(DiscreteVariable(text.name, labels, Labels(text, labels)))
    names = {own.name for own in made}
    metas = [own for own in domain.metas if own.name not in names]
    return rows.transform(Domain([*domain.attributes, *made], domain.class_vars, metas))
