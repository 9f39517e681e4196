"""The methods, in the form that Orange's Discretize takes. Saved learners name these classes."""

from collections.abc import Iterable
from numbers import Integral

import numpy as np
import pandas as pd
from Orange.data import DiscreteVariable, Table, Variable
from Orange.preprocess.discretize import Discretization

from ..columns import open_rows, open_source
from ..columns.arrays import Floats
from ..columns.thresholds import shortened
from .discretizer import discretized
from .edadb import Boundaries
from .pruning import helpful
from .sample import Sample, as_numbers, equal_spans, midpoints

_MOST_PRUNED = 125_000  # rows; a cut that needs more to show itself helps next to nothing
_BINS = 1024  # the paper has one for each pixel of its window


class Method(Discretization):
    """Subclasses find the cuts. Missing and infinite values play no part in that."""

    def cuts(self, sample: Sample) -> Floats:
        raise NotImplementedError

    def __call__(self, data: Table, variable: Variable | str) -> DiscreteVariable:
        source = open_rows(data)
        name = variable.name if isinstance(variable, Variable) else variable
        sample = Sample.of(source, as_numbers(source, name))
        cuts = self.cuts(sample)
        return discretized(sample.variable, cuts, None if self._thins(sample) else sample.ordered)

    def _thins(self, sample: Sample) -> bool:
        """Tell whether it looks at some of the rows only, and rounds its cuts itself."""
        return False

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash((type(self), *vars(self).values()))


class EDADB(Method):
    """Cuts where the class changes, spread over the range as those places are.

    Parameters
    ----------
    prune
        Keep only the cuts that help to tell the classes apart, which may be none. Of a very long
        column it takes a random 125,000 rows at most.

    Examples
    --------
    >>> from Orange.preprocess import Discretize
    >>> iris = Discretize(method=EDADB())(Table("iris"))
    >>> [len(variable.compute_value.points) for variable in iris.domain.attributes]
    [15, 13, 8, 7]
    """

    prune = False  # as in one that 0.1 saved

    def __init__(self, prune: bool = False) -> None:
        if prune:  # otherwise it stays equal to one that 0.1 saved
            self.prune = True

    def __call__(self, data: Table, variable: Variable | str) -> DiscreteVariable:
        if not data.domain.has_discrete_class:
            raise ValueError(
                f"EDA-DB needs a categorical target to cut '{variable}'. "
                "Set one in Select Columns, or use equal length or equal depth."
            )
        return super().__call__(data, variable)

    def cuts(self, sample: Sample) -> Floats:
        if self._thins(sample):
            some = sample.thinned(_MOST_PRUNED)
            return shortened(sample.variable, self.cuts(some), some.ordered)
        cuts = Boundaries.of(sample).cuts()
        return helpful(sample, cuts) if self.prune and len(cuts) else cuts

    def _thins(self, sample: Sample) -> bool:
        return self.prune and len(sample.values) > _MOST_PRUNED


class _Counted(Method):
    def __init__(self, n: int = 4) -> None:
        if not isinstance(n, Integral) or n < 2:
            raise ValueError(f"The number of intervals must be a whole number from 2, not {n!r}.")
        self.n: int = int(n)


class EqualLength(_Counted):
    """`n` equally long intervals, but no more than there are distinct values."""

    def cuts(self, sample: Sample) -> Floats:
        count = min(self.n, len(pd.unique(sample.values)))
        if count < 2:
            return np.zeros(0)
        low, high, shares = sample.values.min(), sample.values.max(), np.arange(1, count) / count
        # Without the noise in the last digit, which would put 0.3 below a cut at 0.1 + 0.2.
        cuts = [float(f"{cut:.15g}") for cut in low * (1 - shares) + high * shares]
        return np.unique(np.clip(cuts, np.nextafter(low, high), high))


class EqualDepth(_Counted):
    """Up to `n` intervals of about equal weight, by bin packing: one pass, and no sorting.

    Narrow bins are poured into an interval until it has its share; figure 2 of the CViz paper.
    A bin is never divided, so values that crowd together give fewer intervals.
    """

    def cuts(self, sample: Sample) -> Floats:
        if not len(sample.values):
            return np.zeros(0)
        bins = equal_spans(sample.values, sample.values.min(), sample.values.max(), _BINS)
        weights = np.bincount(bins, sample.weights, _BINS)
        lows, highs = np.full(_BINS, np.inf), np.full(_BINS, -np.inf)
        np.minimum.at(lows, bins, sample.values)
        np.maximum.at(highs, bins, sample.values)
        filled = np.flatnonzero(weights)
        running = np.cumsum(weights[filled])
        share = running[-1] / self.n * (1 - 1e-12)
        ends: list[int] = []
        while len(ends) < self.n - 1:
            end = int(np.searchsorted(running, share + (running[ends[-1]] if ends else 0)))
            if end >= len(filled) - 1:
                break
            ends.append(end)
        last = np.array(ends, dtype=int)
        return midpoints(highs[filled[last]], lows[filled[last + 1]])


class FixedCuts(Method):
    """The same `points` whatever the data; dates are in seconds since 1970."""

    def __init__(self, points: Iterable[float]) -> None:
        self.points = tuple(sorted(set(map(float, points))))
        if not np.all(np.isfinite(self.points)):
            raise ValueError(f"Cuts must be finite numbers, not {self.points}.")

    def cuts(self, sample: Sample) -> Floats:
        return np.array(self.points)

    def __call__(self, data: Table, variable: Variable | str) -> DiscreteVariable:
        name = variable.name if isinstance(variable, Variable) else variable
        return discretized(as_numbers(open_source(data), name), np.array(self.points))
