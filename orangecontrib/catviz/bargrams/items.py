"""The matching rows, by name."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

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

    positions: Ints  # among the rows that the filters leave
    numbers: Ints  # in the input, from 1
    naming: Variable | None
    names: np.ndarray  # the cells of that column

    @classmethod
    def of(cls, catalogue: Catalogue, rows: Rows, naming: str | None) -> Items:
        positions = rows.first(MOST_ITEMS)
        numbers = catalogue.in_input(positions) + 1
        if naming is None:
            return cls(positions, numbers, None, numbers)
        variable = catalogue.variables[naming]
        return cls(positions, numbers, variable, catalogue.source.values_at(variable, positions))

    def __len__(self) -> int:
        return len(self.positions)

    def name(self, at: int) -> str:
        text = "" if self.naming is None else self.naming.str_val(self.names[at]).strip()
        return f"Row {self.numbers[at]:,}" if text in ("", "?") else text
