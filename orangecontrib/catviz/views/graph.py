"""The similarity graph: nodes at distances like those of the categories, and links between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QSizeF, Signal
from scipy.spatial import cKDTree

from ..columns.arrays import Floats
from .animated import NodePicture
from .geometry.labels import around, is_free
from .geometry.links import Links, bowed, choose_bows, curve_points
from .geometry.packing import pack, separate
from .ink import Ink
from .nodes import Node, NodeDrawing, Tag
from .text import Label, wrap

_MARGIN = 10
_DENSITY = 0.52  # the share of the sheet that nodes and labels may cover
_MOST_DODGING = 60  # nodes; in a crowd, no side is free
_NAME_WIDTH = 9  # in lines of text


@dataclass(frozen=True, eq=False)
class Graph:
    nodes: Sequence[Node]
    points: Floats  # in any unit
    links: Links
    pinned: Mapping[frozenset, Sequence[float]]  # as shares of the sheet's width and height

    def lay_out(self, size: QSizeF, ink: Ink) -> GraphDrawing:
        return GraphDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        sizes = _sizes(_full_labels(self.nodes, ink))
        while (radius := _radius(len(sizes), size)) <= 6 or _area(sizes, radius).sum() > _room(
            size
        ):
            size = size * 1.1
        return size


class GraphDrawing(NodeDrawing):
    def __init__(self, graph: Graph, size: QSizeF, ink: Ink) -> None:
        super().__init__(graph.nodes, graph.links, size, ink)
        radius = _radius(len(self.nodes), size)
        self.radii[:] = radius
        self.link_scale = min(radius / 18, 1)
        reach = radius * 1.25 + 1
        boxes = np.tile([-reach, -reach, reach, reach], (len(self.nodes), 1))
        above = _neighbours_are_below(graph.points)
        for at, label in self._labels(radius).items():
            gap = radius + (6 if radius > 9 else 2)
            top = -gap - label.height if above[at] else gap
            self.tags[at] = Tag(label, -label.width / 2, top)
            half = max(label.width / 2 + 3, reach)
            boxes[at] = -half, min(top - 1, -reach), half, max(top + label.height + 1, reach)
        room = size.width() - 2 * _MARGIN, size.height() - 2 * _MARGIN
        pinned = np.array([node.key in graph.pinned for node in self.nodes], dtype=bool)
        points = pack(graph.points, boxes, room)
        if pinned.any():
            places = np.array([graph.pinned[n.key] for n in self.nodes if n.key in graph.pinned])
            points[pinned] = places * (size.width(), size.height()) - _MARGIN
            points = separate(points, boxes, room, pinned)
        self.centres = points + _MARGIN
        has_room = len(self.nodes) <= _MOST_DODGING
        self._bows = choose_bows(self.links, self.centres, radius + 5, _MOST_DODGING * has_room)
        if has_room and len(self.links):
            self._dodge_links(radius + 7)

    def _dodge_links(self, gap: float) -> None:
        """Move each label to the free side of its disc that the fewest links cross."""
        points = curve_points(self.curves(self.centres), 40)
        weights = np.repeat(0.3 + self.links.strengths, points.shape[1])
        x, y = points.reshape(-1, 2).T
        discs = np.hstack((self.centres - gap + 4, self.centres + gap - 4))
        taken = {
            at: tag.box.translated(*self.centres[at]).getCoords() for at, tag in self.tags.items()
        }
        for at, tag in self.tags.items():
            size = np.array([tag.label.width, tag.label.height])
            corners = np.vstack(((tag.x, tag.y), around(size, gap)))
            boxes = np.hstack((corners - (3, 1), corners + size + (3, 1))) + np.tile(
                self.centres[at], 2
            )
            del taken[at]
            obstacles = np.vstack((np.delete(discs, at, axis=0), *taken.values()))
            allowed = is_free(boxes, obstacles, (self.size.width(), self.size.height()))
            allowed[0] = True
            left, top, right, bottom = boxes.T[:, :, None]
            crossings = ((x > left) & (x < right) & (y > top) & (y < bottom)) @ weights
            best = np.where(allowed, crossings, np.inf).argmin()
            lean = np.sign(np.round(corners[best, 0] + size[0] / 2))  # lines start at the disc
            self.tags[at] = Tag(tag.label.aligned(0.5 - lean / 2), *corners[best].tolist())
            taken[at] = tuple(boxes[best])

    def _labels(self, radius: float) -> dict[int, Label]:
        """Names with details if they all fit, else names alone, else those of the largest nodes."""
        room, bare = _room(self.size), (2.5 * radius + 2) ** 2
        face = self.ink.text
        names = [face.elide(node.name, _NAME_WIDTH * face.height) for node in self.nodes]
        areas = _area(np.array([(face.width(name), face.height) for name in names]), radius)
        if radius > 6 and areas.sum() <= 1.2 * room:  # wrapping can save a little
            for labels in (_full_labels(self.nodes, self.ink), _names(self.nodes, self.ink)):
                if _area(_sizes(labels), radius).sum() <= room:
                    return dict(enumerate(labels))
        order = np.argsort([-node.importance for node in self.nodes], kind="stable")
        if areas.sum() > 0.8 * room:  # a crowd needs air more than it needs one more name
            order = order[np.cumsum(areas[order] - bare) <= 0.6 * room - bare * len(order)]
        return {at: Label.row([(names[at], face)]) for at in order.tolist()}

    def curves(self, centres: Floats) -> Floats:
        return bowed(centres[self.links.first], centres[self.links.second], self._bows)


def _radius(count: int, size: QSizeF) -> float:
    return float(np.clip(0.115 * np.sqrt(size.width() * size.height() / count), 2, 24))


def _room(size: QSizeF) -> float:
    return float(_DENSITY * size.width() * size.height())


def _full_labels(nodes: Sequence[Node], ink: Ink) -> list[Label]:
    if all(len(node.name) <= 3 for node in nodes):  # a letter or two would be lost above a number
        return [Label.row([(node.name, ink.title), (node.detail, ink.small)]) for node in nodes]
    width = (_NAME_WIDTH if len(nodes) > 12 else 1.4 * _NAME_WIDTH) * ink.text.height
    return [
        Label.stack(
            [
                *((line, ink.text) for line in wrap(node.name, ink.text, width, 3)),
                (ink.small.elide(node.detail, width), ink.small),
            ]
        )
        for node in nodes
    ]


def _names(nodes: Sequence[Node], ink: Ink) -> list[Label]:
    face = ink.small_text
    wrapped = (wrap(node.name, face, _NAME_WIDTH * face.height, 3) for node in nodes)
    return [Label.stack((line, face) for line in lines) for lines in wrapped]


def _sizes(labels: Sequence[Label]) -> Floats:
    return np.array([(label.width, label.height) for label in labels])


def _area(sizes: Floats, radius: float) -> Floats:
    """What each node takes up with a label of that width and height."""
    across = 2.5 * radius + 2
    return np.maximum(sizes[:, 0] + 6, across) * (sizes[:, 1] + across)


def _neighbours_are_below(points: Floats) -> np.ndarray:
    """Links mostly run to the nearest nodes, so a label is safest on the other side."""
    if len(points) < 3:
        return np.zeros(len(points), dtype=bool)
    gaps, nearest = cKDTree(points).query(points, min(4, len(points)))
    drop = points[nearest[:, 1:], 1] - points[:, 1, None]
    return (drop / np.maximum(gaps[:, 1:], 1e-9)).sum(axis=1) > 0.3


class GraphPicture(NodePicture):
    moved = Signal(object, float, float)  # a key, and its place as shares of the sheet

    def drag(self, keys: Sequence[frozenset], shift: QPointF) -> None:
        if len(keys) != 1:
            super().drag(keys, shift)
        elif (at := self.drawing.index.get(keys[0])) is not None:
            self.drawing.centres[at] += shift.x(), shift.y()
            self.viewport().update()

    def drop(self, keys: Sequence[frozenset]) -> None:
        if len(keys) == 1 and self.content is not None and keys[0] in self.drawing.index:
            centre, size = self.drawing.centre_of(keys[0]), self.drawing.size
            shares = np.clip([centre.x() / size.width(), centre.y() / size.height()], 0, 1)
            self.moved.emit(keys[0], *shares.round(4).tolist())
