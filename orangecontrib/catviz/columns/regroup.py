"""A column computed from another by merging and renaming its values.

Saved tables and models refer to this module and class by name.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import Instance, Table, Variable
from Orange.preprocess.transformation import Transformation

from .arrays import Floats
from .reading.converter import cells_of, counterpart, factorized


class Regroup(Transformation):
    """Gives each label of `variable` the value in `groups`; any other label becomes missing."""

    def __init__(self, variable: Variable, groups: Mapping[str, int]) -> None:
        super().__init__(variable)
        self.groups = dict(groups)

    def __call__(self, data: Table | Instance) -> Floats:
        """Find the column by its name, as its type differs from one file to the next."""
        if isinstance(data, Instance):
            return super().__call__(data)
        stored = counterpart(self.variable, data.domain)
        return self._regrouped(stored, cells_of(data, stored))

    def transform(self, c: np.ndarray | sp.sparray) -> Floats:
        cells = c if isinstance(c, np.ndarray) else c.toarray().ravel()
        return self._regrouped(self.variable, cells)

    def _regrouped(self, stored: Variable, cells: np.ndarray) -> Floats:
        if stored.is_discrete and len(stored.values) > len(cells):
            # Orange transforms a long table in batches, each of which has few of the values.
            codes, used = pd.factorize(cells)
            texts: Iterable[str] = [stored.values[int(code)] for code in used]
        else:
            codes, texts = factorized(stored, cells)
        return np.array([*(self.groups.get(text, np.nan) for text in texts), np.nan], float)[codes]

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Regroup) and super().__eq__(other) and self.groups == other.groups
        )

    def __hash__(self) -> int:
        return hash((super().__hash__(), len(self.groups)))
