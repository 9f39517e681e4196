"""Round places to mark on a scale of numbers or dates."""

from math import ceil, floor, log10

import numpy as np
from Orange.data import Variable

from .thresholds import DAY, Unit, holds_dates, to_dates, to_seconds

_CALENDAR: tuple[tuple[Unit, float, tuple[int, ...]], ...] = (
    ("s", 1, (1, 5, 15, 30)),
    ("m", 60, (1, 5, 15, 30)),
    ("h", 3_600, (1, 3, 6, 12)),
    ("D", DAY, (1, 2, 7, 14)),
    ("M", 30.4 * DAY, (1, 3, 6)),
    ("Y", 365.25 * DAY, (1, 2, 5, 10, 20, 50, 100, 500, 5_000)),
)


def ticks(variable: Variable, low: float, high: float, most: int) -> list[float]:
    """Give about `most` round values from `low` to `high`, and at least one."""
    least_step = high / most - low / most
    found: list[float] = []
    if holds_dates(variable, np.array([low, high])) and least_step >= 1:
        found = _dates(variable, low, high, least_step)
    elif least_step > 1e-14 * max(abs(low), abs(high), 1e-280):
        power = floor(log10(least_step))
        digit = next(d for d in (1, 2, 5, 10) if d * 10.0**power >= least_step)
        step = digit * 10.0**power
        counts = range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)
        found = [float(f"{count * digit}e{power}") for count in counts]
    if not found and low < high and most < 16:  # no round value of that step lies between them
        return ticks(variable, low, high, 2 * most)[:1]
    return found or [low]


def _dates(variable: Variable, low: float, high: float, step: float) -> list[float]:
    unit, count = next(
        (unit, count)
        for unit, length, counts in _CALENDAR
        for count in counts
        if count * length >= step or count == 5_000
    )
    first, last = to_dates(variable, np.array([low, high]), unit).astype(np.int64).tolist()
    origin = {"Y": 1970, "D": 3}.get(unit, 0)  # decades are round, and weeks start on Monday
    numbers = np.arange(first - (first + origin) % count, last + 1, count)
    dates = numbers.astype(f"datetime64[{unit}]")
    return [at for at in to_seconds(variable, dates).tolist() if at >= low]
