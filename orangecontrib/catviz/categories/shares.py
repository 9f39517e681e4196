"""Soft membership: each row's probability of each category, read from a column for each."""

from collections.abc import Sequence

import numpy as np
from Orange.data import Domain

from ..columns import Column, MemorySource, Source, open_rows
from ..columns.arrays import Floats
from .attributes import Attributes
from .counts import Counts
from .indicators import Indicators


def share_name(category: str, label: str) -> str:
    """As Orange's Predictions names such a column."""
    return f"{category} ({label})"


def has_shares(domain: Domain, category: str) -> bool:
    labels: Sequence[str] = getattr(domain[category], "values", ())
    names = [share_name(category, label) for label in labels]
    return bool(names) and all(name in domain and domain[name].is_continuous for name in names)


def read_shares(source: MemorySource, column: Column) -> Floats:
    """Rows by the labels of `column`. A row whose probabilities are missing keeps its category."""
    names = [share_name(column.name, label) for label in column.labels]
    if not has_shares(source.data.domain, column.name):
        raise ValueError(
            f"Soft membership in '{column.name}' needs a numeric column for each of its values, "
            f"such as '{names[0]}'. Latent Classes and Predictions make them."
        )
    shares = np.column_stack([source.values(source.data.domain[name]) for name in names])
    if np.any((shares < 0) | (shares > 1 + 1e-6)):
        raise ValueError(
            f"The columns such as '{names[0]}' hold numbers that are no probabilities."
        )
    is_unknown = ~(shares.sum(axis=1) > 0)
    shares[is_unknown] = column.membership[source.codes(column)[is_unknown]].toarray()
    return shares / shares.sum(axis=1, keepdims=True).clip(1e-300)


def soft_counts(source: MemorySource, attributes: Attributes, shares: Floats) -> Counts:
    """Count each row for every category by its probability."""
    indicators = Indicators.of(source, attributes)

    def count(own: Source) -> Floats:
        weights = shares * open_rows(own).weights[:, None]
        return np.column_stack((weights.sum(axis=0), indicators.counts(weights)))

    return Counts.of(source, attributes, count)
