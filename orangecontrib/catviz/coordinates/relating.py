"""An order of axes in which related columns stand side by side."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.stats import entropy

from ..columns.arrays import Floats, Ints
from ..progress import Progress
from .frame import Frame

_BINS = 12


def related_order(frame: Frame, names: Sequence[str], progress: Progress) -> list[str]:
    """By mutual information. The target stays last, and the columns nearest to it lead there."""
    if len(names) < 3:
        return list(names)
    codes = [_coarse(frame, name) for name in names]
    distances = np.zeros((len(names), len(names)))
    for one, other in combinations(range(len(names)), 2):
        progress(one / len(names))
        distances[one, other] = distances[other, one] = _unrelated(codes[one], codes[other], frame)
    target = frame.source.data.domain.class_var
    if target is not None and target.name == names[-1]:
        return [names[at] for at in _short_path(distances)]
    free_end = np.pad(distances, (0, 1))  # one more point, at no distance from any
    return [names[at] for at in _short_path(free_end)[:-1]]


def _short_path(distances: Floats) -> list[int]:
    """Through all points to the last: by nearest neighbours, then reversing stretches that gain."""
    path, left = [len(distances) - 1], list(range(len(distances) - 1))
    while left:
        path.append(left.pop(int(distances[path[-1], left].argmin())))
    is_shorter = True
    while is_shorter:
        is_shorter = False
        for start, stop in combinations(range(1, len(path) + 1), 2):
            other = [*path[:start], *reversed(path[start:stop]), *path[stop:]]
            if distances[other[:-1], other[1:]].sum() < distances[path[:-1], path[1:]].sum() - 1e-9:
                path, is_shorter = other, True
    return path[::-1]


def _coarse(frame: Frame, name: str) -> Ints:
    """Quantiles of a number, or the commonest values; few enough for the rows to fill them."""
    values = frame.values(name)
    known = ~np.isnan(values)
    count = int(np.clip(np.sqrt(len(values) / 8), 3, _BINS))
    codes = np.full(len(values), _BINS)
    if frame.variables[name].is_discrete:
        own = values[known].astype(np.intp)
        ranks = np.argsort(np.argsort(-np.bincount(own), kind="stable"))
        codes[known] = np.minimum(ranks, _BINS - 1)[own]
    elif known.any():
        cuts = np.quantile(values[known], np.arange(1, count) / count, method="lower")
        codes[known] = np.searchsorted(cuts, values[known])
    return codes


def _unrelated(one: Ints, other: Ints, frame: Frame) -> float:
    """1 less the mutual information over the mean entropy."""
    size = _BINS + 1
    joint: Floats = np.bincount(one * size + other, frame.weights, size**2).astype(float)
    table = joint.reshape(size, size)
    apart = entropy(table.sum(axis=0)) + entropy(table.sum(axis=1))
    return float(np.clip(2 * entropy(joint) / apart - 1, 0, 1)) if apart else 1.0
