"""The colours of a column's values, as the rest of Orange has them."""

from collections.abc import Iterable

import numpy as np
from AnyQt.QtGui import QColor
from Orange.widgets.utils.colorpalettes import ContinuousPalettes, LimitedDiscretePalette

from ...categories.partition import Color
from ...columns import Column

_GREY = 150, 150, 150  # for a label that pools other values, or stands for the missing


def label_colors(column: Column) -> dict[str, Color]:
    """The variable's own colours, a ramp for ranges, and for text what Orange would give."""
    variable = column.variable
    if variable.is_discrete:
        labels, rows = variable.values, variable.colors
    elif variable.is_continuous:
        ramp = ContinuousPalettes["linear_bgyw_20_98_c66"]
        labels = column.labels
        rows = ramp.values_to_colors(np.linspace(0.05, 0.8, len(labels)), 0, 1)
    else:
        labels, rows = column.labels, LimitedDiscretePalette(len(column.labels)).palette
    colors = dict(zip(labels, np.asarray(rows).tolist(), strict=False))
    return {label: tuple(colors.get(label, _GREY)) for label in column.labels}


def label_qcolors(column: Column | None, labels: Iterable[str] | None = None) -> list[QColor]:
    """Of `labels`, or of all in their order."""
    colors = {} if column is None else label_colors(column)
    return [QColor(*colors[label]) for label in (colors if labels is None else labels)]
