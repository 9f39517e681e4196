"""Numbers that are one measure twice, and totals with their parts."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Floats
from .relation import SAME, SUM, Relation
from .sample import Cells

_FEWEST_ROWS, _FEWEST_VALUES = 30, 10
_ALIKE = 0.99  # Spearman's correlation
_REST, _REST_LEVEL = 0.02, 0.25  # of a total's variance, and of its mean
_FACTORS = 0.8, 1.25  # within which a part's coefficient counts as 1
_MOST_PARTS = 40
_GLANCE = 100  # rows


def twins(columns: Sequence[Cells]) -> Iterator[Relation]:
    """Find the pairs that put the rows in the same order, or in the opposite one."""
    varied = [own for own in columns if len(own.counts) >= _FEWEST_VALUES]
    if len(varied) < 2:
        return
    ranks = np.array([np.append(_ranks(own), 0)[own.codes] for own in varied])
    known = (np.array([own.codes for own in varied]) >= 0).astype(np.float32)
    squares = (ranks**2).astype(np.float32) @ known.T
    rough = (ranks @ ranks.T) ** 2 > 0.7**2 * squares * squares.T
    for first, second in zip(*np.nonzero(np.triu(rough, 1)), strict=True):
        one, other = varied[first], varied[second]
        both = (one.codes >= 0) & (other.codes >= 0)
        # Two amounts that are zero on the same rows must agree on the other rows too.
        unusual = (one.codes != one.counts.argmax()) | (other.codes != other.counts.argmax())
        is_shared = 2 * both.sum() >= max(one.counts.sum(), other.counts.sum())
        if is_shared and _agree(ranks[first][both & unusual], ranks[second][both & unusual]):
            yield Relation(SAME, (one.name, other.name))


def _ranks(column: Cells) -> Floats:
    """Give each distinct value its middle rank, from -0.5 to 0.5."""
    counts = column.counts
    return (counts.cumsum() - counts / 2) / counts.sum() - 0.5


def _agree(one: Floats, other: Floats) -> bool:
    if len(one) < _FEWEST_ROWS or not (np.ptp(one) and np.ptp(other)):
        return False
    return bool(abs(np.corrcoef(one, other)[0, 1]) >= _ALIKE)


def sums(columns: Sequence[Cells]) -> Iterator[Relation]:
    """Find each total that a regression explains by other columns with coefficients of 1."""
    usable, rows = _complete(columns)
    if len(usable) < 3:
        return
    centred = rows - rows.mean(axis=0)
    covariance = centred.T @ centred / len(rows)
    scales = np.sqrt(np.diag(covariance))
    scales[scales == 0] = 1
    correlation = covariance / np.outer(scales, scales)
    # Of each column, the share of the variance that all the others leave.
    unexplained = 1 / np.diag(np.linalg.inv(correlation + 1e-6 * np.eye(len(usable))))
    for total in np.flatnonzero((unexplained <= _REST) & (np.diag(covariance) > 0)).tolist():
        parts = _parts(correlation, scales, total, min(_MOST_PARTS, len(rows) // 10))
        rest = rows[:, total] - rows[:, parts].sum(axis=1)
        is_small = abs(rest.mean()) <= _REST_LEVEL * np.abs(rows[:, total]).mean()
        if len(parts) > 1 and is_small and rest.var() <= _REST * covariance[total, total]:
            names = (usable[at].name for at in (total, *sorted(parts)))
            has_rest = np.mean(np.abs(rest) > 0.01 * scales[total]) > 0.05
            yield Relation(SUM, tuple(names), bool(has_rest))


def _complete(columns: Sequence[Cells]) -> tuple[list[Cells], Floats]:
    """Give the columns that share many rows, and those rows but for the extremes of each."""
    columns = [own for own in columns if not own.field.variable.is_time]
    if not columns:
        return [], np.zeros((0, 0))
    kept, chosen = np.ones(len(columns[0].values), dtype=bool), set()
    for column in sorted(columns, key=lambda own: -own.counts.sum()):
        shared = kept & (np.abs(column.values) < 1e100)
        if shared.sum() >= max(_FEWEST_ROWS, len(kept) / 4):
            kept = shared
            chosen.add(column)
    usable = [own for own in columns if own in chosen][: kept.sum() // 2]
    rows = np.array([own.values[kept] for own in usable]).reshape(-1, kept.sum()).T
    if len(rows) < 4 * _FEWEST_ROWS or not usable:
        return usable, rows
    far = np.abs(rows - rows.mean(axis=0)) / (rows.std(axis=0) + 1e-300)  # a typo would hide a sum
    return usable, rows[np.argsort(far.max(axis=1), kind="stable")[: -len(rows) // 200]]


def _parts(correlation: Floats, scales: Floats, total: int, most: int) -> list[int]:
    """Add the column that explains most of what is left, then drop those that are no parts."""
    left, chosen = correlation.copy(), list[int]()
    while len(chosen) < most and left[total, total] > 1e-9:
        variances = np.diag(left)
        gains = np.where(variances > 1e-9, left[total] ** 2 / np.maximum(variances, 1e-9), 0)
        gains[total] = 0
        best = int(gains.argmax())
        if gains[best] < (0.1 if left[total, total] < _REST else 0.01) * left[total, total]:
            break
        chosen.append(best)
        left -= np.outer(left[best], left[best]) / left[best, best]
    while chosen:
        fitted = np.linalg.solve(correlation[np.ix_(chosen, chosen)], correlation[chosen, total])
        factors = fitted * scales[total] / scales[chosen]
        is_part = (_FACTORS[0] <= factors) & (factors <= _FACTORS[1])
        if is_part.all():
            break
        del chosen[int(np.where(is_part, np.inf, np.abs(fitted)).argmin())]
    return chosen


def inclusions(columns: Sequence[Cells]) -> Iterator[Relation]:
    """Find an amount that is hardly ever below another and often equals it, and so includes it."""
    varied = [own for own in columns if len(own.counts) >= 2 * _FEWEST_VALUES]
    varied = [own for own in varied if not own.field.variable.is_time]
    glance = np.array([own.values[:: len(own.values) // _GLANCE + 1] for own in varied])
    for at, total in enumerate(varied):
        is_equal = np.any((glance == glance[at]) & (glance > 0), axis=1)
        for part in np.flatnonzero(is_equal & (np.sum(glance > glance[at], axis=1) <= 6)):
            both = (total.codes >= 0) & (varied[part].values > 0)
            rest = total.values[both] - varied[part].values[both]
            if part == at or len(rest) < _FEWEST_ROWS:
                continue
            # Where two amounts merely overlap, the second is above the first as often as level.
            equal = np.mean(rest == 0)
            if equal >= 0.05 and np.mean(rest < 0) <= min(0.03, equal / 4):
                yield Relation(SUM, (total.name, varied[part].name), has_rest=True)
