"""Latent classes as they were fitted."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, Table
from Orange.data.util import get_unique_names_duplicates

from ..columns.arrays import Floats
from ..columns.roles import CATEGORY
from ..progress import stage
from .assignment import Assignment, Membership
from .attributes import Attributes
from .comparison import Comparison, Side
from .em import Estimate
from .hierarchy import Group
from .naming import names_by_traits
from .plainwords import plain_traits
from .profiles import profile_table
from .restating import Restating
from .shares import share_name


@dataclass(frozen=True, eq=False)
class Mixture:
    """Classes by falling size. Call it with a table to add each row's class and probabilities."""

    attributes: Attributes
    estimate: Estimate
    #: The BIC of each number of classes that was tried.
    curve: Mapping[int, float]
    #: The mean probability with which a row is of its likeliest class.
    certainty: float = 1
    #: If they were chosen by that, the share of rows that keep their class in a refit on half.
    stability: float | None = None
    holds_up: bool = True
    has_plain_names: bool = False
    unit: float = 1  # the weight that one row of the fit stands for

    def __call__(self, data: Table) -> Table:
        return data.transform(self.domain(data.domain))

    @property
    def k(self) -> int:
        return len(self.sizes)

    @property
    def sizes(self) -> Floats:
        """The expected weight of rows in each class."""
        return self.estimate.sizes * self.unit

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
        words = plain_traits if self.has_plain_names else None
        names = names_by_traits(groups, self._compare, _numbered, stage(None), words)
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
            known, smoothed = attributes.known(counts), attributes.smoothed(counts, 0.5)
            sides.append(Side(size, counts, known, smoothed, size, counts))
        p_values = np.ones(len(attributes))
        return Comparison(attributes, sides[0], sides[1], p_values, Restating(attributes))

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
