"""Axes side by side, and the way of every row from each to the next."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ..columns import Column
from ..columns.arrays import Ints, Mask
from ..columns.memory.index import BitRows
from ..progress import Progress, stage
from ..rules import Rule
from .axis import FLOOR, Axis
from .density import Density, Tally
from .frame import Frame
from .picks import RULE, Pick, rows_with
from .untangling import Untangling

MOST_AXES = 30
MOST_COLORS = 30
MOST_LINES = 12_000  # rows x gaps; beyond it they are drawn as density
_MOST_REPEATS = 60_000_000  # so that sums of colours fit in 32 bits


@dataclass(frozen=True, eq=False)
class Plot:
    """For each gap between two axes: where the rows start and end, and if many, their density."""

    frame: Frame
    axes: Sequence[Axis]
    coloring: Column | None
    groups: Ints  # each row's label in `coloring`; one past the last if it has none
    lines: Sequence[tuple[np.ndarray, np.ndarray]]
    densities: Sequence[Density]
    tally: Tally
    untangling: Untangling | None

    @classmethod
    def of(
        cls,
        frame: Frame,
        names: Sequence[str],
        flipped: Collection[str],
        color: str | None,
        progress: Progress,
        untangled: bool = False,
    ) -> Plot:
        source, weights = frame.source, frame.weights
        coloring = None if color is None else source.where(BitRows.of(frame.kept)).plain(color)
        groups = np.zeros(len(frame), dtype=np.intp)
        if coloring is not None:
            groups = coloring.encode(frame.values(coloring.name))
        n_groups = 1 + (len(coloring.labels) if coloring else 0)
        floor = FLOOR * any(np.isnan(frame.values(name)).any() for name in names)
        repeats = None
        if np.ptp(weights):
            repeats = np.rint(weights / weights.min()).clip(1, max(_MOST_REPEATS // len(frame), 1))
        untangling = Untangling.of(frame, names, stage(progress, 0, 0.5)) if untangled else None
        orders = untangling.orders if untangling else {}
        axes: list[Axis] = []
        lines, densities = [], []
        for at, name in enumerate(names):
            stage(progress, 0.5 * untangled)(at / len(names))
            variable, values = frame.variables[name], frame.values(name)
            axes.append(
                Axis.of(variable, values, weights, floor, name in flipped, orders.get(name))
            )
            if at:
                left, right = axes[-2:]
                ends = _spread(left, right, groups, weights), _spread(right, left, groups, weights)
                lines.append(ends)
                if len(frame) * (len(names) - 1) > MOST_LINES:
                    densities.append(Density(*ends, groups, n_groups, repeats))
        tally = Tally(densities, len(frame))
        return cls(frame, axes, coloring, groups, lines, densities, tally, untangling)

    def rows(self, picks: Sequence[Pick], rules: Sequence[Rule]) -> Mask:
        """Any of the picks on each axis, and any of the picked `rules`; with no pick, no row."""
        frame = self.frame
        rows = np.full(len(frame), bool(picks))
        for name in {pick[1] for pick in picks if pick[0] != RULE}:
            own = [pick for pick in picks if pick[0] != RULE and pick[1] == name]
            rows &= rows_with(own, frame.variables[name], frame.values(name))
        if texts := {pick[1] for pick in picks if pick[0] == RULE}:
            covered = np.zeros(len(frame), dtype=bool)
            for rule in rules:
                if rule.text in texts:
                    covered |= frame.covered(rule)
            rows &= covered
        return rows


def _spread(axis: Axis, other: Axis, groups: Ints, weights: np.ndarray) -> np.ndarray:
    """Rows fan out over their slot in the order in which they reach the `other` axis.

    So those that go the same way form one ribbon, striped by colour, and no ribbon twists.
    """
    rows = np.flatnonzero(axis.slots >= 0)
    if not len(rows):
        return axis.heights
    reached = (other.heights[rows] * (2**16 - 1)).astype(np.uint16)
    slots = axis.slots[rows].astype(np.min_scalar_type(len(axis.labels)))
    rows = rows[np.lexsort((groups[rows].astype(np.uint8), reached, slots))]
    slots, own = axis.slots[rows], weights[rows]
    below = np.cumsum(own) - own / 2 - (np.cumsum(axis.weights) - axis.weights)[slots]
    heights = axis.heights.copy()
    shares = below / axis.weights[slots]
    heights[rows] = axis.bottoms[slots] + (axis.tops - axis.bottoms)[slots] * shares
    return heights
