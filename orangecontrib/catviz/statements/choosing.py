"""The few findings that are worth most and do not repeat each other."""

from collections.abc import Collection, Iterable, Sequence
from functools import partial

import numpy as np

from ..columns.arrays import Floats, Mask
from ..columns.relations import Relations
from .statement import ALIKE, EXCEPTION, REVERSAL, Candidate

FEWEST, MOST = 5, 8
_SAME_KIND, _SAME_COLUMN = 0.75, 0.6  # what is left of its worth for each such one before it
_SLIGHT = 0.15  # a finding that is worth less is only told to make up the fewest
_SAME_ROWS, _COMPARED = 0.6, 5_000  # a correlation, and the rows on which it is taken


def choose(
    candidates: Iterable[Candidate], relations: Relations, about: Collection[str], weights: Floats
) -> list[Candidate]:
    """Take the best, mark down those like it, and so on. They may share what they are `about`."""
    left, chosen = list(candidates), list[Candidate]()
    columns = {own: {relations.twins(name)[0] for name in own.columns} for own in left}
    free = {relations.twins(name)[0] for name in about}
    worths = {own: own.worth for own in left}
    for preferred in (own for own in left if own.is_preferred):
        rivals = (own.worth for own in left if columns[own] == columns[preferred])
        worths[preferred] = max(rivals) + 1e-6

    def worth(candidate: Candidate) -> float:
        kinds = sum(own.kind == candidate.kind for own in chosen)
        shared = sum(len(columns[own] & columns[candidate] - free) for own in chosen)
        return round(worths[candidate] * _SAME_KIND**kinds * _SAME_COLUMN**shared, 9)

    def is_told(candidate: Candidate, told: Candidate) -> bool:
        """A statement on a trend and its exception says all there is about its columns."""
        fewer, more = sorted((candidate, told), key=lambda own: len(columns[own]))
        is_within = more.kind in (EXCEPTION, REVERSAL) and set() < columns[fewer] < columns[more]
        return is_within or columns[fewer] == columns[more] or candidate.kind == told.kind == ALIKE

    while left and len(chosen) < MOST:
        best = max(left, key=worth)
        left.remove(best)
        if len(chosen) >= FEWEST and worths[best] < _SLIGHT:
            continue
        if not any(_repeats(best.statement.sides, own.statement.sides, weights) for own in chosen):
            chosen.append(best)
            left = [own for own in left if not is_told(own, best)]
    return sorted(chosen, key=lambda own: -round(worths[own], 9))


def _repeats(one: Sequence[Mask], other: Sequence[Mask], weights: Floats) -> bool:
    """Tell whether two statements relate nearly the same rows, as with a price and its total."""
    if not (one and other):
        return False
    go_together = partial(_go_together, weights)
    return any(all(map(go_together, one, turned)) for turned in (other, other[::-1]))


def _go_together(weights: Floats, one: Mask, other: Mask) -> bool:
    step = len(one) // _COMPARED + 1
    weights, one, other = weights[::step], one[::step], other[::step]
    p, q, both = (weights @ own / (weights.sum() or 1) for own in (one, other, one & other))
    return bool(abs(both - p * q) >= _SAME_ROWS * np.sqrt(abs(p * (1 - p) * q * (1 - q))) > 0)
