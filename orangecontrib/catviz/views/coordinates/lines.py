"""The rows: a line each while they are few, and otherwise their density."""

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QLineF, QRectF
from AnyQt.QtGui import QColor, QImage, QPainter, QPen

from ...columns.arrays import Mask
from ...coordinates.plot import MOST_LINES, Plot
from ..style.colors import translucent
from .layout import AxesLayout

_TURNS = 6  # colours take turns, so that none lies wholly on top


def paint_rows(
    painter: QPainter, layout: AxesLayout, plot: Plot, colors: Sequence[QColor], rows: Mask | None
) -> None:
    """All rows, or only `rows`, with a colour for each of the plot's groups."""
    if not plot.densities or (rows is not None and rows.sum() * len(plot.lines) <= MOST_LINES / 3):
        painter.setRenderHint(QPainter.Antialiasing)
        _paint_lines(painter, layout, plot, colors, rows)
        return
    palette = np.array([color.getRgb()[:3] for color in colors])
    counts = [] if rows is None else plot.tally.of(rows)
    painter.setRenderHint(QPainter.SmoothPixmapTransform)
    for at, density in enumerate(plot.densities):
        pixels = (
            density.image(counts[at], palette) if counts else density.whole_image(palette)
        ).tobytes()
        image = QImage(pixels, density.width, density.height, QImage.Format_RGBA8888)
        left, right = layout.xs[at : at + 2] - 0.5
        box = QRectF(left, layout.top, right - left, layout.bottom - layout.top)
        painter.drawImage(box, image.convertToFormat(QImage.Format_ARGB32_Premultiplied))


def _paint_lines(
    painter: QPainter, layout: AxesLayout, plot: Plot, colors: Sequence[QColor], rows: Mask | None
) -> None:
    shown = np.arange(len(plot.groups)) if rows is None else np.flatnonzero(rows)
    opacity = float(np.clip(7 / np.sqrt(len(shown) + 1), 0.18, 0.9))
    segments = np.empty((len(shown), len(plot.lines), 4))
    segments[..., 0], segments[..., 2] = layout.xs[:-1], layout.xs[1:]
    for at, (left, right) in enumerate(plot.lines):
        segments[:, at, 1], segments[:, at, 3] = layout.y(left[shown]), layout.y(right[shown])
    batches = shown % _TURNS * len(colors) + plot.groups[shown]
    for batch in np.unique(batches).tolist():
        painter.setPen(QPen(translucent(colors[batch % len(colors)], opacity), 1))
        painter.drawLines(list(map(QLineF, *segments[batches == batch].reshape(-1, 4).T.tolist())))
