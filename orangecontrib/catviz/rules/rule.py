"""One rule. Saved models refer to this module and class by name."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import log

import numpy as np
from Orange.data import DiscreteVariable, Table

from ..columns import Source, open_rows
from ..columns.arrays import Mask
from .conditions import Condition


def quality(p: float, n: float, positives: float, negatives: float) -> float:
    """The log odds ratio of a rule that covers p of the `positives` and n of the `negatives`."""
    return log((p + 0.5) * (negatives - n + 0.5) / ((n + 0.5) * (positives - p + 0.5)))


@dataclass(frozen=True)
class Rule:
    """If all `conditions` hold, the class is `target`. The figures are of the training rows.

    Survey weights are scaled to add up to the effective size.
    """

    conditions: tuple[Condition, ...]
    class_var: DiscreteVariable
    target: str
    counts: tuple[float, ...]  # the weight that it covers in each class
    totals: tuple[float, ...]  # the weight of each class
    rows: tuple[float, ...] | None = None  # that it covers in each class, under survey weights

    @property
    def row_counts(self) -> tuple[float, ...]:
        return self.counts if self.rows is None else self.rows

    @property
    def n_rows(self) -> float:
        return sum(self.row_counts)

    @property
    def code(self) -> int:
        """The position of `target` among the classes."""
        return int(self.class_var.values.index(self.target))

    @property
    def coverage(self) -> float:
        return sum(self.counts)

    @property
    def accuracy(self) -> float:
        return self.counts[self.code] / self.coverage if self.coverage else 0.0

    @cached_property
    def quality(self) -> float:
        p, positives = self.counts[self.code], self.totals[self.code]
        return quality(p, self.coverage - p, positives, sum(self.totals) - positives)

    @cached_property
    def premise(self) -> str:
        return " and ".join(map(str, self.conditions)) or "anything"

    def covers(self, data: Table | Source) -> Mask:
        source = open_rows(data)
        rows = np.ones(len(source), dtype=bool)
        for condition in self.conditions:
            rows &= condition.holds(source)
        return rows

    @cached_property
    def text(self) -> str:
        return f"IF {self.premise} THEN {self.class_var.name} is {self.target}"

    def __str__(self) -> str:
        return self.text
