"""The rows of one numeric column that a discretization is fitted on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import Variable

from ..columns import MemorySource, Source
from ..columns.arrays import Floats, Ints

_FEW_CLASSES = 8


@dataclass(frozen=True, eq=False)
class Sample:
    """Finite values of positive weight, each with its class, or -1 if it has none."""

    variable: Variable
    values: Floats
    weights: Floats
    classes: Ints
    scale: float = 1  # which makes survey weights add up to the effective size

    @classmethod
    def of(cls, source: MemorySource, variable: Variable) -> Sample:
        if not variable.is_continuous:
            raise ValueError(f"Column '{variable.name}' does not hold numbers or dates.")
        values, weights = source.values(variable), source.weights
        target = source.data.domain.class_var
        if target is not None and (target := source.variable(target.name)).is_discrete:
            classes = np.fmax(source.values(target), -1).astype(np.intp)
        else:
            classes = np.full(len(values), -1)
        kept = np.isfinite(values) & (weights > 0)
        rows = slice(None) if kept.all() else kept
        scale = weights.sum() / (weights @ weights or 1) if source.weighting.is_survey else 1
        return cls(variable, values[rows], weights[rows], classes[rows], scale)

    def thinned(self, most: int) -> Sample:
        """Give up to `most` rows: a random one from each run of rows."""
        step = -(-len(self.values) // most)
        rows = np.arange(0, len(self.values) - step + 1, step)
        rows += np.random.default_rng(0).integers(step, size=len(rows))
        parts = self.values[rows], self.weights[rows], self.classes[rows]
        return Sample(self.variable, *parts, self.scale)

    @cached_property
    def ordered(self) -> Floats:
        is_known = "labelled" in vars(self) and len(self.labelled[0]) == len(self.values)
        return self.labelled[0] if is_known else np.sort(self.values)

    @cached_property
    def labelled(self) -> tuple[Floats, np.ndarray, Floats | None]:
        """Values, classes and weights of the rows with a class, by value. None for even weights."""
        sizes = np.bincount(self.classes + 1, minlength=2)[1:]
        if len(self.values) and len(sizes) <= _FEW_CLASSES and not np.ptp(self.weights):
            # Sorting each class and merging them takes half the time of sorting by index.
            runs = [np.sort(self.values.compress(self.classes == at)) for at in range(len(sizes))]
            values = np.concatenate(runs)
            order = np.argsort(values, kind="stable")
            return values[order], np.arange(len(sizes), dtype=np.int8).repeat(sizes)[order], None
        order = np.argsort(self.values)
        order = order[self.classes[order] >= 0]
        return self.values[order], self.classes[order], self.weights[order]


def as_numbers(source: Source, name: str) -> Variable:
    """Give a column as it is read, or as it is stored if its numbers are read as labels."""
    field = source.schema.field(name)
    return field.variable if field.variable.is_continuous else field.stored[0]


def equal_spans(values: Floats, low: float, high: float, count: int) -> Ints:
    # Halved, so that the widest range does not overflow; nudged, so that 0.3 is not under 0.1 x 3.
    shares = (values / 2 - low / 2) / (high / 2 - low / 2 or 1)
    return np.minimum(shares * count + 1e-9, count - 1).astype(np.intp)


def midpoints(lows: Floats, highs: Floats) -> Floats:
    """Above each low value, even where no number lies between the two."""
    middles = lows / 2 + highs / 2
    return np.where(middles > lows, middles, highs)
