"""Readings of a column: its labels, and the rule that gives each cell one of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import Variable

from .arrays import Floats, Ints, Mask
from .reading.hints import hint_of

MISSING = "(missing)"  # where the rows without a value need a label
NO_ANSWER = "(no answer)"

_MOST_COMPARED = 100  # cuts; up to here, comparing with each is faster than a binary search
_ABSENT = frozenset({"0", "0.0", "no", "none", "false", "absent", "off"})
# A lone letter means "no" only opposite its "yes": F is as often a sex, N a direction.
_ABSENT_IN_PAIRS = {frozenset("ny"): "n", frozenset("ft"): "f"}


@dataclass(frozen=True, eq=False)
class Column(ABC):
    """A variable read as labelled values."""

    variable: Variable
    labels: tuple[str, ...]

    @property
    def name(self) -> str:
        return str(self.variable.name)

    @cached_property
    def is_scale(self) -> bool:
        """Whether its labels are categories that stand in an order of their own."""
        return bool(self.variable.is_discrete) and hint_of(self.variable).order is not None

    @cached_property
    def absent(self) -> Mask:
        """Which labels say that something is not there: 0, no, false and their like."""
        folded = [label.strip().casefold() for label in self.labels]
        letter = _ABSENT_IN_PAIRS.get(frozenset(folded))
        return np.array([text in _ABSENT or text == letter for text in folded], dtype=bool)

    def predicate(self, code: int) -> str:
        """What follows the column's name in a statement about one of its values."""
        return f"= {self.labels[code]}"

    @property
    def breaks(self) -> Floats:
        """For a number: the rising values from which on it may have another code."""
        return np.zeros(0)

    @abstractmethod
    def encode(self, values: np.ndarray) -> Ints:
        """The code of each cell: the position of its label, or one past the last if missing."""

    @cached_property
    def membership(self) -> sp.csr_array:
        """Codes by labels: 1 where a cell with that code has that label."""
        return _one_label_each(len(self.labels))


@lru_cache(maxsize=64)  # in a wide table, making one for each column would outlast the counting
def _one_label_each(count: int) -> sp.csr_array:
    return sp.eye_array(count + 1, count, format="csr")


@dataclass(frozen=True, eq=False)
class CategoricalColumn(Column):
    """A categorical variable with its own values, in its own order."""

    def encode(self, values: np.ndarray) -> Ints:
        return np.fmin(values, len(self.labels)).astype(np.intp)


@dataclass(frozen=True, eq=False)
class RecodedColumn(Column):
    """Another column's cells under other labels."""

    whole: Column
    recoding: Ints  # from the other column's codes to these

    @classmethod
    def narrowed(cls, whole: Column, kept: Ints) -> RecodedColumn:
        """Some of the labels; a cell with any other counts as missing."""
        recoding = np.full(len(whole.labels) + 1, len(kept))
        recoding[kept] = np.arange(len(kept))
        return cls(whole.variable, tuple(whole.labels[code] for code in kept), whole, recoding)

    @property
    def breaks(self) -> Floats:
        return self.whole.breaks

    def encode(self, values: np.ndarray) -> Ints:
        return self.recoding[self.whole.encode(values)]


@dataclass(frozen=True, eq=False)
class TextColumn(Column):
    """A text variable with a label for each distinct text."""

    @cached_property
    def _index(self) -> pd.Index:
        return pd.Index(self.labels, dtype=object)

    def encode(self, values: np.ndarray) -> Ints:
        codes = self._index.get_indexer(pd.Index(values, dtype=object).astype(str))
        return np.where(codes < 0, len(self.labels), codes)


@dataclass(frozen=True, eq=False)
class BinnedColumn(Column):
    """Numbers or dates in intervals that are closed on the left."""

    cuts: Floats

    @property
    def breaks(self) -> Floats:
        return self.cuts

    def predicate(self, code: int) -> str:
        label = self.labels[code]
        is_range = label[0] in "<≥" or " – " in label or " to " in label
        return label if is_range else super().predicate(code)

    def encode(self, values: np.ndarray) -> Ints:
        if len(self.cuts) > _MOST_COMPARED:
            codes = np.searchsorted(self.cuts, values, side="right")
        else:
            codes = np.zeros(len(values), dtype=np.uint8)
            for cut in self.cuts:
                codes += values >= cut
        codes[np.isnan(values)] = len(self.labels)
        return codes.astype(np.intp)


@dataclass(frozen=True, eq=False)
class NonZeroColumn(Column):
    """Two labels: the absent value, stored as `zero`, and anything else."""

    zero: float

    @property
    def breaks(self) -> Floats:
        return np.array([self.zero, np.nextafter(self.zero, np.inf)])

    def predicate(self, code: int) -> str:
        return f"{'=≠'[code]} {self.labels[0]}"

    def encode(self, values: np.ndarray) -> Ints:
        return np.where(np.isnan(values), 2, values != self.zero).astype(np.intp)


@dataclass(frozen=True, eq=False)
class SetColumn(Column):
    """Cells that hold any number of members; the labels are the members, commonest first.

    A code stands for a distinct cell, so memory goes by mentions and not by rows x members.
    A cell without members is the empty set if it is `answered`, and else missing.
    """

    separator: str
    cells: Column
    members: sp.csr_array
    answered: Mask  # for each code
    blank_is_none: bool  # whether every cell counts as answered

    @cached_property
    def absent(self) -> Mask:
        return np.zeros(len(self.labels), dtype=bool)

    def predicate(self, code: int) -> str:
        return f"has {self.labels[code]}"

    def encode(self, values: np.ndarray) -> Ints:
        return self.cells.encode(values)

    @cached_property
    def membership(self) -> sp.csr_array:
        return self.members

    @cached_property
    def with_unanswered(self) -> SetColumn:
        """The same sets, with one more label for the rows that did not answer."""
        skipped = sp.csr_array((~self.answered)[:, None].astype(float))
        members = sp.hstack((self.members, skipped), format="csr")
        return replace(self, labels=(*self.labels, NO_ANSWER), members=members)

    def first(self, count: int) -> SetColumn:
        """The same sets, with only the `count` commonest members."""
        return replace(self, labels=self.labels[:count], members=self.members[:, :count])
