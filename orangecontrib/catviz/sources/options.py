"""What can be said about a file before it is read, and what is known of it afterwards."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from Orange.data import Table

SKIPPED, HEADING, DATA, RAGGED = "skipped", "heading", "data", "ragged"


@dataclass(frozen=True)
class Options:
    """Whatever is None is found out. `open_table` explains each."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    skip_rows: int | None = None
    header_rows: int | None = None
    footer_rows: int | None = None
    in_memory: bool | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if self.separator is not None and (
            len(self.separator) > 1 or self.separator in ('"', "\n")
        ):
            raise ValueError(f"The separator must be one character, not {self.separator!r}.")
        for name in ("skip_rows", "header_rows", "footer_rows"):
            count = getattr(self, name)
            if count is not None and not (isinstance(count, int) and count >= 0):
                raise ValueError(f"{name} must be a whole number from 0 up, not {count!r}.")


class Question(NamedTuple):
    """What the file cannot decide. Each answer is a label, and a value for the option."""

    text: str
    option: str
    answers: tuple[tuple[str, object], ...]


class Line(NamedTuple):
    """A row of a file as it is written."""

    number: int | None  # counted from 1, if it is known
    cells: Sequence[str]
    role: str = DATA


@dataclass
class Log:
    """What a reader has found so far. It outlasts an error, so that a guess can be overruled."""

    guesses: dict[str, object] = field(default_factory=dict)  # for the options that apply
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # about rows that may be damaged
    questions: list[Question] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # the first, the ragged and the last

    def attach(self, table: Table, name: str) -> Table:
        table.name = name
        table.attributes = {**table.attributes, "notes": [*self.warnings, *self.notes]}
        return table
