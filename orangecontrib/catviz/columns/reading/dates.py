"""Dates, stored as such or held as text. Saved tables and models refer to this module by name."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from Orange.data import TimeVariable, Variable
from pandas.tseries.api import guess_datetime_format

from ..arrays import Floats
from ..thresholds import DAY
from .converter import Converter
from .field import CHOSEN, Change, Doubt, Field
from .hints import DATE, Hint
from .profile import Profile
from .strays import Strays, may_be
from .vocabulary import MONTHS, place_in, plain

_NAME = r"[^\W\d_]{3,10}\.?"
_TIME = (
    r"(?:(?:t|,? | at )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d{1,9})?))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?[a-z]{1,5})??(?: ?(?P<zone>[-+]\d\d?(?::?\d\d)?))?)?"
)
_FORMS = [
    re.compile(rf"(?:{_NAME},? )??{form}{_TIME}")
    for form in (
        r"(?P<year>\d{4})(?:[-/.年] ?)(?P<month>\d\d?)(?:[-/.月] ?)(?P<day>\d\d?)[.日]?",
        r"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<then>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
        rf"(?P<name>{_NAME})[ -](?P<day>\d\d?)(?:st|nd|rd|th)?,?[ -](?P<year>\d{{4}})",
        rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?(?: de |[-/ ])?(?P<name>{_NAME})(?: de |,? |[-/])?"
        r"(?P<year>\d{4}|\d\d)",
        rf"(?P<name>{_NAME})[ -](?P<year>\d{{4}})",
    )
]
_DIGITS = re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)")
_MANY, _PROBES = 2_000, 40  # distinct texts
_LONGEST = 60  # characters
_EXCEL_1970 = 25_569  # the number that Excel gives to 1 January 1970


def _parts(text: str) -> dict[str, str | None] | None:
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.lower().split())
    return next((m.groupdict() for form in (*_FORMS, _DIGITS) if (m := form.fullmatch(text))), None)


@lru_cache(1024)
def _month(name: str) -> int:
    places = (place_in(names, plain(name)) for names in MONTHS)
    return next((place + 1 for place in places if place is not None), 0)


def _moment(text: str, day_first: bool) -> datetime | None:
    """Read a written date. It has a time zone only if the text gives an offset."""
    found = _parts(text)
    if found is None:
        return None
    part = {name: value for name, value in found.items() if value is not None}
    year = int(part["year"])
    if len(part["year"]) == 2:
        if part.get("mark") == "." and len(part["first"] + part["then"]) < 4:
            return None  # a version, such as 1.2.10
        year += 2000 if year < 69 else 1900
    if "first" in part:
        day, month = (part["first"], part["then"]) if day_first else (part["then"], part["first"])
    else:
        day, month = part.get("day", "1"), part.get("month") or str(_month(part["name"]))
    hour = int(part.get("hour", 0))
    if "half" in part:
        hour = hour % 12 + 12 * (part["half"] == "p")
    try:
        moment = datetime(year, int(month), int(day), hour, int(part.get("minute", 0)))
        moment = moment.replace(tzinfo=_zone(part["zone"])) if "zone" in part else moment
    except ValueError:  # no such day, which makes the cell a stray
        return None
    return moment + timedelta(seconds=float(part.get("second", 0)))


def _zone(offset: str) -> timezone:
    digits = offset[1:].replace(":", "")
    hours, minutes = (digits, "0") if len(digits) <= 2 else (digits[:-2], digits[-2:])
    return timezone(timedelta(hours=int(hours), minutes=int(minutes)) * int(offset[0] + "1"))


@dataclass(frozen=True)
class Dates(Converter):
    """Reads a text as a date. A number is a year, 20240131, Excel's day or seconds since 1970."""

    day_first: bool = True

    def convert(self, stored: Variable, cells: np.ndarray) -> Floats:
        return cells if stored.is_time else super().convert(stored, cells)

    def from_texts(self, texts: np.ndarray) -> Floats:
        seconds = self._in_one_format(texts) if len(texts) > _MANY else np.full(len(texts), np.nan)
        rest = np.isnan(seconds)
        seconds[rest] = self._one_by_one(texts[rest])
        return seconds

    def _one_by_one(self, texts: np.ndarray) -> Floats:
        return np.array([self._seconds(text) for text in texts], dtype=float)

    def _in_one_format(self, texts: np.ndarray) -> Floats:
        """Let pandas read all that are in the usual format, if it agrees with us on a few."""
        probe = slice(None, None, len(texts) // _PROBES)
        expected = self._one_by_one(texts[probe])
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # on the day's place
            guesses = (
                guess_datetime_format(own, self.day_first and not own[:4].isdigit())
                for own in texts[probe]
            )
            usual = Counter(filter(None, guesses)).most_common(1)
        if usual and "%y" not in usual[0][0]:
            moments = pd.to_datetime(texts, format=usual[0][0], errors="coerce", utc=True)
            seconds = (moments - pd.Timestamp(0, tz=UTC)).total_seconds().to_numpy(copy=True)
            if np.all(np.isnan(seconds[probe]) | (np.abs(seconds[probe] - expected) < 1e-3)):
                return seconds
        return np.full(len(texts), np.nan)

    def _seconds(self, text: str) -> float | None:
        moment = _moment(text, self.day_first)
        if moment is not None:
            return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        if not re.fullmatch(r"\d{4,11}(?:\.\d+)?", text):
            return None
        number = float(text)
        if 1000 <= number < 3000:
            return datetime(int(number), 1, 1, tzinfo=UTC).timestamp()
        return (number - _EXCEL_1970) * DAY if number < 100_000 else number


class _Order(NamedTuple):
    day_first: bool
    example: str = ""  # a date that could be read both ways, if no date tells which is right


def _order(texts: list[str]) -> _Order:
    """A number above 12 is a day. Dates with dots begin with the day wherever they are used."""
    numeric = [(text, own) for text in texts if (own := _parts(text)) and own.get("first")]
    pairs = np.array([(own["first"], own["then"]) for _, own in numeric], dtype=int).reshape(-1, 2)
    first, then = (pairs > 12).sum(axis=0)
    if first or then:
        return _Order(bool(first >= then))
    unclear = [text for text, own in numeric if own["mark"] != "." and own["first"] != own["then"]]
    return _Order(True, unclear[0] if unclear else "")


def read(profile: Profile, hint: Hint) -> Field | Doubt | None:
    """Read a date column, or any other if nearly all its values are dates."""
    stored, is_chosen = profile.variable, hint.kind == DATE
    if stored.is_time:
        return Field(stored, (stored,), Hint(DATE, date_parts=hint.date_parts), "stored as dates")
    if not (is_chosen or _holds_dates(profile)):
        return None
    order = _order(profile.judged) if hint.day_first is None else _Order(hint.day_first)
    converter = Dates(stored, order.day_first)
    texts = profile.tally.values
    seconds = (
        converter.convert(stored, texts) if stored.is_continuous else converter.from_texts(texts)
    )
    strays = (
        Strays([], 0, True, "") if stored.is_continuous else Strays.of(profile, np.isnan(seconds))
    )
    if not (is_chosen or strays.are_few):
        return None
    if order.example:
        return _order_doubt(profile.name, order.example)
    moments = [own for text in profile.judged if (own := _moment(text, order.day_first))]
    has_time = any(own.hour or own.minute or own.second for own in moments)
    if stored.is_continuous:
        has_time = bool(np.any(seconds % DAY > 0))
    variable = TimeVariable(
        profile.name, compute_value=converter, have_date=1, have_time=int(has_time)
    )
    if len(zones := {own.tzinfo or UTC for own in moments}) == 1:  # else UTC, as Orange has it
        variable.timezone = zones.pop()
    reason = CHOSEN if is_chosen else f"dates held as text{strays.because}"
    settled = Hint(DATE, day_first=order.day_first, date_parts=hint.date_parts)
    changes = (Change("", "as dates"), *strays.changes)
    return Field(variable, (stored,), settled, reason, changes, stray=strays.lone)


def _holds_dates(profile: Profile) -> bool:
    if profile.is_target or profile.is_computed:
        return False
    if not profile.variable.is_continuous:
        return may_be(profile, lambda text: _moment(text, True) or _moment(text, False))
    values = profile.tally.values
    if not 3 <= len(values) <= 100_000 or not 19e6 < values[0] < values[-1] < 21e6:
        return False
    return all(value.is_integer() and _moment(str(int(value)), True) for value in values.tolist())


def _order_doubt(name: str, example: str) -> Doubt:
    text = (
        f"'{name}' holds dates such as {example}, and no day above 12 tells whether the day or "
        "the month comes first. Which is it?"
    )
    day, month = Hint(DATE, day_first=True), Hint(DATE, day_first=False)
    return Doubt(name, text, (("Day first", day), ("Month first", month)))
