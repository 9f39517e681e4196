"""Places for the nodes of a forest. Nodes are numbered in preorder, and roots have parent -1."""

from collections.abc import Sequence

import numpy as np

from ...columns.arrays import Floats, Ints, Mask


def tips(parents: Ints) -> Mask:
    """The nodes that have no children."""
    return ~np.isin(np.arange(len(parents)), parents)


def places(parents: Ints, ranks: Sequence[float], aligned: bool) -> tuple[Floats, Floats]:
    """Each node's place across the tree and down from the root, both from 0 to 1.

    Tips are spread evenly, and a parent stands midway between its outer children. Parents take
    a row for each of their `ranks`, the highest first. Tips share the last row if `aligned`, and
    otherwise hang just below their parents.
    """
    is_tip = tips(parents)
    across = (np.cumsum(is_tip) - 0.5) / is_tip.sum()
    low, high = np.full(len(parents), np.inf), np.full(len(parents), -np.inf)
    for node in reversed(range(len(parents))):
        if not is_tip[node]:
            across[node] = (low[node] + high[node]) / 2
        if (parent := parents[node]) >= 0:
            low[parent], high[parent] = (
                min(low[parent], across[node]),
                max(high[parent], across[node]),
            )
    rows, row = np.unique(-np.asarray(ranks)[~is_tip], return_inverse=True)
    down = np.ones(len(parents))
    if len(rows):
        drop = max(1 / len(rows), 0.11)  # from the last parent to its tips
        down[~is_tip] = row / max(len(rows) - 1, 1) * (1 - drop)
        if not aligned:
            hanging = is_tip & (parents >= 0)
            down[hanging] = down[parents[hanging]] + drop
    return across, down


def in_order(parents: Ints) -> tuple[Ints, Ints]:
    """For a binary tree, each node's line, with a parent between its subtrees, and its depth."""
    sizes, depths = np.ones(len(parents), np.intp), np.zeros(len(parents), np.intp)
    for node in reversed(range(1, len(parents))):
        sizes[parents[node]] += sizes[node]
    starts, lines = np.zeros_like(sizes), np.zeros_like(sizes)
    for node, parent in enumerate(parents.tolist()):
        if parent >= 0:
            depths[node] = depths[parent] + 1
            starts[node] = starts[parent] if node == parent + 1 else lines[parent] + 1
        lines[node] = starts[node] + (sizes[node + 1] if sizes[node] > 1 else 0)
    return lines, depths


def elbow(parent: Floats, child: Floats, axis: int) -> Floats:
    """A branch that leaves its parent sideways and then runs along `axis` to the child."""
    corner = child.copy()
    corner[axis] = parent[axis]
    return np.array([parent, corner, child])


def ring_elbow(parent: Floats, child: Floats, centre: Floats) -> Floats:
    """A branch that follows its parent's ring and then runs outward to the child."""
    start, end = complex(*(parent - centre)), complex(*(child - centre))
    turn = float(np.angle(end / start)) if abs(start) > 1e-6 and abs(end) > 1e-6 else 0
    ring = start * np.exp(1j * np.linspace(0, turn, 2 + int(abs(turn) * 20)))
    return np.vstack((np.column_stack((ring.real, ring.imag)) + centre, child))
