"""Distances between groups of categories. Equation numbers are those of US patent 6,216,134."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp
from scipy.special import logsumexp

from ..columns.arrays import Floats, Ints, Mask
from ..progress import Progress
from .attributes import Attributes
from .counts import Counts

DISTANCES = ("divergence", "hamming", "chi-square")
LINKAGES = ("pooled", "average", "size-weighted", "minimum", "maximum", "mixture")

FEWEST_ROWS = 3
_FEW, _SLIGHT = 10, 0.02  # rows; and the share of the largest group beside which those are few
_SAMPLES = 16_000  # for the mixture linkage, shared among the categories
_SAMPLED_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Distributions:
    """The smoothed model: p(h) for each category, and p(x | h) for each of its values."""

    attributes: Attributes
    priors: Floats
    probabilities: Floats
    counts: Counts
    is_small: Mask  # the categories that are too small to place

    @classmethod
    def of(cls, counts: Counts, alpha: float, is_small: Mask) -> Distributions:
        """Smooth the counts as in 1b and 1d, with survey weights scaled to the effective size."""
        everything = counts.pooled()
        sizes = counts.size * (everything.effective_size / everything.size) + alpha
        smoothed = counts.attributes.smoothed(counts.effective, alpha)
        return cls(counts.attributes, sizes / sizes.sum(), smoothed, counts, is_small)

    def shares(self, members: Ints) -> Floats:
        """p(h | G) for the members of a group."""
        return self.priors[members] / self.priors[members].sum()

    def pooled(self, members: Ints) -> Floats:
        """p(x | G), the prior-weighted mean of p(x | h) over the group's members; 6b."""
        return self.shares(members) @ self.probabilities[members]


def are_small(sizes: Floats) -> Mask:
    """Tell which groups have too few rows to be placed. If under two have enough, none is."""
    is_small = (sizes < FEWEST_ROWS - 1e-9) | ((sizes < _FEW) & (sizes < _SLIGHT * sizes.max()))
    return is_small & (np.sum(~is_small) > 1)


class Linkage(ABC):
    """Sums a group up in a profile, a vector from which its distance to any other follows."""

    def __init__(self, model: Distributions) -> None:
        self.model = model

    @abstractmethod
    def profile(self, members: Ints) -> Floats: ...

    @abstractmethod
    def between(self, profile: Floats, others: Floats) -> Floats:
        """The distance from one profile to each row of `others`."""

    def leaves(self) -> Floats:
        """The profile of each single category."""
        return np.array([self.profile(np.array([h])) for h in range(len(self.model.priors))])

    def matrix(self) -> Floats:
        """The distances between single categories."""
        profiles = self.leaves()
        lower = np.zeros((len(profiles), len(profiles)))
        for at, profile in enumerate(profiles):
            lower[at, :at] = self.between(profile, profiles[:at])
        return lower + lower.T


class _Divergence(Linkage):
    """The sum of (p - q)(log p - log q), multiplied out so that one product serves all pairs."""

    @abstractmethod
    def _distribution(self, members: Ints) -> tuple[Floats, Floats]: ...

    def profile(self, members: Ints) -> Floats:
        p, log_p = self._distribution(members)
        return np.concatenate((p, log_p, [p @ log_p]))

    def between(self, profile: Floats, others: Floats) -> Floats:
        p, log_p = np.split(profile[:-1], 2)
        distances = profile[-1] - others @ np.concatenate((log_p, p, [-1]))
        # Multiplying out leaves rounding noise where the distance is really 0.
        return np.where(distances > 1e-12 * abs(profile[-1]), distances, 0)


class _PooledDivergence(_Divergence):
    """2c for single categories, 5b for groups."""

    def _distribution(self, members: Ints) -> tuple[Floats, Floats]:
        p = self.model.pooled(members)
        return p, np.log(p)


