"""What differs between database engines. All other SQL in this package is standard."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from Orange.data import Variable
from Orange.data.sql.table import SqlTable


class DatabaseError(ValueError):
    """The server could not be reached, or refused."""


class Dialect(ABC):
    """Runs a query on one engine, and spells the few things that the standard leaves open.

    Whatever a user's data says passes through `literal`, `quoted` or `lookup`.
    """

    @abstractmethod
    def serves(self, table: SqlTable) -> bool:
        """Tell whether the table lies in this engine."""

    @abstractmethod
    def fetch(self, table: SqlTable, query: str, kinds: str) -> list[np.ndarray]:
        """Give the result by columns. `kinds` has "n" for each number, and "t" for each text.

        The query may only read, and is cancelled on the server once `check_in` raises.
        """

    def quoted(self, name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    def literal(self, text: str) -> str:
        return "'" + text.replace("'", "''") + "'"

    def real(self, number: float) -> str:
        return self.as_number(f"'{float(number)!r}'")

    def as_number(self, expression: str) -> str:
        return f"CAST({expression} AS DOUBLE PRECISION)"

    def as_text(self, expression: str) -> str:
        return f"CAST({expression} AS VARCHAR)"

    def median(self, expression: str) -> str:
        return f"percentile_cont(0.5) WITHIN GROUP (ORDER BY {expression})"

    @abstractmethod
    def stored(self, variable: Variable) -> str:
        """Spell a variable that has Orange's `to_sql`, as a number or as its text."""

    @abstractmethod
    def bucket(self, expression: str, cuts: Iterable[float]) -> str:
        """Spell how many of the rising `cuts` a number has reached."""

    @abstractmethod
    def element(self, items: Sequence[str], position: str) -> str:
        """Spell the one of the `items` at a position that counts from 0."""

    @abstractmethod
    def lookup(self, expression: str, numbers: Mapping[str, float]) -> str:
        """Spell the number that belongs to a text, or NULL. There may be very many texts."""

    @abstractmethod
    def date_part(self, part: str, seconds: str) -> str:
        """Spell the "hour", "weekday" (1 for Monday), "month" or "year" of a moment in UTC."""

    @abstractmethod
    def pairs(self, first: Sequence[int], second: Sequence[int]) -> str:
        """Spell a table with these two columns."""

    @abstractmethod
    def seeded(self, query: str) -> str:
        """Make random() give the same numbers each time that the query runs."""
