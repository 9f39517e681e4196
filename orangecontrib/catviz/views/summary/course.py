"""What a chart draws at one moment, so that one state can glide into the next."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats
from ...summaries.scene import Scene

NO_BAND, CONFIDENCE, DEVIATION = "none", "confidence", "deviation"
THIN = 5  # a point with fewer rows is drawn hollow, and does not stretch the scale


@dataclass(frozen=True)
class Course:
    y: Floats  # lines by points
    margin: Floats  # half the band's height
    xs: Floats  # of the points; for categories their places, or NaN if zoomed out of view
    limits: Floats  # left, right, bottom, top

    @classmethod
    def of(cls, scene: Scene, band: str) -> Course:
        lines, chart = scene.lines, scene.chart
        margin = np.full(lines.y.shape, np.nan)
        if scene.aggregate == "mean" and band != NO_BAND:
            margin = lines.margin if band == CONFIDENCE else lines.deviation
        zoomed = {column.name for column in scene.pressed} if lines.n.any() else set()
        is_shown = (lines if chart.axis.column.name in zoomed else scene.reference).n.sum(0) > 0
        if chart.axis.positions is None:
            xs = np.where(is_shown, np.cumsum(is_shown) - 1.0, np.nan)
            across = -0.5, is_shown.sum() - 0.5
        else:
            xs = chart.axis.positions
            across = _padded(xs[is_shown].min(), xs[is_shown].max(), 0.025)
        heights = [
            lines.y,
            *(np.where(lines.effective >= THIN, lines.y + way * margin, np.nan) for way in (-1, 1)),
        ]
        if chart.y is None or chart.y.name not in zoomed:
            heights.append(scene.reference.y)
        known = np.concatenate(
            [*(own[:, is_shown].ravel() for own in heights), _ghost_range(scene, is_shown)]
        )
        has_zero = chart.axis.positions is None or scene.aggregate in ("sum", "count")
        low, high = np.nanmin(known), np.nanmax(known)
        if has_zero:
            up = _padded(min(low, 0), max(high, 0), 0.06)
            up = up[0] * (low < 0), up[1] * (high > 0 or low == 0)
        else:
            up = _padded(low, high, 0.06)
        return cls(lines.y, margin, xs, np.array([*across, *up], dtype=float))

    def toward(self, goal: Course, share: float) -> Course:
        """Points that appear or vanish do so at once."""

        def between(start: Floats, end: Floats) -> Floats:
            return np.where(np.isnan(start), end, start + (end - start) * share)

        pairs = zip(vars(self).values(), vars(goal).values(), strict=True)
        return Course(*(between(start, end) for start, end in pairs))


def _ghost_range(scene: Scene, is_shown: np.ndarray) -> Floats:
    """Room for most of the lines that pointing at a button shows."""
    thin = THIN * scene.reference.n.sum() / scene.reference.effective.sum()
    telling = (scene.candidates[column] for column in scene.chart.telling)
    solid = [y[..., is_shown][n[..., is_shown] >= thin] for y, n in telling]
    heights = np.concatenate([np.zeros(0), *solid])
    return np.quantile(heights, [0.01, 0.99]) if len(heights) else heights


def _padded(low: float, high: float, share: float) -> tuple[float, float]:
    reach = (high - low) * share if high - low > 1e-12 * abs(high) else abs(high) * 0.05 or 1
    return low - reach, high + reach
