"""A column as it was read, and the questions that the data could not settle."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from Orange.data import Variable

from .hints import Hint


class Change(NamedTuple):
    """What was done to a column, as the words before and after its name."""

    before: str
    after: str

    @property
    def is_about_values(self) -> bool:
        """Whether it concerns some values in the column, and not what the column is."""
        return self.before.endswith(" in")


@dataclass(frozen=True)
class Doubt:
    """A question for the user. Each answer has a short label, and the hint that it stands for."""

    column: str
    text: str
    answers: tuple[tuple[str, Hint], ...]


@dataclass(frozen=True, eq=False)
class Field:
    """`variable` gives the cells as they are meant, in this table or any with the same columns."""

    variable: Variable
    stored: tuple[Variable, ...]  # the columns of the table that it is made from
    hint: Hint  # which would have the same columns of another table read in the same way
    reason: str  # for its kind, in a few words
    changes: tuple[Change, ...] = ()
    doubt: Doubt | None = None
    repeats: bool = True  # whether its values recur enough to explain anything
    stray: str = ""  # a word that stands in one row among numbers or dates, as a heading would

    @property
    def name(self) -> str:
        return str(self.variable.name)

    @property
    def kind(self) -> str:
        assert self.hint.kind is not None
        return self.hint.kind


CHOSEN = "as you chose"


def quoted(texts: list[str], most: int = 2) -> str:
    """List the first few of a user's texts in quotes."""
    short = (text if len(text) <= 40 else f"{text[:24]}…{text[-15:]}" for text in texts[:most])
    shown = ", ".join(f"'{text}'" for text in short)
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown
