"""A model just learnt, with its training rows ready to be drawn beside its rules."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..columns import open_rows
from ..columns.opening import share
from ..progress import Progress, stage
from ..rules import ELEM2Learner, ELEM2Model, Rule
from ..rules.examples import classes_of
from ..rules.model import VotingModel
from ..rules.questions import Asked
from ..rules.tracks import Track, tracks_of
from .frame import Frame
from .paths import columns_of, foremost
from .plot import MOST_AXES, MOST_COLORS, Plot


@dataclass(frozen=True)
class Fit:
    asked: Asked
    model: ELEM2Model
    frame: Frame
    tracks: dict[str, Track]
    unlabelled: float  # the rows without a class
    uncovered: float  # the rows with one that no rule covers, if those all get one class

    @classmethod
    def learnt(cls, learner: ELEM2Learner, asked: Asked, progress: Progress) -> Fit:
        learner, held = copy(learner), share(asked.source)  # so that the table is read once
        learner.reading, learner.skip_obvious = asked.source.schema.reading, False
        return cls.of(learner(held.source.data, stage(progress, 0, 0.95)), asked)

    @classmethod
    def of(cls, model: ELEM2Model, asked: Asked) -> Fit:
        source = asked.source
        has_class, repeats = ~np.isnan(classes_of(source)), source.powered(0).weights
        uncovered = sum(model.otherwise) if isinstance(model, VotingModel) else 0
        if uncovered and source.weighting.is_survey:
            is_covered = np.any([rule.covers(source) for rule in model.rules], axis=0)
            uncovered = float(repeats @ (has_class & ~is_covered))
        frame = Frame(source, (), model.rules)
        if not frame.variables.keys() >= set(columns_of(model.rules)):  # a preprocessor made them
            made = open_rows(source.data.transform(model.domain), source.schema.reading)
            frame = Frame(made, (), model.rules)
        tracks = tracks_of(model.rules, source)
        return cls(asked, model, frame, tracks, float(repeats @ ~has_class), uncovered)

    @property
    def commonest(self) -> tuple[str, float]:
        """The commonest class, and the accuracy of always guessing it."""
        totals, labels = self.model.totals, self.model.domain.class_var.values
        return labels[int(np.argmax(totals))], max(totals) / sum(totals)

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
