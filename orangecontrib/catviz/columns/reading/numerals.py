"""The syntax of a number as people write it: with a currency, a unit, or marks for thousands."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats

POINT, COMMA = ".", ","

_CURRENCY = (
    r"(?:[A-Z]{0,2}[$£¥€₹₽₩₪₺₫₴₦฿¢]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL"
    r"|kr\.?|zł|Kč|Ft|Rs\.?|円|元)"
)
_NUMERAL = re.compile(
    rf"(?P<bracket>\()?(?P<sign>[-+])? ?(?P<currency>{_CURRENCY})? ?(?P<inner_sign>-)?"
    r"(?P<digits>[.,]?\d(?:[.,' ]?\d){0,40})(?P<exponent>[eE][-+]?\d{1,3})?"
    r"(?P<unit> ?[^\d()]{1,12})?(?(bracket)\))"
)
_IS_CURRENCY = re.compile(_CURRENCY)
_GROUPED = r"[1-9]\d{{0,2}}(?:[{0}' ]\d{{3}})+|[1-9]\d?(?:[{0}]\d\d)+[{0}]\d{{3}}|\d*"
_DIGITS = {
    POINT: re.compile(rf"(?:{_GROUPED.format(',')})(?:\.\d+)?"),
    COMMA: re.compile(rf"(?:{_GROUPED.format('.')})(?:,\d+)?"),
}
_FACTORS = {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e6, "B": 1e9, "bn": 1e9}
_BOUND = re.compile(
    r"(?:(?P<below><|less than|fewer than|under|below)|(?P<above>>|more than|over|above)"
    r"|[<>]=|[≤≥]) ?(?P<first>\d[\d.,]{0,15})(?: [a-z]{1,12})?"
    r"|(?P<last>\d[\d.,]{0,15})(?:\+| or more)",
    re.IGNORECASE,
)
_LIST_OF_CODES = re.compile(r"\d{1,2}(?:,\d{1,2})+")
_LONGEST = 80  # characters
_WIDEST, _EXACT_DIGITS, _BLOCK = 24, 15, 50_000  # characters, digits and texts, for `by_pattern`


class Numeral(NamedTuple):
    """The parts of a written number."""

    digits: str
    factor: float  # which holds the sign too
    exponent: str
    unit: str  # a currency, a percent sign, or whatever follows the digits

    def value(self, decimal: str) -> float | None:
        """Give the number, or None if the digits make no sense with that decimal mark."""
        if not _DIGITS[decimal].fullmatch(self.digits):
            return None
        digits = re.sub(rf"[^\d{decimal}]", "", self.digits).replace(decimal, ".")
        return self.factor * float(digits + self.exponent)


def numeral(text: str) -> Numeral | None:
    """Take a written number apart. Brackets make it negative, as they do in accounts."""
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    match = _NUMERAL.fullmatch(text.strip())
    if match is None:
        return None
    is_negative = match["bracket"] or "-" in (match["sign"], match["inner_sign"])
    factor, unit = -1.0 if is_negative else 1.0, (match["unit"] or "").strip()
    if unit == "-" and not is_negative:  # as accounting systems write it
        factor, unit = -1.0, ""
    if match["currency"] and unit in _FACTORS:
        factor, unit = factor * _FACTORS[unit], ""
    return Numeral(
        match["digits"], factor, match["exponent"] or "", (match["currency"] or "") + unit
    )


def by_pattern(texts: np.ndarray, decimal: str) -> Floats:
    """Read many numerals, taking each pattern such as $1,111.11 apart only once.

    A text that is no numeral gives NaN, and so does one with an exponent or very many digits.
    """
    values = np.full(len(texts), np.nan)
    for start in range(0, len(texts), _BLOCK):
        block = texts[start : start + _BLOCK].astype(f"U{_WIDEST}")
        letters = block.view(np.uint32).reshape(len(block), _WIDEST)
        digits = np.zeros(len(block))
        for column in letters.T[: np.char.str_len(block).max()]:
            is_digit = (column >= ord("0")) & (column <= ord("9"))
            digits = np.where(is_digit, 10 * digits + column - ord("0"), digits)
            column[is_digit & (digits > 0)] = ord("1")  # leading zeros stay in the pattern
        places, patterns = pd.factorize(block.astype(object))
        factors, divisors = np.array([_scale(pattern, decimal) for pattern in patterns]).T
        values[start : start + _BLOCK] = factors[places] * (digits / divisors[places])
    return values


def _scale(pattern: str, decimal: str) -> tuple[float, float]:
    """Give the factor and the power of ten that turn a pattern's digits into its value."""
    found = numeral(pattern) if len(pattern) < _WIDEST else None
    if found is None or found.exponent or found.value(decimal) is None:
        return np.nan, 1
    count = sum(map(str.isdigit, found.digits))
    if count > _EXACT_DIGITS or count != len(re.findall("[0-9]", pattern)):
        return np.nan, 1
    return found.factor, 10.0 ** len(found.digits.partition(decimal)[2])


def is_symbol(unit: str) -> bool:
    """Tell whether a unit is a currency or a percent sign, which make any digits a number."""
    return unit in ("%", "‰") or bool(_IS_CURRENCY.fullmatch(unit))


def bound(text: str, decimal: str) -> float | None:
    """Give the nearest value that an open end allows: 0 for "Less than 1", and 50 for "50+"."""
    match = _BOUND.fullmatch(text.strip())
    value = match and Numeral(match["first"] or match["last"], 1, "", "").value(decimal)
    if match is None or value is None:
        return None
    if not value.is_integer():
        return value
    return value - bool(match["below"]) + bool(match["above"])


def lists_codes(texts: Sequence[str]) -> bool:
    """Tell whether cells such as "1,3" are the codes of multiple answers, and no decimals."""
    lists = [[*map(int, t.split(","))] for t in texts if _LIST_OF_CODES.fullmatch(t)]
    if any(len(codes) > 2 for codes in lists):
        return True
    members = {str(code) for codes in lists for code in codes}
    is_rising = all(first < second for first, second in lists)
    return len({codes[-1] for codes in lists}) > 1 and is_rising and members <= set(texts)