class _MixtureDivergence(_Divergence):
    """4a, estimated on rows drawn from each category with a fixed seed.

    Here p is a group's weight on the drawn rows, and log p their likelihood under it (4b).
    Each category's draws are shifted so that their mean log-likelihood under every category is
    the exact one. That removes most of the sampling error, and all of it for single categories.
    """

    def __init__(self, model: Distributions, progress: Progress) -> None:
        super().__init__(model)
        attributes, size = model.attributes, len(model.priors)
        n_attributes = max(len(attributes.starts), 1)
        self._draws = max(min(_SAMPLES, _SAMPLED_CELLS // max(n_attributes, 4 * size)) // size, 8)
        log_p = np.ascontiguousarray(np.log(model.probabilities).T)
        generator = np.random.default_rng(0)
        blocks = []
        for at, p in enumerate(model.probabilities):
            progress(at / size)
            log_likelihood = _draw(attributes, p, self._draws, generator) @ log_p
            blocks.append((log_likelihood - log_likelihood.mean(axis=0) + p @ log_p).T)
        self._log_likelihood = np.hstack(blocks)  # categories by drawn rows

    def _distribution(self, members: Ints) -> tuple[Floats, Floats]:
        shares = np.zeros(len(self.model.priors))
        shares[members] = self.model.shares(members)
        terms = self._log_likelihood[members] + np.log(shares[members, None])
        return np.repeat(shares / self._draws, self._draws), logsumexp(terms, axis=0)


def _draw(
    attributes: Attributes, p: Floats, count: int, generator: np.random.Generator
) -> sp.csr_array:
    """`count` random rows by values: 1 for the value that the row takes in each attribute."""
    starts = attributes.starts
    # Each attribute's probabilities sum to 1, so attribute a covers [a, a + 1) of the running sum.
    points = np.arange(len(starts)) + generator.random((count, len(starts)))
    last = starts + attributes.arity[starts] - 1
    values = np.clip(np.searchsorted(np.cumsum(p), points, side="right"), starts, last)
    indptr = np.arange(count + 1) * len(starts)
    return sp.csr_array((np.ones(values.size), values.ravel(), indptr), shape=(count, len(p)))


class _PooledHamming(Linkage):
    """The expected number of attributes in which a row from each group differ."""

    def profile(self, members: Ints) -> Floats:
        return self.model.pooled(members)

    def between(self, profile: Floats, others: Floats) -> Floats:
        return others @ (1 - profile)


class _PooledChiSquare(Linkage):
    """The sum of (p - q)² / m, estimated without bias, so that a group's size has no say in it.

    Here m is the mean of the categories' shares, in which each counts alike. A group's own sum of
    p² / m is taken over pairs of different rows, which removes the noise of sampling.
    """

    def __init__(self, model: Distributions) -> None:
        super().__init__(model)
        counts = model.counts.effective
        known = model.attributes.known(counts)
        says = (known > 0) * np.where(model.is_small, 1e-3, 1)[:, None]
        self._mean = (says * counts / (known + (known == 0))).sum(axis=0) / says.sum(axis=0)
        # A value that only the smallest groups have would otherwise outweigh all others.
        self._scale = 1 / np.maximum(self._mean, 1 / known.sum(axis=0).clip(1))

    def profile(self, members: Ints) -> Floats:
        counts = self.model.counts.pooled(members).effective
        known = self.model.attributes.known(counts)
        has_pairs = known >= 2 - 1e-9  # else nothing tells it from the mean
        rows = np.where(has_pairs, known, 2)
        p = np.where(has_pairs, counts / rows, self._mean)
        squares = p**2 - has_pairs * p * (1 - p) / (rows - 1)
        return np.append(p, squares @ self._scale)

    def between(self, profile: Floats, others: Floats) -> Floats:
        distances = profile[-1] + others @ np.append(-2 * profile[:-1] * self._scale, 1)
        return np.where(distances > 1e-12 * profile[-1], distances, 0)


class _Pairwise(Linkage):
    """Linkages over the distances of single categories: 3a (two readings), 3b and 3c.

    A profile holds the weight of each member, then the group's distance to each category.
    """

    def __init__(self, model: Distributions, distances: Floats, name: str) -> None:
        super().__init__(model)
        self._distances, self._name = distances, name
        self._extreme = {"minimum": np.minimum, "maximum": np.maximum}.get(name)

    def profile(self, members: Ints) -> Floats:
        weights = np.zeros(len(self._distances))
        is_average = self._name == "average"
        weights[members] = self.model.shares(members) if is_average else self.model.priors[members]
        if self._extreme:
            return np.concatenate((weights, self._extreme.reduce(self._distances[members])))
        return np.concatenate((weights, weights @ self._distances))

    def between(self, profile: Floats, others: Floats) -> Floats:
        size = len(self._distances)
        weights, reach = others[:, :size], profile[size:]
        if self._extreme:
            neutral = np.inf if self._name == "minimum" else 0
            return self._extreme.reduce(np.where(weights > 0, reach, neutral), axis=1)
        return weights @ reach


def make_linkage(model: Distributions, distance: str, linkage: str, progress: Progress) -> Linkage:
    for kind, name, names in (("distance", distance, DISTANCES), ("linkage", linkage, LINKAGES)):
        if name not in names:
            raise ValueError(f"There is no {kind} {name!r}. Choose from: {', '.join(names)}.")
    if (distance, linkage) == ("divergence", "mixture"):
        return _MixtureDivergence(model, progress)
    kinds = _PooledDivergence, _PooledHamming, _PooledChiSquare
    pooled = kinds[DISTANCES.index(distance)](model)
    # The other distances depend only on the shares, so that of mixtures is the pooled one.
    return (
        pooled if linkage in ("pooled", "mixture") else _Pairwise(model, pooled.matrix(), linkage)
    )
