"""The totals of a number in parts of a table, from which those of any union of parts follow."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Mask

#: The fields of `Moments` after the first two.
AGGREGATES = ("count(*)", "sum(v0)", "min(v0)", "max(v0)", "var_pop(v0)")
#: These take half the time. v1 is the squared distance from a number near the mean.
SUMS = ("count(*)", "sum(v0)", "sum(v1)")
#: Every aggregate but the median, the sizes, and the standard deviations.
Overview = tuple[dict[str, Floats], Floats, Floats]


@dataclass(frozen=True)
class Moments:
    """Each array has an entry for each part: the rows of one group in one slot of a column."""

    groups: Ints
    slots: Ints
    counts: Floats
    sums: Floats
    lows: Floats
    highs: Floats
    variances: Floats

    @classmethod
    def of_sums(cls, groups: Ints, slots: Ints, found: Sequence[Floats], centre: float) -> Moments:
        """Work them out from the `SUMS`, which say nothing of the extremes."""
        counts, sums, squares = found
        variances = (squares / counts - (sums / counts - centre) ** 2).clip(0)
        unknown = np.full(len(counts), np.nan)
        return cls(groups, slots, counts, sums, unknown, unknown, variances)

    def measure(self, kind: str) -> Floats:
        """Give what an aggregate is put together from."""
        return {"min": self.lows, "max": self.highs}.get(kind, self.sums)

    def overview(self, size: int, slots: Mask | None = None) -> Overview:
        """Pool the parts in the given slots, or in all, into `size` groups."""
        kept = slice(None) if slots is None else slots[self.slots]
        groups, counts, sums = self.groups[kept], self.counts[kept], self.sums[kept]
        sizes = np.bincount(groups, counts, size).astype(float)
        known = np.where(sizes > 0, sizes, np.nan)
        totals = np.where(sizes > 0, np.bincount(groups, sums, size), np.nan)
        means, lows, highs = totals / known, np.full(size, np.nan), np.full(size, np.nan)
        np.fmin.at(lows, groups, self.lows[kept])
        np.fmax.at(highs, groups, self.highs[kept])
        squares = counts * (self.variances[kept] + (sums / counts - means[groups]) ** 2)
        freedom = np.where(sizes > 1, sizes - 1, np.nan)
        found = {"count": known, "sum": totals, "mean": means, "min": lows, "max": highs}
        return found, sizes, np.sqrt(np.bincount(groups, squares, size) / freedom)
