"""Reading a table's columns: numbers against categories, a second widget, and growth."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from Orange.data import Domain, StringVariable, Table

from orangecontrib.catviz.columns.opening import share
from orangecontrib.catviz.columns.reading.hints import FULL
from orangecontrib.catviz.tidy import Tidy
from orangecontrib.catviz.widgets.shared.opened import Opened

from .category_model import describe
from .measure import Result, race
from .tables import exported, segments

ROWS = 1_000_000
#: Fractions that are all different sort in single precision, and the others need double.
NUMBERS = {
    "measurements": lambda x: x,
    "amounts in cents": lambda x: (100 + 20 * x).round(2),
    "large amounts": lambda x: 1e7 * np.exp(x),
    "whole numbers, nearly all different": lambda x: (1e7 * np.exp(x)).round(),
}


def read(data: Table) -> None:
    """Do all that a widget does before its own job."""
    Opened.of(data, None, FULL, False, lambda _: None)


def run() -> Iterator[Result]:
    yield from _numbers()
    data = exported(ROWS, 10)
    other = data.copy()
    held = share(other)
    read(other)
    second, first = race(partial(read, other), partial(read, data), rounds=3)
    yield Result("a second widget, 1M x 10", second, "the first", first, "ms", 0.1, digits=1)
    del held
    small = exported(ROWS // 10, 10)
    for what, large in (("rows", data), ("columns", exported(ROWS // 10, 100))):
        ours, peer = race(partial(read, large), partial(read, small), rounds=3)
        yield Result(f"ten times the {what}", ours, "100,000 x 10", peer, "ms", 12)
    yield _prices()


def _numbers() -> Iterator[Result]:
    categorical, numeric = segments(ROWS, 50, 20), segments(ROWS, 50, 20, numeric=True)
    for kind, convert in NUMBERS.items():
        data = Table.from_numpy(numeric.domain, convert(numeric.X), numeric.Y)
        ours, peer = race(partial(describe, data), partial(describe, categorical))
        yield Result(f"category model, {kind}", ours, "on categories", peer, "ms", 4)


def _prices() -> Result:
    """Each distinct text is parsed once, so a column in which none repeats is the slow case."""
    texts = pd.Series(np.random.default_rng(0).uniform(1, 1e6, ROWS)).map("${:,.2f}".format)
    domain = Domain([], metas=[StringVariable("price")])
    data = Table.from_numpy(domain, np.zeros((ROWS, 0)), metas=texts.to_numpy(object)[:, None])
    ours, peer = race(
        partial(Tidy(), data),
        lambda: texts.str.replace(r"[$,]", "", regex=True).astype(float),
        rounds=3,
    )
    return Result("Tidy, 1M different prices as text", ours, "pandas, told the form", peer, "ms")
