"""A small picture of one column's values."""

import re

import numpy as np
from AnyQt.QtCore import QRectF
from AnyQt.QtGui import QPainter
from Orange.data import Variable

from ...columns import Column, SetColumn
from ...columns.arrays import Floats
from ...columns.reading.colorwords import named_colors
from ...columns.thresholds import DAY, floored, holds_dates, threshold_text
from ...tidy.overview import Overview
from ...wording import compact, label_words, percent
from ...wording.dates import date_words
from ..labels.shortening import elide_all, shortened
from ..labels.text import draw_text
from ..style.colors import label_qcolors
from ..style.theme import Theme

_MEMBER = 165  # pixels, at least
_MOST_IN_BAR = 12  # values
_STRONG, _PALE = 0.55, 0.2  # shares of the accent colour


def paint_values(painter: QPainter, theme: Theme, box: QRectF, overview: Overview) -> None:
    """Draw a histogram, a divided bar, the commonest values, or else a few examples."""
    column, counts = overview.column, overview.counts
    if counts is None or not counts.any():
        text = "  ·  ".join(overview.examples) or "no values"
        draw_text(
            painter, theme.small.elide(text, box.width()), theme.small, box.left(), box.center().y()
        )
    elif column is None:
        _paint_histogram(painter, theme, box, overview, counts)
    elif column.is_scale or (
        np.count_nonzero(counts) <= _MOST_IN_BAR and not isinstance(column, SetColumn)
    ):
        _paint_shares(painter, theme, box, column, counts / overview.known)
    else:
        _paint_commonest(painter, theme, box, column, counts / overview.known)


def ends_of(variable: Variable, ends: tuple[float, float]) -> list[str]:
    """Write two values in few digits, and dates that are far apart without their times."""
    both = np.array(ends)
    if not holds_dates(variable, both):
        return [compact(end) for end in ends]
    days = floored(variable, both, "D") if np.ptp(both) > 5 * DAY else both
    return [date_words(threshold_text(variable, end)) for end in days.tolist()]


def _paint_histogram(
    painter: QPainter, theme: Theme, box: QRectF, overview: Overview, counts: Floats
) -> None:
    """An end bar that takes in the stray values beyond it is labelled with ≤ or ≥."""
    assert overview.axis is not None and overview.extent is not None
    low, high = ends_of(overview.field.variable, overview.axis)
    low = f"≤ {low}" if overview.extent[0] < overview.axis[0] else low
    high = f"≥ {high}" if overview.extent[1] > overview.axis[1] else high
    if max(map(theme.small.width, (low, high))) > box.width() / 4 - 6 and len(low.split()) > 2:
        low, high = (re.sub(r"\d+ (?=[A-Z])", "", own) for own in (low, high))  # without the day
    margin = min(theme.small.width("≥ 00 Mar 0000") + 10, box.width() / 4)
    margin = max(margin, min(max(map(theme.small.width, (low, high))) + 7, 0.45 * box.width()))
    bars = box.adjusted(margin, 2, -margin, -2)
    step, fill = bars.width() / len(counts), theme.tint(theme.accent, _STRONG)
    painter.fillRect(QRectF(bars.left(), bars.bottom(), bars.width(), 1), theme.grey(0.2))
    for at in np.flatnonzero(counts).tolist():
        height, width = max(bars.height() * counts[at] / counts.max(), 1), min(step - 1, 30)
        left = bars.left() + (at + 0.5) * step - width / 2
        painter.fillRect(QRectF(left, bars.bottom() - height, width, height), fill)
    y = bars.bottom() - theme.small.height / 2 + 3
    draw_text(painter, theme.small.elide(low, margin - 6), theme.small, bars.left() - 6, y, align=1)
    draw_text(painter, theme.small.elide(high, margin - 6), theme.small, bars.right() + 6, y)


def _paint_commonest(
    painter: QPainter, theme: Theme, box: QRectF, column: Column, shares: Floats
) -> None:
    """Give the commonest values a bar each, which is full if all who answered have it."""
    used = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    fitting = max(int(box.width() // _MEMBER), 1)
    step = (box.width() + 12) / min(fitting, len(used))
    codes, width, words = used[:fitting].tolist(), step - 12, label_words(column)
    room = width - theme.small.width(percent(shares[codes[0]])) - 5
    for at, name in enumerate(elide_all([words[code] for code in codes], theme.small_text, room)):
        code, left = codes[at], box.left() + at * step
        figure = percent(shares[code])
        y = box.top() + theme.small.height / 2
        draw_text(painter, name, theme.small_text, left, y)
        draw_text(painter, figure, theme.small, left + width, y, align=1)
        track = QRectF(left, box.top() + theme.small.height + 3, width, 5)
        painter.fillRect(track, theme.grey(0.08))
        track.setWidth(max(shares[code] * width, 1))
        painter.fillRect(track, theme.tint(theme.accent, _STRONG))


def _paint_shares(
    painter: QPainter, theme: Theme, box: QRectF, column: Column, shares: Floats
) -> None:
    """Divide one bar among the values. Scales and colour words have their own colours."""
    used = np.flatnonzero(shares)
    if not column.is_scale:
        used = used[np.argsort(-shares[used], kind="stable")]
    bar, words = box.adjusted(0, 3, 0, -3), label_words(column)
    edges = bar.left() + bar.width() * np.append(0, shares[used].cumsum())
    texts = shortened(
        [words[code] for code in used],
        lambda at, text: [theme.small_text.elide(text, edges[at + 1] - edges[at] - 8)],
    )
    colors = label_qcolors(column) if column.is_scale or named_colors(column.labels) else []
    for at, code in enumerate(used.tolist()):
        fill = theme.tint(colors[code], 0.8) if colors else theme.tint(theme.accent, _PALE)
        part, text = (
            QRectF(edges[at], bar.top(), edges[at + 1] - edges[at], bar.height()),
            "".join(texts[at]),
        )
        painter.fillRect(part.adjusted(0, 0, -min(1, part.width() / 3), 0), fill)
        if len(text) > 5 or text == words[code]:
            draw_text(
                painter, text, theme.small_on(fill), part.center().x(), part.center().y(), 0.5
            )
