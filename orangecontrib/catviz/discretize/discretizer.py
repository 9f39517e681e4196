"""A column of intervals. Saved tables and models refer to this module and class by name."""

from itertools import pairwise

import numpy as np
import scipy.sparse as sp
from Orange.data import DiscreteVariable, Variable
from Orange.preprocess.discretize import BinSql, Discretizer, SingleValueSql

from ..columns.arrays import Floats
from ..columns.thresholds import holds_dates, shortened, threshold_text

_WHOLE = "any"


class Intervals(Discretizer):
    """Orange's transformation, except that a sparse column's zeros get their own interval too."""

    InheritEq = True

    def transform(self, c: np.ndarray | sp.sparray) -> Floats:
        values = c if isinstance(c, np.ndarray) else c.toarray().ravel()
        return np.where(np.isnan(values), np.nan, np.searchsorted(self.points, values, "right"))


def discretized(
    variable: Variable, cuts: Floats, ordered: Floats | None = None
) -> DiscreteVariable:
    """The labels drop any digits that make no difference to the column's `ordered` values."""
    printed = cuts if ordered is None else shortened(variable, cuts, ordered)
    points = (printed if holds_dates(variable, cuts) else cuts).tolist()
    texts = [threshold_text(variable, cut) for cut in printed.tolist()]
    inner = [f"{a} {'to' if a.startswith('-') else '–'} {b}" for a, b in pairwise(texts)]
    labels = [f"< {texts[0]}", *inner, f"≥ {texts[-1]}"] if texts else [_WHOLE]
    made = DiscreteVariable(variable.name, labels, compute_value=Intervals(variable, points))
    made.source_variable = variable
    made.to_sql = BinSql(variable, points) if points else SingleValueSql(_WHOLE)
    return made
