"""A node, the disc that stands for it, and the legend that explains discs and links."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import QColor, QPainter, QPen

from ..labels.text import draw_text
from ..sheet.caption import LegendItem
from ..style.theme import Theme, dashed, pen
from .links import Links

MOST_COLORS = 12  # in one disc
_TURN = 360 * 16  # Qt's unit for a full circle

Shares = Sequence[tuple[QColor, float]]


@dataclass(frozen=True)
class Node:
    """A node's key is a set, and a node that has absorbed others has their union for its key."""

    key: frozenset
    name: str
    detail: str  # shown under or after the name
    about: tuple[str, ...]  # the lines of its tooltip
    colors: Shares  # none for grey
    size: float  # its area, from 0 to 1
    importance: float
    fill: float | None = None  # the part of the disc that is filled, if it shows a share
    traits: tuple[str, ...] = ()  # shown where there is room
    dimmed: bool = False
    essential: bool = True  # whether its name says more than its place in a tree does
    is_unsure: bool = False  # whether it has too few rows for its place to mean anything


def radii(nodes: Sequence[Node], largest: float, least: float) -> np.ndarray:
    return np.maximum(largest * np.sqrt([min(node.size, 1) for node in nodes]), least)


def paint_disc(
    painter: QPainter,
    theme: Theme,
    centre: QPointF,
    radius: float,
    colors: Shares,
    fill: float | None,
) -> None:
    """Paint a pie of the colours. With a `fill`, that part is filled clockwise from the top."""
    box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
    colors = colors or [(theme.grey(0.55), 1)]
    if fill is not None:
        full = colors[0][0] if len(colors) == 1 else theme.grey(0.55)
        colors = (full, min(fill, 1)), (theme.tint(full, 0.2), 1 - min(fill, 1))
    painter.setPen(Qt.NoPen)
    painter.setBrush(colors[-1][0])
    painter.drawEllipse(box)
    start = 0.0
    for color, share in colors[:-1]:
        painter.setBrush(color)
        painter.drawPie(box, round((0.25 - start) * _TURN), -round(share * _TURN))
        start += share
    if fill is not None:
        painter.setPen(pen(colors[0][0]))
        painter.setBrush(Qt.NoBrush)
        painter.drawEllipse(box)


def paint_unsure(painter: QPainter, theme: Theme, centre: QPointF, radius: float) -> None:
    painter.setPen(dashed(theme.grey(0.55), 1.2))
    painter.setBrush(theme.background)
    painter.drawEllipse(centre, radius, radius)


def link_pen(theme: Theme, strength: float, scale: float = 1) -> QPen:
    """Give the pen for a link, from the least alike pair at 0 to the most alike at 1."""
    return pen(theme.grey(0.22 + 0.3 * strength**1.5), 1 + 4 * scale * strength**1.5)


def unsure_item() -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        paint_unsure(painter, theme, box.center(), 5)

    return LegendItem(glyph, "too few rows to place")


def size_item(text: str) -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        for x, radius in ((-6.5, 2.5), (4, 6)):
            paint_disc(painter, theme, box.center() + QPointF(x, 0), radius, (), None)

    return LegendItem(glyph, text)


def words_item(text: str) -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        draw_text(painter, "abc", theme.small_text, box.right() + 1, box.center().y(), 1)

    return LegendItem(glyph, text)


def fill_item(text: str) -> LegendItem:
    def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
        paint_disc(painter, theme, box.center(), 6.5, (), 0.35)

    return LegendItem(glyph, text)


def link_items(links: Links) -> list[LegendItem]:
    """Give an entry for the closest link, and for the farthest if it differs."""

    def item(at: int, text: str) -> LegendItem:
        def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
            painter.setPen(link_pen(theme, links.strengths[at]))
            painter.drawLine(QLineF(-8, 0, 8, 0).translated(box.center()))

        return LegendItem(glyph, text)

    if not len(links) or not np.ptp(links.distances):
        return []
    return [item(0, "most alike"), item(-1, "less alike")]
