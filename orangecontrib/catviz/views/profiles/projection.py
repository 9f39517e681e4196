"""A floor of square cells with heights above it, seen from afar."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...columns.arrays import Floats


@dataclass(frozen=True)
class Projection:
    """In degrees: how far the floor is turned, and how steeply it is looked down on."""

    azimuth: float = 60
    elevation: float = 34

    def turned(self, sideways: float, down: float) -> Projection:
        return Projection(
            (self.azimuth + sideways) % 360, float(np.clip(self.elevation + down, 8, 88))
        )

    @property
    def toward(self) -> Floats:
        """The direction on the floor that leads to the viewer."""
        angle = np.radians(self.azimuth)
        return np.array([np.sin(angle), np.cos(angle)])

    @property
    def matrix(self) -> Floats:
        """From (x, y, height) to the screen, whose second axis runs down."""
        (sine, cosine), tilt = self.toward, np.radians(self.elevation)
        return np.array(
            [[cosine, sine * np.sin(tilt)], [-sine, cosine * np.sin(tilt)], [0, -np.cos(tilt)]]
        )

    def faces(self, centres: Floats, half: float, heights: Floats) -> Floats:
        """For each square bar, the corners of its two visible sides and of its top."""
        x, y = half * np.where(self.toward < 0, -1, 1)
        corners = np.array(
            [
                [(x, -y, 0), (x, y, 0), (x, y, 1), (x, -y, 1)],
                [(-x, y, 0), (x, y, 0), (x, y, 1), (-x, y, 1)],
                [(-x, -y, 1), (x, -y, 1), (x, y, 1), (-x, y, 1)],
            ]
        )
        scale = np.column_stack((np.ones_like(centres), heights))[:, None, None]
        return corners * scale + np.pad(centres, ((0, 0), (0, 1)))[:, None, None]


def fit(anchors: Floats, reaches: Floats, room: Floats) -> tuple[float, Floats]:
    """The greatest scale, and a shift, at which all scale × anchor + reach lie within `room`."""
    low, high = 1e-3, float(room.max())
    for _ in range(24):
        scale = (low + high) / 2
        fits = np.all(np.ptp(scale * anchors + reaches, axis=0) <= room)
        low, high = (scale, high) if fits else (low, scale)
    points = low * anchors + reaches
    return low, (room - points.max(axis=0) - points.min(axis=0)) / 2
