"""ELEM2 as an Orange learner. Saved learners refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from math import inf
from typing import Any

import numpy as np
from Orange.classification import Learner
from Orange.data import Domain, Table

from ..columns import MemorySource, Reading, SetColumn, open_rows
from ..columns.memory.index import BitRows
from ..columns.opening import Share, share
from ..progress import Progress, stage
from .covering import Covering, Draft, Limits
from .examples import classes_of, read_examples
from .model import ELEM2Model
from .rule import Rule
from .search import Search
from .simplifying import simple_rules

MOST_CLASSES = 200


class ELEM2Learner(Learner):
    """Learns an unordered set of rules for each class (An and Cercone, 1998).

    It reads the features, and the metas that hold sets, numbers or dates as text. Nothing is
    imputed, and numbers are cut by EDA-DB. Rows without a class are ignored.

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
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> print(ELEM2Learner()(Table("iris")).rules[0])
    IF petal length < 2.45 THEN iris is Iris-setosa
    """

    __returns__ = ELEM2Model
    supports_weights = True
    name = "ELEM2"
    reading: Reading | None = None  # which a learner that 0.1 saved lacks
    _progress: Progress | None = None
    _share: Share | None = None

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
        reading: Reading | None = None,
        preprocessors: Any = None,
    ) -> None:
        super().__init__(preprocessors)
        self.simplify = simplify
        self.min_accuracy = min_accuracy
        self.min_quality = min_quality
        self.min_coverage = min_coverage
        self.max_length = max_length
        self.negations = negations
        self.separators, self.reading = separators, reading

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
        return self._labelled(super().preprocess(self._labelled(data), progress_callback))

    def _open(self, data: Table) -> MemorySource:
        return open_rows(data, (self.reading or Reading()).with_separators(self.separators))

    def _labelled(self, data: Table) -> Table:
        """Give the rows that have a class. Their columns will be read as the whole table's are."""
        source = self._open(data)
        kept = ~np.isnan(classes_of(source)) & (source.weights > 0)
        if not kept.any():
            target = data.domain.class_var
            raise ValueError(f"No row has a value in '{target.name}'. Choose other data.")
        if kept.all():
            return data
        self._share = share(source.only(BitRows.of(kept)))
        return self._share.source.data

    def fit_storage(self, data: Table) -> ELEM2Model:
        limits, class_var = self._limits(), data.domain.class_var
        source = self._open(data)
        examples, left_out = read_examples(source, self.simplify, stage(self._progress, 0, 0.15))
        if (count := np.count_nonzero(examples.totals)) > MOST_CLASSES:
            raise ValueError(
                f"'{class_var.name}' has {count:,} classes, and the limit is {MOST_CLASSES}. "
                "Merge its rare values in Edit Domain."
            )
        search = Search(examples, self.negations, is_wary=self.simplify)
        learn = simple_rules if self.simplify else _published_rules
        totals = tuple(examples.totals.tolist())
        rules = []
        for draft in learn(search, limits, stage(self._progress, 0.15)):
            conditions = tuple(examples.condition(test, self.negations) for test in draft.tests)
            covered, rows = examples.covered(draft.tests), None
            if source.weighting.is_survey:
                rows = tuple(np.bincount(examples.classes[covered], None, len(totals)).tolist())
            counts, target = (
                tuple(examples.counts(covered).tolist()),
                class_var.values[draft.target],
            )
            rules.append(Rule(conditions, class_var, target, counts, totals, rows))
        order = source.variable(class_var.name).values
        rules.sort(key=lambda rule: (order.index(rule.target), -rule.counts[rule.code]))
        stage(self._progress)(1)
        sets = {own.name: own.separator for own in examples.columns if isinstance(own, SetColumn)}
        return ELEM2Model(data.domain, rules, totals, left_out, sets)

    def _limits(self) -> Limits:
        if not 0 <= self.min_accuracy <= 1:
            raise ValueError(f"min_accuracy must be from 0 to 1, not {self.min_accuracy}.")
        if not self.min_coverage >= 0:
            raise ValueError(f"min_coverage must be 0 or more, not {self.min_coverage}.")
        if self.max_length is not None and self.max_length < 1:
            raise ValueError(f"max_length must be 1 or more, not {self.max_length}.")
        quality = -inf if self.min_quality is None else self.min_quality
        return Limits(self.min_accuracy, quality, self.min_coverage, self.max_length or inf)


def _published_rules(search: Search, limits: Limits, progress: Progress) -> Sequence[Draft]:
    totals = search.examples.totals
    ends = np.concatenate(([0], totals.cumsum())) / totals.sum()
    drafts: list[Draft] = []
    for target in np.flatnonzero(totals).tolist():
        covering = Covering(search, target, limits)
        found = covering.rules(covering.quality, stage(progress, ends[target], ends[target + 1]))
        drafts += [draft for draft in found if draft is not None and covering.allows(draft)]
    return drafts
