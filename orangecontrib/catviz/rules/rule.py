"""One rule. Saved models refer to this module and class by name."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import inf, log

import numpy as np
from Orange.data import DiscreteVariable, Table
from scipy.special import rel_entr

from ..columns import Source, open_rows
from ..columns.arrays import Floats, Mask
from .conditions import Condition


def quality(p: float, n: float, positives: float, negatives: float) -> float:
    """The log odds ratio of a rule that covers p of the `positives` and n of the `negatives`."""
    return log((p + 0.5) * (negatives - n + 0.5) / ((n + 0.5) * (positives - p + 0.5)))


@dataclass(frozen=True)
class Limits:
    """What every rule must meet, on all the training rows."""

    accuracy: float = 0
    quality: float = -inf
    coverage: float = 0
    length: float = inf

    def allow(self, target: int, counts: Floats, totals: Floats) -> bool:
        """Tell whether a rule that covers these `counts` of each class meets them."""
        p, size, positives = counts[target], counts.sum(), totals[target]
        odds_ratio = quality(p, size - p, positives, totals.sum() - positives)
        is_good = p >= self.accuracy * size and odds_ratio >= self.quality
        return bool(is_good and size >= self.coverage)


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
    vote: float | None = None  # that it gives its class; None in the published algorithm
    luck: float = 3.0  # the evidence, in nats, that the search finds by chance for a condition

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
    def expected_accuracy(self) -> float:
        """The accuracy to expect on new rows, given its size and the search that found it.

        Its lead over the class's share of all rows shrinks by the part of its evidence that the
        search for each condition would find by luck, in the manner of James and Stein.
        """
        prior, accuracy = self.totals[self.code] / sum(self.totals), self.accuracy
        divergence = rel_entr(accuracy, prior) + rel_entr(1 - accuracy, 1 - prior)
        evidence = self.coverage * divergence
        luck = self.luck * max(len(self.conditions), 1)
        return float(prior + (accuracy - prior) * evidence / (evidence + luck))

    @cached_property
    def quality(self) -> float:
        p, positives = self.counts[self.code], self.totals[self.code]
        return quality(p, self.coverage - p, positives, sum(self.totals) - positives)

    @property
    def strength(self) -> float:
        """What it adds to its class's score."""
        return self.quality if self.vote is None else self.vote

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
