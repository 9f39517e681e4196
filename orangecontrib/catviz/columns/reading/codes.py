"""Numbers that are labels, such as postcodes, and so have no order and no mean."""

from dataclasses import replace

import numpy as np

from . import categories
from .field import Change, Doubt, Field
from .hints import CATEGORIES, NUMBER, Hint
from .identifiers import is_named_id
from .missing import missing_codes
from .profile import Profile, Tally
from .vocabulary import names_quantity

_POSTAL = frozenset({"zip", "zipcode", "postcode", "postalcode", "plz", "cep", "fips", "pincode"})
_CALLED, _LOOK = "whole numbers that are called a code", "a few irregular numbers of one length"
_FEWEST, _FEWEST_ROWS = 5, 4  # values, and rows to a value


def code_evidence(profile: Profile, tally: Tally) -> str:
    """Give the evidence that the numbers in `tally` are labels, if there is any."""
    values, words = tally.values, profile.words
    if tally.is_sketch or len(values) < 2:
        return ""
    if not np.all(np.isfinite(values) & (values == values.round())):
        return ""
    is_postal = not _POSTAL.isdisjoint(words) and not names_quantity(words)
    is_code = words[-1:] == ["code"] and words[-2:-1] not in (["of"], ["to"])
    if is_postal or is_named_id(profile) or (is_code and not names_quantity(words)):
        return _CALLED if profile.once(tally.counts).max() > 1 else ""
    if names_quantity(words) or len(values) < _FEWEST or not 500 <= values[0] < values[-1] < 1e6:
        return ""
    # Postcodes have one length, less any leading zeros. Amounts are round, or vary more in length.
    longest = 10 ** np.floor(np.log10(values[-1]))
    is_even = longest >= 1e4 and np.mean(values >= longest) >= 0.6 and values[0] >= longest / 20
    is_round = np.mean((values % 10 == 0) | (values % 100 >= 95) | (values % 25 == 0)) >= 0.6
    if not is_even or is_round:
        return ""
    counts = profile.once(tally.counts)
    is_run = (
        len(values) > 30 and np.median(np.diff(values)) == 1 and np.ptp(values) < 2 * len(values)
    )
    return _LOOK if np.median(counts) >= _FEWEST_ROWS and not is_run else ""


def read(profile: Profile, hint: Hint) -> Field | None:
    """Read a numeric column as categories. If only the look of its values says so, ask."""
    variable = profile.variable
    if not variable.is_continuous or variable.is_time or profile.is_target:
        return None
    reason = code_evidence(profile, profile.tally)
    if not reason:
        return None
    if hint.missing is None:
        codes = missing_codes(profile, profile.tally).certain
        hint = replace(hint, missing=tuple(code for code in codes if code < 0))
    field = categories.read(profile, hint)
    doubt = None
    if reason == _LOOK:
        doubt = Doubt(
            field.name,
            f"'{field.name}' was read as codes, such as postcodes, because a few irregular numbers "
            "of one length recur in it. Are they amounts?",
            (("They are codes", Hint(CATEGORIES)), ("They are amounts", Hint(NUMBER))),
        )
    changes = (Change("", "as categories"), *field.changes)
    return replace(field, reason=reason, changes=changes, doubt=doubt)
