"""Discs, labels and links: what the graph and the tree are both drawn with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QTransform

from ..columns.arrays import Floats
from ..wording import counted, number
from .caption import Key
from .geometry.links import Links, nearest_curve
from .ink import Ink, calm, dashed, mix, pen
from .text import Label, tooltip

MOST_RIM_COLORS = 12
_DIMMED = 0.25
_TURN = 360 * 16  # Qt's unit for a full circle
_BOLD_LINKS = 60  # a wide line costs ten times what a hairline does


@dataclass(frozen=True)
class Node:
    """A node's key is a set, and a node that has absorbed others has their union for its key."""

    key: frozenset
    name: str
    detail: str  # shown under or after the name
    about: tuple[str, ...]  # the lines of its tooltip
    colors: tuple[tuple[QColor, float], ...]  # each with its share of the rim; none for grey
    fill: float  # from 0 to 1
    importance: float
    dimmed: bool = False
    essential: bool = True  # whether its name says more than its place in a tree does
    is_unsure: bool = False  # whether it has too few rows for its place to mean anything


@dataclass(frozen=True)
class Tag:
    """A label at (x, y) from its node, in a frame that is turned by `angle` degrees."""

    label: Label
    x: float
    y: float
    angle: float = 0

    @property
    def box(self) -> QRectF:
        return QRectF(self.x, self.y, self.label.width, self.label.height)

    def frame(self, centre: Floats) -> QTransform:
        return QTransform.fromTranslate(*centre).rotate(self.angle)


