"""Finding the cuts of 1M rows by 5 columns with two classes."""

from collections.abc import Iterator
from functools import partial

from Orange.data import Table
from Orange.preprocess.discretize import Discretization, EntropyMDL

from orangecontrib.catviz.discretize import EDADB

from .measure import Result, race
from .tables import segments


def _cut(method: Discretization, data: Table) -> None:
    for variable in data.domain.attributes:
        method(data, variable)


def run() -> Iterator[Result]:
    data = segments(1_000_000, 5, 2, numeric=True)
    ours, peer = race(partial(_cut, EDADB(), data), partial(_cut, EntropyMDL(), data), rounds=3)
    yield Result("EDA-DB", ours, "EntropyMDL", peer, "ms", 1 / 5)
