"""The colours of a column's values, as the rest of Orange has them."""

import numpy as np
from Orange.widgets.utils.colorpalettes import LimitedDiscretePalette

from ...categories.tables import Color
from ...columns import Column


def label_colors(column: Column) -> dict[str, Color]:
    """The variable's own colours, or for text those that Orange would give so many values."""
    variable = column.variable
    if variable.is_discrete:
        labels, rows = variable.values, variable.colors
    else:
        labels, rows = column.labels, LimitedDiscretePalette(len(column.labels)).palette
    colors = dict(zip(labels, np.asarray(rows).tolist(), strict=False))
    return {label: tuple(colors[label]) for label in column.labels}
