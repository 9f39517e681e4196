"""The other ways in which a user can have a column read."""

from collections.abc import Mapping
from typing import Any

from .cells import LIST, SEPARATORS
from .field import Field
from .hints import (
    ALONE,
    AUTOMATIC,
    CATEGORIES,
    DATE,
    IDENTIFIER,
    IGNORED,
    NUMBER,
    POSSIBLE_WEIGHT,
    SET,
    TEXT,
    WEIGHT,
    Hint,
)
from .kinds import KINDS
from .questions import Answers
from .schema import Schema

#: Hints by the name of a stored column, as the literals that a workflow stores.
Stored = Mapping[str, Mapping[str, Any]]


def is_question(field: Field) -> bool:
    return field.hint.question is not None


def kinds_for(schema: Schema, field: Field) -> list[tuple[str, Hint]]:
    """Give the title and the hint of each kind that the stored cells allow."""
    if is_question(field):
        return [(KINDS[SET].title, Hint(SET)), ("Separate columns", Hint(question=ALONE))]
    stored = field.stored[0]
    kinds = [NUMBER, DATE, CATEGORIES, SET, IDENTIFIER, TEXT]
    if stored.is_continuous:
        kinds = [NUMBER, DATE, CATEGORIES, IDENTIFIER]
        if schema.profile(stored).tally.is_sketch:
            kinds.remove(CATEGORIES)
    elif schema.profile(stored).tally.is_sketch:
        kinds = [IDENTIFIER, TEXT]
    if field.kind in (NUMBER, WEIGHT, POSSIBLE_WEIGHT) and schema.census.can_weigh:
        kinds.append(WEIGHT)
    if schema.is_target(field):  # a learner needs its target in the type that it has
        kinds = [
            own for own in kinds if own == field.kind or stored.is_continuous == (own == NUMBER)
        ]
        kinds = [own for own in kinds if own in (NUMBER, CATEGORIES, field.kind)]
    return [(KINDS[kind].title, Hint(kind)) for kind in kinds]


def separators_for(schema: Schema, field: Field) -> list[tuple[str, str]]:
    """Give each separator that the column's cells hold, with its name."""
    text = "".join(schema.profile(field.stored[0]).judged)
    is_held = {mark: mark in text for mark in SEPARATORS} | {LIST: "[" in text or "{" in text}
    return [(mark, name) for mark, name in SEPARATORS.items() if is_held[mark]]


def with_choice(stored: Stored, field: Field, hint: Hint) -> dict[str, Any]:
    """Add a choice about a field to the hints that a widget stores."""
    changed: dict[str, Any] = dict(stored)
    origin = field.variable.compute_value
    is_joined = is_question(field) and isinstance(origin, Answers)
    for variable in origin.options if is_joined else field.stored[:1]:
        earlier = Hint.from_plain(stored.get(variable.name, {}))
        if hint.kind == AUTOMATIC or hint.question == ALONE:
            own = hint
        else:
            own = hint.over(Hint() if earlier.kind == AUTOMATIC else earlier)
        if is_joined and hint.kind != AUTOMATIC and hint.question is None:
            own = Hint(question=field.hint.question).over(own)
        changed[str(variable.name)] = own.to_plain()
    return changed


IGNORE, AUTOMATICALLY = Hint(IGNORED), Hint(AUTOMATIC)
