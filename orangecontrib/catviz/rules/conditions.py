"""What a rule asks of one column. Saved models refer to this module and its classes by name."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf, nextafter

import numpy as np
from Orange.data import Variable
from Orange.preprocess.discretize import Discretizer

from ..columns import MemorySource, SetColumn
from ..columns.arrays import Mask
from ..columns.thresholds import threshold_text

Span = tuple[float, float]
_End = tuple[str, bool] | None  # a threshold in print, and whether it belongs to the span


@dataclass(frozen=True)
class Condition(ABC):
    """A missing value satisfies none. A `negated` one is worded by what it excludes."""

    variable: Variable
    negated: bool

    @abstractmethod
    def holds(self, source: MemorySource) -> Mask: ...

    @abstractmethod
    def __str__(self) -> str: ...


@dataclass(frozen=True)
class OneOf(Condition):
    """The value is one of the `allowed` labels."""

    allowed: tuple[str, ...]

    @classmethod
    def of(cls, variable: Variable, allowed: Mask, may_negate: bool = True) -> OneOf:
        """Worded by the allowed values or by the others, whichever is shorter."""
        if thresholds(variable):
            negated = bool(allowed[0] and allowed[-1] and len(runs(allowed)) > 1)
        else:
            negated = bool(may_negate and 0 < np.sum(~allowed) < np.sum(allowed))
        return cls(variable, negated, tuple(variable.values[at] for at in np.flatnonzero(allowed)))

    @property
    def mask(self) -> Mask:
        wanted = set(self.allowed)
        return np.array([label in wanted for label in self.variable.values], dtype=bool)

    def holds(self, source: MemorySource) -> Mask:
        codes = np.fmin(source.values(self.variable), len(self.variable.values)).astype(np.intp)
        return np.append(self.mask, False)[codes]

    def __str__(self) -> str:
        name, labels = self.variable.name, self.variable.values
        if texts := thresholds(self.variable):
            lows: list[_End] = [None, *((text, True) for text in texts)]
            highs: list[_End] = [*((text, False) for text in texts), None]
            return _in_spans(name, [(lows[a], highs[b - 1]) for a, b in runs(self.mask)])
        named = [labels[at] for at in np.flatnonzero(self.mask != self.negated)]
        if not named:
            return f"{name} has no possible value"
        if len(named) == len(labels) > 1:
            return f"{name} is known"
        return f"{name} {'is not' if self.negated else 'is'} {_either(named)}"


@dataclass(frozen=True)
class Within(Condition):
    """The number lies in one of the `spans`, which are closed on the left."""

    spans: tuple[Span, ...]

    @classmethod
    def of(cls, variable: Variable, spans: Iterable[Span]) -> Within:
        spans = tuple(spans)
        return cls(variable, len(spans) > 1 and (spans[0][0], spans[-1][1]) == (-inf, inf), spans)

    def holds(self, source: MemorySource) -> Mask:
        values = source.values(self.variable)
        inside = np.zeros(len(values), dtype=bool)
        for low, high in self.spans:
            inside |= (values >= low) & (values < high if high < inf else True)
        return inside

    def __str__(self) -> str:
        ends = [(self._end(low, True), self._end(high, False)) for low, high in self.spans]
        return _in_spans(self.variable.name, ends)

    def _end(self, value: float, is_included: bool) -> _End:
        """Less than the number just after 5 is the same as at most 5, and reads better."""
        if abs(value) == inf:
            return None
        own, before = (threshold_text(self.variable, v) for v in (value, nextafter(value, -inf)))
        return (before, not is_included) if len(before) < len(own) else (own, is_included)


@dataclass(frozen=True)
class Has(Condition):
    """A set-valued cell lists the `member`, or if negated lacks it. An empty set lacks all."""

    member: str
    separator: str
    blank_is_none: bool = True  # as in every model that 0.1 saved; otherwise a blank is missing

    @classmethod
    def of(cls, column: SetColumn, member: int, negated: bool = False) -> Has:
        label = column.labels[member]
        return cls(column.variable, negated, label, column.separator, column.blank_is_none)

    def is_known(self, source: MemorySource) -> Mask:
        """Give the rows that either have the member or lack it."""
        return source.answered(self.variable) | self.blank_is_none

    def holds(self, source: MemorySource) -> Mask:
        has = source.having(self.variable, self.separator, self.member)
        return ~has & self.is_known(source) if self.negated else has

    def __str__(self) -> str:
        return f"{self.variable.name} {'lacks' if self.negated else 'has'} {_quoted(self.member)}"


def runs(mask: Mask) -> list[tuple[int, int]]:
    """The start and stop of each stretch of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def thresholds(variable: Variable) -> list[str]:
    """The cuts of a discretized column as its labels print them; none for any other."""
    if not (variable.is_discrete and isinstance(variable.compute_value, Discretizer)):
        return []
    first, *inner = variable.values
    if not (inner and first.startswith("< ") and inner.pop().startswith("≥ ")):
        return []
    texts = [first[2:], *(re.split(" – | - | to ", label)[-1] for label in inner)]
    return texts if variable.values[-1][2:] == texts[-1] else []


def _in_spans(name: str, spans: Sequence[tuple[_End, _End]]) -> str:
    def words(low: _End, high: _End) -> str:
        if high is None:
            return f"{name} is known" if low is None else f"{name} {'>≥'[low[1]]} {low[0]}"
        below = f"{name} {'<≤'[high[1]]} {high[0]}"
        return below if low is None else f"{low[0]} {'<≤'[low[1]]} {below}"

    if len(spans) == 1:
        return words(*spans[0])
    return f"({' or '.join(words(*span) for span in spans)})"


def _either(labels: Sequence[str]) -> str:
    *others, last = map(_quoted, labels)
    return f"{', '.join(others)} or {last}" if others else last


def _quoted(label: str) -> str:
    """In quotes if it could be taken for the words around it."""
    is_plain = label and not re.search(r",| or | and |^not |^known$", label)
    return label if is_plain else f"“{label}”"
