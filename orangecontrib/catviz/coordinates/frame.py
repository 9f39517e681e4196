"""A table less what the user has removed, as columns that can become axes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table, Variable

from ..columns import Source
from ..columns.arrays import Floats, Mask
from ..rules import Condition, Rule
from ..rules.conditions import Has
from .picks import AXIS, RULE, Pick, applies, in_words, rows_with


def axis_name(condition: Condition) -> str:
    """Each member of a set that a rule asks about has an axis of its own."""
    name = str(condition.variable.name)
    return f"{name}: {condition.member}" if isinstance(condition, Has) else name


def drawable(domain: Domain) -> list[Variable]:
    """Features, then metas that are not text, then the target."""
    return [v for v in domain.attributes + domain.metas + domain.class_vars if v.is_primitive()]


class Frame:
    """Its arrays have an entry for each row that is kept and has weight."""

    def __init__(self, data: Table, removed: Sequence[Pick], rules: Sequence[Rule] = ()) -> None:
        self.source = Source(data)
        self._members = {
            axis_name(condition): condition
            for rule in rules
            for condition in rule.conditions
            if isinstance(condition, Has) and condition.variable in data.domain
        }
        self.variables = {name: DiscreteVariable(name, ("no", "yes")) for name in self._members}
        self.variables |= {variable.name: variable for variable in drawable(data.domain)}
        self.removed = self.applicable(removed)
        self.kept = np.ones(len(data), dtype=bool)
        for pick in self.removed:
            if pick[0] != AXIS:
                self.kept &= ~rows_with([pick], self.variables[pick[1]], self._whole(pick[1]))
        self._drawn = self.kept & (self.source.weights > 0)
        self.weights = self.source.weights[self._drawn]
        self._values: dict[str, Floats] = {}
        self._covered: dict[Rule, Mask] = {}

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def names(self) -> list[str]:
        """Of the columns that are left."""
        gone = {pick[1] for pick in self.removed if pick[0] == AXIS}
        return [name for name in self.variables if name not in gone]

    def applicable(self, picks: Iterable[Pick]) -> list[Pick]:
        return [
            pick
            for pick in picks
            if pick[0] != RULE
            and pick[1] in self.variables
            and applies(pick, self.variables[pick[1]])
        ]

    def in_words(self, pick: Pick) -> str:
        return str(pick[1]) if pick[0] == RULE else in_words(pick, self.variables[pick[1]])

    def selection_in_words(self, picks: Sequence[Pick]) -> str:
        """Any of the picks on one axis, and all the axes."""
        parts: dict[str | None, list[str]] = {}
        for pick in picks:
            parts.setdefault(None if pick[0] == RULE else pick[1], []).append(self.in_words(pick))
        texts = [
            " or ".join(own[:4] + [f"{len(own) - 4} more"] * (len(own) > 4))
            for own in parts.values()
        ]
        return " and ".join(f"({t})" if " or " in t and len(texts) > 1 else t for t in texts)

    def values(self, name: str) -> Floats:
        if name not in self._values:
            self._values[name] = self._whole(name)[self._drawn]
        return self._values[name]

    def _whole(self, name: str) -> Floats:
        if name in self.source.data.domain:
            return self.source.values(self.variables[name])
        member = self._members[name]
        return (member.holds(self.source) != member.negated).astype(float)

    def holds(self, condition: Condition) -> Mask:
        return condition.holds(self.source)[self._drawn]

    def covered(self, rule: Rule) -> Mask:
        if rule not in self._covered:
            self._covered[rule] = rule.covers(self.source)[self._drawn]
        return self._covered[rule]

    def in_data(self, rows: Mask) -> Mask:
        """`rows` as a mask of the whole table."""
        whole = np.zeros(len(self._drawn), dtype=bool)
        whole[self._drawn] = rows
        return whole

    def among(self, subset: Table) -> Mask:
        return np.isin(self.source.data.ids[self._drawn], subset.ids)

    @cached_property
    def domain(self) -> Domain:
        """Less the removed columns."""
        domain, left = self.source.data.domain, set(self.names)
        roles = domain.attributes, domain.class_vars, domain.metas
        return Domain(*([v for v in own if v.name in left or v.is_string] for own in roles))

    def reduced(self) -> Table:
        data = self.source.data
        rows = data if self.kept.all() else data[self.kept]
        return rows if self.domain == data.domain else rows.transform(self.domain)
