"""ELEM2 as an Orange learner. Saved learners refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from math import inf
from types import MappingProxyType
from typing import Any

import numpy as np
from Orange.classification import Learner
from Orange.data import Domain, Table

from ..columns import MemorySource, Reading, open_rows
from ..columns.classes import check_class_count, domain_with_class
from ..columns.memory.index import BitRows
from ..columns.opening import Share, share
from ..progress import Progress, stage
from .examples import classes_of
from .model import ELEM2Model
from .published import PublishedRanking
from .questions import restating
from .rule import Limits
from .simple.ranking import SimpleRanking


class ELEM2Learner(Learner):
    """Learns an unordered set of rules for each class (An and Cercone, 1998).

    It reads the features, and the metas that hold sets, numbers or dates as text. Nothing is
    imputed. Rows without a class are ignored.

    Parameters
    ----------
    simplify
        Choose a few rules as a whole, and none if nothing beats chance. False gives the published
        algorithm.
    max_rules
        Keep the most useful rules up to this number. None stops where more would gain little.
    min_accuracy, min_quality, min_coverage
        What every rule must reach on the training rows: a share from 0 to 1, a log odds ratio,
        and a weight of rows.
    max_length
        The most conditions in a rule.
    negations
        Allow "is not", "lacks" and the outside of an interval.
    skip_obvious
        Leave out the columns that only restate the class.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> print(ELEM2Learner()(Table("iris")).rules[0])
    IF petal width < 0.8 THEN iris is Iris-setosa
    """

    __returns__ = ELEM2Model
    supports_weights = True
    name = "ELEM2"
    # A learner that 0.1 saved lacks these three.
    reading: Reading | None = None
    max_rules: int | None = None
    skip_obvious = False
    _progress: Progress | None = None
    _share: Share | None = None
    _obvious: Mapping[str, str] = MappingProxyType({})

    def __init__(
        self,
        simplify: bool = True,
        *,
        max_rules: int | None = None,
        min_accuracy: float = 0,
        min_quality: float | None = None,
        min_coverage: float = 0,
        max_length: int | None = None,
        negations: bool = True,
        skip_obvious: bool = False,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
        preprocessors: Any = None,
    ) -> None:
        super().__init__(preprocessors)
        self.simplify, self.max_rules, self.skip_obvious = simplify, max_rules, skip_obvious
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
        check_class_count(data)
        self._obvious = {}
        if self.skip_obvious:
            source, target = self._open(data), data.domain.class_var
            self._obvious = restating(source, target.name)
            data = source.transformed(domain_with_class(source, target, self._obvious))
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
        limits, kind = self._limits(), SimpleRanking if self.simplify else PublishedRanking
        ranking = kind(self._open(data), limits, self.negations, stage(self._progress, 0, 0.9))
        model = ranking.model(self.max_rules and int(self.max_rules), stage(self._progress, 0.9))
        model.left_out |= self._obvious
        stage(self._progress)(1)
        return model

    def _limits(self) -> Limits:
        if not 0 <= self.min_accuracy <= 1:
            raise ValueError(f"min_accuracy must be from 0 to 1, not {self.min_accuracy}.")
        if not self.min_coverage >= 0:
            raise ValueError(f"min_coverage must be 0 or more, not {self.min_coverage}.")
        if self.max_length is not None and self.max_length < 1:
            raise ValueError(f"max_length must be 1 or more, not {self.max_length}.")
        if self.max_rules is not None and not (self.max_rules >= 1 and self.max_rules % 1 == 0):
            raise ValueError(f"max_rules must be a whole number from 1, not {self.max_rules}.")
        quality = -inf if self.min_quality is None else self.min_quality
        return Limits(self.min_accuracy, quality, self.min_coverage, self.max_length or inf)