class NodeDrawing:
    """Subclasses set `centres`, `radii` and `tags`, and say how links run."""

    def __init__(self, nodes: Sequence[Node], links: Links, size: QSizeF, ink: Ink) -> None:
        self.nodes, self.links, self.size, self.ink = nodes, links, size, ink
        self.index = {node.key: at for at, node in enumerate(nodes)}
        self.centres = np.zeros((len(nodes), 2))
        self.radii = np.zeros(len(nodes))
        self.tags: dict[int, Tag] = {}
        self.link_scale = 1.0
        self.motion: Motion | None = None

    def curves(self, centres: Floats) -> Floats:
        """Four control points for each link."""
        raise NotImplementedError

    def paint_branches(self, painter: QPainter, centres: Floats, opacity: Floats) -> None:
        """Whatever lies under the links."""

    @property
    def remark(self) -> str:
        unnamed = sum(node.essential and at not in self.tags for at, node in enumerate(self.nodes))
        return f"zoom in for {counted(unnamed, 'more name')}" if unnamed else ""

    @property
    def keys(self) -> list[frozenset]:
        return list(self.index)

    def centre_of(self, key: frozenset) -> QPointF:
        return QPointF(*self.centres[self.index[key]])

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[frozenset]:
        gaps = np.hypot(*(self.centres - (point.x(), point.y())).T) - self.radii
        if len(gaps) and gaps.min() <= 3:
            return [self.nodes[gaps.argmin()].key]
        for at, tag in self.tags.items():
            if tag.box.contains(tag.frame(self.centres[at]).inverted()[0].map(point)):
                return [self.nodes[at].key]
        link = nearest_curve(self.curves(self.centres), (point.x(), point.y()), reach=5)
        if link is None:
            return []
        return [self.nodes[end[link]].key for end in (self.links.first, self.links.second)]

    def tooltip(self, keys: Sequence[frozenset]) -> str:
        nodes = [self.nodes[self.index[key]] for key in keys]
        if len(nodes) == 1:
            return tooltip(nodes[0].name, *nodes[0].about)
        distance = self.links.distances[self._links_between(keys)][0]
        return tooltip(f"{nodes[0].name} and {nodes[1].name}", f"Distance {number(distance)}")

    def _links_between(self, keys: Sequence[frozenset]) -> np.ndarray:
        ends = [self.index[key] for key in keys if key in self.index]
        return np.isin(self.links.first, ends) & np.isin(self.links.second, ends)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[frozenset]) -> None:
        centres = self.centres
        opacity = np.array([_DIMMED if node.dimmed else 1 for node in self.nodes])
        if self.motion:
            centres, opacity = self.motion.centres(), opacity * self.motion.opacity()
        painter.setBrush(Qt.NoBrush)
        self.paint_branches(painter, centres, opacity)
        self._paint_links(painter, centres, opacity, selection)
        for node, place, radius, strength in self.motion.leaving() if self.motion else ():
            painter.setOpacity(strength)
            paint_disc(painter, self.ink, QPointF(*place), radius, node.colors, node.fill)
        for at, tag in self.tags.items():
            self._paint_tag(painter, tag, centres[at], opacity[at])
        selected = set(selection)
        for node, centre, radius, strength in zip(
            self.nodes, centres.tolist(), self.radii.tolist(), opacity.tolist(), strict=True
        ):
            point = QPointF(*centre)
            painter.setOpacity(1)
            if node.key in selected:
                painter.setPen(pen(self.ink.accent, 2.5))
                painter.setBrush(self.ink.paper)
                painter.drawEllipse(point, radius + 3.5, radius + 3.5)
            elif node.dimmed:  # lines must not show through
                painter.setPen(Qt.NoPen)
                painter.setBrush(self.ink.paper)
                painter.drawEllipse(point, radius, radius)
            painter.setOpacity(strength)
            if node.is_unsure:
                paint_unsure(painter, self.ink, point, radius)
            else:
                paint_disc(painter, self.ink, point, radius, node.colors, node.fill)
        painter.setOpacity(1)

    def _paint_links(
        self, painter: QPainter, centres: Floats, opacity: Floats, selection: Sequence[frozenset]
    ) -> None:
        links = self.links
        curves, strengths = self.curves(centres).tolist(), links.strengths.round(1).tolist()
        opacities = np.minimum(opacity[links.first], opacity[links.second]).tolist()
        chosen = self._links_between(selection if len(selection) == 2 else ())
        pens = {strength: self.ink.link(strength, self.link_scale) for strength in set(strengths)}
        hairlines = {strength: pen(own.color()) for strength, own in pens.items()}
        # The closest lie on top, and the chosen on top of those.
        for at in np.lexsort((-np.arange(len(links)), chosen)).tolist():
            start, *rest = (QPointF(*point) for point in curves[at])
            path = QPainterPath(start)
            path.cubicTo(*rest)
            stroke = (pens if at < _BOLD_LINKS else hairlines)[strengths[at]]
            painter.setOpacity(opacities[at])
            painter.strokePath(
                path, pen(self.ink.accent, stroke.widthF() + 1) if chosen[at] else stroke
            )

    def _paint_tag(self, painter: QPainter, tag: Tag, centre: Floats, opacity: float) -> None:
        outer = painter.transform()
        painter.setTransform(tag.frame(centre), True)
        painter.setOpacity(0.85 * opacity)
        for text, face, left, baseline in tag.label.runs:  # so no line strikes it through
            run = QRectF(
                left - 1, baseline - face.ascent + 1, face.width(text) + 2, face.height - 2
            )
            painter.fillRect(run.translated(tag.x, tag.y), self.ink.paper)
        painter.setOpacity(opacity)
        tag.label.paint(painter, tag.x, tag.y)
        painter.setTransform(outer)


class Motion:
    """From one drawing to the next: nodes come out of, and go into, those that hold them."""

    def __init__(self, before: NodeDrawing, after: NodeDrawing) -> None:
        self.progress = 0.0
        self._after = after
        was = before.motion.centres() if before.motion else before.centres
        self._starts = after.centres.copy()
        self._is_new = np.array([node.key not in before.index for node in after.nodes], dtype=bool)
        for at, node in enumerate(after.nodes):
            if (origin := _holder(before, node.key)) is not None:
                self._starts[at] = was[origin]
        self._leaving = []
        for at, node in enumerate(before.nodes):
            if node.key not in after.index:
                heir = _holder(after, node.key)
                end = was[at] if heir is None else after.centres[heir]
                self._leaving.append((node, was[at], end, before.radii[at]))

    def centres(self) -> Floats:
        return self._starts + (self._after.centres - self._starts) * self.progress

    def opacity(self) -> Floats:
        return np.where(self._is_new, self.progress**2, 1)

    def leaving(self) -> list[tuple[Node, Floats, float, float]]:
        return [
            (node, start + (end - start) * self.progress, radius, 1 - self.progress**2)
            for node, start, end, radius in self._leaving
        ]


