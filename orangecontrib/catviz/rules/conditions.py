"""What a rule asks of one column. Saved models refer to this module and its classes by name."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf, nextafter

import numpy as np
from Orange.data import Variable
from Orange.preprocess.discretize import Discretizer

from ..columns import MemorySource, SetColumn
from ..columns.arrays import Mask
from ..columns.thresholds import threshold_text
from ..wording import joined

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
    def words(self, name: str) -> str:
        """Say it of a column with this name. With none, it is fit to stand under a heading."""

    @property
    def heading(self) -> str:
        """What it is about, which is mostly the name of its column."""
        return str(self.variable.name)

    def __str__(self) -> str:
        return self.words(self.variable.name)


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

    def words(self, name: str) -> str:
        labels = self.variable.values
        if texts := thresholds(self.variable):
            lows: list[_End] = [None, *((text, True) for text in texts)]
            highs: list[_End] = [*((text, False) for text in texts), None]
            return _in_spans(name, [(lows[a], highs[b - 1]) for a, b in runs(self.mask)])
        named = [labels[at] for at in np.flatnonzero(self.mask != self.negated)]
        if not named:
            return f"{name} has no possible value".lstrip()
        if len(named) == len(labels) > 1:
            return _is(name, "known")
        return _is(name, f"not {_either(named)}" if self.negated else _either(named))


@dataclass(frozen=True)
class Between(OneOf):
    """The `allowed` labels are a stretch of an ordered scale."""

    def words(self, name: str) -> str:
        first, last = (_quoted(own, r"| to ") for own in (self.allowed[0], self.allowed[-1]))
        return _is(name, f"from {first} to {last}")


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

    def words(self, name: str) -> str:
        (first, last), *others = self.spans
        if not others and last == nextafter(first, inf):
            return f"{name} is {threshold_text(self.variable, first)}".lstrip()
        ends = [(self._end(low, True), self._end(high, False)) for low, high in self.spans]
        return _in_spans(name, ends)

    def _end(self, value: float, is_included: bool) -> _End:
        """Less than the number just after 5 is the same as at most 5, and reads better."""
        if abs(value) == inf:
            return None
        own, before = (threshold_text(self.variable, v) for v in (value, nextafter(value, -inf)))
        return (before, not is_included) if len(before) < len(own) else (own, is_included)


@dataclass(frozen=True)
class Flag(Condition):
    """Something that is true or false of a row, and so gets an axis of its own."""

    @property
    @abstractmethod
    def label(self) -> str: ...

    @abstractmethod
    def is_known(self, source: MemorySource) -> Mask: ...


@dataclass(frozen=True)
class Exceeds(Flag):
    """The number or date is greater than the row's in the `other` column."""

    other: Variable

    @property
    def label(self) -> str:
        return str(replace(self, negated=False))

    @property
    def heading(self) -> str:
        return " against ".join(sorted((self.variable.name, self.other.name)))

    def is_known(self, source: MemorySource) -> Mask:
        return ~np.isnan(source.values(self.variable)) & ~np.isnan(source.values(self.other))

    def holds(self, source: MemorySource) -> Mask:
        compare = np.less_equal if self.negated else np.greater
        return compare(source.values(self.variable), source.values(self.other))

    def words(self, name: str) -> str:
        """The two columns always come in the same order, so that rules can be compared."""
        one, other = self.variable.name, self.other.name
        if one < other:
            return f"{one} {'≤' if self.negated else '>'} {other}"
        return f"{other} {'≥' if self.negated else '<'} {one}"


@dataclass(frozen=True)
class Has(Flag):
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

    @property
    def label(self) -> str:
        return f"{self.variable.name}: {self.member}"

    def words(self, name: str) -> str:
        return f"{name} {'lacks' if self.negated else 'has'} {_quoted(self.member)}".lstrip()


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
        above = "" if low is None else f"{'>≥'[low[1]]} {low[0]}"
        below = "" if high is None else f"{'<≤'[high[1]]} {high[0]}"
        if low is not None and below:
            return f"{low[0]} {'<≤'[low[1]]} {name} {below}" if name else f"{above}, {below}"
        return f"{name} {above or below}".lstrip() if above or below else _is(name, "known")

    either = " or ".join(words(*span) for span in spans)
    return f"({either})" if name and len(spans) > 1 else either


def _is(name: str, what: str) -> str:
    return f"{name} is {what}" if name else what


def _either(labels: Sequence[str]) -> str:
    return joined(map(_quoted, labels), "or")


def _quoted(label: str, more_words: str = "") -> str:
    """In quotes if it could be taken for the words around it."""
    is_plain = label and not re.search(rf",| or | and |^not |^known${more_words}", label)
    return label if is_plain else f"“{label}”"
