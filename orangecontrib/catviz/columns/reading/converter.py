"""Computing a column from the stored one. Saved tables and models refer to this module by name."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import pandas as pd
from Orange.data import Domain, Instance, Table, Variable

from ..arrays import Floats, Ints
from ..thresholds import exact


def counterpart(variable: Variable, domain: Domain) -> Variable:
    """Find the column that stands for `variable` in another table, whatever type it has there.

    Orange makes a column text or categorical by how many values one file happens to have. A
    computed variable has no counterpart but itself.
    """
    if variable in domain:
        return domain[variable]
    if variable.compute_value is not None or variable.name not in domain:
        return variable
    # A column of that name which was scaled or binned upstream means something else.
    origin = domain[variable.name].compute_value
    return domain[variable.name] if origin is None or isinstance(origin, Converter) else variable


def cells_of(data: Table, variable: Variable) -> np.ndarray:
    """Give the cells of a variable that is in the table or can be computed, else missing ones."""
    if variable not in data.domain:
        data = data.transform(Domain([], metas=[variable]))
    return data.get_column(variable)


def factorized(variable: Variable, cells: np.ndarray) -> tuple[Ints, np.ndarray]:
    """Give each cell's position among the distinct texts, or -1 if it is missing; and the texts."""
    if variable.is_discrete:
        return np.fmax(cells, -1).astype(np.intp), np.array([*map(str, variable.values)], object)
    codes, distinct = pd.factorize(cells)
    if variable.is_continuous:
        write = variable.str_val if variable.is_time else exact
        return codes, np.array([write(value) for value in distinct.tolist()], dtype=object)
    if pd.api.types.infer_dtype(distinct) == "string":
        return codes, distinct
    merged, texts = pd.factorize(np.array([*map(str, distinct)], dtype=object))
    return np.append(merged, -1)[codes], texts


@dataclass(frozen=True)
class Converter(ABC):
    """A `compute_value` that turns each distinct cell of `variable` into a number or a code."""

    variable: Variable

    def __call__(self, data: Table | Instance) -> np.ndarray:
        if isinstance(data, Instance):
            return self(Table.from_list(data.domain, [data]))[0]
        stored = counterpart(self.variable, data.domain)
        return self.convert(stored, cells_of(data, stored))

    def convert(self, stored: Variable, cells: np.ndarray) -> Floats:
        """Convert the cells of a column of any type."""
        codes, texts = factorized(stored, cells)
        return self.from_texts_and_blank(texts)[codes]

    def from_texts_and_blank(self, texts: np.ndarray) -> Floats:
        """Convert the texts and then a blank, which is where the code -1 leads."""
        return self.from_texts(np.append(texts, ""))

    @abstractmethod
    def from_texts(self, texts: np.ndarray) -> Floats:
        """Give a number for each of the distinct texts, or NaN."""
