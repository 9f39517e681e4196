"""The matching rows, by name."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns import MemorySource, Rows, open_rows
from ..columns.arrays import Ints
from ..columns.reading.hints import IDENTIFIER
from ..columns.reading.schema import Schema
from .catalogue import Catalogue

MOST_ITEMS = 2_000
_NAME = re.compile("name|title|label", re.IGNORECASE)


def usual_naming(schema: Schema) -> str | None:
    """The column that best tells rows apart: one called a name, else an identifier."""
    identifiers = [name for name, field in schema.fields.items() if field.kind == IDENTIFIER]
    texts = [name for name in schema.variables if schema.field(name).stored[0].is_string]
    named = [name for name in (*identifiers, *texts) if _NAME.search(name)]
    return next(iter(named + sorted(identifiers, key=lambda name: name not in texts)), None)


@dataclass(frozen=True)
class Items:
    """The first `MOST_ITEMS` of some rows."""

    rows: MemorySource
    numbers: Ints | None  # in the input, from 1; a database's rows have none
    naming: Variable | None
    names: np.ndarray  # the cells of that column

    @classmethod
    def of(cls, catalogue: Catalogue, rows: Rows, naming: str | None) -> Items:
        first, numbers = catalogue.source.head(rows, MOST_ITEMS)
        head = open_rows(first)
        if numbers is not None:
            numbers = 1 + (numbers if catalogue.rows is None else catalogue.rows.positions[numbers])
        variable = None if naming is None else catalogue.variables[naming]
        return cls(
            head, numbers, variable, np.zeros(0) if variable is None else head.values(variable)
        )

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def has_names(self) -> bool:
        """Whether they are named by words."""
        return self.naming is not None and not self.naming.is_continuous

    def place(self, at: int) -> str:
        return f"Match {at + 1:,}" if self.numbers is None else f"Row {self.numbers[at]:,}"

    def name(self, at: int) -> str:
        text = "" if self.naming is None else self.naming.str_val(self.names[at]).strip()
        return self.place(at) if text in ("", "?") else text
