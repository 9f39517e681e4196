"""Weighted counts of codes by group."""

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from ..progress import Progress
from .arrays import Floats, Ints

# Cells in a block: its scratch arrays should stay in the processor's cache.
_BLOCK = 1 << 16


def count_codes(
    codes: Ints, membership: sp.csr_array, groups: Ints, n_groups: int, weights: Floats | None
) -> Floats:
    """Groups by labels. `membership` says which labels each code stands for."""
    shape = (n_groups, membership.shape[0])
    if shape[0] * shape[1] <= max(len(codes), _BLOCK):
        flat = np.bincount(groups * shape[1] + codes, weights, minlength=shape[0] * shape[1])
        return flat.reshape(shape) @ membership
    cells = np.ones(len(codes)) if weights is None else weights
    return (sp.csr_array((cells, (groups, codes)), shape=shape) @ membership).toarray()


def count_matrix(
    matrix: Floats,
    positions: Sequence[int],
    sizes: Sequence[int],
    groups: Ints,
    n_groups: int,
    weights: Floats | None,
    progress: Progress,
) -> list[Floats]:
    """Groups by labels, for each of many categorical columns of a dense matrix.

    One pass over blocks of rows reads memory in the order in which it is laid out.
    """
    missing = np.array(sizes, dtype=float)  # each column's code for a missing value
    ends = np.cumsum(np.add(sizes, 1))
    starts, width = ends - np.add(sizes, 1), int(ends[-1])
    counts = np.zeros(n_groups * width)
    step = max(1, max(_BLOCK, len(counts)) // len(positions))
    chosen = slice(None) if list(positions) == list(range(matrix.shape[1])) else list(positions)
    # Tiled, so that numpy runs one long loop and not a short one for each row.
    missing, offsets = np.tile(missing, (step, 1)), np.tile(starts, (step, 1))
    scratch = np.empty_like(offsets)
    for start in range(0, len(matrix), step):
        progress(start / len(matrix))
        rows = slice(start, start + step)
        block = matrix[rows, chosen]
        size = len(block)
        codes = np.fmin(block, missing[:size], out=scratch[:size], casting="unsafe")
        codes += offsets[:size]
        codes += (groups[rows] * width)[:, None]
        cell_weights = None if weights is None else np.repeat(weights[rows], len(positions))
        counts += np.bincount(codes.ravel(), cell_weights, minlength=len(counts))
    table = counts.reshape(n_groups, width)
    return [table[:, first : end - 1] for first, end in zip(starts, ends, strict=True)]
