"""The labels of ranges, as `columns.bins` writes them, in the form in which people say them."""

import re

from Orange.data import Variable

from .dates import date_range, date_words
from .numbers import compact, spoken

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_DATE = r"\d{4}-\d\d(?:-\d\d)?(?: \d\d:\d\d(?::[\d.]*\d)?)?"
_AMOUNT = r"\d{1,3}(?:,\d{3})+"  # a measured figure, which no threshold is written as
VALUE = rf"(?:{_DATE}|{_AMOUNT}|{_NUMBER})"
#: A value, a threshold with its sign, or two values with a dash.
RANGE = rf"(?:[<≤>≥] )?{VALUE}(?: (?:–|to) {VALUE})?(?!\w|[-.,:]\d)"
_PARTS = re.compile(rf"(?:([<≤>≥]) )?({VALUE})(?: (?:–|to) ({VALUE}))?")
_OF_TIME = {"<": "before", "≤": "until", ">": "after", "≥": "from"}
_MOST_DIGITS = 5  # of a single value that is shown in full


def range_words(variable: Variable, label: str) -> str:
    """Give 20M–60M for 20000000 – 59999999. A threshold keeps every digit that it has."""
    if (found := _PARTS.fullmatch(label)) is None:
        return label
    sign, first, last = found.groups()
    if "," in label:
        return label if sign or last else compact(float(label.replace(",", "")))
    if variable.is_time or re.search(_DATE, label):
        if last is not None:
            return date_range(first, last)
        if sign in ("<", "≥"):
            first = re.sub(r"^(\d{4})-01$", r"\1", first)  # a year begins with its January
        return date_words(first) if sign is None else f"{_OF_TIME[sign]} {date_words(first)}"
    if last is not None:
        return _between(float(first), float(last))
    if sign is not None:
        return f"{sign} {spoken(float(first))}"
    is_computed = "." in first and len(re.sub(r"\D", "", first).strip("0")) > _MOST_DIGITS
    return compact(float(first)) if is_computed else spoken(float(first))


def value_words(variable: Variable, text: str) -> str:
    """Give one end of a range, which is never rounded."""
    return date_words(text) if variable.is_time or "," in text else spoken(float(text))


def _between(low: float, high: float) -> str:
    """Name a range of large whole numbers by the start of the next, as one of fractions is."""
    if abs(high) > 10_000 and high % 100 == 99 and low % 100 == 0:
        high += 1
    ends = (spoken(end, max(abs(low), abs(high)) >= 1e4) for end in (low, high))
    return (" to " if low < 0 else "–").join(ends)
