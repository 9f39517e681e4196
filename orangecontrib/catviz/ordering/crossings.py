"""How often the rows' lines cross between two categorical axes."""

import numpy as np
import scipy.sparse as sp


def crossings(pairs: sp.csr_array) -> float:
    """The pairs of rows that are in strictly opposite order down and across the table `pairs`.

    They are counted by the first binary digit in which their two places across differ.
    """
    cells = pairs.sorted_indices().tocoo()
    across, weights, total = cells.col, cells.data, 0.0
    for digit in reversed(range(int(pairs.shape[1]).bit_length())):
        groups, is_high = across >> digit + 1, across >> digit & 1
        high = np.concatenate(([0], np.cumsum(weights * is_high)))
        total += (weights * (1 - is_high)) @ (high[:-1] - high[np.searchsorted(groups, groups)])
        order = np.argsort(across >> digit, kind="stable")
        across, weights = across[order], weights[order]
    return float(total)
