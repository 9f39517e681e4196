"""The matching rows, by name."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns import Source
from ..columns.arrays import Ints
from ..columns.identifiers import IDENTIFIER
from ..columns.index import Rows
from .catalogue import Catalogue

MOST_ITEMS = 2_000
_NAME = re.compile("name|title|label", re.IGNORECASE)


def usual_naming(variables: Mapping[str, Variable], left_out: Mapping[str, str]) -> str | None:
    """The column that best tells rows apart: one called a name, else an identifier."""
    identifiers = [name for name, fault in left_out.items() if fault == IDENTIFIER]
    texts = [name for name, variable in variables.items() if variable.is_string]
    named = [name for name in (*identifiers, *texts) if _NAME.search(name)]
    return next(iter(named + sorted(identifiers, key=lambda name: name not in texts)), None)


@dataclass(frozen=True)
class Items:
    """The first `MOST_ITEMS` of some rows."""

    rows: Source
    numbers: Ints | None  # in the input, from 1; a database's rows have none
    naming: Variable | None
    names: np.ndarray  # the cells of that column

    @classmethod
    def of(cls, catalogue: Catalogue, rows: Rows, naming: str | None) -> Items:
        head, numbers = catalogue.source.head(rows, MOST_ITEMS)
        if numbers is not None:
            numbers = 1 + (numbers if catalogue.rows is None else catalogue.rows.positions[numbers])
        variable = None if naming is None else catalogue.variables[naming]
        return cls(
            head, numbers, variable, np.zeros(0) if variable is None else head.values(variable)
        )

    def __len__(self) -> int:
        return len(self.rows)

    def place(self, at: int) -> str:
        return f"Match {at + 1:,}" if self.numbers is None else f"Row {self.numbers[at]:,}"

    def name(self, at: int) -> str:
        text = "" if self.naming is None else self.naming.str_val(self.names[at]).strip()
        return self.place(at) if text in ("", "?") else text
