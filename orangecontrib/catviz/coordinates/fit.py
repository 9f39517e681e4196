"""A model just learnt, with its training rows ready to be laid out on axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..columns import MemorySource, open_rows
from ..progress import Progress, stage
from ..rules import ELEM2Learner, ELEM2Model, Rule
from ..rules.examples import classes_of
from .courses import columns_of, foremost
from .frame import Frame
from .plot import MOST_AXES, MOST_COLORS, Plot


@dataclass(frozen=True)
class Fit:
    model: ELEM2Model
    frame: Frame
    accuracy: float  # on the training rows
    unlabelled: float  # the rows without a class

    @classmethod
    def of(cls, learner: ELEM2Learner, source: MemorySource, progress: Progress) -> Fit:
        data = source.data
        model = learner(data, stage(progress, 0, 0.9))
        target = model.domain.class_var
        is_stored = target.values == getattr(data.domain.class_var, "values", None)
        classes = classes_of(source) if is_stored else source.values(target)
        is_right = model.explain(data, stage(progress, 0.9)).classes == classes
        unlabelled = float(source.powered(0).weights @ np.isnan(classes))
        accuracy = source.weights @ is_right / (source.weights @ ~np.isnan(classes))
        frame = Frame(source, (), model.rules)
        if not frame.variables.keys() >= set(columns_of(model.rules)):
            made = open_rows(
                data.transform(model.domain), source.schema.reading
            )  # by a preprocessor
            frame = Frame(made, (), model.rules)
        return cls(model, frame, accuracy, unlabelled)

    @property
    def baseline(self) -> float:
        """The accuracy of always guessing the commonest class."""
        return max(self.model.totals) / sum(self.model.totals)

    @cached_property
    def _order(self) -> list[str]:
        return columns_of(foremost(self.model.rules))

    def axes_for(self, rules: Sequence[Rule]) -> list[str]:
        """Always in the same order, whichever rules are drawn, and then the class."""
        needed = set(columns_of(rules)[: MOST_AXES - 1])
        return [*(name for name in self._order if name in needed), self.model.domain.class_var.name]

    def plot(self, names: Sequence[str], progress: Progress) -> Plot:
        target = self.model.domain.class_var
        color = target.name if len(target.values) <= MOST_COLORS else None
        return Plot.of(self.frame, names, (), color, progress)
