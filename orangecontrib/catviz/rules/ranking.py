"""Rules in the order of their use, from which a model of any size can be cut."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from math import ceil

import numpy as np

from ..columns import Column, MemorySource, SetColumn
from ..columns.arrays import Floats, Mask
from ..progress import Progress
from .conditions import Condition
from .examples import classes_of
from .model import Curve, ELEM2Model
from .rule import Limits, Rule

FOLDS = 5
_AMPLE = 3_000  # held-out rows, with which an accuracy is known to about a point


def fold_count(size: float) -> int:
    """Give how many of the folds are tested on. Of a large table one is enough."""
    return min(ceil(FOLDS * _AMPLE / size), FOLDS)


class Ranking(ABC):
    """The rules of the labelled rows of a table."""

    def __init__(self, source: MemorySource, limits: Limits, negations: bool) -> None:
        self._source, self._limits, self._negations = source, limits, negations
        self._class_var = source.data.domain.class_var
        self._classes, self._weights = classes_of(source).astype(np.intp), source.effective_weights
        self._totals = self._counts(np.ones(len(source), dtype=bool))
        self._left_out: Mapping[str, str] = {}
        self._separators: dict[str, str] = {}
        self._curve: Curve | None = None

    @abstractmethod
    def _model(self, max_rules: int | None, progress: Progress) -> ELEM2Model: ...

    @abstractmethod
    def _validated(self, progress: Progress) -> Curve: ...

    def model(self, max_rules: int | None, progress: Progress) -> ELEM2Model:
        """Give the model of the first rules, or with None of as many as the method settles on."""
        model = self._model(max_rules, progress)
        model.ranking = self
        return model

    def curve(self, progress: Progress) -> Curve:
        if self._curve is None:
            self._curve = self._validated(progress)
        return self._curve

    def _curve_of(self, sizes: Sequence[int], right: Floats, tested: float, knee: int) -> Curve:
        """Make the curve from the held-out weight that is right at each size, and add guessing."""
        guess = max(self._totals) / sum(self._totals)
        accuracies = (right / tested).tolist() if tested else [guess] * len(sizes)
        return Curve((0, *sizes), (guess, *accuracies), knee)

    def _note_columns(self, columns: Iterable[Column], left_out: Mapping[str, str]) -> None:
        self._separators = {c.name: c.separator for c in columns if isinstance(c, SetColumn)}
        self._left_out = left_out

    def _counts(self, rows: Mask, is_weighted: bool = True) -> tuple[float, ...]:
        weights = self._weights[rows] if is_weighted else None
        counts = np.bincount(self._classes[rows], weights, len(self._class_var.values))
        return tuple(counts.tolist())

    def _rule(self, conditions: Sequence[Condition], target: int, covered: Mask) -> Rule:
        rows = self._counts(covered, False) if self._source.weighting.is_survey else None
        label, counts = self._class_var.values[target], self._counts(covered)
        return Rule(tuple(conditions), self._class_var, label, counts, self._totals, rows)

    def _by_class(self, rules: Iterable[Rule]) -> list[Rule]:
        """Sort the rules as they are read: by class, and the widest first."""
        order = self._source.variable(self._class_var.name).values
        return sorted(rules, key=lambda rule: (order.index(rule.target), -rule.counts[rule.code]))
