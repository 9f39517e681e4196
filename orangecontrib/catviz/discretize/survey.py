"""What there is to see of one column when choosing its cuts, and the result as a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from Orange.data import Table, Variable

from ..columns import Column, MemorySource, open_source
from ..columns.arrays import Floats
from ..columns.thresholds import shortened
from ..results import result_table
from ..scales import Scale
from .edadb import Boundaries
from .methods import Method
from .sample import Sample, as_numbers, equal_spans

MOST_CLASSES = 30  # that are told apart
_MOST_BARS = 80
_CURVE = 300  # stretches, each of which keeps its lowest point


@dataclass(frozen=True, eq=False)
class Survey:
    variable: Variable
    ordered: Floats
    classes: Column | None
    scale: Scale  # from the first edge to the last
    edges: Floats  # of the bars
    counts: Floats  # classes by bars; the last row is for rows without one
    curve: tuple[Floats, Floats]  # boundary points, and the entropy that a cut there leaves
    cuts: Mapping[str, Floats]  # as printed, for each method
    n_rows: float
    n_ignored: int  # missing and infinite values

    @classmethod
    def of(
        cls,
        source: MemorySource,
        name: str,
        methods: Mapping[str, Method],
        in_use: Sequence[float] = (),
    ) -> Survey | None:
        """Give None without a finite value. Outliers get no bar, unless a cut lies among them."""
        data, target = source.data, source.data.domain.class_var
        sample = Sample.of(source, as_numbers(source, name))
        if not len(ordered := sample.ordered):
            return None
        is_told = data.domain.has_discrete_class and len(target.values) <= MOST_CLASSES
        classes = source.plain(target.name) if is_told else None
        n_rows = 1 + (len(classes.labels) if classes else 0)
        size = len(ordered) if source.weighting.is_survey else float(sample.weights.sum())
        scale = Scale.of(sample.variable, ordered)
        if any(ordered[0] < cut <= scale.low or scale.high < cut <= ordered[-1] for cut in in_use):
            scale = Scale(float(ordered[0]), float(ordered[-1]), sample.variable, scale.knee)
        edges = _edges(ordered[(ordered >= scale.low) & (ordered <= scale.high)], size, scale)
        inside = (sample.values >= scale.low) & (sample.values <= scale.high)
        scale = replace(scale, low=float(edges[0]), high=float(edges[-1]))
        bars = equal_spans(scale.position(sample.values[inside]).clip(0, 1), 0, 1, len(edges) - 1)
        cells = sample.classes[inside] % n_rows * (len(edges) - 1) + bars
        weights = sample.weights * (size / sample.weights.sum())  # so that the bars add up to rows
        counts = np.bincount(cells, weights[inside], n_rows * (len(edges) - 1)).astype(float)
        cuts = {
            key: shortened(sample.variable, method.cuts(sample), ordered)
            for key, method in methods.items()
        }
        curve, ignored = _curve(Boundaries.of(sample), scale), len(data) - len(ordered)
        return cls(
            sample.variable,
            ordered,
            classes,
            scale,
            edges,
            counts.reshape(n_rows, -1),
            curve,
            cuts,
            size,
            ignored,
        )


def _edges(ordered: Floats, weight: float, scale: Scale) -> Floats:
    """If the values lie on a grid, so do the bars, or some would hold one step more than others."""
    low, high = float(ordered[0]), float(ordered[-1])
    if low == high:
        return low + np.array([-0.5, 0.5]) * max(abs(low) / 10, 1)
    count = int(np.clip(4 * np.sqrt(weight), 10, _MOST_BARS))
    if scale.knee:
        return scale.value(np.linspace(0, 1, 1 + count * 2 // 3))
    gaps = np.diff(ordered / 2)
    step = 2 * float(gaps[gaps > 0].min(initial=np.inf))
    if (steps := (high - low) / step + 1) < 20 * count and max(-low, high) < 1e300:
        per_bar = np.ceil(steps / count - 1e-6)
        return low - step / 2 + step * per_bar * np.arange(np.ceil(steps / per_bar - 1e-6) + 1)
    shares = np.linspace(0, 1, count + 1)
    return low * (1 - shares) + high * shares


def _curve(boundaries: Boundaries, scale: Scale) -> tuple[Floats, Floats]:
    inside = (boundaries.points >= scale.low) & (boundaries.points <= scale.high)
    points, entropies = boundaries.points[inside], boundaries.entropies[inside]
    if len(points) <= _CURVE:
        return points, entropies
    spans = equal_spans(scale.position(points), 0, 1, _CURVE)
    lowest = np.full(_CURVE, np.inf)
    np.minimum.at(lowest, spans, entropies)
    kept = np.flatnonzero(entropies == lowest[spans])
    kept = kept[np.unique(spans[kept], return_index=True)[1]]
    return points[kept], entropies[kept]


def interval_table(data: Table, names: list[str]) -> Table:
    """A row for each interval of the discretized columns with these `names`."""
    source, target = open_source(data), data.domain.class_var
    classes = source.plain(target.name) if data.domain.has_discrete_class else None
    labels = classes.labels if classes and len(classes.labels) <= MOST_CLASSES else ()
    columns = [source.plain(name) for name in names]
    figures = ["From", "To", "Rows", *(f"Rows: {label}" for label in labels)]
    numbers, texts = [np.zeros((0, len(figures)))], []
    by_class = source.count(columns, classes if labels else None)
    for column, whole, parts in zip(columns, source.count(columns), by_class, strict=True):
        edges = [np.nan, *column.variable.compute_value.points, np.nan]
        numbers.append(np.vstack((edges[:-1], edges[1:], whole, parts[: len(labels)])).T)
        texts += [(column.name, label) for label in column.labels]
    named = np.array(texts, object).reshape(-1, 2)
    return result_table(
        "Intervals",
        dict(zip(figures, np.vstack(numbers).T, strict=True)),
        {"Column": named[:, 0], "Interval": named[:, 1]},
    )
