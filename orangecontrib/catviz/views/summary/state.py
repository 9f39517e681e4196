"""What a chart draws at one moment, so that one state can be animated into the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from Orange.misc.collections import natural_sorted

from ...columns.arrays import Floats, Mask
from ...scales import Scale, knee_for
from ...summaries.chance import TOTALLED
from ...summaries.scene import Scene

NO_BAND, CONFIDENCE, DEVIATION = "none", "confidence", "deviation"
THIN = 5  # a point with fewer rows is drawn hollow, and does not stretch the scale


@dataclass(frozen=True)
class ChartState:
    y: Floats  # lines by points
    margin: Floats  # half the band's height
    xs: Floats  # of the points; for categories their places, or NaN if zoomed out of view
    limits: Floats  # left, right, bottom, top

    @classmethod
    def of(cls, scene: Scene, band: str, ghosts: Sequence[Floats] = ()) -> ChartState:
        """Its limits leave room for the `ghosts` too."""
        lines, chart = scene.lines, scene.chart
        margin = np.full(lines.y.shape, np.nan)
        if scene.aggregate == "mean" and band != NO_BAND:
            margin = lines.margin if band == CONFIDENCE else lines.deviation
        zoomed = {column.name for column in scene.pressed} if lines.n.any() else set()
        is_shown = (lines if chart.axis.column.name in zoomed else scene.reference).n.sum(0) > 0
        xs = places(scene, is_shown)
        if chart.axis.positions is None:
            across = -0.5, is_shown.sum() - 0.5
        else:
            scale = Scale(xs[is_shown].min(), xs[is_shown].max(), knee=knee(scene))
            ends = scale.value(np.array([-0.025, 1.025])).tolist()
            across = (ends[0], ends[1]) if is_shown.sum() > 1 else _padded(scale.low, scale.high, 0)
        heights = [
            lines.y,
            *ghosts,
            *(np.where(lines.effective >= THIN, lines.y + way * margin, np.nan) for way in (-1, 1)),
        ]
        if chart.y is None or chart.y.name not in zoomed:
            heights.append(scene.reference.y)
        known = np.concatenate([own[:, is_shown].ravel() for own in heights])
        has_zero = chart.axis.positions is None or scene.aggregate in ("sum", "count")
        low, high = np.nanmin(known), np.nanmax(known)
        if chart.y_value is not None and scene.aggregate == "mean":  # a percentage
            low, high = max(low, 0), min(high, 100)
        if has_zero:
            up = _padded(min(low, 0), max(high, 0), 0.1)
            up = up[0] * (low < 0), up[1] * (high > 0 or low == 0)
        else:
            up = _padded(low, high, 0.06)
        return cls(lines.y, margin, xs, np.array([*across, *up], dtype=float))

    def toward(self, goal: ChartState, share: float) -> ChartState:
        """Points that appear or vanish do so at once."""

        def between(start: Floats, end: Floats) -> Floats:
            return np.where(np.isnan(start), end, start + (end - start) * share)

        pairs = zip(vars(self).values(), vars(goal).values(), strict=True)
        return ChartState(*(between(start, end) for start, end in pairs))


def knee(scene: Scene) -> float:
    """Give that of the x scale, which is logarithmic if most points would crowd at its start."""
    axis = scene.chart.axis
    if axis.positions is None or scene.aggregate in TOTALLED:
        return 0
    return knee_for(axis.column.variable, axis.positions)


def places(scene: Scene, is_shown: Mask) -> Floats:
    """Give the x of each point. Categories that are merely in alphabetical order go by height."""
    axis = scene.chart.axis
    if axis.positions is not None:
        return axis.positions
    labels, order = axis.column.labels, np.flatnonzero(is_shown)
    is_listed = list(labels) == natural_sorted(labels) and all(own[:1].isalpha() for own in labels)
    if is_listed and not axis.column.is_scale and len(labels) > 2:
        heights = np.nan_to_num(scene.reference.y).sum(axis=0)
        order = order[np.argsort(-heights[order], kind="stable")]
    xs = np.full(len(labels), np.nan)
    xs[order] = np.arange(len(order))
    return xs


def _padded(low: float, high: float, share: float) -> tuple[float, float]:
    reach = (high - low) * share if high - low > 1e-12 * abs(high) else abs(high) * 0.05 or 1
    return low - reach, high + reach
