"""The values that only restate the groups, or another column."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..columns import Rows, Source
from ..columns.arrays import Ints, Mask
from ..columns.relations import Obvious, Relations, chosen_by, relations_of
from ..columns.roles import is_cluster, is_selection
from .attributes import Attributes


@dataclass(frozen=True, eq=False)
class Restating:
    """What is obvious about some groups, and which columns are twins of an earlier one."""

    attributes: Attributes
    obvious: Obvious = field(default_factory=dict)
    members: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # if not a whole set is
    twins: Mapping[str, str] = field(default_factory=dict)  # each with the one that stands for it

    @classmethod
    def of(
        cls, source: Source, attributes: Attributes, category: str | None, *chosen: Rows
    ) -> Restating:
        """Judge the attributes for the groups of a `category`, and for any `chosen` rows."""
        relations, names = relations_of(source), [column.name for column in attributes.columns]
        obvious, members = Obvious(), dict[str, tuple[str, ...]]()
        if category is not None:
            stored = source.schema.field(category).stored[0]
            if is_selection(stored):
                chosen = (*chosen, source.select(source.plain(category), [1]))
            elif not is_cluster(stored):  # what clusters coincide with is their explanation
                obvious = relations.obvious([category])
        for rows in chosen:
            members |= chosen_by(source, rows)
        obvious = _of_choice(relations, list(members)) | obvious
        obvious = {name: why for name, why in obvious.items() if name in names}
        members = {name: own for name, own in members.items() if own}
        if not set(names) - (set(obvious) - set(members)):
            obvious = {}  # with nothing else to say, it is worth saying
        others = [name for name in names if name not in obvious]
        twins = relations.repeats(others) if source.schema.reading.twins_once else {}
        return cls(attributes, obvious, members, twins)

    @cached_property
    def reasons(self) -> Obvious:
        """Why each column is obvious, or else a twin."""
        return self.obvious | {n: f"a repeat of {own}" for n, own in self.twins.items()}

    def reason(self, value: int) -> str:
        """Say why a value is obvious, or else of which column it is a twin; or nothing."""
        name = self.attributes.columns[self.attributes.column[value]].name
        return self.reasons[name] if self.is_folded[value] else ""

    def also(self, name: str) -> list[str]:
        """Give the twins for which a column stands."""
        return [twin for twin, first in self.twins.items() if first == name]

    @cached_property
    def is_obvious(self) -> Mask:
        attributes = self.attributes
        marks = self._in(self.obvious)
        for at, column in enumerate(attributes.columns):
            if asked := self.members.get(column.name):
                is_own = attributes.column == at
                codes = [code for code, label in enumerate(column.labels) if label in asked]
                marks[is_own] &= np.isin(attributes.code[is_own], codes)
        return marks

    @cached_property
    def is_folded(self) -> Mask:
        """The values that are obvious, or of a twin."""
        return self.is_obvious | self._in(self.twins)

    def news(self, values: Ints) -> Ints:
        return values[~self.is_folded[values]]

    def _in(self, names: Mapping[str, str]) -> Mask:
        columns = self.attributes.columns
        return np.array([own.name in names for own in columns], bool)[self.attributes.column]


def _of_choice(relations: Relations, names: list[str]) -> Obvious:
    why = f"the rows were chosen by {' and '.join(names)}"
    return relations.obvious(names) | dict.fromkeys(names, why)
