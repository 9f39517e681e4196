"""What was done in reading a table, in words."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable

from .field import Change, quoted
from .schema import Schema

_HEADINGS = (
    "If the file has a title or notes above the column names, or more headings below, "
    "open it with the Open Data widget."
)
_PREAMBLE = re.compile(r"\ufeff?(?:# |sep=)")
_MOST_CHANGES = 6


def changes_in_words(schema: Schema, named: Callable[[list[str]], str] = quoted) -> str:
    """Say in one sentence which columns were read otherwise than Orange holds them."""
    columns: dict[Change, list[str]] = defaultdict(list)
    for field in schema.fields.values():
        for change in field.changes:
            columns[change].append(field.name)
    # What a column is comes before what was done to some of its values.
    changes = sorted(columns, key=lambda change: change.is_about_values)
    phrases = [f"{own.before} {named(columns[own])} {own.after}".strip() for own in changes]
    if len(phrases) > _MOST_CHANGES:
        rest = len(phrases) - _MOST_CHANGES + 1
        phrases[_MOST_CHANGES - 1 :] = [f"and made {rest} more changes, which Tidy Columns lists"]
    return f"Read {'; '.join(phrases)}." if phrases else ""


def headings_advice(schema: Schema) -> str:
    """Give advice if the rows seem to begin with a heading that Orange took for data."""
    names = [variable.name for variable in schema.stored]
    if len(names) <= 2 and any(map(_PREAMBLE.match, names)):
        return _HEADINGS
    strays = [field for field in schema.fields.values() if field.stray]
    is_unnamed = any(re.fullmatch(r"Feature \d+", name) for name in names)
    if len(strays) > 1 or (is_unnamed and (strays or _share_a_heading(schema))):
        return _HEADINGS
    return ""


def _share_a_heading(schema: Schema) -> bool:
    """Tell whether several columns of categories have the same word in exactly one row each."""
    tallies = (schema.profile(own).tally for own in schema.stored if own.is_discrete)
    lone = Counter(text for tally in tallies for text in tally.values[tally.counts == 1])
    return max(lone.values(), default=0) >= 3
