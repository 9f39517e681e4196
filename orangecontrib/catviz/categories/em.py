"""Fitting a mixture of independent attributes (equation 1e of the patent) by EM."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import log

import numpy as np
from scipy.special import softmax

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
    """It holds each different row once, with its weight and with how many rows it stands for."""

    def __init__(
        self, attributes: Attributes, rows: Indicators, weights: Floats, repeats: Floats
    ) -> None:
        self._attributes, self._rows = attributes, rows
        self._weights, self._repeats = weights, repeats
        self.total, self.n_rows = float(weights.sum()), float(repeats.sum())
        self._overall = rows.counts(weights[:, None])

    def thinned(self, share: float, random: np.random.Generator) -> EM:
        """Keep each row with a probability of `share`, and one row in any case."""
        repeats = np.ceil(self._repeats).astype(np.int64)
        drawn = random.binomial(repeats, share)
        drawn[repeats.argmax()] += not drawn.any()
        kept = np.flatnonzero(drawn)
        weights = (self._weights * drawn / repeats)[kept]
        return EM(self._attributes, self._rows.part(kept), weights, drawn[kept].astype(float))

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
        """Fit from one random start."""
        return self.refine(self._seeded(k, random), check)

    def refine(self, start: Estimate, check: Callable[[], object]) -> Estimate:
        """Steps are stretched while that raises the likelihood, and undone if not."""
        estimate, stretch = self._expect(start.log_priors, start.log_p, ()), 1.0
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

    def softened(self, estimate: Estimate) -> Estimate:
        """Smooth the classes, so that a value that one has not met does not bar a row from it."""
        return replace(estimate, log_p=np.log(self._attributes.smoothed(estimate.counts, 0.5)))

    def bic(self, estimate: Estimate) -> float:
        """Give -2 log L + parameters × log(rows)."""
        free = len(estimate.sizes) * (len(self._attributes) - len(self._attributes.starts) + 1) - 1
        return -2 * self.total * estimate.log_likelihood + free * log(max(self.total, 2))

    def _joint(self, estimate: Estimate) -> Floats:
        return self._rows.sums(estimate.log_p) + estimate.log_priors

    def certainty(self, estimate: Estimate) -> float:
        """Give the mean probability with which a row is of its likeliest class."""
        return float(
            self._weights @ softmax(self._joint(estimate), axis=1).max(axis=1) / self.total
        )

    def agreement(self, one: Estimate, other: Estimate) -> Floats:
        """Give the weight of the rows that each pair of classes of two estimates shares."""
        first, second = (self._joint(own).argmax(axis=1) for own in (one, other))
        shape = len(one.sizes), len(other.sizes)
        shared = np.bincount(first * shape[1] + second, self._weights, shape[0] * shape[1])
        return shared.reshape(shape).astype(float)

    def by_size(self, estimate: Estimate) -> Estimate:
        """With first the class that is the likeliest for the most rows."""
        likeliest = self._joint(estimate).argmax(axis=1)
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
