"""Latent classes: the patent's categorizer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from math import log

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, Table
from Orange.data.util import get_unique_names_duplicates

from ..columns import Reading, Source, open_rows, open_source
from ..columns.arrays import Floats
from ..columns.memory.index import BitRows
from ..columns.roles import CATEGORY
from ..progress import Progress, stage
from .assignment import Assignment, Membership
from .attributes import Attributes
from .comparison import Comparison, Side
from .em import EM, Estimate
from .features import MOST_CELLS, read_attributes, without_rare
from .hierarchy import Group
from .indicators import Indicators
from .naming import names_by_traits
from .profiles import profile_table
from .shares import share_name

MOST_CLASSES = 50
MOST_ROWS = 100_000
_PATIENCE = 3  # numbers of classes that are tried beyond the best


@dataclass(frozen=True, eq=False)
class Mixture:
    """Classes by falling size. Call it with a table to add each row's class and probabilities."""

    attributes: Attributes
    estimate: Estimate
    #: The BIC of each number of classes that was tried.
    curve: Mapping[int, float]

    def __call__(self, data: Table) -> Table:
        return data.transform(self.domain(data.domain))

    @property
    def k(self) -> int:
        return len(self.sizes)

    @property
    def sizes(self) -> Floats:
        """The expected weight of rows in each class."""
        return self.estimate.sizes

    @property
    def log_likelihood(self) -> float:
        """The mean for a row, in nats."""
        return self.estimate.log_likelihood

    @property
    def history(self) -> tuple[float, ...]:
        """The log-likelihood after each iteration."""
        return self.estimate.history

    @cached_property
    def names(self) -> list[str]:
        """Made of the values that most set each class apart."""
        groups = [frozenset([str(at)]) for at in range(self.k)]
        names = names_by_traits(groups, self._compare, _numbered, stage(None))
        return list(get_unique_names_duplicates(names))

    def against_rest(self, place: int) -> Comparison:
        return self._compare(frozenset([str(place)]), None)

    def _compare(self, first: Group, second: Group | None) -> Comparison:
        places = np.arange(self.k).astype(str)
        one = np.isin(places, list(first))
        other = ~one if second is None else np.isin(places, list(second))
        attributes, sides = self.attributes, []
        for own in (one, other):
            counts, size = self.estimate.counts[own].sum(axis=0), float(self.sizes[own].sum())
            sides.append(
                Side(size, counts, attributes.known(counts), attributes.smoothed(counts, 0.5))
            )
        return Comparison(attributes, sides[0], sides[1], np.ones(len(attributes)))

    @cached_property
    def assignment(self) -> Assignment:
        return Assignment.of(self.attributes, self.estimate.log_priors, self.estimate.log_p)

    def domain(self, domain: Domain) -> Domain:
        """`domain` with the meta Category, and one for each class's probability."""
        name, count = CATEGORY, 0
        while any(own in domain for own in (name, *(share_name(name, n) for n in self.names))):
            name = f"{CATEGORY} ({(count := count + 1)})"
        category = DiscreteVariable(name, self.names, Membership(self.assignment, None))
        shares = [
            ContinuousVariable(share_name(name, label), 3, Membership(self.assignment, at))
            for at, label in enumerate(self.names)
        ]
        return Domain(domain.attributes, domain.class_vars, (*domain.metas, category, *shares))

    def profiles(self) -> Table:
        """A row for each attribute value, with its probability in each class."""
        values = np.arange(len(self.attributes))
        return profile_table(self.attributes, self.names, self.estimate.counts, values)


def _numbered(group: Group) -> str:
    return f"Class {int(min(group)) + 1}"


