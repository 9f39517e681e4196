"""Which axes tell the most, and an order in which related columns stand side by side."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.stats import entropy

from ..columns.arrays import Floats, Ints
from ..columns.relations import relations_of
from ..progress import Progress
from .frame import Frame

_BINS = 12
_JUDGED = 30_000  # rows
_FEWEST, _FAINT = 5, 0.05  # axes; beyond them, each must be worth this share of the best
_MOST_CANDIDATES = 300
_MANY_VALUES = 12  # more make an axis that cannot be read


def most_telling(frame: Frame, color: str | None, count: int, progress: Progress) -> list[str]:
    """Choose columns that tell the colours apart, or without any, that go with the others.

    It is greedy: a column is worth its mutual information, and less the more it repeats one taken.
    """
    relations, weights = relations_of(frame.source), frame.weights[_sample(frame)]
    dull = {
        *relations.obvious([color] if color else []),
        *relations.repeats(frame.variables),
        color,
    }
    names = [name for name in frame.variables if name not in dull][:_MOST_CANDIDATES]
    codes = {}
    for at, name in enumerate(names):
        progress(at / len(names))
        codes[name] = _coarse(frame, name)
    others = [_coarse(frame, color)] if color in frame.variables else [*codes.values()][:12]
    worth = {}
    for name, own in codes.items():
        related = [_information(own, other, weights) for other in others if other is not own]
        is_long = len(getattr(frame.variables[name], "values", ())) > _MANY_VALUES
        is_flat = np.bincount(own).max() > 0.9 * len(own)
        worth[name] = (
            (sum(related) + 1e-6) * np.mean(own < _BINS) ** 2 * 0.05**is_long * 0.3**is_flat
        )
    chosen = [color] if color in frame.variables else []
    least = _FAINT * max(worth.values(), default=0)
    while worth and len(chosen) < count:
        best = max(worth, key=worth.__getitem__)
        if worth[best] < least and len(chosen) >= _FEWEST:
            break
        chosen.append(best)
        del worth[best]
        for name in worth:
            worth[name] *= _unrelated(codes[name], codes[best], weights) ** 2
    return chosen[::-1]


def _sample(frame: Frame) -> slice:
    return slice(None, None, 1 + len(frame) // _JUDGED)


def _information(one: Ints, other: Ints, weights: Floats) -> float:
    """Give the mutual information where both are known, less what chance would give."""
    table = _crossed(one, other, weights)[:_BINS, :_BINS]
    if not table.any():
        return 0
    down, across = table.sum(axis=1), table.sum(axis=0)
    freedom = (np.count_nonzero(down) - 1) * (np.count_nonzero(across) - 1)
    chance = freedom / 2 / np.count_nonzero((one < _BINS) & (other < _BINS))
    return max(float(entropy(down) + entropy(across) - entropy(table.ravel()) - chance), 0)


def _crossed(one: Ints, other: Ints, weights: Floats) -> Floats:
    size = _BINS + 1
    return np.bincount(one * size + other, weights, size**2).astype(float).reshape(size, size)


def related_order(
    frame: Frame, names: Sequence[str], progress: Progress, last: str | None = None
) -> list[str]:
    """By mutual information. The target stays last, and the columns nearest to it lead there."""
    if len(names) < 3:
        return list(names)
    codes = [_coarse(frame, name) for name in names]
    distances, weights = np.zeros((len(names), len(names))), frame.weights[_sample(frame)]
    for one, other in combinations(range(len(names)), 2):
        progress(one / len(names))
        distances[one, other] = distances[other, one] = _unrelated(
            codes[one], codes[other], weights
        )
    target = frame.source.data.domain.class_var
    if names[-1] in (last, target and target.name):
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
    values = frame.values(name)[_sample(frame)]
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


def _unrelated(one: Ints, other: Ints, weights: Floats) -> float:
    """1 less the mutual information over the mean entropy."""
    table = _crossed(one, other, weights)
    apart = entropy(table.sum(axis=0)) + entropy(table.sum(axis=1))
    return float(np.clip(2 * entropy(table.ravel()) / apart - 1, 0, 1)) if apart else 1.0
