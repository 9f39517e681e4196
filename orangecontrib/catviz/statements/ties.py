"""Which columns say so nearly the same that a statement on one repeats that on the other."""

from functools import cache

import numpy as np
from Orange.data import Variable
from scipy.stats import rankdata

from ..columns import MemorySource
from ..columns.arrays import Floats
from ..columns.relations import relations_of

_CLOSE, _COMPARED = 0.85, 2_000  # a rank correlation, and the rows on which it is taken


class Ties:
    def __init__(self, source: MemorySource) -> None:
        self._source, self._relations = source, relations_of(source)
        self._obvious = cache(lambda name: self._relations.obvious([name]))
        self._ranks, self.are_tied = cache(self._ranked), cache(self._are_tied)

    def _are_tied(self, one: str, other: str) -> bool:
        """Tell whether two columns are one, restate each other, or are close numbers."""
        if one == other or other in self._obvious(one):
            return True
        return self.are_close(*map(self._source.variable, (one, other)))

    def are_close(self, one: Variable, other: Variable) -> bool:
        """Tell whether two numbers put the rows in nearly the same order, or in its reverse."""
        if not (one.is_continuous and other.is_continuous):
            return False
        ranks = np.array([self._ranks(one), self._ranks(other)])
        ranks = ranks[:, ~np.isnan(ranks).any(axis=0)]
        if ranks.shape[1] < 3 or not np.ptp(ranks, axis=1).all():
            return False
        return bool(abs(np.corrcoef(ranks)[0, 1]) > _CLOSE)

    def _ranked(self, variable: Variable) -> Floats:
        values = self._source.values(variable)[:: len(self._source) // _COMPARED + 1]
        return rankdata(values, nan_policy="omit")
