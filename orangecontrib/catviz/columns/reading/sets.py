"""Multiple answers in one cell."""

from dataclasses import replace

from .cells import SEPARATORS
from .field import CHOSEN, Change, Field
from .hints import SET, Hint
from .profile import Profile
from .separators import detect_separator, likeliest_separator, may_hold_sets


def read(profile: Profile, hint: Hint) -> Field | None:
    """Read a text or categorical column as sets, if its members recur in different combinations."""
    variable, separator = profile.variable, hint.separator
    if hint.kind == SET:
        if separator and separator not in SEPARATORS:
            raise ValueError(f"Column '{profile.name}' cannot be split at {separator!r}.")
        separator = separator or likeliest_separator(profile.judged)
        return replace(as_sets(profile, separator, hint), reason=CHOSEN)
    if variable.is_continuous or separator == "" or not may_hold_sets(profile.judged):
        return None
    separator = detect_separator(profile.judged)
    return None if separator is None else as_sets(profile, separator, hint)


def as_sets(profile: Profile, separator: str, hint: Hint) -> Field:
    settled = Hint(SET, separator=separator, blank_is_none=hint.blank_is_none)
    reason = f"they recur, parted by {SEPARATORS[separator]}"
    change = Change("", "as multiple answers")
    return Field(profile.variable, (profile.variable,), settled, reason, (change,))
