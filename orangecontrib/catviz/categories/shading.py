"""The quantity that fills each category's node."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from Orange.data import Variable

from ..columns import SetColumn
from ..columns.arrays import Floats
from .attributes import as_counted
from .model import CategoryModel


@dataclass(frozen=True, eq=False)
class Ratio:
    """A column's mean, or the share of one of its values, in any group of categories."""

    variable: Variable
    labels: tuple[str, ...]  # the values to choose from; none for a mean
    label: str | None
    title: str
    _names: list[str]
    _sums: Floats
    _weights: Floats

    @classmethod
    def of(cls, model: CategoryModel, name: str, label: str | None = None) -> Ratio:
        """The mean of a numeric column, or the share of `label` (by default a likely one)."""
        assert model.column is not None
        source, variable = model.source, model.source.variable(name)
        if variable.is_continuous:
            sums, weights = source.sums(variable, model.column)
            return cls(variable, (), None, f"mean {name}", model.names, sums, weights)
        column = source.sets(name) or source.plain(name)
        if not column.labels:
            nothing = np.zeros(len(model.names))
            return cls(variable, (), None, f"share of {name}", model.names, nothing, nothing)
        code = column.labels.index(label) if label in column.labels else int(column.absent.argmin())
        counts = source.count([as_counted(column)], model.column)[0]
        weights = counts.sum(axis=1)
        if isinstance(column, SetColumn):
            weights = source.sizes(model.column) - counts[:, -1]
        title = f"share where {name} {column.predicate(code)}"
        labels = column.labels
        return cls(variable, labels, labels[code], title, model.names, counts[:, code], weights)

    def __call__(self, group: Iterable[str]) -> float:
        """NaN if the column is missing throughout the group."""
        members = [self._names.index(name) for name in group]
        weight = self._weights[members].sum()
        return float(self._sums[members].sum() / weight) if weight else float("nan")

    @property
    def span(self) -> tuple[float, float]:
        """The values of an empty and of a full node."""
        known = self._weights > 0
        if self.label is not None or not known.any():
            return 0, 1
        means = self._sums[known] / self._weights[known]
        return float(means.min()), float(means.max())
