"""Two groups of rows, value by value."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import Table, Variable
from scipy.special import logit

from ..columns.arrays import Floats, Ints, Mask
from ..columns.reading.cells import fold
from ..fisher import FALSE_DISCOVERY_RATE
from .attributes import Attributes
from .counts import Counts
from .restating import Restating


@dataclass(frozen=True, eq=False)
class Side:
    """One group: its size, and for each value its count and smoothed probability."""

    size: float
    counts: Floats
    known: Floats  # the rows in which the value's attribute is not missing
    probabilities: Floats
    n_rows: float  # these two are the size and the counts, but for survey weights
    rows: Floats

    @classmethod
    def of(cls, counts: Counts, probabilities: Floats) -> Side:
        size, known = float(counts.size), counts.attributes.known(counts.weights)
        return cls(size, counts.weights, known, probabilities, float(counts.n_rows), counts.rows)

    @cached_property
    def shares(self) -> Floats:
        """Counts over known rows, without smoothing; NaN where none is known."""
        nothing = np.full(len(self.counts), np.nan)
        return np.divide(self.counts, self.known, out=nothing, where=self.known > 0)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Every array has an entry per value of `attributes`."""

    attributes: Attributes
    first: Side
    second: Side
    p_values: Floats  # adjusted for the number of values
    restating: Restating

    @cached_property
    def scores(self) -> Floats:
        """|p1 - p2| times the log odds ratio: equation 6a, with the sign of p1 - p2."""
        p, q = self.first.probabilities, self.second.probabilities
        # Smoothing that is lost to rounding would make the odds infinite.
        highest = np.nextafter(1, 0)
        return np.abs(p - q) * (logit(p.clip(max=highest)) - logit(q.clip(max=highest)))

    @cached_property
    def strengths(self) -> Floats:
        """The scores, but 0 where smoothing alone makes the difference or turns it around.

        Smoothing lifts 0 of 4 rows to 17%, above a value seen in 3 of 100.
        """
        return np.where(self.scores * self._observed > 0, self.scores, 0)

    @cached_property
    def _observed(self) -> Floats:
        return np.nan_to_num(self.first.shares - self.second.shares).round(12)

    @cached_property
    def evidence(self) -> Floats:
        """The weight of evidence for the first group, log(p1 / p2)."""
        return np.log(self.first.probabilities / self.second.probabilities)

    @cached_property
    def significant(self) -> Mask:
        return self.p_values <= FALSE_DISCOVERY_RATE

    def by_score(self) -> Ints:
        """All values by falling absolute score."""
        return self._ranked(np.abs(self.scores))

    def by_probability(self) -> Ints:
        """All values by falling probability in the first group, then by falling score."""
        return self._ranked(self.first.probabilities, self.scores)

    def _ranked(self, *keys: Floats) -> Ints:
        # Rounded, so that the no and yes of one attribute tie, and the yes comes first.
        return np.lexsort([self.attributes.absent, *(-key.round(10) for key in reversed(keys))])

    def differences(self, hide_absent: bool = True) -> Ints:
        """The values whose shares differ, by falling strength; a two-valued attribute once.

        Those that could be chance come after all others.
        """
        certain = self.significant.astype(float)
        order = self._ranked(certain, np.abs(self.strengths), np.abs(self._observed))
        order = order[self._observed[order] != 0]
        return self._once(
            order[np.argsort(self._observed[order] < 0, kind="stable")], order, hide_absent
        )

    def typical(self, hide_absent: bool = True) -> Ints:
        """The values that occur in the first group by their share, a two-valued attribute once."""
        order = self._ranked(np.nan_to_num(self.first.shares), self.scores)
        order = order[self.first.counts[order] > 0]
        return self._once(order, order, hide_absent)

    def _once(self, preferred: Ints, order: Ints, hide_absent: bool) -> Ints:
        attributes = self.attributes
        if hide_absent:
            preferred = preferred[~attributes.may_hide[preferred]]
        listed = attributes.arity[preferred] > 2
        listed[np.unique(attributes.attribute[preferred], return_index=True)[1]] = True
        return order[np.isin(order, preferred[listed])]

    def matching(self, values: Ints, text: str) -> Ints:
        """Those of `values` whose statement holds every word of `text`."""
        words = fold(text).split()
        if not words:
            return values
        statements = (fold(" ".join(self.attributes.statement(value))) for value in values)
        return values[np.array([all(w in s for w in words) for s in statements], dtype=bool)]

    def by_column(self, values: Ints) -> Ints:
        """`values` with those of one column together, in the order of each column's first."""
        columns = self.attributes.column[values]
        _, first, position = np.unique(columns, return_index=True, return_inverse=True)
        return values[np.argsort(first[position], kind="stable")]

    def variables(self, values: Ints) -> list[Variable]:
        """The variables behind `values`, each once, in order."""
        columns = dict.fromkeys(self.attributes.column[values])
        return [self.attributes.columns[column].variable for column in columns]

    def score_table(self, values: Ints, is_marked: bool = False) -> Table:
        """Give a row for each value. If `is_marked`, a last column says why any is obvious."""
        numbers = {
            "Score": self.scores,
            "Weight of evidence": self.evidence,
            "Share in first": self.first.shares,
            "Share in second": self.second.shares,
            "Rows in first": self.first.rows,
            "Rows in second": self.second.rows,
            "Adjusted p": self.p_values,
        }
        reasons = self.restating.reason if is_marked else None
        return self.attributes.table("Scores", values, numbers, reasons)

    def probability_table(self, values: Ints) -> Table:
        first = self.first
        numbers = {"Probability": first.probabilities, "Share": first.shares, "Rows": first.rows}
        return self.attributes.table("Characteristics", values, numbers)
