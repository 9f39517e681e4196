"""Ordering for scripts. Columns are given by name, and values by label."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from Orange.data import Table

from ..columns import Column, open_source
from ..progress import Progress
from .occurrences import Occurrences
from .orders import cost
from .preprocessor import SIMILARITY, Names, OrderValues


def order_values(
    data: Table,
    column: str,
    by: Names = None,
    *,
    method: str = SIMILARITY,
    progress_callback: Progress | None = None,
) -> list[str]:
    """All the labels of `column`, with similar ones together. See `OrderValues`."""
    return OrderValues([column], by, method).orders(data, progress_callback)[column]


def within_similarity(data: Table, column: str, by: Names) -> pd.DataFrame:
    """Between any two values of `column` that have rows: Dice, of what they occur with in `by`."""
    occurrences, own = _occurrences(data, column, by)
    labels = _used(occurrences, own)
    matrix = occurrences.graph.within.blocks(len(labels))[0] if labels else None
    return pd.DataFrame(matrix, labels, labels)


def across_similarity(data: Table, column: str, other: str) -> pd.DataFrame:
    """Between a value of `column` and one of `other`: 2 × the rows with both / those of each."""
    occurrences, own = _occurrences(data, column, other)
    (partner,) = occurrences.plan[own]
    matrix = occurrences.across(own, partner).toarray()
    return pd.DataFrame(matrix, _used(occurrences, own), _used(occurrences, partner))


def order_cost(data: Table, column: str, by: Names, order: Sequence[str]) -> float:
    """Similarity × squared distance, summed over all pairs; 1 is the mean of random orders."""
    occurrences, own = _occurrences(data, column, by)
    labels, places = _used(occurrences, own), {label: at for at, label in enumerate(order)}
    if absent := next((label for label in labels if label not in places), None):
        raise ValueError(f"The order lacks the value {absent!r} of '{column}'.")
    return cost(occurrences.graph, np.argsort(np.argsort([places[label] for label in labels])))


def _occurrences(data: Table, column: str, by: Names) -> tuple[Occurrences, Column]:
    occurrences = OrderValues([column], by).occurrences(open_source(data))
    return occurrences, next(iter(occurrences.plan))


def _used(occurrences: Occurrences, column: Column) -> list[str]:
    return [column.labels[code] for code in occurrences.used(column).tolist()]
