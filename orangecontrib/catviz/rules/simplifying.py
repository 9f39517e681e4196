"""A short rule set: candidates from three runs of covering, of which few earn their place."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from ..progress import Progress, stage
from .covering import Covering, Draft, Limits
from .search import Search
from .selection import select

# For each run, the m of the m-estimate and the rows that are ample. Noisy data suits the last.
_CAUTIONS = ((3, 1_000), (24, 1_000), (96, 25))
_PATIENCE = 5  # fruitless rules in a row
_FRUITFUL = 0.15  # times the root of the positives still open


def simple_rules(search: Search, limits: Limits, progress: Progress) -> list[Draft]:
    targets = np.flatnonzero(search.examples.totals).tolist()
    pools: list[list[Draft]] = [[] for _ in _CAUTIONS]
    ends = np.linspace(0, 0.8, len(targets) * len(pools) + 1).tolist()
    for target in targets:
        covering = Covering(search, target, limits)
        for pool, caution in zip(pools, _CAUTIONS, strict=True):
            pool += _candidates(covering, *caution, stage(progress, ends.pop(0), ends[0]))
    return select(search.examples, pools, stage(progress, 0.8))


def _candidates(covering: Covering, m: float, ample: float, progress: Progress) -> Iterator[Draft]:
    prior = covering.positives / (covering.positives + covering.negatives)
    still_open, misses = covering.positives, 0
    for draft in covering.rules(lambda p, n: (p + m * prior) / (p + n + m), progress, ample):
        misses += 1
        if draft is not None:
            still_open -= draft.fresh
            # New positives, less their share of the negatives, which count less for a rare class.
            gain = draft.fresh * (1 - 2 * prior * draft.n / draft.p)
            if gain >= _FRUITFUL * sqrt(max(still_open, 0)):
                misses = 0
            if covering.allows(draft) and _beats_chance(draft, covering) and covering.leads(draft):
                yield draft
        if misses >= _PATIENCE:
            return


def _beats_chance(draft: Draft, covering: Covering) -> bool:
    """A weak rule that covers much would be kept for that alone, so it needs a high chi-square."""
    if draft.quality >= 1 or draft.quality <= 0:
        return draft.quality > 0
    positives, negatives, covered = covering.positives, covering.negatives, draft.p + draft.n
    total = positives + negatives
    excess = draft.p * negatives - draft.n * positives
    margins = positives * negatives * covered * (total - covered)
    return total * excess**2 > 25 * len(draft.tests) * margins
