"""ELEM2 as an Orange learner. Saved learners refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from math import inf
from typing import Any

import numpy as np
from Orange.classification import Learner
from Orange.data import Domain, Table

from ..columns import Source
from ..columns.members import separators_of, usable_separators
from ..progress import Progress, stage
from .covering import Covering, Draft, Limits
from .examples import read_examples
from .model import ELEM2Model
from .rule import Rule
from .search import Search
from .simplifying import simple_rules

MOST_CLASSES = 200


class ELEM2Learner(Learner):
    """Learns an unordered set of rules for each class (An and Cercone, 1998).

    It reads the features and the set-valued metas as they are: nothing is imputed, and numbers are
    cut by EDA-DB. Rows without a class are ignored.

    Parameters
    ----------
    simplify
        Keep only the rules that earn their place. False gives the published algorithm.
    min_accuracy, min_quality, min_coverage
        What every rule must reach on the training rows: a share from 0 to 1, a log odds ratio,
        and a weight of rows.
    max_length
        The most conditions in a rule.
    negations
        Allow "is not", "lacks" and the outside of an interval.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.

    Examples
    --------
    >>> print(ELEM2Learner()(Table("iris")).rules[0])
    IF petal length < 2.45 THEN iris is Iris-setosa
    """

    __returns__ = ELEM2Model
    supports_weights = True
    name = "ELEM2"
    _progress: Progress | None = None

    def __init__(
        self,
        simplify: bool = True,
        *,
        min_accuracy: float = 0,
        min_quality: float | None = None,
        min_coverage: float = 0,
        max_length: int | None = None,
        negations: bool = True,
        separators: Mapping[str, str | None] | None = None,
        preprocessors: Any = None,
    ) -> None:
        super().__init__(preprocessors)
        self.simplify = simplify
        self.min_accuracy = min_accuracy
        self.min_quality = min_quality
        self.min_coverage = min_coverage
        self.max_length = max_length
        self.negations = negations
        self.separators = separators

    def incompatibility_reason(self, domain: Domain) -> str | None:
        if domain.has_discrete_class:
            return None
        if domain.class_var is not None:
            return (
                f"The target '{domain.class_var.name}' holds numbers, and rules need categories. "
                "Bin it with Orange's Discretize, or choose another in Select Columns."
            )
        return "Rules need one categorical target. Choose it in Select Columns."

    def __call__(self, data: Table, progress_callback: Progress | None = None) -> ELEM2Model:
        # Orange does not pass the callback on to the fit, and a learner may serve several threads.
        learner = copy(self)
        learner._progress = progress_callback
        return Learner.__call__(learner, data)

    def preprocess(self, data: Table, progress_callback: Progress | None = None) -> Table:
        return _labelled(super().preprocess(_labelled(data), progress_callback))

    def fit_storage(self, data: Table) -> ELEM2Model:
        limits, class_var = self._limits(), data.domain.class_var
        separators = usable_separators(self.separators, data.domain)
        source = Source(data, separators)
        examples, left_out = read_examples(source, self.simplify, stage(self._progress, 0, 0.15))
        if (count := np.count_nonzero(examples.totals)) > MOST_CLASSES:
            raise ValueError(
                f"'{class_var.name}' has {count:,} classes, and the limit is {MOST_CLASSES}. "
                "Merge its rare values in Edit Domain."
            )
        search = Search(examples, self.negations, is_wary=self.simplify)
        learn = simple_rules if self.simplify else _published_rules
        totals = tuple(examples.totals.tolist())
        rules = [
            Rule(
                tuple(examples.condition(test, self.negations) for test in draft.tests),
                class_var,
                class_var.values[draft.target],
                tuple(examples.counts(examples.covered(draft.tests)).tolist()),
                totals,
            )
            for draft in learn(search, limits, stage(self._progress, 0.15))
        ]
        rules.sort(key=lambda rule: (rule.code, -rule.counts[rule.code]))
        stage(self._progress)(1)
        return ELEM2Model(data.domain, rules, totals, left_out, separators_of(examples.columns))

    def _limits(self) -> Limits:
        if not 0 <= self.min_accuracy <= 1:
            raise ValueError(f"min_accuracy must be from 0 to 1, not {self.min_accuracy}.")
        if not self.min_coverage >= 0:
            raise ValueError(f"min_coverage must be 0 or more, not {self.min_coverage}.")
        if self.max_length is not None and self.max_length < 1:
            raise ValueError(f"max_length must be 1 or more, not {self.max_length}.")
        quality = -inf if self.min_quality is None else self.min_quality
        return Limits(self.min_accuracy, quality, self.min_coverage, self.max_length or inf)


def _labelled(data: Table) -> Table:
    source, target = Source(data), data.domain.class_var
    kept = ~np.isnan(source.values(target)) & (source.weights > 0)
    if not kept.any():
        raise ValueError(f"No row has a value in '{target.name}'. Choose other data.")
    return data if kept.all() else data[kept]


def _published_rules(search: Search, limits: Limits, progress: Progress) -> Sequence[Draft]:
    totals = search.examples.totals
    ends = np.concatenate(([0], totals.cumsum())) / totals.sum()
    drafts: list[Draft] = []
    for target in np.flatnonzero(totals).tolist():
        covering = Covering(search, target, limits)
        found = covering.rules(covering.quality, stage(progress, ends[target], ends[target + 1]))
        drafts += [draft for draft in found if draft is not None and covering.allows(draft)]
    return drafts
