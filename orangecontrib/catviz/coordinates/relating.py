"""An order of axes in which related columns stand side by side."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform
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
    count = len(names) - (target is not None and target.name == names[-1])
    tree = linkage(squareform(distances[:count, :count]), "average", optimal_ordering=True)
    order = leaves_list(tree).tolist()
    if distances[order[0], -1] < distances[order[-1], -1]:
        order.reverse()
    return [*(names[at] for at in order), *names[count:]]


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
