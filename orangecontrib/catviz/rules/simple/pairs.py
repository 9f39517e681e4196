"""The pairs of numeric columns of which it is worth asking which is the greater."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...columns.arrays import Floats

_MOST_COLUMNS, _MOST_PAIRS = 200, 10
_CLOSE = 0.25  # the mean square of their difference, over the smaller variance
_LEAST_SIDE = 0.05  # of the rows, in which each must be the greater


def comparable(columns: Sequence[Floats], weights: Floats) -> list[tuple[int, int]]:
    """Find the columns whose numbers go together so closely that they must have one unit.

    Thresholds on each cannot tell which of such a pair is greater, as with a plan and its outcome.
    The class plays no part in the choice.
    """
    if len(columns) < 2:
        return []
    shares, filled = weights / weights.sum(), []
    for values in columns[:_MOST_COLUMNS]:
        known = np.isfinite(values)
        middle = (
            np.average(values[known].clip(-1e100, 1e100), weights=weights[known])
            if known.any()
            else 0
        )
        filled.append(np.where(known, values, middle).clip(-1e100, 1e100))
    matrix = np.array(filled)
    means = matrix @ shares
    matrix = (matrix - means[:, None]) * np.sqrt(shares)
    covariances = matrix @ matrix.T
    variances = covariances.diagonal()
    squares = variances + variances[:, None] - 2 * covariances + (means - means[:, None]) ** 2
    ratios = (squares / np.minimum(variances, variances[:, None]).clip(1e-100)).round(9)
    pairs = np.argwhere(np.triu(ratios < _CLOSE, 1))
    found = []
    for one, other in pairs[np.argsort(ratios[*pairs.T], kind="stable")][
        : 10 * _MOST_PAIRS
    ].tolist():
        sides = columns[one] > columns[other], columns[one] < columns[other]
        if min(shares @ side for side in sides) >= _LEAST_SIDE:
            found.append((one, other))
    return found[:_MOST_PAIRS]
