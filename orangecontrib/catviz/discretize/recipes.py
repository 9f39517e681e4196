"""Methods as plain values that a workflow can store, and what comes of applying them."""

from dataclasses import dataclass, replace
from typing import Any

from Orange.data import Table

from ..columns import MemorySource, Reading, open_source
from ..columns.classes import classed, has_usable_class
from ..progress import Progress
from .discretizer import Intervals
from .methods import EDADB, EqualDepth, EqualLength, FixedCuts, Method
from .preprocessor import DiscretizeColumns
from .pruning import explained
from .sample import Sample, as_numbers
from .survey import interval_table

BY_CLASS, LENGTH, DEPTH, LEAVE, BY_HAND = "eda-db", "length", "depth", "leave", "by hand"

#: A method, then its number of intervals, then any cuts made by hand.
Recipe = tuple[Any, ...]


def method_of(recipe: Recipe, prune: bool) -> Method | None:
    kind, count, *points = recipe
    made = {BY_CLASS: EDADB(prune), LENGTH: EqualLength(count), DEPTH: EqualDepth(count)}
    return FixedCuts(points) if kind == BY_HAND else made.get(kind)


@dataclass(frozen=True)
class Outcome:
    preprocessor: DiscretizeColumns
    data: Table
    intervals: Table


def apply(preprocessor: DiscretizeColumns, data: Table, progress: Progress) -> Outcome:
    """Without a class, the columns that EDA-DB should cut are left as they are."""
    usable, target = preprocessor, preprocessor.target
    if target is None and not data.domain.has_discrete_class:
        default, *own = (
            None if isinstance(method, EDADB) else method
            for method in (preprocessor.default, *preprocessor.overrides.values())
        )
        overrides = dict(zip(preprocessor.overrides, own, strict=True))
        usable = DiscretizeColumns(default, overrides, reading=preprocessor.reading)
    result = data.transform(usable.domain(data, progress))
    cut = [
        variable.name
        for variable in result.domain.attributes
        if isinstance(variable.compute_value, Intervals) and variable not in data.domain
    ]
    by_class = result
    if target is not None:
        # What the user has settled about a number does not hold for its intervals.
        reading = preprocessor.reading or Reading()
        hints = {name: own for name, own in reading.hints.items() if name not in cut}
        by_class = classed(open_source(result, replace(reading, hints=hints)), target).data
    return Outcome(preprocessor, result, interval_table(by_class, cut))


def shares_explained(
    source: MemorySource, names: list[str], progress: Progress
) -> dict[str, float]:
    """Give how much of the class each column's helpful cuts explain, the most telling first."""
    shares = dict.fromkeys(names, 0.0)
    for at, name in enumerate(names if has_usable_class(source.data) else ()):
        progress(at / len(names))
        sample = Sample.of(source, as_numbers(source, name))
        known = sample.weights.sum() / (source.weights.sum() or 1)  # a column with gaps tells less
        shares[name] = float(known * explained(sample, EDADB(prune=True).cuts(sample)))
    return dict(sorted(shares.items(), key=lambda own: -own[1]))
