"""The kinds of column, and the order in which they are tried.

A new kind is a module with a `Reader`, and an entry in these two tables.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import categories, codes, dates, identifiers, numbers, sets, weights
from .field import Doubt, Field
from .hints import (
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
from .profile import Profile
from .separators import former_separator

#: It gives a field if the column is of its kind, and a doubt if the user alone can tell.
Reader = Callable[[Profile, Hint], Field | Doubt | None]


@dataclass(frozen=True)
class Kind:
    title: str
    read: Reader  # for a column that the user says is of this kind
    why_left_out: str = ""  # empty for a kind that takes part


KINDS = {
    NUMBER: Kind("Numbers", numbers.read),
    DATE: Kind("Dates", dates.read),
    CATEGORIES: Kind("Categories", categories.read),
    SET: Kind("Multiple answers", sets.read),
    IDENTIFIER: Kind("Identifier", identifiers.as_chosen, identifiers.UNIQUE),
    TEXT: Kind("Free text", identifiers.as_chosen, identifiers.PROSE),
    WEIGHT: Kind("Weight", identifiers.as_chosen, "the rows' weight"),
    POSSIBLE_WEIGHT: Kind("Weight?", identifiers.as_chosen, "looks like a weight"),
    IGNORED: Kind("Ignored", identifiers.as_chosen, "ignored"),
}
#: The first that recognises a column reads it. What none does is categories.
_DETECTORS: tuple[Reader, ...] = (
    dates.read,
    weights.read,
    identifiers.read_numbers,
    codes.read,
    numbers.read,
    sets.read,
    identifiers.read_texts,
)


def read_column(profile: Profile, hint: Hint) -> Field:
    """Read one column as the hint says, and as the data says where the hint is silent."""
    if hint.kind is not None and hint.kind not in KINDS:
        offered = ", ".join(KINDS)
        raise ValueError(f"'{profile.name}' cannot be read as {hint.kind!r}, only as {offered}.")
    if profile.variable.is_string and profile.tally.is_sketch:
        return _too_many(profile, hint)
    if hint.kind == SET and profile.variable.is_continuous:  # it was text when that was chosen
        hint = Hint()
    doubt = None
    for read in _DETECTORS if hint.kind is None else (KINDS[hint.kind].read,):
        found = read(profile, hint)
        if isinstance(found, Field):
            return replace(found, doubt=doubt or found.doubt)
        doubt = doubt or found
    field = categories.read(profile, replace(hint, kind=None))
    return replace(field, doubt=doubt or field.doubt)


def read_as_stored(profile: Profile, hint: Hint) -> Field:
    """Read a column as release 0.1 did: by its type, but for the sets that it found."""
    variable, separator = profile.variable, hint.separator
    if variable.is_string and profile.tally.is_sketch:
        return _too_many(profile, hint)
    if not variable.is_continuous and separator is None:
        judged = set(profile.judged)
        kept = [text in judged for text in profile.tally.values]
        cells, counts = profile.tally.values[kept].tolist(), profile.tally.counts[kept]
        separator = former_separator(cells, counts)
    if separator and not variable.is_continuous:
        return sets.as_sets(profile, separator, replace(hint, blank_is_none=True))
    kind = DATE if variable.is_time else NUMBER if variable.is_continuous else CATEGORIES
    return Field(variable, (variable,), Hint(kind), "as it is stored")


def _too_many(profile: Profile, hint: Hint) -> Field:
    """Set aside a column of a database whose texts cannot all be fetched."""
    reason = f"over {profile.census.most_texts:,} different texts"
    kind = hint.kind if hint.kind is not None and KINDS[hint.kind].why_left_out else IDENTIFIER
    return Field(profile.variable, (profile.variable,), Hint(kind), reason, repeats=False)
