"""Numbers, stored as such or held as text. Saved tables and models refer to this module by name."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from Orange.data import ContinuousVariable, Variable

from ..arrays import Floats
from ..thresholds import exact
from .codes import code_evidence
from .converter import Converter
from .field import CHOSEN, Change, Doubt, Field, quoted
from .hints import NUMBER, Hint
from .identifiers import numbering
from .missing import Codes, missing_codes
from .numerals import COMMA, POINT, Numeral, bound, by_pattern, is_symbol, lists_codes, numeral
from .profile import Profile, Tally
from .strays import Strays, may_be, says_nothing

_FEWEST_WITH_UNIT = 8  # values; fewer, such as "1 star" to "5 stars", are a scale


@dataclass(frozen=True)
class Numbers(Converter):
    """Reads a text as a number, and makes the `missing` codes missing."""

    missing: tuple[float, ...] = ()
    decimal: str = POINT

    def convert(self, stored: Variable, cells: np.ndarray) -> Floats:
        if stored.is_continuous:
            return self._without_codes(cells)
        return super().convert(stored, cells)

    def from_texts(self, texts: np.ndarray) -> Floats:
        values = by_pattern(texts, self.decimal)
        if self.decimal == POINT:  # computed numbers have more digits than a pattern can take
            plain = np.flatnonzero(np.isnan(values))
            plain = plain[np.isfinite(pd.to_numeric(texts[plain], errors="coerce").astype(float))]
            values[plain] = texts[plain].astype(float)
        rest = np.isnan(values)
        values[rest] = np.array([self._number(text) for text in texts[rest]], dtype=float)
        return self._without_codes(values)

    def _number(self, text: str) -> float | None:
        found = numeral(text)
        return bound(text, self.decimal) if found is None else found.value(self.decimal)

    def _without_codes(self, values: Floats) -> Floats:
        return np.where(np.isin(values, self.missing), np.nan, values)


def read(profile: Profile, hint: Hint) -> Field | None:
    """Read a numeric column, or a text or categorical one if nearly all its values are numbers."""
    variable = profile.variable
    if variable.is_continuous:
        field = Field(variable, (variable,), Hint(NUMBER), "stored as numbers")
        return _with_codes(field, profile, profile.tally, hint)
    if hint.kind != NUMBER and not _holds_numbers(profile):
        return None
    decimal, doubt = (hint.decimal, None) if hint.decimal else _decimal_mark(profile)
    texts, counts = profile.tally.values, profile.tally.counts
    values = Numbers(variable, (), decimal).from_texts(texts)
    is_known = ~np.isnan(values)
    distinct, places = np.unique(values[is_known], return_inverse=True)
    tally = Tally(distinct, np.bincount(places, counts[is_known]).astype(float))
    strays = Strays.of(profile, ~is_known)
    if hint.kind != NUMBER and (not strays.are_few or _are_labels(profile, tally)):
        return None
    ends = [
        text for text in profile.judged if bound(text, decimal) is not None and not numeral(text)
    ]
    changes = [Change("", "as numbers"), *strays.changes]
    if ends:
        changes.append(Change(f"open ends such as {quoted(ends[:1])} in", "as the nearest number"))
    reason = CHOSEN if hint.kind == NUMBER else f"numbers held as text{strays.because}"
    settled = Hint(NUMBER, decimal=decimal)
    field = Field(variable, (variable,), settled, reason, tuple(changes), doubt, True, strays.lone)
    return _with_codes(field, profile, tally, hint)


def _with_codes(field: Field, profile: Profile, tally: Tally, hint: Hint) -> Field:
    """Give the field its missing codes, and then the variable that computes it."""
    stored, changes, doubt = profile.variable, field.changes, field.doubt
    if hint.missing is not None:
        codes = Codes(_as_numbers(hint.missing))
    else:
        codes = Codes() if stored.is_time else missing_codes(profile, tally)
    if codes.certain:
        changes = (*changes, Change(f"{_listed(codes.certain)} in", "as missing"))
    if codes.possible and doubt is None:
        doubt = Doubt(
            field.name,
            f"{_listed(codes.possible)} in '{field.name}' stands apart from the other values. "
            "Is it a code for missing?",
            (
                ("It is missing", Hint(missing=codes.certain + codes.possible)),
                ("It is a number", Hint(missing=codes.certain)),
            ),
        )
    variable = stored
    if codes.certain or stored.is_time or not stored.is_continuous:
        converter = Numbers(stored, codes.certain, field.hint.decimal or POINT)
        is_plain = stored.is_continuous and not stored.is_time
        variable = (
            stored.copy(converter) if is_plain else ContinuousVariable(field.name, None, converter)
        )
    settled = replace(field.hint, missing=codes.certain)
    return replace(field, variable=variable, hint=settled, changes=changes, doubt=doubt)


def _as_numbers(codes: tuple[float | str, ...]) -> tuple[float, ...]:
    """Leave out any words, which are missing among numbers anyway."""
    texts = np.array([own if isinstance(own, str) else exact(own) for own in codes], dtype=object)
    values = Numbers(ContinuousVariable("code")).from_texts(texts)
    return tuple(values[~np.isnan(values)].tolist())


def _listed(codes: tuple[float, ...]) -> str:
    return ", ".join(exact(code).replace("-", "−") for code in codes)


def _holds_numbers(profile: Profile) -> bool:
    """Tell whether the values are written as numbers, in one unit at most."""
    variable = profile.variable
    if profile.is_target or not may_be(profile, numeral):
        return False
    texts = [text for text in profile.judged if not says_nothing(text)]
    found = [own for own in map(numeral, texts) if own is not None]
    units = Counter(own.unit for own in found if own.unit not in ("", "+"))
    if len(units) > 1 or len(found) < 2 or lists_codes(texts):
        return False
    unit = next(iter(units), "")
    if unit and not is_symbol(unit) and units[unit] < max(_FEWEST_WITH_UNIT, len(found) / 2):
        return False
    if variable.is_string:
        return True
    # Plain digits in a categorical variable are labels, unless a word kept Orange from seeing them.
    is_plain = not unit and all(re.fullmatch(r"\d*\.?\d+", own.digits) for own in found)
    has_stray = len(texts) < len(profile.judged) or 10 <= len(found) < len(texts)
    is_misread = has_stray or not is_plain
    return is_misread and len(found) >= 3 and not profile.is_computed


def _are_labels(profile: Profile, tally: Tally) -> bool:
    """Tell whether digits name things: with a leading zero, or as identifiers and codes do."""
    texts = [text.strip() for text in profile.judged if not says_nothing(text)]
    digits = [text for text in texts if text.isdigit()]
    if len(digits) < 0.9 * len(texts):
        return False
    if any(len(text) > 15 or (text[0] == "0" and len(text) > 2) for text in digits):
        return True
    return bool(numbering(profile, tally, lambda: tally) or code_evidence(profile, tally))


def _decimal_mark(profile: Profile) -> tuple[str, Doubt | None]:
    """Take the mark under which more values make sense. If both do, 1,234 is in the thousands."""
    found = [own for own in map(numeral, profile.judged) if own is not None]
    as_point, as_comma = ([own.value(mark) for own in found] for mark in (POINT, COMMA))
    lost = as_point.count(None) - as_comma.count(None)
    unclear = [own for own, a, b in zip(found, as_point, as_comma, strict=True) if a != b]
    if lost or not unclear:
        return (COMMA if lost > 0 else POINT), None
    example = unclear[0]
    if _is_clear(example, found):
        return POINT, None
    guess = COMMA if POINT in example.digits and "€" in example.unit else POINT
    meanings = {mark: exact(example.value(mark) or 0) for mark in (POINT, COMMA)}
    text = (
        f"'{profile.name}' has values such as {example.digits}, whose mark may part thousands or "
        f"decimals. It was read as {meanings[guess]}. Which is meant?"
    )
    answers = tuple((label, Hint(NUMBER, decimal=mark)) for mark, label in meanings.items())
    return guess, Doubt(profile.name, text, answers)


def _is_clear(example: Numeral, found: list[Numeral]) -> bool:
    """A comma parts thousands after a dollar or a pound, or beside numbers in the hundreds."""
    has_hundreds = any(len(own.digits) == 3 and own.digits.isdigit() for own in found)
    return COMMA in example.digits and (example.unit[-1:] in ("$", "£") or has_hundreds)
