"""Discs, labels and links: what the graph and the tree are both drawn with."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QPainter, QPainterPath, QTransform

from ...categories.groupwords import Shared
from ...columns.arrays import Floats
from ...wording import counted, number, percent
from ..labels.text import Label, tooltip
from ..style.theme import Theme, pen
from .links import Links, curve_points, nearest_curve
from .node import Node, link_pen, paint_disc, paint_unsure

_DIMMED = 0.25
_BOLD_LINKS = 60  # a wide line costs ten times what a hairline does


#: It gives what the two nodes with these keys share.
Sharing = Callable[[frozenset, frozenset], Sequence[Shared]]


@dataclass(frozen=True)
class NodeLabel:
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

    def __init__(self, nodes: Sequence[Node], links: Links, size: QSizeF, theme: Theme) -> None:
        self.nodes, self.links, self.size, self.theme = nodes, links, size, theme
        self.index = {node.key: at for at, node in enumerate(nodes)}
        self.centres = np.zeros((len(nodes), 2))
        self.radii = np.zeros(len(nodes))
        self.tags: dict[int, NodeLabel] = {}
        self.link_scale = 1.0
        self.sharing: Sharing | None = None
        self.link_labels: dict[int, tuple[Label, QRectF]] = {}
        self.transition: Transition | None = None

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
        link = next((at for at, (_, box) in self.link_labels.items() if box.contains(point)), None)
        if link is None:
            link = nearest_curve(self.curves(self.centres), (point.x(), point.y()), reach=5)
        if link is None:
            return []
        return [self.nodes[end[link]].key for end in (self.links.first, self.links.second)]

    def tooltip(self, keys: Sequence[frozenset]) -> str:
        nodes = [self.nodes[self.index[key]] for key in keys]
        if len(nodes) == 1:
            return tooltip(nodes[0].name, *nodes[0].about)
        distance = self.links.distances[self._links_between(keys)][0]
        lines = [
            f"{own.condition}: {' and '.join(map(percent, own.shares))}"
            + ("" if np.isnan(own.elsewhere) else f", elsewhere {percent(own.elsewhere)}")
            for own in (self.sharing(*keys)[:5] if self.sharing else ())
        ]
        lines = lines or ["No common trait sets both apart from the others."]
        return tooltip(
            f"{nodes[0].name} and {nodes[1].name}", *lines, f"Distance {number(distance)}"
        )

    def _links_between(self, keys: Sequence[frozenset]) -> np.ndarray:
        ends = [self.index[key] for key in keys if key in self.index]
        return np.isin(self.links.first, ends) & np.isin(self.links.second, ends)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[frozenset]) -> None:
        centres = self.centres
        opacity = np.array([_DIMMED if node.dimmed else 1 for node in self.nodes])
        if self.transition:
            centres, opacity = self.transition.centres(), opacity * self.transition.opacity()
        painter.setBrush(Qt.NoBrush)
        self.paint_branches(painter, centres, opacity)
        self._paint_links(painter, centres, opacity, selection)
        for node, place, radius, strength in self.transition.leaving() if self.transition else ():
            painter.setOpacity(strength)
            paint_disc(painter, self.theme, QPointF(*place), radius, node.colors, node.fill)
        if not self.transition:
            self._paint_link_labels(painter)
        for at, tag in self.tags.items():
            self._paint_tag(painter, tag, centres[at], opacity[at])
        selected = set(selection)
        for node, centre, radius, strength in zip(
            self.nodes, centres.tolist(), self.radii.tolist(), opacity.tolist(), strict=True
        ):
            point = QPointF(*centre)
            painter.setOpacity(1)
            if node.key in selected:
                painter.setPen(pen(self.theme.accent, 2.5))
                painter.setBrush(self.theme.background)
                painter.drawEllipse(point, radius + 3.5, radius + 3.5)
            elif node.dimmed:  # lines must not show through
                painter.setPen(Qt.NoPen)
                painter.setBrush(self.theme.background)
                painter.drawEllipse(point, radius, radius)
            painter.setOpacity(strength)
            if node.is_unsure:
                paint_unsure(painter, self.theme, point, radius)
            else:
                paint_disc(painter, self.theme, point, radius, node.colors, node.fill)
        painter.setOpacity(1)

    def _paint_links(
        self, painter: QPainter, centres: Floats, opacity: Floats, selection: Sequence[frozenset]
    ) -> None:
        links = self.links
        curves, strengths = self.curves(centres).tolist(), links.strengths.round(1).tolist()
        opacities = np.minimum(opacity[links.first], opacity[links.second]).tolist()
        chosen = self._links_between(selection if len(selection) == 2 else ())
        pens = {
            strength: link_pen(self.theme, strength, self.link_scale) for strength in set(strengths)
        }
        hairlines = {strength: pen(own.color()) for strength, own in pens.items()}
        # The closest lie on top, and the chosen on top of those.
        for at in np.lexsort((-np.arange(len(links)), chosen)).tolist():
            start, *rest = (QPointF(*point) for point in curves[at])
            path = QPainterPath(start)
            path.cubicTo(*rest)
            stroke = (pens if at < _BOLD_LINKS else hairlines)[strengths[at]]
            painter.setOpacity(opacities[at])
            painter.strokePath(
                path, pen(self.theme.accent, stroke.widthF() + 1) if chosen[at] else stroke
            )

    def _paint_link_labels(self, painter: QPainter) -> None:
        """A thin line leads to a label that stands beside its link."""
        painter.setOpacity(1)
        points = curve_points(
            self.curves(self.centres)[: max(self.link_labels, default=-1) + 1], 11
        )
        for at, (label, box) in self.link_labels.items():
            painter.setPen(pen(self.theme.grey(0.25)))
            if not any(box.contains(QPointF(*point)) for point in points[at]):
                painter.drawLine(box.center(), QPointF(*points[at, 5]))
            painter.setBrush(self.theme.background)
            painter.drawRoundedRect(box, 5, 5)
            label.paint(painter, box.left() + 5, box.top() + 2)

    def _paint_tag(self, painter: QPainter, tag: NodeLabel, centre: Floats, opacity: float) -> None:
        outer = painter.transform()
        painter.setTransform(tag.frame(centre), True)
        painter.setOpacity(0.85 * opacity)
        for text, face, left, baseline in tag.label.runs:  # so no line strikes it through
            run = QRectF(
                left - 1, baseline - face.ascent + 1, face.width(text) + 2, face.height - 2
            )
            painter.fillRect(run.translated(tag.x, tag.y), self.theme.background)
        painter.setOpacity(opacity)
        tag.label.paint(painter, tag.x, tag.y)
        painter.setTransform(outer)


class Transition:
    """From one drawing to the next: nodes come out of, and go into, those that hold them."""

    def __init__(self, before: NodeDrawing, after: NodeDrawing) -> None:
        self.progress = 0.0
        self._after = after
        was = before.transition.centres() if before.transition else before.centres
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
