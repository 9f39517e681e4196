"""Which vertices to merge for a coarser graph. Each function gives every vertex a parent."""

import numpy as np
import pandas as pd
import scipy.sparse as sp

from ..columns.arrays import Floats, Ints, Mask
from .graph import Graph

_CENTRES = 0.2  # the share of the vertices that is sampled
_CANDIDATES = 3  # centres for each column of the counts


def twins(graph: Graph) -> Ints:
    """Vertices with the same counts, found by a random projection."""
    direction = np.random.default_rng(0).random(graph.within.counts.shape[1])
    return pd.factorize(graph.within.counts @ direction + 1j * graph.sides)[0]


def canopies(graph: Graph, free: Mask, random: np.random.Generator) -> Ints:
    """Each of the `free` vertices joins the most similar of a few sampled centres that it meets.

    Only a few centres are looked up in each column of the counts, so the work is linear in them.
    The measure is that of `MeanDice`.
    """
    vertices, sizes = np.arange(len(graph)), graph.within.sizes
    roots = graph.within.roots
    sample = random.permutation(np.flatnonzero(free))[: int(_CENTRES * free.sum()) + 1]
    met = roots[sample].tocoo()
    order = np.lexsort((-met.data / np.sqrt(sizes[sample[met.row]]), met.col))
    columns = met.col[order]
    kept = order[np.arange(len(order)) - np.searchsorted(columns, columns) < _CANDIDATES]
    centres = sample[met.row[kept]]
    shared = roots @ sp.csr_array(
        (met.data[kept], (met.col[kept], centres)), shape=roots.shape[::-1]
    )
    owners = np.repeat(vertices, np.diff(shared.indptr))
    best = _greatest(shared.data / (sizes[owners] + sizes[shared.indices]), owners)
    parents = vertices.copy()
    parents[owners[best]] = shared.indices[best]
    parents[centres] = centres
    return pd.factorize(parents)[0]


def neighbours(graph: Graph, free: Mask) -> Ints:
    """Pairs that follow each other on a line: a last resort, where no canopies form."""
    order = np.argsort(graph.lines, kind="stable")
    places = np.argsort(order)
    return pd.factorize(np.where(free, places // 2, -1 - places) + 1j * graph.lines)[0]


def _greatest(scores: Floats, owners: Ints) -> Ints:
    """The position of a greatest score in each run of equal `owners`."""
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    tops = np.repeat(np.maximum.reduceat(scores, starts), np.diff(starts, append=len(owners)))
    found = np.flatnonzero(scores == tops)
    return found[np.diff(owners[found], prepend=-1) > 0]
