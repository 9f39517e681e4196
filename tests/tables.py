"""Tables to test with."""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from Orange.data import (
    ContinuousVariable,
    DiscreteVariable,
    Domain,
    StringVariable,
    Table,
    TimeVariable,
)

CASES = Path(__file__).parent / "cases"


class Text(list):
    """Cells of a text meta."""


class Dates(list):
    """Cells of a date column, in ISO form."""


def table(target=None, weights=None, metas=(), **columns):
    """Numbers make a numeric column and strings a categorical one. None is missing."""
    made = {name: _column(name, cells) for name, cells in columns.items()}
    metas = [name for name in columns if name in metas or isinstance(columns[name], Text)]
    features = [name for name in columns if name != target and name not in metas]
    roles = (features, [target] if target else [], metas)
    size = len(next(iter(columns.values())))
    arrays = [
        np.array([made[name][1] for name in role], dtype).reshape(len(role), size).T.copy()
        for role, dtype in zip(roles, (float, float, object), strict=True)
    ]
    domain = Domain(*([made[name][0] for name in role] for role in roles))
    weights = None if weights is None else np.array(weights, float)
    data = Table.from_numpy(domain, np.nan_to_num(arrays[0]), *arrays[1:], weights)
    with data.unlocked():  # from_numpy would make infinities missing; Formula does not
        data.X[:] = arrays[0]
    return data


def _column(name, cells):
    if isinstance(cells, Text):
        return StringVariable(name), cells
    if isinstance(cells, Dates):
        variable = TimeVariable(name)
        return variable, [variable.parse(cell or "?") for cell in cells]
    if any(isinstance(cell, str) for cell in cells):
        codes = {label: at for at, label in enumerate(sorted(set(cells) - {None}))}
        return DiscreteVariable(name, list(codes)), [codes.get(cell, np.nan) for cell in cells]
    return ContinuousVariable(name), [np.nan if cell is None else cell for cell in cells]


def cells(data, name):
    """A column as the user reads it, with ? for missing."""
    return [data.domain[name].str_val(value) for value in data.get_column(name)]


def reference_path(name):
    """A file in CATVIZ_DATA; skips the test if there is no such folder."""
    if not os.environ.get("CATVIZ_DATA"):
        pytest.skip("CATVIZ_DATA does not name the folder of reference data")
    return Path(os.environ["CATVIZ_DATA"]) / name


@cache
def reference(name):
    return Table.from_file(str(reference_path(name)))


@cache
def case(name):
    """One of the small files in tests/cases, as Orange's File widget reads it."""
    return Table.from_file(str(CASES / f"{name}.csv"))


def from_csv(frame, folder, name="table"):
    """A data frame, saved and then read by Orange."""
    frame.to_csv(folder / f"{name}.csv", index=False)
    return Table.from_file(str(folder / f"{name}.csv"))


def with_target(data, name):
    domain = data.domain
    others = ([v for v in role if v.name != name] for role in (domain.variables, domain.metas))
    return data.transform(Domain(next(others), domain[name], next(others)))


def orders(target=None, without=(), size=900):
    """Orders with twins, a nesting and a sum. The north lies farther away, and chairs cost more."""
    random = np.random.default_rng(0)
    town, product = random.integers(9, size=size), random.integers(4, size=size)
    km = (random.gamma(4, 10, size) + 25 * (town < 3)).round(1)
    price = (random.gamma(9, 3, size) + 30 * (product == 0)).round(2)
    freight = random.gamma(3, 3, size).round(2)
    columns = {
        "region": np.take(["north", "south", "west"], town // 3),
        "town": np.char.add("town ", np.take(list("ABCDEFGHI"), town)),
        "code": np.take(["Q", "R", "S", "T"], product),
        "product": np.take(["chair", "lamp", "mirror", "stool"], product),
        "km": km,
        "miles": (km / 1.609).round(1),
        "price": price,
        "freight": freight,
        "total": (price + freight + random.choice([0, 0.5], size)).round(2),
    }
    return table(target, **{n: own.tolist() for n, own in columns.items() if n not in without})


def many_classes():
    """A target with 300 classes, beside two groups that x tells apart."""
    rows = range(600)
    groups, classes = ["ab"[at < 300] for at in rows], [f"k{at // 2}" for at in rows]
    return table("y", x=[at / 7 for at in rows], g=groups, y=classes)


def habits(sizes, columns=10):
    """Groups of these sizes, each with its own shares of eight values in every column."""
    random, drawn = np.random.default_rng(0), {}
    for at in range(columns):
        shares = random.dirichlet(np.full(8, 0.5), len(sizes))
        parts = [
            random.choice(list("stuvwxyz"), n, p=p) for n, p in zip(sizes, shares, strict=True)
        ]
        drawn[f"x{at}"] = np.concatenate(parts).tolist()
    return table("g", g=[f"g{at}" for at, size in enumerate(sizes) for _ in range(size)], **drawn)


@st.composite
def grouped_tables(draw, most_groups=5):
    """Small categorical tables with gaps, whose class `g` has at least three values."""
    generator = np.random.default_rng(draw(st.integers(0, 10**6)))
    count = draw(st.integers(3, most_groups))
    groups = [*range(count), *generator.integers(count, size=draw(st.integers(5, 40)))]
    columns = {"g": [f"g{group}" for group in groups]}
    for at in range(draw(st.integers(1, 3))):
        labels = ["p", "q", "r"][: draw(st.integers(2, 3))]
        odds = generator.dirichlet(np.ones(len(labels) + 1), count)
        drawn = [generator.choice([*labels, None], p=odds[group]) for group in groups[2:]]
        columns[f"x{at}"] = ["p", "q", *drawn]
    if draw(st.booleans()):
        columns["g"][-1] = None
    return table("g", **columns)
