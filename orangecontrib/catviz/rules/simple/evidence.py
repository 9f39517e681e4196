"""Whether rules tell more about the class than a search finds in noise."""

from __future__ import annotations

from collections.abc import Sequence
from math import log

import numpy as np
from scipy.special import gammaln, xlogy

from .binned import Binned, Clause
from .tally import Draft

_MARGIN = 2.0  # nats
_FEWEST_TESTED = 20  # rows; of fewer, nothing could be shown, and the rules only describe them
_DISTINCT_CUTS = 8  # neighbouring thresholds part the rows alike, so they count as this many


def information(table: np.ndarray) -> float:
    """Give the log-likelihood ratio of a table of counts against independence, which is G / 2."""
    parts = (table, table.sum(), table.sum(axis=0), table.sum(axis=1))
    cells, total, across, down = (np.sum(xlogy(own, own)) for own in parts)
    return float(cells + total - across - down)


def _length(data: Binned, clause: Clause) -> float:
    """Give the logarithm of the number of clauses like this one."""
    bins = int(np.count_nonzero(data.sizes[clause.column]))
    if data.is_ordered[clause.column]:
        return log(data.n_tried * 2 * min(bins - 1, _DISTINCT_CUTS))
    inside = np.count_nonzero(clause.allowed)
    choices = gammaln(bins + 1) - gammaln(inside + 1) - gammaln(bins - inside + 1)
    return log(data.n_tried * (bins - 1)) + float(choices)


def beats_chance(data: Binned, drafts: Sequence[Draft]) -> bool:
    """Tell whether the first rules, a rule or a clause tell more than it takes to state them.

    That is a Bonferroni test, in which a rule stands for all the rules that are as long.
    """
    if data.totals.sum() < _FEWEST_TESTED:
        return True
    classes = log(np.count_nonzero(data.totals) - 1)

    def surplus(target: int, clauses: Sequence[Clause], among: np.ndarray) -> float:
        rows = data.covered(clauses)
        inside, whole = data.counts(rows[among[rows]]), data.counts(np.flatnonzero(among))
        table = np.array([inside, (whole - inside).clip(0)])
        table = np.column_stack((table[:, target], np.delete(table, target, axis=1).sum(axis=1)))
        return information(table) - classes - sum(_length(data, own) for own in clauses)

    every, total = np.ones(len(data), dtype=bool), 0.0
    uncovered = every.copy()
    for draft in drafts:
        total += surplus(draft.target, draft.clauses, uncovered)
        uncovered[draft.rows] = False
        parts = [draft.clauses, *([own] for own in draft.clauses)]
        if max(total, *(surplus(draft.target, own, every) for own in parts)) > _MARGIN:
            return True
    return False
