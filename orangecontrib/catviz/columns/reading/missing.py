"""Numbers such as −999 that stand for a missing value."""

from dataclasses import dataclass

import numpy as np

from .profile import Profile, Tally

#: Runs of nines, and the codes that surveys put beside them for "refused" and "don't know".
_NINES = [10**digits - less for digits in range(2, 10) for less in (1, 2, 3)]
_RUNS = [int(str(digit) * length) for digit in (6, 7, 8) for length in range(2, 7)]
_CODES = np.array([*_NINES, *_RUNS, 99.9, 999.9, 9999.9, 99.99, 999.99])
_SMALL = np.array([-1, -2, -3, -7, -8, -9])
_FAR = 3  # times the range of the other values
_SPIKE = 10  # times the rows of a usual value


@dataclass(frozen=True)
class Codes:
    """The values that plainly are codes, and one that may be."""

    certain: tuple[float, ...] = ()
    possible: tuple[float, ...] = ()


def missing_codes(profile: Profile, tally: Tally) -> Codes:
    """Find the codes at either end of a column that stand apart from its other values."""
    is_finite = np.isfinite(tally.values)
    values, counts = tally.values[is_finite], tally.counts[is_finite]
    is_code = np.isin(np.abs(values), _CODES) | np.isin(values, _SMALL)
    ordinary = values[~is_code]
    if len(ordinary) < 2 or not is_code.any():
        return Codes()
    low, high = float(ordinary[0]), float(ordinary[-1])
    inner = np.flatnonzero(~is_code)
    below, above = slice(0, inner[0]), slice(inner[-1] + 1, None)
    counts = profile.once(counts)
    usual, reach = float(np.median(counts[~is_code])), high - low
    certain, possible = [], []
    for value, count in zip(values[below].tolist(), counts[below].tolist(), strict=True):
        # A real quantity that goes below zero has negative values near zero too.
        is_lone_negative = low >= 0 and values[below][-1] <= -7
        if value < 0 and (_is_far(low - value, reach, count) or (is_lone_negative and count > 1)):
            certain.append(value)
        elif value < 0 <= low and len(ordinary) >= 10 and count >= _SPIKE * usual:
            possible.append(value)
    for value, count in zip(values[above].tolist(), counts[above].tolist(), strict=True):
        if value > 0 and _is_far(value - high, reach, count):
            certain.append(value)
        elif value - high > reach / 2 and count > 2 and count >= usual and value in _NINES:
            possible.append(value)
    return Codes(tuple(certain), tuple(possible))


def _is_far(gap: float, reach: float, count: float) -> bool:
    """A value that occurs once may be an outlier, and so must lie twice as far out."""
    return gap > _FAR * reach * (1 if count > 1 else 2)
