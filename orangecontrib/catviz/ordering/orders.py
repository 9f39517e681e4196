"""From a graph's positions to an order of each column's labels, and what an order costs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..columns import Column, SetColumn, Source
from ..columns.arrays import Floats, Ints
from ..progress import Progress, stage
from .graph import Graph
from .multilevel import place
from .occurrences import Occurrences

#: For each column, the positions of all its labels in their new order.
Orders = dict[Column, Ints]


def by_similarity(occurrences: Occurrences, progress: Progress | None = None) -> Orders:
    """Unconnected groups follow each other by falling size, and unused values come last."""
    columns, starts = list(occurrences.plan), occurrences.starts
    if not starts[-1]:
        return {column: np.arange(len(column.labels)) for column in columns}
    graph = occurrences.graph
    rows = np.concatenate([occurrences.totals[c][occurrences.used(c)] for c in columns])
    leanings = np.concatenate([occurrences.leanings(column) for column in columns])
    positions = _directed(graph, place(graph, progress), [leanings, -rows, np.arange(len(graph))])
    sizes = np.bincount(graph.components, rows).round(9)[graph.components]
    order = np.lexsort((positions, graph.components, -sizes, graph.sides))
    return {
        column: completed(column, occurrences.used(column)[order[start:stop] - start])
        for column, start, stop in zip(columns, starts, starts[1:], strict=False)
    }


def _directed(graph: Graph, positions: Floats, cues: Sequence[np.ndarray]) -> Floats:
    """Each component, turned so that it rises with the first of `cues` that has a say."""
    signs = np.zeros(graph.components.max() + 1)
    for cue in cues:
        trend, scale = (np.bincount(graph.components, own) for own in (positions * cue, abs(cue)))
        signs = np.where(signs, signs, np.sign(trend) * (abs(trend) > 1e-9 * scale))
    return positions * np.where(signs, signs, 1)[graph.components]


def by_measure(occurrences: Occurrences, column: Column, measures: Floats) -> Ints:
    """By a rising measure of each label. Ties are in natural order, and NaN comes last."""
    used = occurrences.used(column)
    return completed(column, used[np.argsort(measures[used], kind="stable")])


def completed(column: Column, first: Ints) -> Ints:
    """`first`, and then the column's other labels as they stand."""
    return np.concatenate((first, np.setdiff1d(np.arange(len(column.labels)), first, True)))


def side_by_side(source: Source, columns: Sequence[Column], progress: Progress | None) -> Orders:
    """For columns that are drawn next to each other: each by its neighbours, and agreeing."""
    plan = {
        column: [*columns[max(at - 1, 0) : at], *columns[at + 1 : at + 2]]
        or [column] * isinstance(column, SetColumn)
        for at, column in enumerate(columns)
        if not column.variable.is_continuous
    }
    occurrences = Occurrences(source, plan, stage(progress, 0, 0.4), agreement=100)
    return by_similarity(occurrences, stage(progress, 0.4))


def cost(graph: Graph, ranks: np.ndarray) -> float:
    """Similarity × squared distance, summed, over its mean in random orders; NaN if that is 0."""
    count, positions = len(graph), ranks - ranks.mean()
    similarity = (graph.degrees.sum() - graph.within.diagonal.sum()) / 2
    if similarity < 1e-9 * count:
        return np.nan
    own = positions @ (graph.degrees * positions - graph @ positions)
    return float(own / (similarity * count * (count + 1) / 6))
