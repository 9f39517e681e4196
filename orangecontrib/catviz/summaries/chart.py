"""One choice of x, y and split: its summaries, and how each button would change them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ..columns import Column, SetColumn
from ..columns.aggregates import AGGREGATES
from ..columns.arrays import Floats
from ..columns.measures import Totals
from ..progress import Progress, stage
from .axis import Axis, lines_of, plain_names
from .buttons import Buttons, Pressed
from .discrepancies import Discrepancy, mean_of

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Summary:
    """An entry for each point that has rows, line by line."""

    x: np.ndarray  # numbers, or the labels of categories
    y: Floats
    n: Floats  # the rows' weight
    deviation: Floats
    line: np.ndarray  # the label of the point's line; empty texts if there is one line


@dataclass(frozen=True)
class Lines:
    """Arrays of lines by points, NaN where there are no rows."""

    y: Floats
    n: Floats
    deviation: Floats

    @property
    def margin(self) -> Floats:
        """Half the width of the confidence interval of the mean, by Student's t."""
        sizes = np.where(self.n >= 2, self.n, np.nan)
        return stdtrit(sizes - 1, (1 + CONFIDENCE) / 2) * self.deviation / np.sqrt(sizes)


class Chart:
    def __init__(
        self,
        buttons: Buttons,
        x: str,
        y: str | None,
        split: str | None = None,
        every_value: bool = False,
        even: bool = False,
        progress: Progress | None = None,
    ) -> None:
        self.buttons, source = buttons, buttons.source
        self.y = None if y is None else source.variable(y)
        if self.y is not None and not self.y.is_continuous:
            raise ValueError(f"'{y}' holds no numbers, so it cannot be y.")
        if isinstance(buttons.columns.get(x), SetColumn):
            raise ValueError(f"'{x}' holds several values in a cell, so it cannot be x.")
        if split is not None and source.variable(split).name not in plain_names(buttons):
            raise ValueError(
                f"'{split}' does not divide the rows into groups, so it cannot split them."
            )
        self.axis = Axis.of(source, x, every_value, even)
        self.split = None if split is None else lines_of(buttons, split)
        by = [*filter(None, [self.split]), self.axis.column]
        self.shape = 1 if self.split is None else len(self.split.labels), len(by[-1].labels)
        columns = list(buttons.columns.values())
        self.measured = source.measures(by, self.y, columns, progress)
        if not len(self.measured):
            names = " and ".join(f"'{name}'" for name in dict.fromkeys((x, y)) if name)
            raise ValueError(f"No row has a weight and a value for {names}. Choose other columns.")
        #: The columns whose buttons are shaded and searched. The others only zoom.
        self.guided = [column for column in columns if column.name not in (x, y, split)]
        drawn = [column for column in columns if column not in self.guided]
        #: The buttons of each column that is drawn, but for those with no row in the chart.
        self.zooms = dict(zip(drawn, self.measured.used(drawn), strict=True))
        #: The number of rows that are in no point.
        self.lost = len(source) - len(self.measured)

    @property
    def aggregates(self) -> tuple[str, ...]:
        return ("count",) if self.y is None else AGGREGATES

    def y_name(self, kind: str) -> str:
        if kind == "count" or self.y is None:
            return "rows"
        return (
            f"{ {'min': 'lowest', 'max': 'highest', 'sum': 'total'}.get(kind, kind) } {self.y.name}"
        )

    def lines(self, pressed: Pressed) -> dict[str, Lines]:
        """With each aggregate."""
        found, *rest = self.measured.overview(pressed)
        n, deviations = (own.reshape(self.shape) for own in rest)
        return {
            kind: Lines(found[kind].reshape(self.shape), n, deviations) for kind in self.aggregates
        }

    def summary(self, lines: Lines) -> Summary:
        line, point = np.nonzero(lines.n)
        xs = self.axis.positions
        xs = np.array(self.axis.column.labels, dtype=object) if xs is None else xs
        names = np.array(self.split.labels if self.split else [""], dtype=object)
        at = line, point
        return Summary(xs[point], lines.y[at], lines.n[at], lines.deviation[at], names[line])

    def candidates(
        self, kind: str, pressed: Pressed, progress: Progress | None = None
    ) -> dict[Column, Totals]:
        """Buttons by lines by points: the chart after toggling each button."""
        found = self.measured.toggled(kind, pressed, self.guided, stage(progress))
        shape = (-1, *self.shape)
        return {column: (y.reshape(shape), n.reshape(shape)) for column, (y, n) in found.items()}

    def shading(
        self,
        y: Floats,
        candidates: Mapping[Column, Totals],
        discrepancy: Discrepancy,
        by_size: bool,
    ) -> dict[Column, Floats]:
        """Each button's share of the change that all could make; the least counts as none."""
        if not candidates:
            return {}
        xs, totals = self.axis.positions, candidates.values()
        scores = np.concatenate([discrepancy(xs, y, own) for own, _ in totals])
        weights = np.nan_to_num(scores - np.fmin.reduce(scores))
        if discrepancy.name == "value":  # so that rounding alone shades nothing
            weights[weights <= 1e-12 * np.fmax.reduce(np.abs(y), axis=None)] = 0
        if by_size:
            weights *= np.concatenate([sizes.sum(axis=(1, 2)) for _, sizes in totals])
        weights /= weights.sum() or 1
        ends = np.cumsum([len(own) for own, _ in totals])
        return dict(zip(candidates, np.split(weights, ends[:-1]), strict=True))

    def aggregate_shading(
        self, kind: str, alternatives: Mapping[str, Floats], discrepancy: Discrepancy
    ) -> dict[str, float]:
        """From 0 for the same story to 1 for one as different as the chart upside down.

        Only the mean and the median share a level; the others are compared by their shape.
        """
        xs, y = self.axis.positions, alternatives[kind]
        centre = mean_of(y)
        scale = float(np.nan_to_num(discrepancy(xs, y, 2 * centre - y))) or 1
        shades = {}
        for name, other in alternatives.items():
            if not {kind, name} <= {"mean", "median"}:
                shape = other - mean_of(other)
                other = centre + shape * mean_of(np.abs(y - centre)) / (mean_of(np.abs(shape)) or 1)
            shade = np.nan_to_num(discrepancy(xs, y, other)) / scale
            shades[name] = round(min(float(shade), 1), 9)
        return shades
