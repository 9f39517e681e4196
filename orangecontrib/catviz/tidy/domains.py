"""The columns of a tidy table. Saved tables and models refer to this module by name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from Orange.data import DiscreteVariable, Domain, Variable

from ..columns import SetColumn, Source
from ..columns.reading.field import Field
from ..columns.reading.hints import IGNORED, Hint, with_hint
from ..columns.reading.member import HasMember
from ..ordering.reordered import reordered

MOST_YES_NO = 100  # members; a set with more stays in one column


def tidy_domain(source: Source, rename: Mapping[str, str], yes_no: bool) -> Domain:
    """Give every field its role and its name."""
    schema = source.schema
    for old in rename:
        schema.field(old)
    features: list[Variable] = []
    targets: list[Variable] = []
    metas: list[Variable] = []
    for name, field in schema.fields.items():
        new = rename.get(name) or name
        sets = source.sets(name) if yes_no and not schema.is_target(field) else None
        if sets is not None and 1 < len(sets.labels) <= MOST_YES_NO:
            features += _yes_no_columns(sets, new)
        elif field.kind == IGNORED and field.hint.question is not None:
            metas += [with_hint(own, Hint(IGNORED)) for own in field.stored]
        elif schema.is_target(field) and not schema.why_unfit(field):
            targets.append(_named(_target(field), new))
        elif field.variable.is_primitive() and not schema.why_left_out(field):
            features.append(_named(field.variable, new))
        else:
            is_text = not field.repeats and field.stored[0].is_string
            metas.append(_named(field.stored[0] if is_text else field.variable, new))
    uses = Counter(variable.name for variable in (*features, *targets, *metas))
    if twice := [name for name, count in uses.items() if count > 1]:
        raise ValueError(f"Two columns would be named '{twice[0]}'. Choose another name.")
    return Domain(features, targets, metas)


def _target(field: Field) -> Variable:
    """Keep a target that is only put in order equal to the stored one, as Orange's models need."""
    variable, stored = field.variable, field.stored[0]
    is_reordered = stored.is_discrete and variable.is_discrete and variable.values != stored.values
    if is_reordered and set(variable.values) == set(stored.values):
        return reordered(stored, variable.values, is_target=True)
    return variable


def _named(variable: Variable, name: str) -> Variable:
    if name == variable.name:
        return variable
    renamed = variable.renamed(name)
    if variable.is_time:
        renamed.timezone = variable.timezone  # which Orange does not copy
    return renamed


def _yes_no_columns(sets: SetColumn, question: str) -> list[Variable]:
    """Make columns that our own widgets will read as the one question again."""
    return [
        with_hint(
            DiscreteVariable(
                f"{question} - {member}",
                ("no", "yes"),
                HasMember(sets.variable, sets.separator, member, sets.blank_is_none),
            ),
            Hint(question=question),
        )
        for member in sets.labels
    ]
