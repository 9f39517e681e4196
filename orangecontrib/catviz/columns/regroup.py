"""A column computed from another by merging and renaming its values.

Saved tables and models refer to this module and class by name.
"""

from collections.abc import Mapping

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
        column: Column
        if self.variable.is_discrete:
            column = CategoricalColumn(self.variable, tuple(self.variable.values))
        else:
            column = TextColumn(self.variable, tuple(self.groups))
        lookup = np.array([*(self.groups.get(label, np.nan) for label in column.labels), np.nan])
        return lookup[column.encode(c if isinstance(c, np.ndarray) else c.toarray().ravel())]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Regroup) and super().__eq__(other) and self.groups == other.groups

    def __hash__(self) -> int:
        return hash((super().__hash__(), frozenset(self.groups.items())))
