"""What a search finds, and how it is put into words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..columns.arrays import Floats
from ..wording import counted


@dataclass(frozen=True)
class Finding:
    constraints: dict[str, list[str]]  # all of them, with those that the search began from
    where: str  # what it adds to those, in words
    rows: float  # their weight if that is a count, and else their number
    what: str  # what is different there
    discrepancy: float
    p_value: float  # corrected for the number of candidates
    y: Floats  # its lines by points, as they were compared; for a reversal, fitted straight
    similar: int = 0  # the findings that were folded into it
    split: str | None = None  # for a reversal: the column in whose every group it shows
    obvious: str = ""  # why it says nothing new, if it does not
    also: tuple[str, ...] = ()  # the twins of its columns

    def __str__(self) -> str:
        if self.split is not None:
            return f"{self.where}, {self.what}."
        return f"Where {self.where} ({counted(self.rows, 'row')}), {self.what}."


@dataclass(frozen=True)
class Findings:
    """So far; `depth` is how many changes have been combined in full."""

    found: Sequence[Finding]
    tried: int
    depth: int
    buttons: int  # those with enough rows
    columns: int
    too_small: int  # the buttons that have rows, but too few
    fewest: int  # rows that a finding needs
    sampled: int  # the size of the sample that was searched; 0 if it was all the rows
    is_done: bool
    obvious: Sequence[Finding] = ()
