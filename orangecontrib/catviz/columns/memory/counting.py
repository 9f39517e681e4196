"""Weighted counts of codes by group."""

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from ...progress import Progress
from ..arrays import Floats, Ints
from ..column import BinnedColumn, CategoricalColumn, Column

# Cells in a block: its scratch arrays should stay in the processor's cache.
_BLOCK = 1 << 16
_MOST_CUTS = 7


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


def fits_matrix(column: Column) -> bool:
    """Tell whether `count_matrix` can count the column."""
    is_binned = (
        type(column) is BinnedColumn and len(column.labels) - 1 == len(column.cuts) <= _MOST_CUTS
    )
    return is_binned or isinstance(column, CategoricalColumn)


def count_matrix(
    matrix: Floats,
    positions: Sequence[int],
    columns: Sequence[Column],
    groups: Ints,
    n_groups: int,
    weights: Floats | None,
    progress: Progress,
) -> list[Floats]:
    """Count groups by labels, for each of many categorical or binned columns of a dense matrix.

    One pass over blocks of rows reads memory in the order in which it is laid out.
    """
    sizes = np.array([len(column.labels) for column in columns])  # also the code for missing
    ends = np.cumsum(sizes + 1)
    starts, width = ends - sizes - 1, int(ends[-1])
    counts = np.zeros(n_groups * width)
    step = max(1, max(_BLOCK, len(counts)) // len(positions))
    chosen = slice(None) if list(positions) == list(range(matrix.shape[1])) else list(positions)
    encode = _Encoder(columns, sizes, step)
    offsets = np.tile(starts, (step, 1))
    for start in range(0, len(matrix), step):
        progress(start / len(matrix))
        rows = slice(start, start + step)
        codes = encode(matrix[rows, chosen])
        codes += offsets[: len(codes)]
        codes += (groups[rows] * width)[:, None]
        cell_weights = None if weights is None else np.repeat(weights[rows], len(positions))
        counts += np.bincount(codes.ravel(), cell_weights, minlength=len(counts))
    table = counts.reshape(n_groups, width)
    return [table[:, first : end - 1] for first, end in zip(starts, ends, strict=True)]


class _Encoder:
    """Gives the codes of a block of rows.

    Its arrays are tiled, so that numpy runs one long loop and not a short one for each row.
    """

    def __init__(self, columns: Sequence[Column], sizes: Ints, step: int) -> None:
        is_binned = np.array([isinstance(column, BinnedColumn) for column in columns])
        self._is_binned = np.tile(is_binned, (step, 1))
        self._has_bins, self._has_values = is_binned.any(), not is_binned.all()
        cuts = np.full((max(len(column.breaks) for column in columns), len(columns)), np.nan)
        for at, column in enumerate(columns):
            cuts[: len(column.breaks), at] = column.breaks
        self._cuts = [np.tile(own, (step, 1)) for own in cuts]
        self._missing = np.tile(sizes.astype(float), (step, 1))
        self._missing_bin = np.tile(np.where(is_binned, sizes, 0).astype(np.uint8), (step, 1))
        self._scratch = np.empty((step, len(columns)), np.intp)

    def __call__(self, block: Floats) -> Ints:
        size = len(block)
        codes = self._scratch[:size]
        if self._has_values:
            with np.errstate(invalid="ignore"):  # what a number gives here is overwritten below
                np.fmin(block, self._missing[:size], out=codes, casting="unsafe")
        if self._has_bins:
            block = np.ascontiguousarray(block)
            bins = np.isnan(block).view(np.uint8) * self._missing_bin[:size]
            for cuts in self._cuts:
                bins += (block >= cuts[:size]).view(np.uint8)
            np.copyto(codes, bins, where=self._is_binned[:size] if self._has_values else True)
        return codes
