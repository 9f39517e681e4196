"""The part of a decision tree that is in view."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from heapq import heappop, heappush

import numpy as np
from Orange.data import Table

from ..columns.arrays import Ints
from ..results import result_table
from ..wording import percent
from .treemodel import CategoryTreeModel

#: A branch by the answers that lead to it, as a workflow stores it.
Path = tuple[str, ...]


class Unfolding:
    def __init__(self, tree: CategoryTreeModel) -> None:
        self.tree = tree
        self.ends = np.arange(1, len(tree.branches) + 1)  # of each branch's subtree, in preorder
        for at in reversed(range(len(tree.branches))):
            if tree.children[at]:
                self.ends[at] = self.ends[tree.children[at][1]]

    @cached_property
    def splits(self) -> list[int]:
        """The forks, each after its parent, and otherwise by falling gain."""
        tree, order, pending = self.tree, [], [(0.0, 0)]
        while pending:
            at = heappop(pending)[1]
            if tree.children[at]:
                order.append(at)
                for child in tree.children[at]:
                    heappush(pending, (-tree.branches[child].gain, child))
        return order

    def find(self, paths: Iterable[Path]) -> list[int]:
        """The branches at those of `paths` that this tree has."""
        return [at for at in map(self.tree.follow, paths) if at is not None]

    def shown(self, count: int, toggled: Collection[int]) -> list[int]:
        """In preorder. The first `count` splits are open, but `toggled` ones are the other way."""
        is_open, shown, at = set(self.splits[:count]).symmetric_difference(toggled), [], 0
        while at < len(self.ends):
            shown.append(at)
            at = at + 1 if at in is_open else int(self.ends[at])
        return shown

    def key(self, at: int) -> frozenset[int]:
        """Its subtree."""
        return frozenset(range(at, self.ends[at]))

    def outermost(self, branches: Collection[int]) -> list[int]:
        """Those that lie below none of the others."""
        return [at for at in branches if not any(top < at < self.ends[top] for top in branches)]

    def splits_below(self, at: int) -> int:
        return int(self.ends[at] - at) // 2

    def parents(self, shown: list[int]) -> Ints:
        places = {branch: place for place, branch in enumerate(shown)}
        return np.array([places.get(self.tree.branches[at].parent, -1) for at in shown])

    def homes(self, shown: Collection[int]) -> list[list[str]]:
        """Give for each category the way to the `shown` tip that it wins with most of its rows."""
        branches = self.tree.branches
        tips = set(shown) - {0, *(branches[at].parent for at in shown)}
        homes: list[list[str]] = []
        for code, total in enumerate(branches[0].counts):
            won = {
                at: branches[at].counts[code]
                for at in sorted(tips)
                if np.argmax(branches[at].counts) == code
            }
            if (best := max(won, key=won.__getitem__, default=None)) is None:
                homes.append([])
            else:
                homes.append(
                    [f"{percent(won[best] / total)} of them take the branch", *self._answers(best)]
                )
        return homes

    def table(self, names: Sequence[str]) -> Table:
        """Give a row for each tip of the whole tree, with its rows in each category."""
        tree = self.tree
        tips = [at for at, children in enumerate(tree.children) if not children]
        counts = np.array([tree.branches[at].row_counts for at in tips])
        numbers = {f"Rows of {name}": own for name, own in zip(names, counts.T, strict=True)}
        return result_table(
            "Branches", numbers, {"Branch": [" and ".join(tree.path(at)) for at in tips]}
        )

    def _answers(self, at: int) -> list[str]:
        """Give the answers on the way to a branch, less those that a later one implies."""
        branches, kept, settled = self.tree.branches, list[str](), set[object]()
        for answer in reversed(self.tree.path(at)):
            parent = branches[at].parent
            question, is_yes = branches[parent].question, at == parent + 1
            assert question is not None
            variable = question.variable
            if variable.is_continuous:  # a threshold outdoes earlier ones on its side
                is_implied = (variable, is_yes) in settled
            else:
                is_implied = variable.is_discrete and not is_yes and (variable, True) in settled
            settled.add((variable, is_yes))
            kept += [] if is_implied else [answer.removesuffix(" or missing")]
            at = parent
        return kept[::-1]
