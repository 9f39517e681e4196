"""All that the reading may know of a column: its distinct values, and how many rows have each."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

import numpy as np
import pandas as pd
from Orange.data import Domain, Variable
from Orange.data.variable import MISSING_VALUES

from ..arrays import Floats
from ..memo import Memo

#: What Orange's readers take for a missing value in any column but a text one.
MISSING_MARKS = frozenset(mark for mark in MISSING_VALUES if isinstance(mark, str))
MOST_JUDGED = 20_000  # distinct values
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+")


@dataclass(frozen=True, eq=False)
class Tally:
    """Distinct values with their rows: numbers in rising order, or texts in any order.

    Of very many values it is a sketch. The numbers of a sketch are some that divide the rows
    finely, the extremes among them. Its texts are those of a few rows.
    """

    values: np.ndarray
    counts: Floats
    missing: float = 0
    is_sketch: bool = False
    lowest: Tally | None = None  # what `Census.lowest` gives, if it came with the sketch


class Census(ABC):
    """What an engine tells the reading about the stored columns of one table.

    Weights that are counts stand for so many rows. With survey weights, every row counts once.
    """

    #: The most distinct texts that it can hold of one column.
    most_texts = 0
    #: Whether the engine can count by weight, and whether the table has weights of its own.
    can_weigh = has_weights = False

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.memo = Memo()

    @abstractmethod
    def tally(self, variable: Variable) -> Tally: ...

    @abstractmethod
    def lowest(self, variable: Variable) -> Tally:
        """Count exactly the lowest values of a column of numbers, up to `MOST_JUDGED` of them."""

    @abstractmethod
    def repeats(self) -> int:
        """Find the greatest common divisor of how often each distinct row occurs."""

    def prepare(self, variables: Sequence[Variable]) -> None:  # noqa: B027
        """Take note that these columns will be tallied, which may be faster all at once."""


class Profile:
    """One stored column. Nothing is counted until it is asked for."""

    def __init__(self, variable: Variable, census: Census) -> None:
        self.variable, self.name, self.census = variable, str(variable.name), census

    @cached_property
    def tally(self) -> Tally:
        """The values that rows have. In text, Orange's marks for a missing value are missing."""
        tally = self.census.tally(self.variable)
        kept = tally.counts > 0
        if self.variable.is_continuous and kept.all():
            return tally
        if self.variable.is_string:
            kept &= ~pd.Index(tally.values, dtype=object).isin(MISSING_MARKS)
        missing = tally.missing + tally.counts[~kept].sum()
        return Tally(tally.values[kept], tally.counts[kept], missing, tally.is_sketch)

    @cached_property
    def labels(self) -> list[str]:
        """The texts. Those of a categorical variable are known without counting."""
        if self.variable.is_discrete:
            labels = [*map(str, self.variable.values)]
            # From a database, Orange lists a value for NULL that no row has.
            if "None" in labels and "None" not in self.tally.values:
                labels.remove("None")
            return labels
        return [] if self.variable.is_continuous else self.tally.values.tolist()

    @cached_property
    def judged(self) -> list[str]:
        """The texts, or some of very many. These are chosen by hash, so row order has no say."""
        if len(self.labels) <= MOST_JUDGED:
            return sorted(self.labels)
        texts = np.array(self.labels, dtype=object)
        hashes = pd.util.hash_array(texts, categorize=False)
        return sorted(texts[np.argpartition(hashes, MOST_JUDGED)[:MOST_JUDGED]])

    @cached_property
    def words(self) -> list[str]:
        """The words of its name in lower case, so that "customerID" gives customer and id."""
        return [word.casefold() for word in _WORD.findall(self.name)]

    @property
    def is_target(self) -> bool:
        return bool(self.variable in self.census.domain.class_vars)

    @property
    def is_computed(self) -> bool:
        """Whether a widget made it, so that its type and its order are somebody's choice."""
        return self.variable.compute_value is not None

    def once(self, counts: Floats) -> Floats:
        """Give the counts of a single copy, if the table is several copies of the same rows."""
        common = int(np.gcd.reduce(np.rint(counts).astype(np.int64), initial=0))
        if common <= 1:
            return counts
        return counts / gcd(common, self.census.memo.get("repeats", self.census.repeats))
