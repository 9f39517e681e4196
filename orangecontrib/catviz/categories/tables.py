"""Merged and renamed categories as a column, and as a table of their own."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import (
    ContinuousVariable,
    DiscreteVariable,
    Domain,
    StringVariable,
    Table,
    Variable,
)
from Orange.data.util import get_unique_names, get_unique_names_duplicates
from Orange.misc import DistMatrix

from ..columns import Regroup
from ..columns.arrays import Floats, Ints
from .attributes import Attributes
from .hierarchy import Group, Hierarchy
from .model import MAX_CATEGORIES, CategoryModel, labelled_matrix

CATEGORY = "Category"
_CLUSTER = re.compile(r"Cluster( \(\d+\))?")

Color = tuple[int, int, int]


def default_category(domain: Domain) -> Variable | None:
    """The column that a person would pick: the newest clusters, else the class, else any groups."""
    for variable in reversed(domain.metas + domain.class_vars):
        is_ours = variable.name.startswith(CATEGORY) and variable.compute_value is not None
        if variable.is_discrete and (is_ours or _CLUSTER.fullmatch(variable.name)):
            return variable
    categorical = [v for v in domain.class_vars + domain.attributes + domain.metas if v.is_discrete]
    usable = [v for v in categorical if 2 <= len(v.values) <= MAX_CATEGORIES]
    classes = [v for v in categorical if v in domain.class_vars and v.name != "Selected"]
    # With two groups there is no graph or tree to speak of.
    several = [v for v in usable if 3 <= len(v.values) <= 30]
    return next(iter(classes + several + usable + categorical), None)


def profile_table(
    attributes: Attributes,
    names: Sequence[str],
    counts: Floats,
    values: Ints,
    further: Mapping[str, Floats] | None = None,
) -> Table:
    """A row for each of `values`: its share in each category and in all, and `further` numbers."""
    counts = np.vstack((counts, counts.sum(axis=0)))
    known = attributes.known(counts)
    shares = np.vstack((counts / np.where(known > 1e-9, known, np.nan), *(further or {}).values()))
    fixed = ["Attribute", "Value", "All rows", *(further or ())]
    titles = get_unique_names_duplicates([get_unique_names(fixed, name or "?") for name in names])
    return attributes.table(
        "Profiles", values, dict(zip([*titles, *fixed[2:]], shares, strict=True))
    )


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
        nearest = [self._names[at] for at in distances.argmin(axis=1)] if count > 1 else [""]
        gap = distances.min(axis=1) if count > 1 else [np.nan]
        members = ["; ".join(self.model.by_size(group)) for group in self.groups]
        domain = Domain(
            [ContinuousVariable(name) for name in ("Rows", "Share", "Distance to most alike")],
            metas=[StringVariable(name) for name in (CATEGORY, "Members", "Most alike")],
        )
        numbers = np.column_stack([sizes, sizes / sizes.sum(), gap])
        texts = np.array([self._names, members, nearest], dtype=object).T.copy()
        table = Table.from_numpy(domain, numbers, metas=texts)
        table.name = "Categories"
        return table
