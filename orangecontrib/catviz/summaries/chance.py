"""The charts that random subsets would give, with as many rows at each point as a candidate has."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr

from ..columns.aggregates import run_sums
from ..columns.arrays import Floats
from ..columns.memory.measured import Measured

DRAWS = 100
TOTALLED = ("sum", "count")


class Chance:
    """Draws from each aggregate's sampling distribution, with the same noise for all candidates."""

    def __init__(self, measured: Measured, kind: str) -> None:
        self._measured, self._kind = measured, kind
        everything = np.arange(len(measured))
        self.y = measured.totals(kind, everything)[0]
        self._sizes = np.maximum(np.diff(measured.starts), 1)
        self._noise = np.random.default_rng(0).standard_normal((DRAWS, measured.size))
        if kind in TOTALLED:
            terms = np.ones(len(measured)) if kind == "count" else measured.values
            terms = terms * (1 if measured.weights is None else measured.weights)
            self._scale = np.sqrt(run_sums(terms**2, measured.starts))
        else:
            self._scale = np.nan_to_num(measured.deviations(everything))

    def draws(self, counts: Floats) -> Floats:
        """Candidates by draws by points, from their rows at each point. Totals are scaled up to
        all the rows."""
        if self._kind in TOTALLED:
            share = counts.sum(axis=1)[:, None, None] / len(self._measured)
            return self.y + self._scale * np.sqrt(1 / share - 1) * self._noise
        counts = np.maximum(counts, 1)[:, None]
        variance = np.maximum(1 / counts - 1 / self._sizes, 0) / self._measured.efficiency
        error = np.sqrt(variance) * self._noise
        if self._kind == "mean":
            return self.y + self._scale * error
        if self._kind == "median":
            shares = ndtr(error * np.sqrt(np.pi / 2))  # 0.5 + error / 2, but never near an end
            return self.y + self._quantiles(shares) - self._quantiles(np.array(0.5))
        least = (1 - ndtr(self._noise) ** (1 / counts)) * (1 - counts / self._sizes)
        return self._quantiles(least if self._kind == "min" else 1 - least)

    def _quantiles(self, shares: Floats) -> Floats:
        places = np.clip(shares * self._sizes, 0, self._sizes - 1).astype(np.intp)
        return self._measured.values.take(self._measured.starts[:-1] + places, mode="clip")
