"""A table less what the user has removed, as columns that can become axes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table, Variable

from ..columns import Source, open_rows
from ..columns.arrays import Floats, Mask
from ..columns.reading.field import Field
from ..columns.reading.hints import IGNORED
from ..columns.reading.schema import META, Schema
from ..columns.screening import commonest
from ..rules import Condition, Rule
from ..rules.conditions import Flag, Has
from ..wording import each, either
from .picks import AXIS, RULE, Pick, applies, in_words, rows_with

_FEW_MEMBERS = 8  # so many all get an axis; of more, the commonest few do
_COMMON = 0.05  # of the rows that answered


def _yes_no(name: str) -> Variable:
    return DiscreteVariable(name, ("no", "yes"))


def axis_name(condition: Condition) -> str:
    """Each member of a set that a rule asks about has an axis, and so has each comparison."""
    return condition.label if isinstance(condition, Flag) else str(condition.variable.name)


def _member_axes(source: Source, left_out: dict[str, str]) -> dict[str, Has]:
    """Give the commonest members of each set, if the reading lets text take part."""
    members = []
    for name in source.schema.separators if source.schema.reading.text_metas else ():
        sets = source.sets(name)
        assert sets is not None
        most = len(sets.labels)
        if most > _FEW_MEMBERS:
            *counts, unanswered = source.count([sets.with_unanswered])[0][0]
            common = np.sum(np.array(counts) >= _COMMON * (source.sizes()[0] - unanswered))
            most = min(int(common), _FEW_MEMBERS // 2)
        if not most:
            left_out[name] = "only rare members"
            continue
        members += [Has.of(sets, at) for at in range(len(commonest(sets, most, left_out).labels))]
    return {axis_name(member): member for member in members}


def _why_not_drawn(schema: Schema, field: Field) -> str:
    if schema.is_target(field) and field.kind != IGNORED:
        return ""
    why = schema.why_left_out(field)
    if why:
        return "" if why == META else why
    return "several values in a cell" if field.variable.is_string else ""


class Frame:
    """Its arrays have an entry for each row that is kept and has weight."""

    def __init__(
        self, data: Table | Source, removed: Sequence[Pick], rules: Sequence[Rule] = ()
    ) -> None:
        self.source = open_rows(data)
        schema, asked = self.source.schema, [own for rule in rules for own in rule.conditions]
        #: The reason for each column, or part of one, that has no axis.
        self.left_out: dict[str, str] = {}
        ruled = {
            axis_name(c): c for c in asked if isinstance(c, Flag) and c.variable.name in schema
        }
        common = {} if rules else _member_axes(self.source, self.left_out)
        self._members: dict[str, Flag] = {
            n: own for n, own in (ruled | common).items() if n not in schema
        }
        self.variables = {name: _yes_no(name) for name in ruled}
        needed = {own.variable.name for own in asked if not isinstance(own, Flag)}
        by_members = {own.variable.name for own in self._members.values() if isinstance(own, Has)}
        for name, field in sorted(schema.fields.items(), key=lambda own: schema.is_target(own[1])):
            why = _why_not_drawn(schema, field)
            if name in by_members and not schema.is_target(field):
                self.variables |= {
                    n: _yes_no(n) for n, c in common.items() if c.variable.name == name
                }
            elif why and not (name in needed and field.variable.is_primitive()):
                self.left_out.setdefault(name, why)
            else:
                self.variables[name] = field.variable
        self.removed = self.applicable(removed)
        self.kept = np.ones(len(self.source), dtype=bool)
        for pick in self.removed:
            if pick[0] != AXIS:
                self.kept &= ~rows_with([pick], self.variables[pick[1]], self._whole(pick[1]))
        self._drawn = self.kept & (self.source.weights > 0)
        self.weights = self.source.weights[self._drawn]
        #: What each row counts as where rows are counted, and not weighed.
        self.repeats = self.source.powered(0).weights[self._drawn]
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
        return each(map(either, parts.values()))

    def values(self, name: str) -> Floats:
        if name not in self._values:
            self._values[name] = self._whole(name)[self._drawn]
        return self._values[name]

    def _whole(self, name: str) -> Floats:
        if name not in self._members:
            return self.source.values(self.variables[name])
        member = replace(self._members[name], negated=False)
        return np.where(member.is_known(self.source), member.holds(self.source), np.nan)

    def column_of(self, axis: str) -> str:
        """Give the name of the column that an axis shows, or shows one member of."""
        return str(self._members[axis].variable.name) if axis in self._members else axis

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
        return self.source.among(subset).mask()[self._drawn]

    @cached_property
    def domain(self) -> Domain:
        """Less the removed columns."""
        domain, gone = self.source.data.domain, self.variables.keys() - self.names
        roles = domain.attributes, domain.class_vars, domain.metas
        return Domain(*([v for v in own if v.name not in gone] for own in roles))

    def reduced(self) -> Table:
        data = self.source.data
        rows = data if self.kept.all() else data[self.kept]
        return rows if self.domain == data.domain else rows.transform(self.domain)
