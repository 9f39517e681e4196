"""Choosing a few latent classes that come out again when half of the rows are left out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..progress import Progress, stage
from .em import EM, Estimate

FEW_CLASSES = 8
_WORTHWHILE = 0.07  # of the likelihood that all classes so far have gained
_HALVES, _HALVES_OF_FEW, _FEW_ROWS = 3, 10, 500
_STARTS = 2
_RECOVERED = 0.7  # the mean Jaccard index of every class with its match (Hennig, 2007)


@dataclass(frozen=True)
class Choice:
    estimate: Estimate
    curve: dict[int, float]  # the BIC of each number that was tried
    stability: float | None = None  # the share of the rows that keep their class in a refit
    holds_up: bool = True


def best_of(em: EM, k: int, starts: int, seed: int, check: Callable[[], object]) -> Estimate:
    """Give the likeliest of several fits."""
    randoms = (np.random.default_rng([seed, k, at]) for at in range(starts if k > 1 else 1))
    estimates = (em.fit(k, random, check) for random in randoms)
    return max(estimates, key=lambda own: round(own.log_likelihood, 9))


def worthwhile(
    em: EM, most: int, fit: Callable[[int], Estimate], progress: Progress
) -> tuple[list[Estimate], dict[int, float]]:
    """Add classes while each lowers BIC and gains a good part of what the earlier ones did.

    A class that gains little is added too if BIC is lowest with it, as the search then has an end.
    """
    estimates, last = [fit(1)], min(most, FEW_CLASSES + 1, em.n_distinct)
    curve, slight = {1: em.bic(estimates[0])}, None
    for k in range(2, last + 1):
        progress((k / (FEW_CLASSES + 1)) ** 2)
        tried = fit(k)
        curve[k] = em.bic(tried)
        if curve[k] >= curve[k - 1]:
            return estimates if slight is None else [*estimates, slight], curve
        if slight is not None or k > FEW_CLASSES:
            break
        gain, gains = (tried.log_likelihood - estimates[at].log_likelihood for at in (-1, 0))
        if gain < _WORTHWHILE * gains:
            slight = tried
        else:
            estimates.append(tried)
    return estimates, curve


def stable(
    em: EM, most: int, fit: Callable[[int], Estimate], seed: int, progress: Progress
) -> Choice:
    """Take the most worthwhile classes that hold up. If not even two do, take two and say so."""
    estimates, curve = worthwhile(em, most, fit, stage(progress, 0, 0.7))
    count = _HALVES_OF_FEW if em.n_distinct < _FEW_ROWS else _HALVES
    halves = [em.thinned(0.5, np.random.default_rng([seed, at])) for at in range(count)]
    choice = Choice(estimates[0], curve)
    for estimate in reversed(estimates[1:]):
        refits = (_refit(half, estimate, seed, lambda: progress(0.8)) for half in halves)
        kept, recovered = zip(*(_matched(em, estimate, own) for own in refits), strict=True)
        holds_up = bool(np.mean(recovered, axis=0).min() >= _RECOVERED)
        choice = Choice(estimate, curve, float(np.mean(kept)), holds_up)
        if holds_up:
            break
    return choice


def _refit(half: EM, whole: Estimate, seed: int, check: Callable[[], object]) -> Estimate:
    """Fit from new starts and from the given classes, so that a poor start is no change."""
    fresh = best_of(half, min(len(whole.sizes), half.n_distinct), _STARTS, seed, check)
    continued = half.refine(half.softened(whole), check)
    return half.softened(max(fresh, continued, key=lambda own: round(own.log_likelihood, 9)))


def _matched(em: EM, whole: Estimate, half: Estimate) -> tuple[float, np.ndarray]:
    """Give the share of rows that keep their class, and each class's Jaccard index."""
    shared = em.agreement(whole, half)
    ours, theirs = linear_sum_assignment(shared, maximize=True)
    both, recovered = shared[ours, theirs], np.zeros(len(shared))
    either = shared.sum(axis=1)[ours] + shared.sum(axis=0)[theirs] - both
    recovered[ours] = both / np.where(either > 0, either, 1)
    return float(both.sum() / shared.sum()), recovered
