"""Inputs that no widget may raise on."""

import numpy as np
from Orange.data import Domain, Table

from tests.tables import Dates, Text, table

TEXTS = ["<5", "R&D", "<b>", "Žiga", "東京"]
_GROUPS = list("aaaabbbbcccc")
_X = list("pppqqqqrrrrp")


def _beside(**columns):
    return lambda: table("g", g=_GROUPS, x=_X, **columns)


def _wide():
    values = np.random.default_rng(0).integers(3, size=(2000, 12)).tolist()
    return table("g", g=_GROUPS, **{f"x{at}": column for at, column in enumerate(values)})


def _many(count):
    return [f"v{at % count}" for at in range(12_000)]


def odd_texts():
    values = [text for text in TEXTS for _ in range(32)]
    return table(
        "<i>g",
        **{"<i>g": values, "<u>x": values, "y&z": values[1:] + values[:1]},
        n=list(range(20)) * 8,
    )


TABLES = {
    "no rows": lambda: Table("zoo")[:0],
    "one row": lambda: Table("zoo")[:1],
    "no columns": lambda: Table("zoo").transform(Domain([])),
    "no features": lambda: table("g", g=_GROUPS),
    "no class": lambda: table(g=_GROUPS, x=_X),
    "numeric class": lambda: Table("housing"),
    "one category": lambda: Table("iris")[:50],
    "two categories": lambda: Table("heart_disease"),
    "unused values": lambda: Table("zoo")[:9],
    "all categories missing": lambda: table("g", g=["a", None, None], x=[1, 2, 3])[1:],
    "identical categories": lambda: table("g", g=_GROUPS, x=list("pq" * 6)),
    "constant and missing": _beside(same=[4] * 12, blank=[None] * 12),
    "infinities": _beside(y=[np.inf, -np.inf, *range(9), 1e308]),
    "dates": _beside(day=Dates([*(f"20{year}-03-01" for year in range(10, 21)), None])),
    "text only": lambda: table(t=Text(["some words", "", "other words"])),
    "sets": _beside(s=Text(["a|b", "", "b", "c|a"] * 3)),
    "odd texts": odd_texts,
    "long texts": lambda: table("g", g=[g * 3000 for g in _GROUPS], x=[x * 3000 for x in _X]),
    "sparse": lambda: Table("zoo").to_sparse(),
    "sparse class": lambda: Table("iris").to_sparse(sparse_class=True),
    "zero weights": _beside(weights=[0] * 12),
    "negative weights": _beside(weights=[-1] + [1] * 11),
    "fractional weights": _beside(weights=np.linspace(0, 0.1, 12)),
    "identifiers": _beside(key=[f"k{at}" for at in range(12)], name=Text(map(str, range(12)))),
    "5,000 values": lambda: table("g", g=_many(4), x=_many(5000)),
    "5,000 categories": lambda: table("g", g=_many(5000), x=_many(4)),
    "2,000 columns": _wide,
}
