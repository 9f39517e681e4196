"""Order Values: the cost of its orders, their crossings, and the time for many values."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.linalg import eigh
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.spatial.distance import squareform
from scipy.stats import spearmanr

from orangecontrib.catviz.coordinates.frame import Frame
from orangecontrib.catviz.coordinates.untangling import Untangling
from orangecontrib.catviz.ordering import order_values, within_similarity
from orangecontrib.catviz.progress import stage

from .measure import Result, peak_megabytes, race
from .reference import load


def banded(values: int, rows_each: int = 20, noise: float = 0.05, seed: int = 0) -> Table:
    """The hidden rank `n` decides a row's `b`, give or take 2%; some rows have any `b` at all."""
    random, others = np.random.default_rng(seed), values // 10
    ranks = np.arange(values).repeat(rows_each)
    near = ranks / values + random.normal(0, 0.02, len(ranks))
    near = np.where(random.random(len(ranks)) < noise, random.random(len(ranks)), near)
    places = (near * others).clip(0, others - 1).astype(int)
    codes = random.permutation(values)[ranks], random.permutation(others)[places]
    a, b = (
        DiscreteVariable(n, map(f"{n}{{}}".format, range(c)))
        for n, c in (("a", values), ("b", others))
    )
    return Table.from_numpy(Domain([a, b]), np.column_stack(codes).astype(float))


def recovery(data: Table, order: list[str]) -> float:
    """The rank correlation of `order` with the planted one, which is that of the rows."""
    places = np.argsort([int(label[1:]) for label in order])
    return abs(spearmanr(places[data.X[:, 0].astype(int)], np.arange(len(data)))[0])


def _fiedler(similarity: np.ndarray) -> np.ndarray:
    return np.argsort(eigh(laplacian(similarity), subset_by_index=(1, 1))[1][:, 0], kind="stable")


def _exact(data: Table) -> np.ndarray:
    return _fiedler(within_similarity(data, "a", "b").to_numpy())


def _cost(similarity: np.ndarray, order: np.ndarray) -> float:
    places, count = np.argsort(order), len(order)
    own = (similarity * (places[:, None] - places) ** 2).sum()
    return own / ((similarity.sum() - similarity.trace()) * count * (count + 1) / 6)


def _costs(name: str, column: str, by: str) -> Iterator[Result]:
    frame = within_similarity(load(name), column, by)
    similarity = frame.to_numpy().round(12)
    ours = _cost(similarity, frame.index.get_indexer(order_values(load(name), column, by)))
    tree = linkage(squareform(1 - similarity, checks=False), "average", optimal_ordering=True)
    peers = [("exact spectral", _fiedler(similarity), 0.85), ("hierarchical", leaves_list(tree), 1)]
    count, groups = connected_components(similarity)
    if count > 1:
        is_main = groups == np.bincount(groups).argmax()
        main = np.flatnonzero(is_main)[_fiedler(similarity[np.ix_(is_main, is_main)])]
        peers.append(("spectral by component", np.append(main, np.flatnonzero(~is_main)), None))
    for peer, order, most in peers:
        yield Result(f"cost, {name}", ours, peer, _cost(similarity, order), "", most, digits=3)


def _crossings(name: str) -> Result:
    frame = Frame(load(name), [])
    found = Untangling.of(frame, frame.names[:30], stage(None))
    return Result(f"crossings, {name}", found.after / 1e6, "as read", found.before / 1e6, "M", 1)


def run() -> Iterator[Result]:
    yield from _costs("flights-20k", "origin", "destination")
    yield from _costs("lanl-failures", "host", "event")
    yield from map(_crossings, ("flights-20k", "lanl-failures", "mushroom", "soybean", "adult"))

    large = banded(100_000)
    order, tenth = (partial(order_values, own, "a", "b") for own in (large, banded(10_000)))
    ours, fewer, exact = race(order, tenth, partial(_exact, banded(4_000)), rounds=3)
    what = "100,000 values"
    yield Result(
        f"rank correlation, {what}", recovery(large, order()), "needed", 0.95, "", least=1, digits=3
    )
    yield Result(f"time, {what}", ours, "exact for 4,000", exact, "ms", 1)
    yield Result(f"time, {what}", ours, "10,000 values", fewer, "ms", 15)
    yield Result(f"extra memory, {what}", peak_megabytes(order), "the budget", 1000, "MB", 1)
