"""Keeping the rows that a widget selected when release 0.1 saved it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from Orange.data import Domain

from ...columns.reading.hints import SET
from ...columns.reading.schema import TEXT_META, Schema


def texts_in(value: Any) -> Iterator[str]:
    """Give all the texts in a setting, however deep they lie."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from texts_in([*value, *value.values()])
    elif isinstance(value, list | tuple):
        for part in value:
            yield from texts_in(part)


def named_columns(texts: Sequence[str], domain: Domain) -> frozenset[str]:
    """Find the columns that stored picks name, by themselves or as in "genres: Drama"."""
    names = (str(variable.name) for variable in domain)
    return frozenset(n for n in names if any(t == n or t.startswith(f"{n}: ") for t in texts))


def is_outdated(schema: Schema, today: Schema) -> bool:
    """Tell whether a new widget would find more in the table than one that 0.1 saved."""
    for name, field in today.fields.items():
        stored = [variable.name for variable in field.stored]
        if field.changes and not schema.reading.as_stored.isdisjoint(stored):
            return True
        if field.kind == SET and field.hint.blank_is_none is None:
            if any(today.profile(variable).tally.missing for variable in field.stored):
                return True
        elif not today.why_left_out(field) and schema.why_left_out(schema.field(name)) == TEXT_META:
            return True
    return False
