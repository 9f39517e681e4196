"""The tree that arises from combining the most alike pair of categories, again and again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from ..columns.arrays import Floats, Mask
from ..progress import Progress
from .linkage import Linkage

Group = frozenset[str]


@dataclass(frozen=True)
class Merge:
    """Two groups becoming one. `left` holds the category that comes first in the column."""

    left: Group
    right: Group
    distance: float

    @cached_property
    def members(self) -> Group:
        return self.left | self.right


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """Categories and their `merges`, in order. Merge distances need not rise."""

    names: tuple[str, ...]
    merges: tuple[Merge, ...]
    _distances: Floats  # between all nodes

    @cached_property
    def nodes(self) -> dict[Group, int]:
        """Each category and then each merged group, with its place in that order."""
        groups = [frozenset([name]) for name in self.names] + [m.members for m in self.merges]
        return {group: at for at, group in enumerate(groups)}

    @property
    def root(self) -> Group:
        return frozenset(self.names)

    def step(self, node: Group) -> int:
        """The number of merges that it takes to make `node`."""
        return max(self.nodes[node] - len(self.names) + 1, 0)

    def children(self, node: Group) -> tuple[Group, ...]:
        if len(node) == 1:
            return ()
        merge = self.merges[self.step(node) - 1]
        return merge.left, merge.right

    @cached_property
    def parents(self) -> dict[Group, Group]:
        return {child: m.members for m in self.merges for child in (m.left, m.right)}

    def leaves(self) -> list[str]:
        """The categories in the order in which the tree is drawn."""
        names: list[str] = []
        pending = [self.root]
        while pending:
            node = pending.pop()
            pending += reversed(self.children(node))
            names += list(node) * (len(node) == 1)
        return names

    def subtree(self, node: Group) -> list[Group]:
        return [group for group in self.nodes if group <= node]

    def groups(self, level: int) -> list[Group]:
        """The groups that stand after `level` merges, by the order of their first members."""
        standing = dict(islice(self.nodes.items(), len(self.names)))
        for merge in self.merges[:level]:
            standing[merge.members] = standing.pop(merge.left)
            del standing[merge.right]
        return sorted(standing, key=standing.__getitem__)

    def distances(self, nodes: Sequence[Group]) -> Floats:
        """The matrix of distances between any nodes."""
        positions = [self.nodes[node] for node in nodes]
        return self._distances[np.ix_(positions, positions)]


def agglomerate(
    names: Sequence[str],
    linkage: Linkage,
    forced: Iterable[Group],
    is_small: Mask,
    progress: Progress,
) -> Hierarchy:
    """Complete each `forced` group in turn, then the whole; always by the closest pair.

    The categories that are too small to place join last, and are never nearer than is usual.
    """
    size = len(names)
    leaves = linkage.leaves()
    profiles = np.concatenate((leaves, np.empty((size - 1, leaves.shape[1]))))
    distances = np.zeros((2 * size - 1, 2 * size - 1))

    usual = (0.0, np.inf)  # the distances within which a small group stands
    is_unplaced = np.append(is_small, np.zeros(size - 1, dtype=bool))

    def measure(node: int) -> None:
        progress(node / len(distances))
        row = linkage.between(profiles[node], profiles[:node])
        row = np.where(is_unplaced[:node] | is_unplaced[node], row.clip(*usual), row)
        distances[node, :node] = distances[:node, node] = row

    for leaf in range(size):
        measure(leaf)
    if is_small.any():
        placed = np.flatnonzero(~is_small)
        pairs = distances[np.ix_(placed, placed)][np.triu_indices(len(placed), 1)]
        usual = float(np.median(pairs)), float(pairs.max())
        for leaf in range(size):
            measure(leaf)
    # A group lives in the slot of its first category, and `open_pairs` holds the slots' distances.
    slot_of, node_in = np.arange(size), np.arange(size)
    groups = [frozenset([name]) for name in names]
    open_pairs = np.where(np.eye(size, dtype=bool), np.inf, distances[:size, :size])
    merges: list[Merge] = []
    for wanted in (*forced, frozenset(names)):
        inside = np.array([name in wanted for name in names])
        slots = np.unique(slot_of[inside])
        if len(slots) > 1 and np.isin(slot_of[~inside], slots).any():
            raise ValueError(f"The forced group {sorted(wanted)} cuts through an earlier one.")
        for _ in slots[1:]:
            pairs = open_pairs if inside.all() else open_pairs[np.ix_(slots, slots)]
            if is_small.any():
                waits = 1.0 * is_unplaced[node_in if inside.all() else node_in[slots]]
                pairs = pairs + (waits[:, None] + waits) * (2 * distances.max() + 1)
            closest = np.array(divmod(pairs.argmin(), len(pairs)))
            left, right = closest if inside.all() else slots[closest]
            merges.append(Merge(groups[left], groups[right], float(open_pairs[left, right])))
            groups[left] = merges[-1].members
            slot_of[slot_of == right] = left
            node = node_in[left] = size + len(merges) - 1
            profiles[node] = linkage.profile(np.flatnonzero(slot_of == left))
            is_unplaced[node] = is_small[slot_of == left].all()
            measure(node)
            open_pairs[right] = open_pairs[:, right] = np.inf
            row = np.where(np.isinf(open_pairs[left]), np.inf, distances[node, node_in])
            open_pairs[left] = open_pairs[:, left] = row
    return Hierarchy(tuple(names), tuple(merges), distances)
