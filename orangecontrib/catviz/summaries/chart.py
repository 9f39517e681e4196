"""One choice of x, y and split: its summaries, and how each button would change them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from ..columns import Column, SetColumn
from ..columns.aggregates import AGGREGATES
from ..columns.arrays import Floats
from ..columns.measures import Totals
from ..columns.relations import Obvious, relations_of
from ..columns.relations.relation import SUM
from ..progress import Progress, stage
from .axis import Axis, lines_of, plain_names
from .buttons import Buttons, Pressed
from .discrepancies import Discrepancy, mean_of
from .percentage import percentage

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Summary:
    """An entry for each point that has rows, line by line."""

    x: np.ndarray  # numbers, or the labels of categories
    y: Floats
    n: Floats  # the rows' weight
    deviation: Floats
    line: np.ndarray  # the label of the point's line; empty texts if there is one line
    margin: Floats | None = None  # half the width of the 95% confidence interval of the mean


@dataclass(frozen=True)
class Lines:
    """Arrays of lines by points, NaN where there are no rows."""

    y: Floats
    n: Floats  # the weight
    deviation: Floats
    rows: Floats  # these two are the weight too, but for survey weights
    effective: Floats
    is_percentage: bool = False

    @property
    def margin(self) -> Floats:
        """Half the width of the confidence interval of the mean, by Student's t.

        That of a percentage is Agresti and Coull's, which does not vanish at 0 and 100.
        """
        sizes = np.where(self.effective >= 2 - 1e-9, self.effective, np.nan)
        if self.is_percentage:
            share = (self.y / 100 * sizes + 2) / (sizes + 4)
            return 100 * ndtri((1 + CONFIDENCE) / 2) * np.sqrt(share * (1 - share) / (sizes + 4))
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
        y_value: str | None = None,
        progress: Progress | None = None,
        ranges: int | None = None,
    ) -> None:
        self.buttons, source = buttons, buttons.source
        self.y_column, self.y_value = y, None if y is None else y_value
        self.y = None if y is None else source.variable(y)
        if y is not None and y_value is not None:
            self.y = percentage(source, y, y_value)
        if self.y is not None and not self.y.is_continuous:
            raise ValueError(f"'{y}' holds no numbers, so it cannot be y without a y_value.")
        if split is not None and source.variable(split).name not in plain_names(buttons):
            raise ValueError(
                f"'{split}' does not divide the rows into groups, so it cannot split them."
            )
        self.axis = Axis.of(source, x, every_value, even, ranges)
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
        self.lost = round((len(source) - len(self.measured.chosen({}))) * source.weighting.scale)

    @property
    def aggregates(self) -> tuple[str, ...]:
        if self.y is None:
            return ("count",)
        return AGGREGATES if self.y_value is None else ("mean", "count")

    @property
    def has_members(self) -> bool:
        """Whether x holds sets, so that a row can be at several points."""
        return isinstance(self.axis.column, SetColumn)

    @cached_property
    def obvious(self) -> Obvious:
        """The guided columns that only restate y, x or the split, each with the reason."""
        relations = relations_of(self.buttons.source)
        drawn = [own.name for own in (self.axis.column, self.split) if own is not None]
        found = relations.obvious(drawn, with_parts=False)
        found |= relations.obvious([self.y_column] if self.y_column else [])
        return {own.name: found[own.name] for own in self.guided if own.name in found}

    @cached_property
    def twins(self) -> dict[str, str]:
        """The other guided columns that repeat or include another, each with that one."""
        names = [own.name for own in self.guided if own.name not in self.obvious]
        relations = relations_of(self.buttons.source)
        pairs = (own.columns for own in relations if own.kind == SUM and len(own.columns) == 2)
        return {a: b for a, b in pairs if a in names and b in names} | relations.repeats(names)

    @property
    def folded(self) -> Obvious:
        """Why each guided column says nothing new, if it does not."""
        same = relations_of(self.buttons.source).twins
        return self.obvious | {
            name: f"a repeat of {own}" if own in same(name) else f"it includes {own}"
            for name, own in self.twins.items()
        }

    @property
    def telling(self) -> list[Column]:
        """The guided columns that can say something new."""
        folded = self.folded
        return [own for own in self.guided if own.name not in folded]

    def count_rows(self, pressed: Pressed) -> float:
        return self.buttons.source.count_rows(self.measured.chosen(pressed))

    def y_name(self, kind: str) -> str:
        if kind == "count" or self.y is None:
            return "rows"
        if self.y_value is not None:
            return str(self.y.name)
        return (
            f"{ {'min': 'lowest', 'max': 'highest', 'sum': 'total'}.get(kind, kind) } {self.y.name}"
        )

    def lines(self, pressed: Pressed, drawn: str = "median") -> dict[str, Lines]:
        """Give the lines with each aggregate, to compare with the `drawn` one."""
        found, *rest = self.measured.overview(pressed, drawn)
        figures = [own.reshape(self.shape) for own in (*rest, *self.measured.counted(pressed))]
        n, deviations, rows, effective = figures
        is_percentage = self.y_value is not None
        return {
            kind: Lines(
                found[kind].reshape(self.shape), n, deviations, rows, effective, is_percentage
            )
            for kind in self.aggregates
        }

    def summary(self, lines: Lines) -> Summary:
        line, point = np.nonzero(lines.n)
        xs = self.axis.positions
        xs = np.array(self.axis.column.labels, dtype=object) if xs is None else xs
        names = np.array(self.split.labels if self.split else [""], dtype=object)
        at = line, point
        figures = lines.y[at], lines.n[at], lines.deviation[at]
        return Summary(xs[point], *figures, names[line], lines.margin[at])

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
