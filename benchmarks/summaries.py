"""Guided Summary on 20 columns of 6 buttons: shading 1M rows, and searching 100,000."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from Orange.data import Table

from orangecontrib.catviz.summaries import GuidedSummary

from .measure import Result, milliseconds, race
from .surveys import LABELS, planted, survey


def _by_pandas(frame: pd.DataFrame, aggregate: str) -> list[float]:
    whole, drawn = frame.groupby("x").y.agg(aggregate), frame[["x", "y"]]
    return [
        (drawn[frame[name] == code].groupby("x").y.agg(aggregate) - whole).abs().mean()
        for name in frame.columns[:-2]
        for code in range(len(LABELS))
    ]


def _all_matter(data: Table) -> Table:
    """Every column shifts y, so nearly every pair is significant and must be judged in full."""
    effects = np.random.default_rng(0).normal(0, 0.5, (20, len(LABELS)))
    shifts = effects[np.arange(20), data.X[:, :20].astype(int)].sum(axis=1)
    return Table.from_numpy(data.domain, data.X, data.Y + shifts)


def run() -> Iterator[Result]:
    data = survey(0, 1_000_000, 20)
    frame = pd.DataFrame(data.X.astype(np.int8), columns=[v.name for v in data.domain.attributes])
    frame["y"] = data.Y
    for aggregate, faster in (("mean", 20), ("median", 3)):
        shade = partial(GuidedSummary(data, "x", "y", aggregate).shading, {}, "value")
        scores = np.array(_by_pandas(frame, aggregate))
        scores -= scores.min()
        assert np.allclose(list(shade().values()), scores / scores.sum())
        ours, peer = race(shade, partial(_by_pandas, frame, aggregate))
        yield Result(f"shading, {aggregate}", ours, "a pandas loop", peer, "ms", 1 / faster)
    reading = milliseconds(partial(GuidedSummary, data, "x", "y"))
    yield Result("reading and sorting, once", reading, "that loop", peer, "ms")

    noise = survey(0, 100_000, 20)
    tables = {
        "one exception": planted(noise, {"c1": ["b"], "c3": ["a"]}, "value"),
        "all columns matter": _all_matter(noise),
    }
    for what, table in tables.items():
        for aggregate in ("mean", "median"):
            (ours,) = race(
                partial(GuidedSummary(table, "x", "y", aggregate).findings, {}), rounds=3
            )
            yield Result(
                f"findings at depth 2, {what}, {aggregate}", ours, "the budget", 2000, "ms", 1
            )
