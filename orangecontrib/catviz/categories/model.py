"""The naive Bayes description of a table's categories, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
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
from .counts import Counts
from .features import read_attributes
from .hierarchy import Group, Hierarchy, agglomerate
from .homogeneity import Homogeneity, homogeneities
from .linkage import Distributions, Linkage, are_small, make_linkage
from .naming import combined_name, names_by_traits
from .restating import Restating
from .shares import read_shares, soft_counts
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
    skip_obvious
        Keep the columns that only restate the category out of distances, names and trees.
    small_last
        Take categories with very few rows for `too_small` to place, and merge them last.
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
        skip_obvious: bool = False,
        small_last: bool = False,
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
        #: The rows that have no category, and are left out.
        self.unlabelled = source.count_rows() - self.source.count_rows()
        self.attributes, weights, self.left_out = read_attributes(
            self.source, self.column, nonzero, stage(progress_callback)
        )
        #: With soft membership, rows by categories: each row's probabilities.
        self.shares = read_shares(open_rows(source), self.column) if soft and self.column else None
        if self.shares is None:
            self.tally = Counts.by(self.source, self.attributes, self.column, known=weights)
        else:
            self.tally = soft_counts(open_rows(self.source), self.attributes, self.shares)
        self.sizes, self.counts = np.array(self.tally.size), np.array(self.tally.weights)
        self._size = dict(zip(self.names, self.sizes.tolist(), strict=True))
        self._by_size = {name: (-self._size[name], at) for at, name in enumerate(self.names)}
        effective, sizes = self.tally.effective, self.tally.effective_size
        self.alpha = alpha or self.attributes.mild_alpha(effective, sizes)
        self.restating = Restating.of(self.source, self.attributes, category)
        #: The columns that distances, names and trees leave out, as they say nothing new.
        self.set_aside = {*self.restating.twins, *(self.restating.obvious if skip_obvious else ())}
        self.skip_obvious, self.is_small = skip_obvious, are_small(sizes) & small_last
        self._all = Distributions.of(self.tally, self.alpha, self.is_small)
        distinct = self.tally.of_values(*self.attributes.without(self.set_aside))
        self._model = Distributions.of(distinct, self.alpha, self.is_small)
        self._linkages: dict[tuple[str, str], Linkage] = {}
        self._homogeneities: dict[Group, Homogeneity] = {}

    # How categories relate

    def distances(self, distance: str = "divergence") -> DistMatrix:
        """Between the categories: "divergence" (2c, in nats), "hamming" or "chi-square"."""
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
        return agglomerate(
            self.names, measure, groups, self.is_small, stage(progress_callback, 0.5)
        )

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
            self._counts(part, stage(progress_callback, at / 3, (at + 1) / 3))
            for at, part in enumerate((one, other, shared))
        )
        # A test needs separate rows: those of one group only, or a whole group against the
        # remainder of another that contains it.
        apart = [
            both if np.isclose(side.size, both.size, atol=0) else side.without(both)
            for side in (left, right)
        ]
        p_values = adjusted_p_values(self.attributes, *(own.effective for own in apart))
        sides = self._side(one, left), self._side(other, right)
        return Comparison(self.attributes, *sides, p_values, self._restating(first, second))

    def discrimination(
        self, first: Members, second: Members | None = None, *, skip_obvious: bool = False
    ) -> Table:
        """Every value by falling |Score|. A positive score speaks for `first`.

        `skip_obvious` leaves out what only restates the groups, and all but one of any twins.
        """
        comparison = self.compare(first, second)
        for side, which in ((comparison.first, "first"), (comparison.second, "second")):
            if not side.size:
                raise ValueError(f"The {which} group has no rows{self._where}.")
        values = comparison.by_score()
        return comparison.score_table(comparison.restating.news(values) if skip_obvious else values)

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

    def n_rows(self, group: Iterable[str]) -> float:
        """Give the size of a group, but in rows if they have survey weights."""
        return fsum(self.tally.n_rows[self._members(group)])

    @property
    def too_small(self) -> list[str]:
        return [name for name, own in zip(self.names, self.is_small, strict=True) if own]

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
        return names_by_traits(parts, self._compare_distinct, self.name, stage(progress_callback))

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

    def _counts(self, part: _Part, progress: Progress) -> Counts:
        if isinstance(part, frozenset):
            return self.tally.pooled(self._members(part) if part else slice(0))
        return Counts.by(self.source.where(part), self.attributes, None, progress).pooled()

    def _side(self, part: _Part, counts: Counts) -> Side:
        if isinstance(part, frozenset) and part:
            return Side.of(counts, self._all.pooled(self._members(part)))
        return Side.of(counts, self.attributes.smoothed(counts.effective, self.alpha))

    def _restating(self, *groups: Members | None) -> Restating:
        subsets = [self.source.among(own) for own in groups if isinstance(own, Table)]
        if not subsets:
            return self.restating
        is_named = any(own is not None and not isinstance(own, Table) for own in groups)
        category = self.column.name if self.column and is_named else None
        return Restating.of(self.source, self.attributes, category, *subsets)

    def _compare_distinct(self, first: Group, second: Group | None) -> Comparison:
        comparison = self.compare(first, second)
        obvious = {n: why for n, why in self.restating.obvious.items() if n in self.set_aside}
        return replace(comparison, restating=replace(self.restating, obvious=obvious))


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
