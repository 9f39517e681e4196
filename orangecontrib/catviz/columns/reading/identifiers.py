"""Columns that name or describe single rows, and so explain nothing."""

from collections.abc import Callable

import numpy as np

from .field import CHOSEN, Field
from .hints import IDENTIFIER, TEXT, Hint
from .profile import MOST_JUDGED, Profile, Tally
from .vocabulary import names_quantity

UNIQUE, PROSE = "differs in nearly every row", "free text"
_NAMES = frozenset({"id", "uid", "uuid", "guid", "key", "index", "idx", "serial"})
_WEAK_NAMES = frozenset({"no", "nr", "num", "number", "code"})  # a count may be called so too
_FEWEST_TEXTS, _FEWEST_NAMED, _FEWEST_CODES = 10, 20, 50
_MOSTLY, _HALF, _OFTEN = 0.8, 0.5, 0.3  # of the rows, whose value no other row has
_PROSE_WORDS = 10
_NEIGHBOURS = 30
_YEARS = range(1000, 2200)


def is_named_id(profile: Profile) -> bool:
    """Tell whether the name is such as "id", "CustomerID" or "id_client"."""
    words = profile.words
    return bool(words) and (
        words[-1] in _NAMES - {"index"} or words[0] == "id" or words == ["index"]
    )


def numbering(profile: Profile, tally: Tally, lowest: Callable[[], Tally]) -> str:
    """Give the evidence that the numbers in `tally` were handed out to rows, if there is any."""
    values = tally.values
    if len(values) < _FEWEST_NAMED or not np.all(np.isfinite(values) & (values == values.round())):
        return ""
    if is_named_id(profile):
        return "whole numbers that are called an id"
    if len(values) < _FEWEST_CODES or names_quantity(profile.words):
        return ""
    exact = (tally.lowest or lowest()) if tally.is_sketch else tally
    some, counts = exact.values[:MOST_JUDGED], exact.counts[:MOST_JUDGED]
    if np.mean(counts == counts.min()) < 0.99 or profile.once(counts).min() > 1:
        return ""
    if profile.words and profile.words[-1] in _WEAK_NAMES | _NAMES:
        return "whole numbers that never repeat, and are called a number"
    low, high = float(values[0]), float(values[-1])
    if low < 0 or (int(low) in _YEARS and int(high) in _YEARS and int(low) % 1000 > 1):
        return ""
    # Measured values that lie this close would coincide about half as often as they adjoin.
    if np.sum(np.diff(some) == 1) >= _NEIGHBOURS + 10 * np.sum(counts > counts.min()):
        return "whole numbers that follow each other and never repeat"
    digits = len(str(int(high)))
    is_even = digits == len(str(int(low))) and np.mean(some % 10 == 0) < 0.3
    if is_even and (digits >= 9 or (digits >= 6 and high - low < 0.1 * high)):
        return f"whole numbers of {digits} digits that never repeat"
    return ""


def read_numbers(profile: Profile, hint: Hint) -> Field | None:
    """Read row numbers and numeric keys. A table's only feature is one only if it is called so."""
    variable, domain = profile.variable, profile.census.domain
    if not variable.is_continuous or variable.is_time or profile.is_target:
        return None
    if domain.attributes == (variable,) and not domain.metas and not is_named_id(profile):
        return None
    reason = numbering(profile, profile.tally, lambda: profile.census.lowest(variable))
    return Field(variable, (variable,), Hint(IDENTIFIER), reason) if reason else None


def one_off_share(profile: Profile) -> float:
    """Give the share of the rows with a value whose value no other row has."""
    counts = profile.once(profile.tally.counts)
    return float(np.sum(counts == 1) / max(counts.sum(), 1))


def read_texts(profile: Profile, hint: Hint) -> Field | None:
    """Read names, keys and titles as identifiers, and prose and write-in answers as free text."""
    variable = profile.variable
    fewest = _FEWEST_TEXTS if variable.is_string else _FEWEST_CODES
    is_named = is_named_id(profile) and len(profile.labels) >= _FEWEST_NAMED
    if profile.is_target or not (is_named or len(profile.labels) >= fewest):
        return None
    tally, one_off = profile.tally, one_off_share(profile)
    if not is_named and len(tally.values) < fewest:
        return None
    words = np.mean([len(text.split()) for text in profile.judged])
    is_skipped = tally.missing > 0.1 * (tally.missing + tally.counts.sum())
    is_written_in = is_skipped and words >= (2 if one_off >= _HALF else 4) and one_off >= _OFTEN
    if is_written_in or (one_off >= _HALF and words >= _PROSE_WORDS):
        kind, reason = TEXT, "phrases, many of which occur once"
    elif one_off >= _MOSTLY:
        kind, reason = IDENTIFIER, UNIQUE
    elif is_named:
        kind, reason = IDENTIFIER, "many values that are called an id"
    else:
        return None
    return Field(variable, (variable,), Hint(kind), reason)


def as_chosen(profile: Profile, hint: Hint) -> Field:
    """Leave the column as it is stored, for a kind that takes no part."""
    return Field(profile.variable, (profile.variable,), Hint(hint.kind), CHOSEN)
