"""A small picture of one column's values."""

import numpy as np
from AnyQt.QtCore import QRectF
from AnyQt.QtGui import QColor, QPainter
from Orange.data import Variable

from ...columns import Column, SetColumn
from ...columns.arrays import Floats
from ...columns.reading.scales import is_off_scale
from ...columns.thresholds import DAY, floored, holds_dates, threshold_text
from ...tidy.overview import Overview
from ...wording import compact, percent
from ..ink import Ink
from ..text import put

_MEMBER = 112  # pixels, at least
_MOST_IN_BAR = 12  # values
_STRONG, _PALE = 0.55, 0.2  # shares of the accent colour


def paint_values(painter: QPainter, ink: Ink, box: QRectF, overview: Overview) -> None:
    """Draw a histogram, a divided bar, the commonest values, or else a few examples."""
    column, counts = overview.column, overview.counts
    if counts is None or not counts.any():
        text = "  ·  ".join(overview.examples) or "no values"
        put(painter, ink.small.elide(text, box.width()), ink.small, box.left(), box.center().y())
    elif column is None:
        _paint_histogram(painter, ink, box, overview, counts)
    elif column.is_scale or (
        np.count_nonzero(counts) <= _MOST_IN_BAR and not isinstance(column, SetColumn)
    ):
        _paint_shares(painter, ink, box, column, counts / overview.known)
    else:
        _paint_commonest(painter, ink, box, column, counts / overview.known)


def ends_of(variable: Variable, ends: tuple[float, float]) -> list[str]:
    """Write two values in few digits, and dates that are far apart without their times."""
    both = np.array(ends)
    if not holds_dates(variable, both):
        return [compact(end) for end in ends]
    days = floored(variable, both, "D") if np.ptp(both) > 5 * DAY else both
    return [threshold_text(variable, end) for end in days.tolist()]


def _paint_histogram(
    painter: QPainter, ink: Ink, box: QRectF, overview: Overview, counts: Floats
) -> None:
    """An end bar that takes in the stray values beyond it is labelled with ≤ or ≥."""
    assert overview.axis is not None and overview.extent is not None
    low, high = ends_of(overview.field.variable, overview.axis)
    low = f"≤ {low}" if overview.extent[0] < overview.axis[0] else low
    high = f"≥ {high}" if overview.extent[1] > overview.axis[1] else high
    margin = min(ink.small.width("0000-00-00") + 10, box.width() / 4)
    bars = box.adjusted(margin, 2, -margin, -2)
    step, fill = bars.width() / len(counts), ink.tint(ink.accent, _STRONG)
    painter.fillRect(QRectF(bars.left(), bars.bottom(), bars.width(), 1), ink.grey(0.2))
    for at in np.flatnonzero(counts).tolist():
        height, width = max(bars.height() * counts[at] / counts.max(), 1), min(step - 1, 30)
        left = bars.left() + (at + 0.5) * step - width / 2
        painter.fillRect(QRectF(left, bars.bottom() - height, width, height), fill)
    y = bars.bottom() - ink.small.height / 2 + 3
    put(painter, ink.small.elide(low, margin - 6), ink.small, bars.left() - 6, y, align=1)
    put(painter, ink.small.elide(high, margin - 6), ink.small, bars.right() + 6, y)


def _paint_commonest(
    painter: QPainter, ink: Ink, box: QRectF, column: Column, shares: Floats
) -> None:
    """Give the commonest values a bar each, which is full if all who answered have it."""
    used = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    fitting = max(int(box.width() // _MEMBER), 1)
    step = (box.width() + 12) / min(fitting, len(used))
    for at, code in enumerate(used[:fitting].tolist()):
        left, width, figure = box.left() + at * step, step - 12, percent(shares[code])
        y = box.top() + ink.small.height / 2
        name = ink.small_text.elide(column.labels[code], width - ink.small.width(figure) - 5)
        put(painter, name, ink.small_text, left, y)
        put(painter, figure, ink.small, left + width, y, align=1)
        track = QRectF(left, box.top() + ink.small.height + 3, width, 5)
        painter.fillRect(track, ink.grey(0.08))
        track.setWidth(max(shares[code] * width, 1))
        painter.fillRect(track, ink.tint(ink.accent, _STRONG))


def _paint_shares(painter: QPainter, ink: Ink, box: QRectF, column: Column, shares: Floats) -> None:
    """Divide one bar among the values. A scale runs from pale to dark, in its own order."""
    used = np.flatnonzero(shares)
    if not column.is_scale:
        used = used[np.argsort(-shares[used], kind="stable")]
    bar, left = box.adjusted(0, 3, 0, -3), box.left()
    steps = [code for code in used.tolist() if not is_off_scale(column.labels[code])]
    depths = dict(zip(steps, np.linspace(0.1, 0.8, len(steps)).tolist(), strict=True))
    for code in used.tolist():
        fill = ink.tint(ink.accent, _PALE)
        if column.is_scale:
            fill = ink.tint(ink.accent, depths[code]) if code in depths else ink.grey(0.15)
        part = QRectF(left, bar.top(), shares[code] * bar.width(), bar.height())
        _paint_part(painter, ink, part, fill, column.labels[code])
        left = part.right()


def _paint_part(painter: QPainter, ink: Ink, part: QRectF, fill: QColor, label: str) -> None:
    painter.fillRect(part.adjusted(0, 0, -min(1, part.width() / 3), 0), fill)
    face = ink.small_on(fill)
    text = face.elide(label, part.width() - 8)
    if len(text) > 5 or text == label:
        put(painter, text, face, part.center().x(), part.center().y(), align=0.5)
