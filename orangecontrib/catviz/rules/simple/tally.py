"""The votes that a set of rules gives each training row, and the loss that they leave.

A row's class is the one with the most votes. In the loss, its probabilities are the softmax of the
votes. Rows that no rule covers share one distribution, the best for them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats, Ints
from .binned import Binned, Clause

_RIDGE = 0.002  # times the square of a vote, which keeps that of a flawless rule finite
_VOTES = np.array([0.3, 0.6, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 13])


@dataclass(frozen=True, eq=False)
class Draft:
    """A rule in bins, with the training rows that it covers."""

    target: int
    clauses: list[Clause]
    rows: Ints
    vote: float


def _loss(right: Floats) -> Floats:
    """Give the generalised cross-entropy of Zhang and Sabuncu (2018), with q = ½.

    It is bounded, so that a rule is not spent on a few rows that are hopelessly wrong.
    """
    return 2 * (1 - np.sqrt(right))


class Tally:
    def __init__(self, data: Binned) -> None:
        self._data = data
        self._present = data.totals > 0
        self._odds = np.ones((data.n_classes, len(data)))  # e to the power of the votes
        self._sums = np.full(len(data), float(self._present.sum()))
        self._own = np.ones(len(data))  # the odds of each row's own class
        self._matches = np.zeros(len(data), np.int32)
        self.uncovered = data.totals.copy()  # the weight of each class among rows with no match

    def add(self, draft: Draft, sign: int = 1) -> None:
        data, rows, odds = self._data, draft.rows, self._odds[draft.target]
        before, factor = odds[rows], np.exp(sign * draft.vote)
        odds[rows] = before * factor
        self._own[rows[data.classes[rows] == draft.target]] *= factor
        if sign > 0:
            self._sums[rows] += before * (factor - 1)
        else:  # subtracting would lose the small terms
            self._sums[rows] = self._present @ self._odds.take(rows, axis=1)
        self.uncovered -= sign * data.counts(rows[self._matches[rows] == (sign < 0)])
        self.uncovered = self.uncovered.clip(0)
        self._matches[rows] += sign

    def _shares(self, counts: Floats) -> Floats:
        powers = (counts + 0.5 * self._present) ** 2
        return powers / powers.sum()

    def _right(self, rows: Ints | slice) -> Floats:
        rest = self._shares(self.uncovered)[self._data.classes[rows]]
        return np.where(self._matches[rows] > 0, self._own[rows] / self._sums[rows], rest)

    def residuals(self, target: int, damping: float) -> Floats:
        """Give what each row lacks of the class's probability, or below 0 has too much of it.

        With a `damping` of ½ that is the slope of the loss, and with 0 that of the log loss.
        """
        data = self._data
        rest = self._shares(self.uncovered)[target]
        chance = np.where(self._matches > 0, self._odds[target] / self._sums, rest)
        return (
            ((data.classes == target) - chance) * data.weights * self._right(slice(None)) ** damping
        )

    def gains(self, target: int, vote: float) -> Floats:
        """Give what each row gains if a rule for the class covers it."""
        every = slice(None)
        after = self._after(target, every, np.exp(np.array([vote])))[0]
        return (_loss(self._right(every)) - _loss(after)) * self._data.weights

    def _after(self, target: int, rows: Ints | slice, factors: Floats) -> Floats:
        extra = (factors - 1)[:, None] * self._odds[target][rows]
        return (self._own[rows] + extra * (self._data.classes[rows] == target)) / (
            self._sums[rows] + extra
        )

    def best_vote(self, target: int, rows: Ints, votes: Floats = _VOTES) -> tuple[float, float]:
        """Give the vote with which a rule for these rows lowers the loss most, and by how much."""
        data = self._data
        is_new = self._matches[rows] == 0
        old, new = rows[~is_new], data.counts(rows[is_new])
        factors, weights = np.exp(votes), data.weights[old]
        gains = weights @ _loss(self._own[old] / self._sums[old])
        gains = gains - _loss(self._after(target, old, factors)) @ weights
        sums = factors + self._present.sum() - 1
        gains -= new[target] * _loss(factors / sums) + (new.sum() - new[target]) * _loss(1 / sums)
        for sign, counts in ((1, self.uncovered), (-1, (self.uncovered - new).clip(0))):
            gains += sign * (counts @ _loss(self._shares(counts)))
        gains = (gains - _RIDGE * votes**2).round(7)
        return float(votes[gains.argmax()]), float(gains.max())

    def n_right(self) -> float:
        """Give the weight of the rows that the rules classify right."""
        data = self._data
        is_right = (self._matches > 0) & (self._odds.argmax(axis=0) == data.classes)
        return float(data.weights @ is_right + self.uncovered.max())

    def loss(self) -> float:
        return float(self._data.weights @ _loss(self._right(slice(None))))
