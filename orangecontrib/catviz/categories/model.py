"""The naive Bayes description of a table's categories, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import fsum, isfinite
from typing import TypeAlias

import numpy as np
from Orange.data import Domain, StringVariable, Table
from Orange.misc import DistMatrix

from ..columns import Reading, Rows, Source, open_rows, open_source
from ..columns.arrays import Floats, Ints, Mask
from ..columns.reading.cells import fold
from ..columns.roles import MOST_CATEGORIES
from ..progress import Progress, stage
from .comparison import Comparison, Side
from .features import read_attributes
from .hierarchy import Group, Hierarchy, agglomerate
from .homogeneity import Homogeneity, homogeneities
from .indicators import Indicators
from .linkage import Distributions, Linkage, make_linkage
from .naming import combined_name, names_by_traits
from .shares import read_shares
from .significance import adjusted_p_values

ALL = "All"

#: Category names, or a table whose rows are matched with the model's by id.
Members: TypeAlias = Iterable[str] | Table
_Part = Group | Rows  # whole categories are answered from the counts, single rows by a new pass


class CategoryModel:
    """Counts of every attribute value in every category, smoothed into probabilities.

    Parameters
    ----------
    data
        The attributes are its features, and the metas that hold sets, numbers or dates as text.
    category
        The name of a categorical or text column. With None, all rows are one category, which
        serves to compare subsets.
    alpha
        What is added to every count; equations 1b and 1d of US patent 6,216,134. None is 1,
        or less if a column has so many values that 1 would drown the real counts.
    nonzero
        Read each attribute that has a zero (0, no, none) as zero against non-zero.
    soft
        Count each row for every category by its probability, which stands in a column such as
        "Category (name)". `rows` still goes by the category column itself.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> model = CategoryModel(Table("zoo"), "type")
    >>> best = model.discrimination(["mammal"])[0]
    >>> str(best["Attribute"]), str(best["Value"])
    ('milk', '1')
    """

    def __init__(
        self,
        data: Table | Source,
        category: str | None,
        alpha: float | None = 1.0,
        *,
        nonzero: bool = False,
        soft: bool = False,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        if alpha is not None and not (isfinite(alpha) and alpha > 0):
            raise ValueError(f"alpha must be a positive number, not {alpha}.")
        source = open_source(data, reading, separators)
        self.column = None if category is None else source.categories(category)
        #: The categories that have rows, in the variable's order.
        self.names = [ALL] if self.column is None else list(self.column.labels)
        self.sizes = source.sizes(self.column)
        _check_count(category, int(np.count_nonzero(self.sizes)))
        self._position = {name: at for at, name in enumerate(self.names)}
        every = range(len(self.names))
        self.source = source.where(source.select(self.column, every)) if self.column else source
        #: The weight of the rows that have no category, and are left out.
        self.unlabelled = float(source.sizes()[0] - self.source.sizes()[0])
        self.attributes, self.counts, self.left_out = read_attributes(
            self.source, self.column, nonzero, stage(progress_callback)
        )
        #: With soft membership, rows by categories: each row's probabilities.
        self.shares = read_shares(open_rows(source), self.column) if soft and self.column else None
        if self.shares is not None:
            rows = open_rows(self.source)
            weights = self.shares * rows.weights[:, None]
            self.sizes = weights.sum(axis=0)
            self.counts = Indicators.of(rows, self.attributes).counts(weights)
        self._size = dict(zip(self.names, self.sizes.tolist(), strict=True))
        self._by_size = {name: (-self._size[name], at) for at, name in enumerate(self.names)}
        self.alpha = alpha = alpha or self.attributes.mild_alpha(self.counts, self.sizes)
        priors = (self.sizes + alpha) / (self.sizes + alpha).sum()
        smoothed = self.attributes.smoothed(self.counts, alpha)
        self._model = Distributions(self.attributes, priors, smoothed)
        self._linkages: dict[tuple[str, str], Linkage] = {}
        self._homogeneities: dict[Group, Homogeneity] = {}

    # How categories relate

    def distances(self, distance: str = "divergence") -> DistMatrix:
        """Between the categories: "divergence" (2c, in nats) or expected "hamming" distance."""
        return labelled_matrix(self._linkage(distance, "pooled").matrix(), self.names)

    def distance(
        self,
        first: Iterable[str],
        second: Iterable[str],
        distance: str = "divergence",
        linkage: str = "pooled",
    ) -> float:
        """Between two groups of categories."""
        measure = self._linkage(distance, linkage)
        one, other = (measure.profile(self._members(group)) for group in (first, second))
        return float(measure.between(one, other[None])[0])

    def hierarchy(
        self,
        distance: str = "divergence",
        linkage: str = "pooled",
        forced: Iterable[Iterable[str]] = (),
        progress_callback: Progress | None = None,
    ) -> Hierarchy:
        """Merge the closest pair until one group is left, after completing each `forced` group.

        The linkages are pooled, average, size-weighted, minimum, maximum and mixture.
        """
        groups = [self._group(group) for group in forced]
        measure = self._linkage(distance, linkage, stage(progress_callback, 0, 0.5))
        return agglomerate(self.names, measure, groups, stage(progress_callback, 0.5))

    def _linkage(self, distance: str, linkage: str, progress: Progress | None = None) -> Linkage:
        if (distance, linkage) not in self._linkages:
            made = make_linkage(self._model, distance, linkage, stage(progress))
            self._linkages[distance, linkage] = made
        return self._linkages[distance, linkage]

    # How groups differ

    def compare(
        self,
        first: Members,
        second: Members | None = None,
        progress_callback: Progress | None = None,
    ) -> Comparison:
        """Compare two groups, which may overlap. Without `second`, the other rows are used."""
        one = self._part(first)
        other = self._complement(one) if second is None else self._part(second)
        if not (isinstance(one, frozenset) and isinstance(other, frozenset)):
            shared: _Part = self._rows(one) & self._rows(other)
        else:
            shared = one & other
        left, right, both = (
            self._side(part, stage(progress_callback, at / 3, (at + 1) / 3))
            for at, part in enumerate((one, other, shared))
        )
        # A test needs separate rows: those of one group only, or a whole group against the
        # remainder of another that contains it.
        apart = [
            both.counts if np.isclose(side.size, both.size) else (side.counts - both.counts).clip(0)
            for side in (left, right)
        ]
        return Comparison(self.attributes, left, right, adjusted_p_values(self.attributes, *apart))

    def discrimination(self, first: Members, second: Members | None = None) -> Table:
        """Every value by falling |Score|. A positive score speaks for `first`."""
        comparison = self.compare(first, second)
        for side, which in ((comparison.first, "first"), (comparison.second, "second")):
            if not side.size:
                raise ValueError(f"The {which} group has no rows{self._where}.")
        return comparison.score_table(comparison.by_score())

    def characteristics(self, group: Members) -> Table:
        """Every value by its falling smoothed Probability in `group`."""
        comparison = self.compare(group)
        return comparison.probability_table(comparison.by_probability())

    def homogeneity(self, group: Iterable[str]) -> Homogeneity:
        return self.homogeneities([group])[0]

    def homogeneities(
        self, groups: Iterable[Iterable[str]], progress_callback: Progress | None = None
    ) -> list[Homogeneity]:
        """Of several groups, in one pass over the rows."""
        parts = [self._group(group) for group in groups]
        if new := [part for part in parts if part not in self._homogeneities]:
            members = [self._members(part) for part in new]
            found = homogeneities(self.source, self._model, members, stage(progress_callback))
            self._homogeneities.update(zip(new, found, strict=True))
        return [self._homogeneities[part] for part in parts]

    # Groups

    def size(self, group: Iterable[str]) -> float:
        return fsum(map(self._size.__getitem__, self._group(group)))

    def rows(self, group: Members) -> Mask:
        """Which rows of the data are in a group, which may be empty."""
        return self.select(group).mask()

    def select(self, group: Members) -> Rows:
        """The same, in a form that a database can give too."""
        is_empty = not isinstance(group, Table) and not group
        return self._rows(frozenset() if is_empty else self._part(group))

    def by_size(self, group: Iterable[str]) -> list[str]:
        """The members of a group, the largest first."""
        return sorted(self._group(group), key=self._by_size.__getitem__)

    def name(self, group: Iterable[str]) -> str:
        """A short name made of the members' names."""
        members = self.by_size(group)
        return ALL if len(members) == len(self.names) > 1 else combined_name(members)

    def describe(
        self, groups: Iterable[Iterable[str]], progress_callback: Progress | None = None
    ) -> list[str]:
        """A name for each group, made of the values that most set it apart from the rest."""
        parts = [self._group(group) for group in groups]
        return names_by_traits(parts, self.compare, self.name, stage(progress_callback))

    @property
    def _where(self) -> str:
        return "" if self.column is None else f" in column '{self.column.name}'"

    def _group(self, names: Iterable[str]) -> Group:
        group = frozenset([names] if isinstance(names, str) else names)
        if not group.issubset(self._position):  # another spelling stands for the one that is shown
            shown = {fold(name): name for name in self.names}
            group = frozenset(
                n if n in self._position else shown.get(fold(str(n)), n) for n in group
            )
        if unknown := group.difference(self._position):
            raise ValueError(f"No row has the category {min(map(repr, unknown))}{self._where}.")
        if not group:
            raise ValueError(f"A group needs at least one category{self._where}.")
        return group

    def _members(self, names: Iterable[str]) -> Ints:
        return np.array(sorted(self._position[name] for name in self._group(names)))

    def _part(self, group: Members) -> _Part:
        if isinstance(group, Table):
            return self.source.among(group) & self._rows(frozenset(self.names))
        return self._group(group)

    def _complement(self, part: _Part) -> _Part:
        everything = frozenset(self.names)
        return everything - part if isinstance(part, frozenset) else self._rows(everything) & ~part

    def _rows(self, part: _Part) -> Rows:
        if not isinstance(part, frozenset):
            return part
        if self.column is None or not part:
            return self.source.everything() if part else ~self.source.everything()
        return self.source.select(self.column, self._members(part).tolist())

    def _side(self, part: _Part, progress: Progress) -> Side:
        attributes = self.attributes
        if isinstance(part, frozenset) and part:
            members = self._members(part)
            counts = self.counts[members].sum(axis=0)
            pooled = self._model.pooled(members)
            return Side(self.size(part), counts, attributes.known(counts), pooled)
        size, counts = np.zeros(1), np.zeros(len(attributes))
        if not isinstance(part, frozenset):
            source = self.source.where(part)
            tables = source.count(attributes.counted, None, progress)
            size = source.sizes()
            counts = attributes.value_counts(tables, size)[0]
        smoothed = attributes.smoothed(counts, self.alpha)
        return Side(float(size[0]), counts, attributes.known(counts), smoothed)


def labelled_matrix(distances: Floats, names: list[str]) -> DistMatrix:
    """Distances in the form that Distance Matrix, MDS and Hierarchical Clustering take."""
    domain = Domain([], metas=[StringVariable("Category")])
    labels = np.array(names, dtype=object)[:, None]
    return DistMatrix(distances, Table.from_numpy(domain, np.empty((len(names), 0)), metas=labels))


def _check_count(category: str | None, count: int) -> None:
    if not count:
        cause = (
            "The table has no rows" if category is None else f"No row has a value in '{category}'"
        )
        raise ValueError(f"{cause}. Choose other data or another column.")
    if count > MOST_CATEGORIES:
        raise ValueError(
            f"'{category}' has {count:,} categories, and the limit is {MOST_CATEGORIES}. "
            "Choose another column, or merge its rare values in Edit Domain."
        )
