"""Methods as plain values that a workflow can store, and what comes of applying them."""

from dataclasses import dataclass
from typing import Any

from Orange.data import Table

from ..progress import Progress
from .discretizer import Intervals
from .methods import EDADB, EqualDepth, EqualLength, FixedCuts, Method
from .preprocessor import DiscretizeColumns
from .survey import interval_table

BY_CLASS, LENGTH, DEPTH, LEAVE, BY_HAND = "eda-db", "length", "depth", "leave", "by hand"

#: A method, then its number of intervals, then any cuts made by hand.
Recipe = tuple[Any, ...]


def method_of(recipe: Recipe) -> Method | None:
    kind, count, *points = recipe
    made = {BY_CLASS: EDADB(), LENGTH: EqualLength(count), DEPTH: EqualDepth(count)}
    return FixedCuts(points) if kind == BY_HAND else made.get(kind)


@dataclass(frozen=True)
class Outcome:
    preprocessor: DiscretizeColumns
    data: Table
    intervals: Table


def apply(preprocessor: DiscretizeColumns, data: Table, progress: Progress) -> Outcome:
    """Without a class, the columns that EDA-DB should cut are left as they are."""
    usable = preprocessor
    if not data.domain.has_discrete_class:
        own = {name: None if m == EDADB() else m for name, m in preprocessor.overrides.items()}
        usable = DiscretizeColumns(
            None if preprocessor.default == EDADB() else preprocessor.default,
            own,
            reading=preprocessor.reading,
        )
    result = data.transform(usable.domain(data, progress))
    cut = [
        variable.name
        for variable in result.domain.attributes
        if isinstance(variable.compute_value, Intervals) and variable not in data.domain
    ]
    return Outcome(preprocessor, result, interval_table(result, cut))
