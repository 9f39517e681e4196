"""A decision tree for categories. Saved models refer to this module and its classes by name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import inf

import numpy as np
from Orange.base import Model
from Orange.data import Domain, Table
from Orange.tree import Node, TreeModel

from ..columns import open_rows
from ..columns.arrays import Floats, Ints, Mask
from ..rules.conditions import Condition, Has, OneOf, Within
from ..rules.model import ReadsByName

PRIOR_ROWS = 1  # imaginary rows in every node, shared evenly among the categories


@dataclass(frozen=True)
class Branch:
    """A node. Its yes follows it directly in preorder."""

    parent: int  # -1 for the root
    counts: tuple[float, ...]  # for each category that has rows
    question: Condition | None = None
    gain: float = 0  # of its split, in nats, after the penalty
    has_gaps: bool = False  # whether any of its rows cannot answer, and so goes with the no
    rows: tuple[float, ...] | None = None  # for each category, if the rows have survey weights

    @property
    def row_counts(self) -> tuple[float, ...]:
        return self.counts if self.rows is None else self.rows

    @property
    def probabilities(self) -> Floats:
        counts = np.array(self.counts) + PRIOR_ROWS / len(self.counts)
        return counts / counts.sum()


class CategoryTreeModel(ReadsByName, TreeModel):
    """`branches` is the tree. Orange's own nodes are only made for its viewers."""

    def __init__(self, data: Table, names: Sequence[str], branches: Sequence[Branch]) -> None:
        Model.__init__(self, data.domain)
        self.instances = data
        #: The categories that have rows.
        self.names = list(names)
        self.branches = list(branches)

    @property
    def score(self) -> float:
        """The log of its posterior odds against no split at all."""
        return sum(branch.gain for branch in self.branches)

    @cached_property
    def children(self) -> list[list[int]]:
        """Of each branch: none, or the yes and the no."""
        children: list[list[int]] = [[] for _ in self.branches]
        for at, branch in enumerate(self.branches[1:], 1):
            children[branch.parent].append(at)
        return children

    @property
    def height(self) -> int:
        depths = [0]
        for branch in self.branches[1:]:
            depths.append(depths[branch.parent] + 1)
        return max(depths)

    def walk(self, data: Table) -> Iterator[Ints]:
        """For each branch in turn, the positions of the rows that reach it."""
        source = open_rows(data)

        @cache
        def answers(question: Condition) -> Mask:
            return question.holds(source)

        pending = [np.arange(len(data))]
        for branch in self.branches:
            yield (rows := pending.pop())
            if branch.question is not None:
                is_yes = answers(branch.question)[rows]
                pending += rows[~is_yes], rows[is_yes]

    def predict(self, X: np.ndarray) -> Floats:
        return self.predict_storage(Table.from_numpy(Domain(self.domain.attributes), X))

    def predict_storage(self, data: Table) -> Floats:
        probabilities = np.zeros((len(data), len(self.domain.class_var.values)))
        for branch, rows in zip(self.branches, self.walk(data), strict=True):
            if branch.question is None:
                probabilities[rows] = self._by_value(branch.probabilities)
        return probabilities

    def _by_value(self, numbers: Floats) -> Floats:
        spread = np.zeros(len(self.domain.class_var.values))
        spread[[self.domain.class_var.to_val(name) for name in self.names]] = numbers
        return spread

    # Words

    def path(self, at: int) -> tuple[str, ...]:
        """The answers on the way from the root to a branch."""
        answers: list[str] = []
        while (parent := self.branches[at].parent) >= 0:
            answers.append(self._answer(parent, at == parent + 1))
            at = parent
        return tuple(reversed(answers))

    def follow(self, path: Sequence[str]) -> int | None:
        """The branch that these answers lead to, if any."""
        at = 0
        for answer in path:
            answers = {self._answer(at, child == at + 1): child for child in self.children[at]}
            if answer not in answers:
                return None
            at = answers[answer]
        return at

    def question(self, at: int) -> str:
        """A member goes by its own name, unless questions are about several sets."""
        question = self.branches[at].question
        return question.member if isinstance(question, Has) and self._has_one_set else str(question)

    @cached_property
    def _has_one_set(self) -> bool:
        questions = (branch.question for branch in self.branches)
        return len({own.variable.name for own in questions if isinstance(own, Has)}) == 1

    def _answer(self, at: int, is_yes: bool) -> str:
        branch = self.branches[at]
        assert branch.question is not None
        if is_yes:
            return str(branch.question)
        return f"{_opposite(branch.question)}{' or missing' * branch.has_gaps}"

    def __str__(self) -> str:
        name = self.domain.class_var.name
        return "\n".join(
            f"IF {' AND '.join(self.path(at)) or 'anything'} "
            f"THEN {name} is {self.names[np.argmax(branch.counts)]}"
            for at, branch in enumerate(self.branches)
            if branch.question is None
        )

    # For Orange's viewers

    @cached_property
    def root(self) -> Node:
        nodes: list[Node] = []
        for at, (branch, rows) in enumerate(
            zip(self.branches, self.walk(self.instances), strict=True)
        ):
            variable = branch.question and branch.question.variable
            node = Node(variable, at, self._by_value(np.array(branch.counts)))
            node.subset, node.parent = rows, nodes[branch.parent] if at else None
            if at:
                node.parent.children.append(node)
                answer = self._answer(branch.parent, at == branch.parent + 1)
                node.description = answer.removeprefix(node.parent.attr.name).strip()
            nodes.append(node)
        return nodes[0]

    def rule(self, node: Node) -> list[str]:
        return list(reversed(self.path(node.attr_idx)))

    def __getstate__(self) -> dict[str, object]:
        state = super().__getstate__()
        return {
            name: own
            for name, own in state.items()
            if name not in ("root", "children", "_has_one_set")
        }


def _opposite(question: Condition) -> Condition:
    variable = question.variable
    if isinstance(question, Has):
        return replace(question, negated=True)
    if isinstance(question, Within):
        return Within.of(variable, [(question.spans[0][1], inf)])
    assert isinstance(question, OneOf)
    return OneOf.of(variable, ~question.mask)
