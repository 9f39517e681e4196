"""Fitting a mixture of independent attributes (equation 1e of the patent) by EM."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..columns.arrays import Floats
from .attributes import Attributes
from .indicators import Indicators

_TINY = 1e-9  # of a row; added to every count, so that no logarithm is infinite
_TOLERANCE = 1e-5  # the gain in nats a row below which a run has converged
_MOST_STEPS = 1_000
_GROWTH, _LONGEST = 1.4, 8


@dataclass(frozen=True, eq=False)
class Estimate:
    """Parameters, the counts that they lead one to expect, and the way to them."""

    log_priors: Floats
    log_p: Floats  # classes by values
    sizes: Floats
    counts: Floats
    history: tuple[float, ...]  # the mean log-likelihood of a row, after each step

    @property
    def log_likelihood(self) -> float:
        return self.history[-1]


class EM:
    def __init__(self, attributes: Attributes, rows: Indicators, weights: Floats) -> None:
        self._attributes = attributes
        self._rows, self._weights = rows.distinct(weights)
        self.total = float(self._weights.sum())
        self._overall = self._rows.counts(self._weights[:, None])

    @property
    def n_distinct(self) -> int:
        return len(self._weights)

    def _seeded(self, k: int, random: np.random.Generator) -> Estimate:
        """Each class starts halfway between the whole table and one row of it."""
        shares = self._weights / self.total
        seeds = self._rows.part(random.choice(len(shares), k, replace=False, p=shares))
        counts = (seeds.counts(np.eye(k)) + self._overall / self.total) * self.total / k
        return self._expect(*self._maximize(np.ones(k), counts), ())

    def fit(self, k: int, random: np.random.Generator, check: Callable[[], object]) -> Estimate:
        """One start. Steps are stretched while that raises the likelihood, and undone if not."""
        estimate, stretch = self._seeded(k, random), 1.0
        for _ in range(_MOST_STEPS):
            check()
            log_priors, log_p = self._maximize(estimate.sizes, estimate.counts)
            if stretch > 1:
                log_priors, log_p = self._maximize(
                    self.total * np.exp(_beyond(estimate.log_priors, log_priors, stretch)),
                    self.total * np.exp(_beyond(estimate.log_p, log_p, stretch)),
                )
            tried = self._expect(log_priors, log_p, estimate.history)
            gain = tried.log_likelihood - estimate.log_likelihood
            estimate = tried if gain >= 0 else estimate
            if gain < _TOLERANCE and stretch == 1:
                break
            stretch = min(stretch * _GROWTH, _LONGEST) if gain >= _TOLERANCE else 1
        return estimate

    def by_size(self, estimate: Estimate) -> Estimate:
        """With first the class that is the likeliest for the most rows."""
        likeliest = (self._rows.sums(estimate.log_p) + estimate.log_priors).argmax(axis=1)
        order = np.argsort(
            -np.bincount(likeliest, self._weights, len(estimate.sizes)), kind="stable"
        )
        arrays = estimate.log_priors, estimate.log_p, estimate.sizes, estimate.counts
        log_priors, log_p, sizes, counts = (own[order] for own in arrays)
        return Estimate(log_priors, log_p, sizes, counts, estimate.history)

    def _maximize(self, sizes: Floats, counts: Floats) -> tuple[Floats, Floats]:
        tiny = _TINY * self.total
        priors = (sizes + tiny) / (sizes + tiny).sum()
        return np.log(priors), np.log(self._attributes.smoothed(counts, tiny))

    def _expect(self, log_priors: Floats, log_p: Floats, history: tuple[float, ...]) -> Estimate:
        joint = np.ascontiguousarray((self._rows.sums(log_p) + log_priors).T)
        greatest = joint.max(axis=0)
        joint -= greatest
        evidence = np.exp(joint, out=joint).sum(axis=0)
        joint *= self._weights / evidence
        mean = float(self._weights @ (np.log(evidence) + greatest)) / self.total
        counts = self._rows.counts(joint.T)
        return Estimate(log_priors, log_p, joint.sum(axis=1), counts, (*history, mean))


def _beyond(old: Floats, new: Floats, stretch: float) -> Floats:
    return new + (stretch - 1) * (new - old).clip(-0.5, 0.5)
