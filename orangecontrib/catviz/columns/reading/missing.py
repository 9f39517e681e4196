"""Numbers such as −999 that stand for a missing value."""

from dataclasses import dataclass

import numpy as np

from .profile import Profile, Tally

#: Runs of nines, and the codes that surveys put beside them for "refused" and "don't know".
_NINES = [10**digits - less for digits in range(2, 10) for less in (1, 2, 3)]
_RUNS = [77, 88, *(int(str(digit) * length) for digit in (6, 7, 8) for length in range(3, 7))]
_CODES = np.array([*_NINES, *_RUNS, 999.9, 9999.9])
_NEGATIVE_CODES = np.array([-1, -2, -3, -7, -8, -9, -66, -99.9, -99.99, -999.99])
_FAR = 3  # times the range of the other values
_FEWEST = 5  # other values, to tell that none of them is negative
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
    is_code = np.isin(np.abs(values), _CODES) | np.isin(values, _NEGATIVE_CODES)
    ordinary = values[~is_code]
    if len(ordinary) < 2 or not is_code.any():
        return Codes()
    low, high = float(ordinary[0]), float(ordinary[-1])
    inner = np.flatnonzero(~is_code)
    below, above = slice(0, inner[0]), slice(inner[-1] + 1, None)
    counts = profile.once(counts)
    usual, reach = float(np.median(counts[~is_code])), high - low
    certain, possible = [], []
    # A real quantity that goes below zero has negative values near zero too.
    has_gap = low >= 0 and len(ordinary) >= _FEWEST and np.all(values[below] <= -7)
    for value, count in zip(values[below].tolist(), counts[below].tolist(), strict=True):
        if value <= -7 and (_is_far(value, low - value, reach, count) or (has_gap and count > 1)):
            certain.append(value)
        elif value < 0 <= low and len(ordinary) >= 2 * _FEWEST and count >= _SPIKE * usual:
            possible.append(value)
    if np.mean(ordinary.round() % 10 == 9) > 0.5:  # prices, among which 99 is one more
        return Codes(tuple(certain), tuple(possible))
    for value, count in zip(values[above].tolist(), counts[above].tolist(), strict=True):
        if value > 0 and _is_far(value, value - high, reach, count):
            certain.append(value)
        elif value - high > reach / 2 and count > 2 and count >= usual and value in _NINES:
            possible.append(value)
    return Codes(tuple(certain), tuple(possible))


def _is_far(value: float, gap: float, reach: float, count: float) -> bool:
    """A value that occurs once may be an outlier, so it must be such as 999, and twice as far."""
    if count > 1:
        return gap > _FAR * reach
    return gap > 2 * _FAR * reach and value != 99 and set(f"{abs(value):.0f}") == {"9"}
