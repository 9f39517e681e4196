"""Model, distances and hierarchy for 1M rows by 50 columns in 20 categories."""

from collections.abc import Iterator
from functools import partial

from Orange.data import Table
from Orange.statistics.contingency import get_contingencies, get_contingency

from orangecontrib.catviz.categories import CategoryModel

from .measure import Result, peak_megabytes, race
from .tables import segments

KINDS = {"categorical": {}, "1% missing": {"missing": 0.01}, "numeric": {"numeric": True}}


def describe(data: Table) -> None:
    model = CategoryModel(data, "segment")
    model.distances()
    model.hierarchy()


def run() -> Iterator[Result]:
    for kind, options in KINDS.items():
        data = segments(1_000_000, 50, 20, **options)
        # For numbers, Orange keeps every distinct value: 8 GB here, unless it goes by column.
        ours, peer = race(partial(describe, data), partial(_contingencies, data), rounds=3)
        yield Result(f"time, {kind}", ours, "get_contingencies", peer, "ms", 0.5)
        extra = peak_megabytes(partial(describe, data))
        size = (data.X.nbytes + data.Y.nbytes) / 1e6
        yield Result(f"extra memory, {kind}", extra, "the table", size, "MB", 0.25)


def _contingencies(data: Table) -> None:
    if data.domain.has_discrete_attributes():
        get_contingencies(data)
    else:
        for variable in data.domain.attributes:
            get_contingency(data, variable)