class LatentClasses:
    """Finds classes within which the attributes are independent, by maximum likelihood.

    Parameters
    ----------
    k
        The number of classes. None takes the one with the lowest BIC, up to `max_k`.
    restarts
        How often to start anew for each number of classes; the likeliest result is kept.
    random_state
        The seed of those starts.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> zoo = Table("zoo")
    >>> len(LatentClasses(k=3).fit(zoo)(zoo).domain["Category"].values)
    3
    """

    reading: Reading | None = None  # which one that 0.1 saved lacks

    def __init__(
        self,
        k: int | None = None,
        restarts: int = 5,
        random_state: int = 0,
        *,
        max_k: int = 12,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
    ) -> None:
        self.k, self.max_k = k, max_k
        self.restarts, self.random_state = restarts, random_state
        self.separators, self.reading = separators, reading

    def fit(self, data: Table, progress_callback: Progress | None = None) -> Mixture:
        """On the features and the set-valued metas; the target plays no part."""
        self._check()
        fitter = Fitter(
            open_source(data, self.reading, self.separators), stage(progress_callback, 0, 0.1)
        )
        return fitter.fit(self, stage(progress_callback, 0.1))

    def _check(self) -> None:
        for name, count in (("k", 1 if self.k is None else self.k), ("max_k", self.max_k)):
            if count not in range(1, MOST_CLASSES + 1):
                raise ValueError(f"{name} must be from 1 to {MOST_CLASSES}, not {count!r}.")
        if self.restarts < 1:
            raise ValueError(f"restarts must be 1 or more, not {self.restarts}.")


class Fitter:
    """Reads one table, and keeps its fits for the next question."""

    def __init__(self, whole: Source, progress: Progress) -> None:
        total, source = len(whole), open_rows(whole.sample()[0])
        self.is_sample = total > min(len(source), MOST_ROWS)
        if len(source) > MOST_ROWS:
            places = np.random.default_rng(0).permutation(len(source))
            source = source.only(BitRows.of(places < MOST_ROWS))
        self.source = source
        source.require_rows()
        attributes, counts, self.left_out = read_attributes(source, None, False, progress)
        self.attributes = without_rare(attributes, counts[0], self.left_out)
        if not len(self.attributes):
            raise ValueError(
                "No feature varies, so there is nothing to find classes by. "
                "Make some columns features in Select Columns."
            )
        self._em = EM(self.attributes, Indicators.of(source, self.attributes), source.weights)
        self._estimates: dict[tuple[int, int, int], Estimate] = {}

    def fit(self, wanted: LatentClasses, progress: Progress) -> Mixture:
        most = min(self._em.n_distinct, MOST_CELLS // len(self.attributes))
        if wanted.k is not None and wanted.k > most:
            raise ValueError(f"This table allows {most:,} classes at most, not {wanted.k}.")
        counts = range(1, min(wanted.max_k, most) + 1) if wanted.k is None else [int(wanted.k)]
        curve: dict[int, float] = {}
        for at, k in enumerate(counts):
            if curve and k > min(curve, key=curve.__getitem__) + _PATIENCE:
                break
            part = stage(progress, (at / len(counts)) ** 2, ((at + 1) / len(counts)) ** 2)
            curve[k] = self._bic(self._best(k, wanted, part))
        best = self._best(min(curve, key=curve.__getitem__), wanted, progress)
        if wanted.k is not None:  # the earlier fits of this table are worth showing beside it
            search = wanted.restarts, wanted.random_state
            curve = {
                key[0]: self._bic(own) for key, own in self._estimates.items() if key[1:] == search
            }
        return Mixture(self.attributes, self._em.by_size(best), curve)

    def _best(self, k: int, wanted: LatentClasses, progress: Progress) -> Estimate:
        key = k, wanted.restarts, wanted.random_state
        if key not in self._estimates:
            estimates = (
                self._em.fit(
                    k,
                    np.random.default_rng([wanted.random_state, k, start]),
                    partial(progress, start / wanted.restarts),
                )
                for start in range(wanted.restarts if k > 1 else 1)
            )
            self._estimates[key] = max(estimates, key=lambda own: round(own.log_likelihood, 9))
        return self._estimates[key]

    def _bic(self, estimate: Estimate) -> float:
        """-2 log L + parameters × log(rows)."""
        free = len(estimate.sizes) * (len(self.attributes) - len(self.attributes.starts) + 1) - 1
        total = self._em.total
        return -2 * total * estimate.log_likelihood + free * log(max(total, 2))
