"""The similarity graph: nodes at distances like those of the categories, and links between them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QRectF, QSizeF
from scipy.spatial import cKDTree

from ...columns.arrays import Floats
from ..labels.placing import around, is_free
from ..labels.shortening import elide_all, wrap_all
from ..labels.text import Label, wrap
from ..nodes.drawing import NodeDrawing, NodeLabel, Sharing
from ..nodes.links import Links, bowed, choose_bows, curve_points
from ..nodes.node import Node, radii
from ..style.theme import Theme
from .packing import pack, separate

_MARGIN = 10
_DENSITY = 0.52  # the share of the sheet that nodes and labels may cover
_MOST_DODGING = 60  # nodes; in a crowd, no side is free
MOST_WORDED = 10  # links
_ALONG = [5, 4, 6, 3, 7]  # of eleven points on a link, those that may carry its words
_LARGEST = 46  # radius
_PER_NODE = 210  # pixels of the sheet, so that a few nodes are not flung to its edges
_NAME_WIDTH = 9  # in lines of text


@dataclass(frozen=True, eq=False)
class Graph:
    nodes: Sequence[Node]
    points: Floats  # in any unit
    links: Links
    pinned: Mapping[frozenset, Sequence[float]]  # as shares of the sheet's width and height
    sharing: Sharing

    def lay_out(self, size: QSizeF, theme: Theme) -> GraphDrawing:
        return GraphDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        sizes = _sizes(_full_labels(self.nodes, theme))
        while (radius := _radius(len(sizes), size)) <= 6 or _area(sizes, radius).sum() > _room(
            size
        ):
            size = size * 1.1
        return size


class GraphDrawing(NodeDrawing):
    def __init__(self, graph: Graph, size: QSizeF, theme: Theme) -> None:
        super().__init__(graph.nodes, graph.links, size, theme)
        radius = _radius(len(self.nodes), size)
        mean = float(np.mean([node.size for node in self.nodes]))
        largest = min(radius / np.sqrt(max(mean, 0.16)), _LARGEST, 1.75 * radius)
        self.radii, self.sharing = radii(self.nodes, largest, min(0.6 * radius, 6)), graph.sharing
        self.link_scale = min(radius / 18, 1)
        # Among few nodes, even the closest pair leaves room for its link.
        reach = self.radii + radius / 4 + 1 + 24 * (len(self.nodes) <= MOST_WORDED and radius > 20)
        boxes = reach[:, None] * np.array([-1.0, -1, 1, 1])
        above = _neighbours_are_below(graph.points)
        for at, label in self._labels(radius).items():
            gap = self.radii[at] + (6 if radius > 9 else 2)
            top = -gap - label.height if above[at] else gap
            self.tags[at] = NodeLabel(label, -label.width / 2, top)
            half = max(label.width / 2 + 3, reach[at])
            boxes[at] = (
                -half,
                min(top - 1, -reach[at]),
                half,
                max(top + label.height + 1, reach[at]),
            )

        whole = np.array([size.width(), size.height()]) - 2 * _MARGIN
        room = np.minimum(whole, _PER_NODE * len(self.nodes) + 100)
        pinned = np.array([node.key in graph.pinned for node in self.nodes], dtype=bool)
        points = pack(graph.points, boxes, (room[0], room[1])) + (whole - room) / 2
        if pinned.any():
            places = np.array([graph.pinned[n.key] for n in self.nodes if n.key in graph.pinned])
            points[pinned] = places * (size.width(), size.height()) - _MARGIN
            points = separate(points, boxes, (whole[0], whole[1]), pinned)
        self.centres = points + _MARGIN
        has_room = len(self.nodes) <= _MOST_DODGING
        self._bows = choose_bows(self.links, self.centres, largest + 5, _MOST_DODGING * has_room)
        if len(self.links) == 1 and len(self.nodes) == 2:
            self._bows *= 0
        if has_room and len(self.links):
            self._dodge_links()
            self._word_links(graph.sharing)

    def _dodge_links(self) -> None:
        """Move each label to the free side of its disc that the fewest links cross."""
        points = curve_points(self.curves(self.centres), 40)
        weights = np.repeat(0.3 + self.links.strengths, points.shape[1])
        x, y = points.reshape(-1, 2).T
        discs = self._discs()
        taken = {
            at: tag.box.translated(*self.centres[at]).getCoords() for at, tag in self.tags.items()
        }
        for at, tag in self.tags.items():
            size = np.array([tag.label.width, tag.label.height])
            corners = np.vstack(((tag.x, tag.y), around(size, self.radii[at] + 7)))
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
            self.tags[at] = NodeLabel(tag.label.aligned(0.5 - lean / 2), *corners[best].tolist())
            taken[at] = tuple(boxes[best])

    def _discs(self) -> Floats:
        reach = self.radii[:, None] + 3
        return np.hstack((self.centres - reach, self.centres + reach))

    def _word_links(self, sharing: Sharing) -> None:
        """Write on the closest links what their ends share, wherever that covers nothing."""
        if len(self.nodes) > 2 * MOST_WORDED:
            return
        face, points = self.theme.small_text, curve_points(self.curves(self.centres), 11)
        tags = [tag.box.translated(*self.centres[at]).getCoords() for at, tag in self.tags.items()]
        taken, size = np.vstack((self._discs(), *tags)), (self.size.width(), self.size.height())
        for at in range(min(len(self.links), MOST_WORDED)):
            ends = (self.nodes[end[at]].key for end in (self.links.first, self.links.second))
            shared, options = sharing(*ends)[:2], []
            head = "both" if shared and not np.isnan(shared[0].elsewhere) else "both mostly"
            for count in range(len(shared), 0, -1):
                texts = (self.theme.phrasing.text(own.words) for own in shared[:count])
                lines = [
                    line
                    for text in texts
                    for line in wrap(text, face, 1.3 * _NAME_WIDTH * face.height)
                ]
                label = Label.stack([(head, self.theme.small), *((line, face) for line in lines)])
                boxes = _places(points[at], np.array([label.width + 10, label.height + 4]))
                free = is_free(boxes, taken, size)
                if free.any() and not any(line.endswith("…") for line in lines):
                    options.append(
                        (free.argmax() >= len(_ALONG), -count, label, boxes[free.argmax()])
                    )
            if options:  # fewer words on the link are better than more beside it
                *_, label, box = min(options, key=lambda own: own[:2])
                self.link_labels[at] = label, QRectF(*box[:2], *(box[2:] - box[:2]))
                taken = np.vstack((taken, box + np.array([-3, -3, 3, 3])))

    def _labels(self, radius: float) -> dict[int, Label]:
        """Give all that fits: traits, details, names alone, or those of the largest nodes."""
        room, bare = _room(self.size), (2.5 * radius + 2) ** 2
        face = self.theme.text
        names = elide_all([node.name for node in self.nodes], face, _NAME_WIDTH * face.height)
        areas = _area(np.array([(face.width(name), face.height) for name in names]), radius)
        if radius > 6 and areas.sum() <= 1.2 * room:  # wrapping can save a little
            for labels, share in (
                (_full_labels(self.nodes, self.theme, with_traits=True), 0.62),
                (_full_labels(self.nodes, self.theme), 1),
                (_names(self.nodes, self.theme), 1),
            ):
                if _area(_sizes(labels), radius).sum() <= share * room:
                    return dict(enumerate(labels))
        order = np.argsort([-node.importance for node in self.nodes], kind="stable")
        if areas.sum() > 0.8 * room:  # a crowd needs air more than it needs one more name
            order = order[np.cumsum(areas[order] - bare) <= 0.6 * room - bare * len(order)]
        return {at: Label.row([(names[at], face)]) for at in order.tolist()}

    def curves(self, centres: Floats) -> Floats:
        return bowed(centres[self.links.first], centres[self.links.second], self._bows)


def _places(curve: Floats, size: Floats) -> Floats:
    """Give boxes of this size on a link, from its middle outward, and then beside its middle."""
    beside = [curve[_ALONG[0]] + around(size, gap) for gap in (14, 34, 60)]
    corners = np.vstack((curve[_ALONG] - size / 2, *beside))
    return np.hstack((corners, corners + size))


def _radius(count: int, size: QSizeF) -> float:
    return float(
        np.clip(0.115 * np.sqrt(size.width() * size.height() / count), 2, 24 if count > 4 else 33)
    )


def _room(size: QSizeF) -> float:
    return float(_DENSITY * size.width() * size.height())


def _full_labels(nodes: Sequence[Node], theme: Theme, with_traits: bool = False) -> list[Label]:
    width = (
        _NAME_WIDTH
        * theme.text.height
        * float(np.interp(len(nodes), (4, 7, 12, 13), (1.75, 1.4, 1.4, 1)))
    )
    face, small, labels = theme.strong if with_traits else theme.text, theme.small, []
    for node, name in zip(
        nodes, wrap_all([node.name for node in nodes], face, width, 3), strict=True
    ):
        lines = [*((line, face) for line in name), (small.elide(node.detail, width), small)]
        for trait in node.traits if with_traits else ():
            words = wrap(theme.phrasing.text(trait), theme.small_text, width)
            lines += [] if words[-1].endswith("…") else [(own, theme.small_text) for own in words]
        labels.append(Label.stack(lines))
    return labels


def _names(nodes: Sequence[Node], theme: Theme) -> list[Label]:
    face = theme.small_text
    wrapped = wrap_all([node.name for node in nodes], face, _NAME_WIDTH * face.height, 3)
    return [Label.stack((line, face) for line in lines or [""]) for lines in wrapped]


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
