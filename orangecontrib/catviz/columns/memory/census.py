"""The cells of a table in memory, and the tallies that the reading needs of them."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import Table, Variable

from ...progress import check_in
from ..arrays import Floats
from ..reading.converter import Converter, cells_of, counterpart, factorized
from ..reading.dates import Dates
from ..reading.numbers import Numbers
from ..reading.profile import MOST_JUDGED, Census, Tally
from ..reading.weights import are_counts
from .sorting import MOST_EXACT, may_round, sketch_of, tally_of, transposed

_BATCH = 8  # neighbouring columns, which share a line of the processor's cache
_THREADS = 2


class MemoryCensus(Census):
    """It keeps the distinct texts of each text column, so that no text is compared twice."""

    def __init__(self, data: Table) -> None:
        super().__init__(data.domain)
        self.data, self.can_weigh, self.has_weights = data, True, data.has_weights()

    @cached_property
    def weights(self) -> Floats | None:
        """The rows' own weights, or None if they have none."""
        if not self.data.has_weights():
            return None
        weights = self.data.W.reshape(-1)
        if not np.all(np.isfinite(weights) & (weights >= 0)):
            raise ValueError("Some row weights are negative, infinite or missing.")
        return weights

    @cached_property
    def _repeats(self) -> Floats | None:
        """How many rows each row counts as in a tally."""
        weights = self.weights
        if weights is None or are_counts(weights):
            return weights
        return None if weights.all() else (weights > 0).astype(float)

    # Cells

    @cached_property
    def _by_column(self) -> sp.csc_array:
        return sp.csc_array(self.data.X)

    def _stored(self, variable: Variable) -> np.ndarray:
        domain = self.data.domain
        if variable not in domain:
            return cells_of(self.data, variable)
        position = domain.index(variable)
        if sp.issparse(self.data.X) and 0 <= position < self.data.X.shape[1]:
            return self._by_column[:, position : position + 1].toarray().ravel().astype(float)
        return np.ascontiguousarray(self.data.get_column(position))

    def texts(self, variable: Variable) -> tuple[np.ndarray, np.ndarray]:
        """Give each row's position among a column's distinct texts, or -1; and those texts."""
        stored = counterpart(variable, self.data.domain)
        if stored.is_discrete:
            return factorized(stored, self._stored(stored))

        def compact() -> tuple[np.ndarray, np.ndarray]:
            codes, texts = factorized(stored, self._stored(stored))
            return codes.astype(np.min_scalar_type(-len(texts) - 1)), texts

        return self.memo.get(("texts", stored), compact)

    def values(self, variable: Variable) -> np.ndarray:
        """Give the cells of any variable: stored, computed, or matched by name and by label."""
        domain, origin = self.data.domain, variable.compute_value
        if isinstance(origin, Converter) and variable not in domain:
            stored = counterpart(origin.variable, domain)
            if stored.is_continuous:
                return origin.convert(stored, self._stored(stored))
            codes, texts = self.texts(stored)
            found = self.memo.get(
                ("converted", origin), partial(origin.from_texts_and_blank, texts)
            )
            return found[codes]
        stored = counterpart(variable, domain)
        is_same = (stored.is_continuous, stored.is_string) == (
            variable.is_continuous,
            variable.is_string,
        )
        if is_same and getattr(stored, "values", None) == getattr(variable, "values", None):
            return self._stored(stored)
        codes, texts = self.texts(stored)
        if variable.is_string:
            return np.append(texts, "")[codes]
        if variable.is_discrete:
            places = pd.Index(variable.values, dtype=object).get_indexer(texts)
            return np.append(np.where(places < 0, np.nan, places), np.nan)[codes]
        read = Dates(stored) if variable.is_time else Numbers(stored)
        return read.from_texts_and_blank(texts)[codes]

    # Tallies

    def tally(self, variable: Variable) -> Tally:
        return self.memo.get(("tally", variable), partial(self._tally, variable))

    def _tally(self, variable: Variable) -> Tally:
        if variable.is_continuous:
            return sketch_of(self.values(variable), self._repeats)
        codes, texts = self.texts(variable)
        counts = np.bincount(codes.astype(np.intp) + 1, self._repeats, len(texts) + 1).astype(float)
        return Tally(texts, counts[1:], counts[0])

    def lowest(self, variable: Variable) -> Tally:
        tally = tally_of(self.values(variable), self._repeats)
        return Tally(tally.values[:MOST_JUDGED], tally.counts[:MOST_JUDGED])

    def repeats(self) -> int:
        rows = np.zeros(len(self.data), dtype=np.int64)
        for variable in self.domain:
            check_in()
            cells = self.texts(variable)[0] if variable.is_string else self._stored(variable)
            codes, distinct = pd.factorize(cells, use_na_sentinel=False)
            rows, found = pd.factorize(rows * len(distinct) + codes)
            if self._repeats is None and 2 * len(found) > len(rows):
                return 1
        return int(np.gcd.reduce(np.bincount(rows, self._repeats).astype(np.int64), initial=0)) or 1

    def prepare(self, variables: Sequence[Variable]) -> None:
        """Sort the numeric features of a long table several at a time, and in two threads."""
        matrix = self.data.X
        if sp.issparse(matrix) or len(self.data) <= MOST_EXACT or self._repeats is not None:
            return
        self.memo.get("prepared", partial(self._sketch_features, matrix))

    def _sketch_features(self, matrix: Floats) -> None:
        features = self.domain.attributes
        places = [at for at, own in enumerate(features) if own.is_continuous]
        batches: list[list[int]] = []
        for rounded in (True, False):
            alike = [at for at in places if may_round(matrix[:, at]) == rounded]
            size = _BATCH if rounded else _BATCH // 2
            batches += [alike[start : start + size] for start in range(0, len(alike), size)]

        def sketch(batch: list[int]) -> None:
            kind = np.float32 if may_round(matrix[:, batch[0]]) else np.float64
            for at, cells in zip(batch, transposed(matrix, batch, kind), strict=True):
                self.memo.get(("tally", features[at]), partial(sketch_of, cells, None, True))

        with ThreadPoolExecutor(_THREADS, "catviz-sort") as executor:
            try:
                for _ in executor.map(sketch, batches):
                    check_in()
            finally:
                executor.shutdown(cancel_futures=True)
