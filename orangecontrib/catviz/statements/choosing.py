"""The few findings that are worth most and do not repeat each other."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

import numpy as np

from ..columns.arrays import Floats, Mask
from .statement import ALIKE, EXCEPTION, REVERSAL, Candidate
from .ties import Ties

FEWEST, MOST = 5, 8
_SAME_KIND, _SAME_COLUMN = 0.75, 0.6  # what is left of its worth for each such one before it
_SLIGHT = 0.15  # a finding that is worth less is only told to make up the fewest
_SAME_ROWS, _COMPARED = 0.6, 5_000  # a correlation, and the rows on which it is taken


def choose(
    candidates: Iterable[Candidate],
    about: Collection[str],
    ties: Ties,
    are_items: Callable[[str, str], bool],
    weights: Floats,
) -> list[Candidate]:
    """Take the best, mark down those like it, and so on. They may share what they are `about`."""
    left, chosen = list(candidates), list[Candidate]()

    def is_within(one: Candidate, other: Candidate) -> bool:
        return all(any(ties.are_tied(a, b) for b in other.columns) for a in one.columns)

    def is_same(one: Candidate, other: Candidate) -> bool:
        has_as_many = len(one.columns) == len(other.columns)
        return has_as_many and is_within(one, other) and is_within(other, one)

    def is_told(candidate: Candidate, told: Candidate) -> bool:
        """A statement on a trend and its exception says all there is about its columns."""
        fewer, more = sorted((candidate, told), key=lambda own: len(own.columns))
        if more.kind in (EXCEPTION, REVERSAL) and fewer.columns and is_within(fewer, more):
            return True
        return is_same(fewer, more) or candidate.kind == told.kind == ALIKE

    def shared(candidate: Candidate, told: Candidate) -> int:
        mine, theirs = (own.columns.difference(about) for own in (candidate, told))
        return sum(any(ties.are_tied(a, b) or are_items(a, b) for b in theirs) for a in mine)

    def is_variant_of(candidate: Candidate, told: Candidate) -> bool:
        """It differs only by other items of the same questions."""
        pairs = ([a == b or are_items(a, b) for b in told.columns] for a in candidate.columns)
        return len(candidate.columns) == len(told.columns) and all(map(any, pairs))

    worths = {own: own.worth for own in left}
    for preferred in (own for own in left if own.is_preferred):
        worths[preferred] = (
            max(own.worth for own in left if own.columns == preferred.columns) + 1e-6
        )
    remaining = dict(worths)

    while left and len(chosen) < MOST:
        best = max(left, key=lambda own: round(remaining[own], 9))
        left.remove(best)
        is_variant = any(is_variant_of(best, own) for own in chosen)
        if len(chosen) >= FEWEST and (worths[best] < _SLIGHT or is_variant):
            continue
        if not any(_repeats(best.statement.sides, own.statement.sides, weights) for own in chosen):
            chosen.append(best)
            left = [own for own in left if not is_told(own, best)]
            for own in left:
                remaining[own] *= _SAME_KIND ** (own.kind == best.kind)
                remaining[own] *= _SAME_COLUMN ** shared(own, best)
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
