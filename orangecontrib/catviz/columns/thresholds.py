"""Thresholds that are round, and that select the same rows in print as they do in fact."""

from collections.abc import Callable
from datetime import UTC
from decimal import Decimal
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd
from Orange.data import Variable

from .arrays import Floats

DAY = 86_400  # seconds

_FEWEST_DIGITS = 4
LAST_SECOND = 253_402_300_799  # of the year 9999; past it, a date is read as a number

Unit = Literal["Y", "M", "D", "h", "m", "s", "us"]
_UNITS: tuple[Unit, ...] = ("Y", "M", "D", "h", "m", "s")


def holds_dates(variable: Variable, values: Floats | float) -> bool:
    return bool(variable.is_time and np.all(np.abs(values) <= LAST_SECOND))


def shortened(variable: Variable, cuts: Floats, ordered: Floats) -> Floats:
    """Each of the rising `cuts` with as few digits as keep it between the same `ordered` values."""
    padded = np.concatenate(([-np.inf], ordered, [np.inf]))
    above = np.searchsorted(ordered, cuts) + 1
    fences = np.concatenate(([-np.inf], cuts[:-1] / 2 + cuts[1:] / 2, [np.inf]))
    lows = np.maximum(padded[above - 1], fences[:-1]).tolist()
    highs = np.minimum(padded[above], fences[1:]).tolist()
    shorten = partial(round_date, variable) if holds_dates(variable, cuts) else _fewer_digits
    return np.array([shorten(*each) for each in zip(lows, highs, cuts.tolist(), strict=True)])


def _fewer_digits(low: float, high: float, target: float) -> float:
    roundings = (float(f"{target:.{digits}g}") for digits in range(_FEWEST_DIGITS, 17))
    # Never onto a value, which would leave it to the reader to mind < against ≤.
    return next((cut for cut in roundings if low < cut < high or cut == target), target)


def roundest(variable: Variable, values: Floats | float) -> Callable[[float, float, float], float]:
    """Give `round_date` for dates, and else `round_number`."""
    return partial(round_date, variable) if holds_dates(variable, values) else round_number


def rounded(variable: Variable, value: float, reach: float) -> float:
    """The roundest number or date within `reach` of `value`."""
    return roundest(variable, value)(float(value - reach), float(value + reach), float(value))


def threshold_text(variable: Variable, value: float) -> str:
    """In full: a date as a date, to the second if need be."""
    if holds_dates(variable, value):
        seconds = np.array([value])
        date = to_dates(variable, seconds, unit_of(variable, seconds))
        if to_seconds(variable, date)[0] == value:
            return date_texts(variable, date)[0]
    return exact(value)


def unit_of(variable: Variable, seconds: Floats, longest: tuple[Unit, ...] = ("D",)) -> Unit:
    """The longest unit in which all are whole; a time of day has none above minutes."""
    units: tuple[Unit, ...] = ("m", "s") if _is_time_of_day(variable) else (*longest, "m", "s")
    return next((u for u in units if np.all(floored(variable, seconds, u) == seconds)), "us")


def date_texts(variable: Variable, dates: np.ndarray) -> list[str]:
    parts = [str(date).split("T") for date in dates]
    return [part[-1] if _is_time_of_day(variable) else " ".join(part) for part in parts]


def _is_time_of_day(variable: Variable) -> bool:
    return bool(variable.have_time and not variable.have_date)


def round_number(low: float, high: float, target: float) -> float:
    """The number in (low, high] with the fewest digits; of several, the nearest to `target`."""
    if low < 0 <= high:
        return 0.0
    aim = Decimal(repr(target))
    magnitude = Decimal(repr(max(abs(low), abs(high)))).adjusted()
    for exponent in range(magnitude, magnitude - 17, -1):
        for step in (Decimal(1).scaleb(exponent), Decimal(5).scaleb(exponent - 1)):
            multiples = (float((aim // step + offset) * step) for offset in (-1, 0, 1))
            if inside := [cut for cut in multiples if low < cut <= high]:
                return min(inside, key=lambda cut: abs(cut - target))
    return target


def round_date(variable: Variable, low: float, high: float, target: float) -> float:
    """The start of the longest calendar unit that begins in (low, high]."""
    for unit in _UNITS:
        starts = to_seconds(variable, to_dates(variable, np.array([target]), unit) + np.arange(2))
        if inside := [float(cut) for cut in starts if low < cut <= high]:
            return min(inside, key=lambda cut: abs(cut - target))
    return round_number(low, high, target)


def to_dates(variable: Variable, seconds: Floats, unit: Unit) -> np.ndarray:
    """Give what the clock shows in the variable's time zone, as Orange's Data Table does."""
    local = seconds + _offsets(variable, seconds)
    return np.round(local * 1e6).astype("datetime64[us]").astype(f"datetime64[{unit}]")


def to_seconds(variable: Variable, dates: np.ndarray) -> Floats:
    local = dates.astype("datetime64[us]").astype(np.int64) / 1e6
    return local - _offsets(variable, local - _offsets(variable, local))


def floored(variable: Variable, seconds: Floats, unit: Unit) -> Floats:
    """Give the start of the day, the month or the like in which each moment lies."""
    return to_seconds(variable, to_dates(variable, seconds, unit))


def _offsets(variable: Variable, seconds: Floats) -> Floats | float:
    zone = getattr(variable, "timezone", UTC)
    if (fixed := zone.utcoffset(None)) is not None:
        return fixed.total_seconds()
    moments = pd.to_datetime(np.clip(np.nan_to_num(seconds), -9e9, 9e9).astype(np.int64), unit="s")
    local = moments.tz_localize(UTC).tz_convert(zone).tz_localize(None)
    return (local - moments).total_seconds().to_numpy()


def exact(number: float) -> str:
    return repr(float(number) + 0.0).removesuffix(".0")  # adding 0 turns -0 into 0
