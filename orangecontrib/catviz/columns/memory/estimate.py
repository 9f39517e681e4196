"""A sample that stands for a large table until that has been counted."""

from __future__ import annotations

from typing import Self

import numpy as np
from Orange.data import Variable

from ..arrays import Floats, Ints
from ..reading.profile import Tally
from ..reading.weights import Weighting
from ..source import Source
from .source import MemorySource


class Estimate(MemorySource):
    """Its counts are scaled up to the table's, but are only as certain as its own rows."""

    _scale = 1.0
    _exact: Source | None = None

    def standing_for(self, rows: int, exact: Source | None) -> Self:
        """With the `exact` source, which must have been read, numbers get the ranges of that."""
        self._scale, self._exact = rows / max(len(self), 1), exact
        return self

    @property
    def _given(self) -> Floats:
        return self._census.memo.get("scales", lambda: np.full(len(self), self._scale))

    @property
    def weighting(self) -> Weighting:
        return Weighting(is_weighted=True, is_survey=True, scale=self._scale)

    def powered(self, power: int) -> Self:
        return super().powered(power or 1)

    def distribution(self, variable: Variable, exact: bool = True) -> Tally:
        if self._exact is not None and self._narrowed is None and variable in self.data.domain:
            return self._exact.distribution(variable, exact)
        return super().distribution(variable, exact)

    def _part(self, rows: Ints | slice) -> Self:
        part = self.of(self.data[rows], self.schema)
        part._scale = self._scale
        return part
