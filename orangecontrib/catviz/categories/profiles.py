"""The share of each value in each category, with both in a telling order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import Table
from Orange.data.util import get_unique_names, get_unique_names_duplicates
from scipy.special import rel_entr

from ..columns import Rows, SetColumn
from ..columns.arrays import Floats, Ints, Mask
from ..progress import Progress
from ..results import OBVIOUS
from ..wording import either
from .attributes import Attributes
from .model import CategoryModel
from .naming import phrase

#: A category, or None for all rows; then an attribute and a value, or two Nones for all values.
Cell = tuple[str | None, str | None, str | None]


@dataclass(frozen=True, eq=False)
class Profiles:
    """Arrays have a row for each of `names`, and a last one for all rows."""

    model: CategoryModel
    names: list[str]  # in the order of their hierarchy
    counts: Floats
    sizes: Floats
    rows: Floats  # these two are the counts and the sizes, but for survey weights
    n_rows: Floats
    focus: str | None  # the category that the attributes are ranked for
    separations: Floats  # of each attribute

    @classmethod
    def of(cls, model: CategoryModel, focus: str | None, progress: Progress) -> Profiles:
        names = model.hierarchy(progress_callback=progress).leaves()
        places = [model.names.index(name) for name in names]
        tally, everything = model.tally, model.tally.pooled()
        focus, groups = focus if focus in names else None, tally.effective
        if focus is not None:
            own = tally.pooled(np.array([model.names.index(focus)]))
            groups = np.array([own.effective, everything.without(own).effective])
        return cls(
            model,
            names,
            np.vstack((tally.weights[places], everything.weights)),
            np.append(tally.size[places], everything.size),
            np.vstack((tally.rows[places], everything.rows)),
            np.append(tally.n_rows[places], everything.n_rows),
            focus,
            separations(model.attributes, groups) / everything.effective_size,
        )

    @property
    def attributes(self) -> Attributes:
        return self.model.attributes

    @cached_property
    def known(self) -> Floats:
        return self.attributes.known(self.counts)

    @cached_property
    def shares(self) -> Floats:
        """Without smoothing; NaN where the attribute is missing throughout."""
        return self.counts / np.where(self.known > 1e-12 * self.sizes[-1], self.known, np.nan)

    @cached_property
    def ranked(self) -> Ints:
        """The attributes by falling separation, and then those that say nothing new."""
        return np.lexsort((-self.separations.round(10), self.is_folded))

    @cached_property
    def is_folded(self) -> Mask:
        return self.model.restating.is_folded[self.attributes.starts]

    def shown(self, top: int, with_folded: bool) -> Ints:
        """Give the `top` attributes, and after them as many of the folded ones if asked."""
        is_folded = self.is_folded[self.ranked]
        folded = self.ranked[is_folded][: top if with_folded else 0]
        return np.concatenate((self.ranked[~is_folded][:top], folded))

    def values(self, attribute: int) -> Ints:
        """Those worth showing: of a yes/no attribute, only the yes."""
        start = self.attributes.starts[attribute]
        values = start + np.arange(self.attributes.arity[start])
        present = values[~self.attributes.absent[values]]
        return present if len(values) == 2 and len(present) == 1 else values

    def phrase(self, value: int) -> str:
        """A member goes by its own name, unless another column holds sets too."""
        attributes = self.attributes
        is_member = isinstance(attributes.columns[attributes.column[value]], SetColumn)
        is_ambiguous = is_member and self._set_columns > 1
        return attributes.names(value)[0] if is_ambiguous else phrase(attributes, value)

    @cached_property
    def _set_columns(self) -> int:
        return sum(isinstance(column, SetColumn) for column in self.attributes.columns)

    def cell(self, place: int, value: int | None) -> Cell:
        name = self.names[place] if place < len(self.names) else None
        return (name, None, None) if value is None else (name, *self.attributes.names(value))

    def find(self, cell: Cell) -> tuple[int, int | None] | None:
        """Its place and value, if this table has them."""
        name, attribute, label = cell
        value = None if attribute is None else self.attributes.find(attribute, str(label))
        if name not in (*self.names, None) or (value is None and attribute is not None):
            return None
        return len(self.names) if name is None else self.names.index(name), value

    def select(self, cells: Iterable[Cell]) -> Rows:
        model, rows = self.model, self.model.select([])
        by_place: dict[int, list[int | None]] = {}
        for place, value in filter(None, map(self.find, cells)):
            by_place.setdefault(place, []).append(value)
        for place, picked in by_place.items():
            own = model.select(self.names[place : place + 1] or self.names)
            values = [value for value in picked if value is not None]
            rows |= own if None in picked else own & self.attributes.select(model.source, values)
        return rows

    def in_words(self, cells: Iterable[Cell]) -> str:
        """Give the condition that picks the rows of some cells."""
        category, conditions = self.model.column and self.model.column.name, []
        for place, value in filter(None, map(self.find, cells)):
            parts = [f"{category} is {name}" for name in self.names[place : place + 1]]
            parts += [] if value is None else [self.attributes.condition(value)]
            conditions.append(" and ".join(parts) or f"{category} is known")
        return either(conditions)

    @cached_property
    def table(self) -> Table:
        values = np.argsort(np.argsort(self.ranked)[self.attributes.attribute], kind="stable")
        extra = {"Separation": self.separations[self.attributes.attribute]}
        reasons = self.model.restating.reason if self.is_folded.any() else None
        return profile_table(self.attributes, self.names, self.counts[:-1], values, extra, reasons)


def separations(attributes: Attributes, counts: Floats) -> Floats:
    """For each attribute, rows × its mutual information with the groups, less what chance gives.

    That is half of G less its degrees of freedom, so that many rare values earn nothing.
    """
    if not len(attributes):
        return np.zeros(0)
    known, totals = attributes.known(counts), counts.sum(axis=0)
    expected = known * totals / known.sum(axis=0)
    information = np.bincount(attributes.attribute, rel_entr(counts, expected).sum(axis=0))
    freedom = (attributes.arity - 1) * (np.count_nonzero(known, axis=0) - 1)
    return (information - freedom[attributes.starts] / 2).astype(float)


def profile_table(
    attributes: Attributes,
    names: Sequence[str],
    counts: Floats,
    values: Ints,
    further: Mapping[str, Floats] | None = None,
    why_obvious: Callable[[int], str] | None = None,
) -> Table:
    """A row for each of `values`: its share in each category and in all, and `further` numbers."""
    counts = np.vstack((counts, counts.sum(axis=0)))
    known = attributes.known(counts)
    shares = np.vstack(
        (
            counts / np.where(known > 1e-12 * known.max(initial=0), known, np.nan),
            *(further or {}).values(),
        )
    )
    fixed = ["Attribute", "Value", "All rows", *(further or ())]
    titles = get_unique_names_duplicates(
        [get_unique_names([*fixed, OBVIOUS], name or "?") for name in names]
    )
    return attributes.table(
        "Profiles", values, dict(zip([*titles, *fixed[2:]], shares, strict=True)), why_obvious
    )
