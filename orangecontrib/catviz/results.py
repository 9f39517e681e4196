"""Results as Orange tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from Orange.data import ContinuousVariable, Domain, StringVariable, Table

OBVIOUS = "Obvious"  # the column that says why a row says nothing new


def result_table(
    name: str, numbers: Mapping[Any, ArrayLike], texts: Mapping[Any, ArrayLike]
) -> Table:
    """`numbers` become features and `texts` metas. Each column is keyed by a name or a variable."""
    domain = Domain(
        [ContinuousVariable(key) if isinstance(key, str) else key for key in numbers],
        metas=[StringVariable(key) if isinstance(key, str) else key for key in texts],
    )
    features = np.column_stack([np.asarray(cells, dtype=float) for cells in numbers.values()])
    metas = np.column_stack([np.asarray(cells, dtype=object) for cells in texts.values()])
    table = Table.from_numpy(domain, features, metas=metas)
    table.name = name
    return table
