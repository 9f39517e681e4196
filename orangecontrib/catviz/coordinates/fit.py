"""A model just learnt, with its training rows laid out on the axes that its rules need."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import Table

from ..columns import Source, advice
from ..progress import Progress, stage
from ..rules import ELEM2Learner, ELEM2Model
from .courses import columns_of, foremost
from .frame import Frame
from .plot import MAX_AXES, MAX_COLORS, Plot


@dataclass(frozen=True)
class Fit:
    model: ELEM2Model
    plot: Plot
    accuracy: float  # on the training rows
    unlabelled: float  # the weight of rows without a class
    notes: list[str]  # on columns that may have been misread

    @classmethod
    def of(cls, learner: ELEM2Learner, data: Table, progress: Progress) -> Fit:
        model = learner(data, stage(progress, 0, 0.8))
        source, target = Source(data), model.domain.class_var
        classes = source.values(target)
        is_right = model.explain(data, stage(progress, 0.8, 0.9)).classes == classes
        unlabelled = float(source.weights @ np.isnan(classes))
        accuracy = source.weights @ is_right / (source.weights.sum() - unlabelled)
        frame = Frame(data, (), model.rules)
        needed = columns_of(foremost(model.rules))
        if not frame.variables.keys() >= set(needed):  # a preprocessor has made new columns
            frame = Frame(data.transform(model.domain), (), model.rules)
        color = target.name if len(target.values) <= MAX_COLORS else None
        plot = Plot.of(
            frame, [*needed[: MAX_AXES - 1], target.name], (), color, stage(progress, 0.9)
        )
        columns = [source.plain(v.name) for v in data.domain.variables if v.is_discrete]
        return cls(model, plot, accuracy, unlabelled, advice(source, columns))
