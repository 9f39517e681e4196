"""A column computed from another by merging and renaming its values.

Saved tables and models refer to this module and class by name.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from Orange.data import Variable
from Orange.preprocess.transformation import Transformation

from .arrays import Floats
from .column import CategoricalColumn, Column, TextColumn


class Regroup(Transformation):
    """Gives each label of `variable` the value in `groups`; any other label becomes missing."""

    def __init__(self, variable: Variable, groups: Mapping[str, int]) -> None:
        super().__init__(variable)
        self.groups = dict(groups)

    def transform(self, c: np.ndarray | sp.sparray) -> Floats:
        column, lookup = self._reading
        return lookup[column.encode(c if isinstance(c, np.ndarray) else c.toarray().ravel())]

    @cached_property
    def _reading(self) -> tuple[Column, Floats]:
        """Kept, as Orange transforms a long table in hundreds of batches."""
        column: Column
        if self.variable.is_discrete:
            column = CategoricalColumn(self.variable, tuple(self.variable.values))
        else:
            column = TextColumn(self.variable, tuple(self.groups))
        return column, np.array([*(self.groups.get(own, np.nan) for own in column.labels), np.nan])

    def __getstate__(self) -> dict[str, object]:
        return {name: own for name, own in super().__getstate__().items() if name != "_reading"}

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Regroup) and super().__eq__(other) and self.groups == other.groups
        )

    def __hash__(self) -> int:
        return hash((super().__hash__(), len(self.groups)))
