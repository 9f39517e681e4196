"""Findings that only repeat a better one."""

from collections.abc import Sequence

import numpy as np

from ..columns.arrays import Ints
from .evidence import Evidence

MOST_FINDINGS = 20
_OVERLAP = 0.6  # shared rows, of all the rows of the two
_OWN_EVIDENCE = 0.001


def fold(
    ranked: Sequence[Ints], evidence: Evidence, topics: Sequence[Sequence[set[object]]]
) -> list[tuple[int, int]]:
    """Of subsets from best to worst, those to show, each with the number folded into it.

    One is folded into a better one if they are mostly the same rows, or if it no longer stands out
    once the better one's rows are set aside. That also folds the mere mirror image of a finding.

    Each has sets of `topics`, from the broadest. While it shares one with a finding that is shown,
    it waits until the others have had a turn, and is then judged by its next set.
    """
    size = len(evidence.scores)
    whole = evidence.moments(np.arange(size))
    members = np.zeros((size, MOST_FINDINGS), dtype=bool)  # of the subsets that are shown
    theirs = np.zeros((0, *whole.shape))
    similar: dict[int, int] = {}
    turns, covered = [(at, 0) for at in range(len(ranked))], set[object]()
    for at, turn in turns:
        if turn < len(topics[at]) and covered & topics[at][turn]:
            turns.append((at, turn + 1))
            continue
        rows = ranked[at]
        own = evidence.moments(rows)
        shared = evidence.moments_within(rows, members.take(rows, axis=0)[:, : len(similar)])
        both = shared[:, 0].sum(axis=1)
        is_repeat = both >= _OVERLAP * (len(rows) + theirs[:, 0].sum(axis=1) - both)
        is_repeat |= evidence.p_values(own - shared, whole - theirs) > _OWN_EVIDENCE
        if is_repeat.any():
            similar[list(similar)[is_repeat.argmax()]] += 1
        elif len(similar) < MOST_FINDINGS:
            members[rows, len(similar)] = True
            similar[at] = 0
            covered.update(*topics[at])
            theirs = np.concatenate((theirs, [own]))
    return list(similar.items())