def _holder(drawing: NodeDrawing, key: frozenset) -> int | None:
    """The smallest node of `drawing` that holds `key`."""
    if key in drawing.index:
        return drawing.index[key]
    holders = [other for other in drawing.index if key <= other]
    return drawing.index[min(holders, key=len)] if holders else None


def paint_disc(
    painter: QPainter,
    ink: Ink,
    centre: QPointF,
    radius: float,
    colors: Sequence[tuple[QColor, float]],
    fill: float,
) -> None:
    """A disc filled clockwise from the top. A combined one is grey, rimmed by its members."""
    box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
    painter.setPen(Qt.NoPen)
    if len(colors) > 1:
        start = 0.0
        for member, share in colors:
            painter.setBrush(calm(member))
            painter.drawPie(box, round((0.25 - start) * _TURN), -round(share * _TURN))
            start += share
        rim = max(radius * 0.24, 1.2)
        box.adjust(rim, rim, -rim, -rim)
    own = colors[0][0] if len(colors) == 1 else ink.grey(0.55)
    outline, empty, full = _disc_paints(
        own.rgb(), ink.paper.rgb(), ink.text.color.rgb(), radius > 9
    )
    if len(colors) > 1:
        outline = pen(ink.paper) if radius > 7 else QPen(Qt.NoPen)
    painter.setPen(outline)
    painter.setBrush(empty)
    painter.drawEllipse(box)
    painter.setPen(Qt.NoPen)
    painter.setBrush(full)
    inside = box.adjusted(0.5, 0.5, -0.5, -0.5)
    painter.drawPie(inside, _TURN // 4, -round(min(fill, 1) * _TURN))


@lru_cache(maxsize=2048)
def _disc_paints(own: int, paper: int, text: int, is_large: bool) -> tuple[QPen, QBrush, QBrush]:
    """Outline, empty part and full part. Mixing them anew would take as long as drawing."""
    color = calm(QColor(own))
    outline = pen(mix(color, QColor(text), 0.3), 1.2 if is_large else 0.9)
    return outline, QBrush(mix(QColor(paper), color, 0.14)), QBrush(color)


def paint_unsure(painter: QPainter, ink: Ink, centre: QPointF, radius: float) -> None:
    """An empty, dashed ring, which is smaller than a disc."""
    painter.setPen(dashed(ink.grey(0.5), 1.2))
    painter.setBrush(ink.paper)
    painter.drawEllipse(centre, max(0.65 * radius, 3), max(0.65 * radius, 3))


def unsure_key() -> Key:
    def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
        paint_unsure(painter, ink, box.center(), 9)

    return Key(glyph, "too few rows to place")


def fill_key(text: str, colors: Sequence[tuple[QColor, float]] = ()) -> Key:
    def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
        paint_disc(painter, ink, box.center(), 6.5, colors, 0.35)

    return Key(glyph, text)


def link_keys(links: Links) -> list[Key]:
    """The closest and the farthest link, with their distances."""

    def key(at: int, text: str) -> Key:
        def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
            painter.setPen(ink.link(links.strengths[at]))
            y = box.center().y()
            painter.drawLine(QLineF(box.left() + 2, y, box.right() - 2, y))

        return Key(glyph, f"{text} ({number(links.distances[at])})")

    if not len(links):
        return []
    closest = key(0, "most alike")
    return [closest, key(-1, "less")] if np.ptp(links.distances) else [closest]
