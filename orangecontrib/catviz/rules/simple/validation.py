"""How many of the rows that they did not learn from the first rules of a list get right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...columns.arrays import Floats
from ..ranking import FOLDS, fold_count
from .binned import Binned
from .tally import Draft


def folds(data: Binned) -> Iterator[tuple[Binned, Binned]]:
    """Give the rows to learn from and those to test on. A row with a count is split among them."""
    random = np.random.default_rng(0)
    if np.all(data.weights % 1 == 0):
        data = data.weighted(data.weights)
        parts = random.multinomial(data.weights.astype(np.int64), [1 / FOLDS] * FOLDS).T
    else:
        parts = data.weights * (random.integers(FOLDS, size=len(data)) == np.c_[:FOLDS])
    for held in parts[: fold_count(data.totals.sum())]:
        if 0 < held.sum() < data.weights.sum():
            yield data.weighted(data.weights - held), data.weighted(held.astype(float))


def rights(drafts: Sequence[Draft], train: Binned, test: Binned) -> Floats:
    """Give the weight of the test rows that are right with no rule, with the first, and so on."""
    ties = 1e-6 * train.totals / train.totals.sum()  # which go to the commonest class
    votes, guesses = np.tile(ties, (len(test), 1)), np.full(len(test), -1)
    is_uncovered, uncovered = np.ones(len(train), dtype=bool), train.totals + ties

    def right() -> float:
        classes = np.where(guesses < 0, uncovered.argmax(), guesses)
        return float(test.weights @ (classes == test.classes))

    found = [right()]
    for draft in drafts:
        uncovered -= train.counts(draft.rows[is_uncovered[draft.rows]])
        is_uncovered[draft.rows] = False
        rows = test.covered(draft.clauses)
        votes[rows, draft.target] += draft.vote
        guesses[rows] = votes[rows].argmax(axis=1)
        found.append(right())
    return np.array(found)
