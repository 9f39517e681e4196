"""A whole table as it was read: its fields, and which of them can explain anything."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from Orange.data import Domain, Variable

from ...progress import check_in
from .dateparts import PARTS, DatePart, part_field, part_name, parts_of
from .field import Doubt, Field
from .hints import CATEGORIES, DATE, IGNORED, NUMBER, SET, WEIGHT, Hint, Reading, with_hint
from .kinds import KINDS, read_as_stored, read_column
from .profile import Census, Profile
from .questions import find_questions

META, TEXT_META, TARGET, SELDOM = "a meta", "a text meta", "the target", "values that seldom repeat"


class Schema:
    """Each column is read when it is first needed, and only once for all who share the census."""

    def __init__(self, domain: Domain, census: Census, reading: Reading) -> None:
        self.stored, self.reading, self.census = domain, reading, census

    def __contains__(self, name: str) -> bool:
        """Tell whether a name stands for anything that is not ignored."""
        return self.knows(name) and self.field(name).kind != IGNORED

    def knows(self, name: str) -> bool:
        return name in self.stored or name in self._questions or name in self.date_parts

    def field(self, name: str) -> Field:
        """Find a field, or one option of a question, or a part of a date."""
        if isinstance(name, str):
            if self._may_be_question(name) and name in self._questions:
                return self._questions[name]
            if name in self.stored:
                return self._column(self.stored[name])
            if name in self.date_parts:
                return self.date_parts[name]
        raise ValueError(f"The table has no column named '{name}'.")

    @cached_property
    def fields(self) -> dict[str, Field]:
        """The fields in the order of the stored columns: features, targets, and then metas."""
        self.census.prepare(list(self.stored))
        asked = {own.name: field for field in self._questions.values() for own in field.stored}
        fields = {}
        for variable in self.stored:
            check_in()
            if question := asked.get(variable.name):
                fields[question.name] = question
            if question is None or variable.name in self.reading.as_stored - {question.name}:
                field = fields[variable.name] = self._column(variable)
                parts = [part_name(field.name, part) for part in field.hint.date_parts or ()]
                fields |= {n: self.date_parts[n] for n in parts if n in self.date_parts}
        return fields

    @cached_property
    def date_parts(self) -> dict[str, Field]:
        """The hours, weekdays, months and years that are on offer, by name."""
        dates = [field for field in map(self._column, self.stored) if field.kind == DATE]
        return {
            part_name(date.name, part): part_field(date, part)
            for date in dates
            for part in PARTS
            if part in parts_of(date.variable) and part_name(date.name, part) not in self.stored
        }

    @cached_property
    def features(self) -> list[Variable]:
        """The variables by which groups are told apart and rules are learnt."""
        return [
            field.variable
            for field in self.fields.values()
            if not self.is_target(field) and not self.why_left_out(field)
        ]

    @cached_property
    def domain(self) -> Domain:
        """All fields but the ignored ones. Those that explain nothing, and all text, are metas."""
        fields = [field for field in self.fields.values() if field.kind != IGNORED]
        targets = [f.variable for f in fields if self.is_target(f) and f.variable.is_primitive()]
        features = [variable for variable in self.features if variable.is_primitive()]
        placed = {variable.name for variable in (*targets, *features)}
        return Domain(features, targets, [f.variable for f in fields if f.name not in placed])

    @cached_property
    def variables(self) -> dict[str, Variable]:
        """Those of `domain` in the order of the stored columns, but with the targets first."""
        fields = sorted(self.fields.values(), key=lambda field: not self.is_target(field))
        return {field.name: field.variable for field in fields if field.kind != IGNORED}

    @cached_property
    def offered(self) -> dict[str, Variable]:
        """The variables that a user can choose from, which include the parts of dates."""
        return self.variables | {name: own.variable for name, own in self.date_parts.items()}

    @cached_property
    def separators(self) -> dict[str, str]:
        """The separator of each field that holds sets."""
        fields = self.fields.values()
        return {field.name: str(field.hint.separator) for field in fields if field.kind == SET}

    @cached_property
    def weight(self) -> Variable | None:
        """The numbers that were chosen as weights. A choice here wins over one upstream."""
        hinted = (own for own in self.stored if self.reading.has_hint(own))
        chosen = [own for own in hinted if self.reading.hint(own).kind == WEIGHT]
        if not chosen:
            return None
        stored = min(chosen, key=lambda own: own.name not in self.reading.hints)
        return self._column(stored, Hint(NUMBER)).variable

    def left_out(self, metas: bool = True) -> dict[str, str]:
        """Give the reason for each field that is neither a feature nor a target."""
        fields = (own for own in self.fields.values() if metas or not self.is_meta(own))
        reasons = {own.name: self.why_left_out(own) for own in fields if not self.is_target(own)}
        return {
            name: why
            for name, why in sorted(reasons.items(), key=lambda own: own[1] == META)
            if why
        }

    def unfit(self) -> dict[str, str]:
        """Give the reason for each field that cannot even group rows."""
        return {name: why for name, own in self.fields.items() if (why := self.why_unfit(own))}

    @property
    def doubts(self) -> list[Doubt]:
        return [field.doubt for field in self.fields.values() if field.doubt is not None]

    def stored_for(self, variables: Iterable[Variable]) -> list[Variable]:
        """Give the table's own variables that these were read from, each once."""
        names = (own.name for read in variables for own in self.field(read.name).stored)
        return [self.stored[name] for name in dict.fromkeys(names)]

    def is_target(self, field: Field) -> bool:
        return field.stored[0] in self.stored.class_vars and not _is_date_part(field)

    def is_meta(self, field: Field) -> bool:
        return bool(self.stored.index(field.stored[0].name) < 0)

    def why_unfit(self, field: Field) -> str:
        """Give the reason why a field cannot even group rows, if there is one."""
        why = KINDS[field.kind].why_left_out
        return field.reason if why and not field.repeats and field.kind != IGNORED else why

    def why_left_out(self, field: Field) -> str:
        """Give the reason why a field is no feature, if there is one. A target has none.

        Orange makes all text a meta, so the role of text is nobody's choice.
        """
        if why := self.why_unfit(field):
            return why
        stored = field.stored[0]
        if not self.is_meta(field) or field.kind == SET or _is_date_part(field):
            return ""
        if not stored.is_string:
            return META
        if field.kind != CATEGORIES or self.reading.hint(stored).kind == CATEGORIES:
            return ""
        if field.name in self.reading.as_stored or not self.reading.text_metas:
            return TEXT_META
        return "" if field.repeats else SELDOM

    def has_round_ranges(self, name: str) -> bool:
        return self.reading.round_ranges and name not in self.reading.as_stored

    def is_blank_none(self, field: Field) -> bool:
        chosen = field.hint.blank_is_none
        return self.reading.blank_is_none if chosen is None else chosen

    def profile(self, variable: Variable) -> Profile:
        key = "profile", variable.name
        return self.census.memo.get(key, lambda: Profile(variable, self.census))

    def _may_be_question(self, name: str) -> bool:
        """Spare a call about one number the look at all columns that finding questions takes."""
        if name not in self.stored:
            return True
        stored = self.stored[name]
        is_plain = stored.is_continuous or stored in self.stored.class_vars
        return not is_plain or bool(self.reading.hint(stored).question)

    def _column(self, variable: Variable, hint: Hint | None = None) -> Field:
        hint = hint or self.reading.hint(variable)
        is_former = variable.name in self.reading.as_stored
        read = read_as_stored if is_former else read_column
        key = "field", variable.name, hint, is_former
        return self.census.memo.get(key, lambda: _marked(read(self.profile(variable), hint)))

    @cached_property
    def _questions(self) -> dict[str, Field]:
        hints = {variable.name: self.reading.hint(variable) for variable in self.stored}

        def find() -> dict[str, Field]:
            profiles = [self.profile(variable) for variable in self.stored]
            found = map(_marked, find_questions(profiles, hints, set(hints)))
            return {field.name: field for field in found}

        questions = self.census.memo.get(("questions", tuple(hints.values())), find)
        return {name: own for name, own in questions.items() if name not in self.reading.as_stored}


def _is_date_part(field: Field) -> bool:
    variable = field.variable
    return isinstance(variable.compute_value, DatePart) and variable != field.stored[0]


def _marked(field: Field) -> Field:
    """Have the variable say what it is, so that it is read in the same way in any output."""
    hint = field.hint
    carried = Hint(
        hint.kind,
        missing=None if hint.missing is None else (),
        order=None if hint.order is None else (),
        separator=hint.separator,
        blank_is_none=hint.blank_is_none,
    )
    return replace(field, variable=with_hint(field.variable, carried))
