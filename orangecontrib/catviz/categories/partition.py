"""Merged and renamed categories as a column, and as a table of their own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import (
    DiscreteVariable,
    Table,
)
from Orange.data.util import get_unique_names, get_unique_names_duplicates
from Orange.misc import DistMatrix

from ..columns.regroup import Regroup
from ..columns.roles import CATEGORY
from ..results import result_table
from .hierarchy import Group, Hierarchy
from .model import CategoryModel, labelled_matrix

Color = tuple[int, int, int]


@dataclass(frozen=True, eq=False)
class Partition:
    """Groups that hold each category of `model` once."""

    model: CategoryModel
    hierarchy: Hierarchy
    groups: Sequence[Group]
    labels: Sequence[str]
    colors: Mapping[str, Color]  # of the single categories

    @cached_property
    def _names(self) -> list[str]:
        return list(get_unique_names_duplicates(list(self.labels)))

    def variable(self) -> DiscreteVariable:
        """A new column of the model's data; each group has the colour of its largest member."""
        assert self.model.column is not None
        codes = {name: at for at, group in enumerate(self.groups) for name in group}
        variable = DiscreteVariable(
            get_unique_names(self.model.source.data.domain, CATEGORY),
            self._names,
            compute_value=Regroup(self.model.column.variable, codes),
        )
        variable.colors = np.array([self.colors[self.model.by_size(g)[0]] for g in self.groups])
        return variable

    def distances(self) -> DistMatrix:
        return labelled_matrix(self.hierarchy.distances(self.groups), self._names)

    def table(self) -> Table:
        """A row per group, with its size, its members and its nearest neighbour."""
        count = len(self.groups)
        sizes = np.array([self.model.size(group) for group in self.groups])
        distances = self.hierarchy.distances(self.groups) + np.diag(np.full(count, np.inf))
        is_small = [group <= set(self.model.too_small) for group in self.groups]
        distances[is_small] = distances[:, is_small] = np.inf
        gap = np.where(np.isfinite(distances.min(axis=1)), distances.min(axis=1), np.nan)
        nearest = np.where(np.isnan(gap), "", np.array(self._names, object)[distances.argmin(1)])
        members = ["; ".join(self.model.by_size(group)) for group in self.groups]
        rows = np.array([self.model.n_rows(group) for group in self.groups])
        numbers = {"Rows": rows, "Share": sizes / sizes.sum(), "Distance to most alike": gap}
        texts = {CATEGORY: self._names, "Members": members, "Most alike": list(nearest)}
        return result_table("Categories", numbers, texts)
