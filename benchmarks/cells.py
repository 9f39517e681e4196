"""Is the reading of sets linear in a cell's length, whatever the cell holds?"""

from collections.abc import Iterator
from functools import partial
from itertools import product

from orangecontrib.catviz.columns.reading.cells import SEPARATORS, split
from orangecontrib.catviz.columns.reading.separators import detect_separator

from .measure import Result, milliseconds, race

SIGNS = ["a", "1", " ", ",", "|", "(", ")", "[", "]", "{", "'", '"', "\\", "&", "\\u00e9"]
SHORT, LONG = 5_000, 50_000
_SUSPECTS = 30


def _cell(unit: str, wrap: str, length: int) -> str:
    return wrap.format(unit * (length // len(unit)))


def _split(cell: str) -> None:
    for separator in SEPARATORS:
        split(cell, separator)


def _detect(cell: str) -> None:
    detect_separator([cell])


def run() -> Iterator[Result]:
    """Every motif of a few signs is repeated. The slowest are timed again at ten times the size."""
    for what, read, most in (("splitting", _split, 3), ("detecting", _detect, 2)):
        units = ["".join(own) for size in range(most) for own in product(SIGNS, repeat=size + 1)]
        cases = list(product(units, ("{},", "[{}]")))
        cases.sort(key=lambda case: milliseconds(partial(read, _cell(*case, SHORT))))
        times = [
            race(*(partial(read, _cell(*case, length)) for length in (LONG, SHORT)))
            for case in cases[-_SUSPECTS:]
        ]
        long, short = max(times, key=lambda pair: pair[0] / pair[1])
        what = f"{what}, worst of {len(cases):,} motifs"
        yield Result(what, long, "a tenth of the length", short, "ms", 20, digits=1)
