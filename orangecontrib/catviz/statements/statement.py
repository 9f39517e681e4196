"""One thing worth knowing, with the figures for its picture."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from ..columns.arrays import Floats, Mask

DIFFERENCE, ALIKE, RULE = "difference", "alike", "rule"
TREND, EXCEPTION, REVERSAL, SEGMENTS = "trend", "exception", "reversal", "segments"
_WIDGETS = {
    DIFFERENCE: "Discriminator",
    ALIKE: "Category Similarity Graph",
    RULE: "ELEM2 Rules",
    TREND: "Guided Summary",
    EXCEPTION: "Guided Summary",
    REVERSAL: "Guided Summary",
    SEGMENTS: "Latent Classes",
}


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    text: str  # the value in words
    rows: float  # that it is a share or a mean of
    is_marked: bool  # whether the sentence is about it


@dataclass(frozen=True)
class Bars:
    title: str
    bars: tuple[Bar, ...]
    is_share: bool = True  # whether a full bar is 100%
    has_one_base: bool = False  # whether the bars are shares of the same rows


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    values: Floats  # NaN where there are too few rows
    is_marked: bool


@dataclass(frozen=True)
class Lines:
    title: str
    labels: tuple[str, ...]  # of the points, which stand at equal distances
    lines: tuple[Line, ...]
    is_percentage: bool
    is_rank: bool = False  # so that the least value is at the top


@dataclass(frozen=True, eq=False)
class Statement:
    """`str()` gives its sentence.

    Attributes
    ----------
    kind
        One of "difference", "alike", "rule", "trend", "exception", "reversal" and "segments".
    key
        The name by which a workflow stores what the user has done to it.
    columns
        The names of the columns that it is about.
    rows
        For each row of the table, whether it is one that the sentence speaks of.
    """

    kind: str
    key: str
    title: str
    sentence: str
    columns: tuple[str, ...]
    rows: Mask
    description: str  # of those rows
    picture: Bars | Lines
    sides: tuple[Mask, ...] = ()  # the two things that it relates, to tell when it is a repeat
    notes: tuple[str, ...] = ()  # a caution, and the questions of which its columns are items

    @property
    def widget(self) -> str:
        """The name of the widget that explores it further."""
        return _WIDGETS[self.kind]

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, eq=False)
class Candidate:
    """A finding that is only counted and worded if it comes near to being chosen."""

    kind: str
    worth: float  # from 0 to about 1
    columns: frozenset[str]
    make: Callable[[], Statement]
    is_preferred: bool = False  # to any other way of relating the same columns

    @cached_property
    def statement(self) -> Statement:
        return self.make()
