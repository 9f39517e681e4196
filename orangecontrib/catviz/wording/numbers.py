"""Single numbers, counts and shares in words."""

import re
from decimal import Decimal
from math import isfinite, isnan

from Orange.data import Variable

from ..columns.thresholds import exact, holds_dates, threshold_text
from .dates import date_words

_UNITS = ((12, "T"), (9, "B"), (6, "M"), (3, "k"))


def number(value: float) -> str:
    """Write three significant digits, or all the whole ones."""
    if isnan(value):
        return "?"
    text = f"{value:,.0f}" if 100 <= abs(value) < 1e15 else f"{value:.3g}"
    return re.sub("^-", "−", text)


def spoken(value: float, in_thousands: bool = False) -> str:
    """Write a number exactly and briefly, such as 4.219M. It may be a year, so 2019 stays as it is.

    With `in_thousands` it stands beside larger numbers, and 5000 becomes 5k.
    """
    text, size = exact(abs(value)), abs(value)
    if isfinite(size) and (1e3 if in_thousands else 1e4) <= size < 1e15:
        digits = Decimal(text).normalize()
        power, letter = next(unit for unit in _UNITS if size >= 10 ** unit[0])
        is_round = len(digits.as_tuple().digits) <= (3 if letter == "k" else 4)
        text = f"{digits.scaleb(-power):f}{letter}" if is_round else f"{digits:,f}"
    return f"−{text}" if value < 0 else text


def compact(value: float) -> str:
    """Write a number roughly, such as 760M for 760,167,650."""
    if 1e5 <= abs(value) < 1e15:
        return spoken(float(f"{value:.3g}"))
    is_year = 1000 <= value < 2200 and value == round(value)
    return f"{value:.0f}" if is_year else number(value)


def quantity(variable: Variable, value: float) -> str:
    """Write a value of a column roughly, and a date to the minute."""
    if holds_dates(variable, value):
        return date_words(threshold_text(variable, value // 60 * 60))
    return compact(value)


def percent(share: float) -> str:
    """Never 0% or 100% unless it is exactly that."""
    if isnan(share):
        return "–"
    if 1e-12 < share < 0.0095:
        return f"{share:.1%}" if share >= 0.0005 else "<0.1%"
    if 0.9905 < share < 1 - 1e-12:
        return f"{share:.1%}" if share < 0.9995 else ">99.9%"
    return f"{share:.0%}"


def counted(count: float, singular: str, plural: str = "") -> str:
    return f"{number(count)} {singular if count == 1 else plural or singular + 's'}"


def out_of(rows: float, base: float, is_weighted: bool) -> str:
    """Give the counts behind a percentage, which under survey weights is not their ratio."""
    text = f"{number(rows)} of {number(base)}"
    return f"by weight; {text} rows" if is_weighted else text
