"""What all drawings of a forest share: branches, and the labels of tips and forks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QPointF, QSizeF
from AnyQt.QtGui import QPainter, QPen, QPolygonF
from scipy.spatial import cKDTree

from ...columns.arrays import Floats, Ints
from ..labels.placing import around, is_free
from ..labels.shortening import wrap_all
from ..labels.text import Label, wrap
from ..nodes.drawing import NodeDrawing, NodeLabel, Sharing
from ..nodes.links import Links
from ..nodes.node import Node, radii
from ..style.theme import Theme, pen
from . import layout

SIDES = ("left", "top", "right", "bottom")
CIRCLE = "circle"
MARGIN = 12
LARGEST = 24  # radius
NAME_WIDTH = 17  # in lines of text


@dataclass(frozen=True, eq=False)
class Tree:
    nodes: Sequence[Node]  # in preorder
    parents: Ints  # -1 for a root
    ranks: Sequence[float]  # a fork with a higher rank stands nearer the root
    links: Links
    root: str = "left"  # one of SIDES, or CIRCLE
    aligned: bool = True
    sharing: Sharing | None = None


class TreeDrawing(NodeDrawing):
    def __init__(self, tree: Tree, size: QSizeF, theme: Theme) -> None:
        super().__init__(tree.nodes, tree.links, size, theme)
        self._parents = tree.parents
        self._tips = np.flatnonzero(layout.tips(tree.parents))
        self._forks = np.flatnonzero(~layout.tips(tree.parents))
        self._importance = np.array([node.importance for node in tree.nodes])
        self.link_scale, self.sharing = 0.6, tree.sharing
        self._detail_width = max(theme.small.width(tree.nodes[at].detail) for at in self._tips)
        self._names: dict[tuple[float, int], dict[int, list[str]]] = {}

    def branch(self, parent: Floats, child: Floats) -> Floats:
        raise NotImplementedError

    def _branches(self, centres: Floats) -> dict[int, Floats]:
        children = np.flatnonzero(self._parents >= 0).tolist()
        return {at: self.branch(centres[self._parents[at]], centres[at]) for at in children}

    def branch_pen(self, at: int) -> QPen:
        """For the branch that leads to this node."""
        return pen(self.theme.grey(0.38), 1.2 if len(self.nodes) < 120 else 1)

    def paint_branches(self, painter: QPainter, centres: Floats, opacity: Floats) -> None:
        for at, points in self._branches(centres).items():
            painter.setPen(self.branch_pen(at))
            painter.setOpacity(opacity[at])
            painter.drawPolyline(QPolygonF([QPointF(*point) for point in points.tolist()]))

    def _name(self, at: int, width: float, most: int) -> list[str]:
        """Give the lines of a tip's name, which differ from those of every other."""
        if (width, most) not in self._names:
            tips = self._tips.tolist()
            lines = wrap_all([self.nodes[tip].name for tip in tips], self.theme.text, width, most)
            self._names[width, most] = dict(zip(tips, lines, strict=True))
        return self._names[width, most][at] or [""]

    def _row(self, at: int, width: float, reverse: bool = False) -> Label:
        """A tip's name and detail on one line; the name comes nearest to the disc."""
        node, theme = self.nodes[at], self.theme
        detail = node.detail if self._detail_width < 0.45 * width else ""
        (name,) = self._name(at, width - (self._detail_width + 6 if detail else 0), 1)
        parts = [(name, theme.text), (detail, theme.small)]
        return Label.row(parts[::-1] if reverse else parts, gap=6)

    def _stack(self, at: int, width: float, align: float = 0.5, height: float = 0) -> Label:
        node, theme = self.nodes[at], self.theme
        lines = [(line, theme.text) for line in self._name(at, width, 2)]
        details = (
            [(node.detail, theme.small)] if theme.small.width(node.detail) <= width - 2 else []
        )
        lines += details
        for trait in map(theme.phrasing.text, node.traits):
            if (len(lines) + 1.5) * theme.text.height <= height and theme.small.width(
                trait
            ) <= width:
                lines.append((trait, theme.small_text))
        return Label.stack(lines, align)

    def _size_discs(self, radius: float) -> None:
        """The largest tip gets `radius`. Forks are dots, unless they show a share."""
        self.radii = radii(self.nodes, radius, min(radius, 5))
        if len(self._forks):
            gaps = cKDTree(self.centres).query(self.centres[self._forks], 2)[0][:, 1]
            wanted = min(radius, 4 if self.nodes[self._forks[0]].fill is None else 9)
            self.radii[self._forks] = np.clip(gaps.min() / 2 - 0.5, min(2.5, wanted), wanted)
            for at in self._forks:  # nor does one touch a tip
                apart = (
                    np.hypot(*(self.centres[self._tips] - self.centres[at]).T)
                    - self.radii[self._tips]
                )
                self.radii[at] = np.clip(apart.min(), 1, self.radii[at])

    def _name_forks(self) -> None:
        """Label forks where that touches nothing, by a given name or by what their parts share."""
        order = self._forks[np.argsort(-self._importance[self._forks], kind="stable")].tolist()
        order = [at for at in order if self.nodes[at].essential or self.nodes[at].traits]
        if not order:
            return
        reach = (self.radii + 1)[:, None]
        obstacles = [np.hstack((self.centres - reach, self.centres + reach))]
        for points in self._branches(self.centres).values():
            points = self._fine(points)
            ends = points[:-1], points[1:]
            obstacles.append(np.hstack((np.minimum(*ends) - 1, np.maximum(*ends) + 1)))
        lines = slice(len(self.nodes), sum(map(len, obstacles)))
        for at, tag in self.tags.items():  # with a margin, or a name would pass for its next line
            box = tag.frame(self.centres[at]).mapRect(tag.box).adjusted(0, -10, 0, 10)
            obstacles.append(np.array([box.getCoords()]))
        taken = np.vstack(obstacles)
        for at in order:
            node, size = self.nodes[at], (self.size.width(), self.size.height())
            for label in self._fork_labels(at):
                extent = np.array([label.width, label.height])
                corners = around(extent, self.radii[at] + 5)
                boxes = np.hstack((corners, corners + extent)) + np.tile(self.centres[at], 2)
                free = is_free(boxes, taken, size)
                if not free.any() and node.essential:  # better across a line than left out
                    free = is_free(boxes, np.delete(taken, lines, axis=0), size)
                if free.any():
                    self.tags[at] = NodeLabel(label, *corners[free.argmax()].tolist())
                    taken = np.vstack((taken, boxes[free.argmax()] + (-4, -1, 4, 1)))
                    break

    def _fork_labels(self, at: int) -> Iterator[Label]:
        """Give its labels from the fullest to the smallest, less what the fork above says."""
        node, above = self.nodes[at], self.nodes[max(self._parents[at], 0)].traits if at else ()
        traits = [own for own in node.traits if own not in above]
        theme, line = self.theme, self.theme.text.height
        if node.essential:
            yield Label.row(
                [(theme.text.elide(node.name, NAME_WIDTH * line, middle=True), theme.text)]
            )
            return
        for count in range(len(traits), 0, -1):
            words = theme.phrasing.text("; ".join(traits[:count]))
            for width in (12, 8, 5):
                lines = wrap(words, theme.small, width * line, 3)
                if not lines[-1].endswith("…"):
                    yield Label.stack(((own, theme.small) for own in lines), 0)

    def _fine(self, branch: Floats) -> Floats:
        """The branch in pieces whose bounding boxes hug it."""
        return branch
