"""Findings that only repeat a better one."""

from collections.abc import Sequence

import numpy as np

from ..columns.arrays import Floats, Ints, Mask
from .evidence import Evidence

MOST_FINDINGS = 20
_OVERLAP = 0.6  # shared rows, of all the rows of the two
_OWN_EVIDENCE = 0.001


def fold(ranked: Sequence[Ints], evidence: Evidence) -> list[tuple[int, int]]:
    """Of subsets from best to worst, those to show, each with the number folded into it.

    One is folded into a better one if they are mostly the same rows, or if it no longer stands out
    once the better one's rows are set aside. That also folds the mere mirror image of a finding.
    """
    size = len(evidence.scores)
    whole = evidence.moments(np.arange(size))[0]
    shown: dict[int, tuple[Mask, Floats]] = {}
    similar: dict[int, int] = {}
    for at, rows in enumerate(ranked):
        own = evidence.moments(rows)[0]
        better = _repeated(rows, own, whole, shown, evidence)
        if better is not None:
            similar[better] += 1
        elif len(shown) < MOST_FINDINGS:
            mask = np.zeros(size, dtype=bool)
            mask[rows] = True
            shown[at], similar[at] = (mask, own), 0
    return list(similar.items())


def _repeated(
    rows: Ints,
    own: Floats,
    whole: Floats,
    shown: dict[int, tuple[Mask, Floats]],
    evidence: Evidence,
) -> int | None:
    if not shown:
        return None
    theirs = np.array([moments for _, moments in shown.values()])
    shared = np.array([evidence.moments(rows[mask[rows]])[0] for mask, _ in shown.values()])
    both = shared[:, 0].sum(axis=1)
    is_twin = both >= _OVERLAP * (len(rows) + theirs[:, 0].sum(axis=1) - both)
    is_repeat = is_twin | (evidence.p_values(own - shared, whole - theirs) > _OWN_EVIDENCE)
    return list(shown)[int(is_repeat.argmax())] if is_repeat.any() else None
