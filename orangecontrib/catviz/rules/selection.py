"""The subset of candidate rules for which errors plus the price of the rules is least."""

from collections.abc import Sequence
from math import log1p, sqrt

import numpy as np

from ..columns.arrays import Floats, Mask
from ..progress import Progress
from .covering import Draft
from .examples import Examples

# In misclassified rows.
_PER_RULE, _PER_CONDITION, _PER_THRESHOLD, _UNMATCHED = 0.5, 0.125, 0.2, 0.25
_PER_NOISE = 1 / 6
# One sum orders the classes as the model does: by full matches, then partial ones, then the prior.
_MATCHED, _PARTIAL, _PRIOR = 1e-2, 1e-7, 1e-11
_MOST_CELLS = 200_000_000  # candidates x rows
_SHARES = (0.25, 0.5, 1, 1)
_ROUNDS = 3


def select(examples: Examples, pools: Sequence[Sequence[Draft]], progress: Progress) -> list[Draft]:
    """Thin each pool out at rising prices, then let it trade rules with all pools."""
    drafts = list({draft.key: draft for pool in pools for draft in pool}.values())
    if not drafts:
        return []
    selection, ends, costs = _Selection(examples, drafts, progress, len(pools)), [], []
    for pool in pools:
        keys = {draft.key for draft in pool}
        own = np.array([draft.key in keys for draft in drafts])
        selection.choose(own)
        for share in _SHARES:
            selection.sweep(share * selection.prices(), own)
        for _ in range(_ROUNDS):
            if not selection.sweep(selection.prices(), np.ones(len(drafts), dtype=bool)):
                break
        ends.append(selection.chosen)
        costs.append(round(selection.cost(), 9))
    return [drafts[at] for at in np.flatnonzero(ends[np.argmin(costs)])]


def _price(draft: Draft, examples: Examples) -> float:
    """A threshold is picked from many, so it fits noise more easily than a choice of values."""
    return _PER_RULE + sum(
        _PER_THRESHOLD * np.count_nonzero(np.diff(test.allowed[:-1]))
        if examples.is_ordered[test.column]
        else _PER_CONDITION
        for test in draft.tests
    )


class _Selection:
    """Keeps each class's score on each row as rules are switched on and off."""

    def __init__(
        self, examples: Examples, drafts: Sequence[Draft], progress: Progress, n_pools: int
    ) -> None:
        count, totals = len(examples.classes), examples.totals
        most = _MOST_CELLS // (len(drafts) + 16 * len(totals))
        if count > most:
            rows = np.random.default_rng(0).choice(count, most, replace=False)
            examples = examples.subset(np.sort(rows))
        weights = np.ones(len(examples.classes)) if examples.weights is None else examples.weights
        self._classes, self._weights = examples.classes, weights * count / len(weights)
        self._progress, self._tried = progress, 0
        self._to_try = len(drafts) * (len(_SHARES) + _ROUNDS * n_pools)
        self._per_noise = _PER_NOISE * sqrt(2 / max(len(np.flatnonzero(totals)), 2))
        self._met, self._votes = [], []
        for draft in drafts:
            progress(0)
            passed = [examples.passes(test) for test in draft.tests]
            self._met.append(np.sum(passed, axis=0, dtype=np.min_scalar_type(len(passed))))
            shares = np.arange(len(passed)) / len(passed)
            self._votes.append(draft.quality * np.append(_PARTIAL * shares, 1))
        self._prior = _PRIOR * totals / totals.sum()
        self._targets = np.array([draft.target for draft in drafts])
        self._smallest_first = np.argsort([draft.p for draft in drafts], kind="stable")
        self._prices = np.array([_price(draft, examples) for draft in drafts])
        # A flawless rule for most of a class is worth having, however few rows that is.
        self._prices[[not d.n and 2 * d.p > totals[d.target] for d in drafts]] *= 0.1
        self.choose(np.zeros(len(drafts), dtype=bool))

    def choose(self, chosen: Mask) -> None:
        self.chosen = chosen.copy()
        self._scores = np.repeat(self._prior[:, None], len(self._classes), axis=1)
        for at in np.flatnonzero(chosen):
            self._scores[self._targets[at]] += self._votes[at].take(self._met[at])

    def _errors(self, unmatched: float) -> float:
        is_wrong = self._scores.argmax(axis=0) != self._classes
        return float(self._weights @ (is_wrong + unmatched * (self._scores.max(axis=0) < _MATCHED)))

    def prices(self) -> Floats:
        """What a rule gains by chance grows with the root of the errors around its class."""
        return self._prices * (1 + self._per_noise * sqrt(self._errors(0)))

    def cost(self) -> float:
        """What those rising prices minimise: the plain prices, and errors that count ever less."""
        noise = self._per_noise * sqrt(self._errors(_UNMATCHED))
        return float(self._prices @ self.chosen + 2 * (noise - log1p(noise)) / self._per_noise**2)

    def sweep(self, prices: Floats, among: Mask) -> bool:
        """Switch each rule if that lowers the cost; says whether any did."""
        before = self.chosen.copy()
        for target in np.unique(self._targets[among]).tolist():
            is_own = among & (self._targets == target)
            self._sweep_class(target, self._smallest_first[is_own[self._smallest_first]], prices)
        return bool((before != self.chosen).any())

    def _sweep_class(self, target: int, candidates: np.ndarray, prices: Floats) -> None:
        """Only this class's scores change, so each row's best rival is found once."""
        scores = self._scores[target].copy()
        self._scores[target] = -1
        rival, to_beat = self._scores.argmax(axis=0), self._scores.max(axis=0)
        for_winning = self._weights * (1.0 * (self._classes == target) - (self._classes == rival))
        for_matching = self._weights * _UNMATCHED * (to_beat < _MATCHED)

        def worth(own: Floats) -> float:
            return float(for_winning @ (own > to_beat) + for_matching @ (own > _MATCHED))

        best = worth(scores)
        for at in candidates.tolist():
            self._tried += 1
            self._progress(min(self._tried / self._to_try, 1))
            sign = -1 if self.chosen[at] else 1
            switched = scores + (sign * self._votes[at]).take(self._met[at])
            if (own := worth(switched)) - best > sign * prices[at] + 1e-9:
                scores, best, self.chosen[at] = switched, own, sign > 0
        self._scores[target] = scores
