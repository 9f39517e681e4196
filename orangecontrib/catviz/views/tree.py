"""A forest drawn from any side or as a circle, with links between its tips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QSizeF, Qt
from AnyQt.QtGui import QPainter, QPen, QPolygonF
from scipy.spatial import cKDTree

from ..columns.arrays import Floats, Ints
from .geometry import tree as geometry
from .geometry.labels import around, is_free, outermost, thin_out
from .geometry.links import Links
from .ink import Ink, pen
from .nodes import Node, NodeDrawing, Tag
from .text import Label, wrap

SIDES = ("left", "top", "right", "bottom")
CIRCLE = "circle"
_MARGIN = 12
_LARGEST = 13  # radius
_NAME_WIDTH = 16  # in lines of text
_FEW_TIPS = 10  # with more, names that only repeat the tips' are clutter


@dataclass(frozen=True, eq=False)
class Tree:
    nodes: Sequence[Node]  # in preorder
    parents: Ints  # -1 for a root
    ranks: Sequence[float]  # a fork with a higher rank stands nearer the root
    links: Links
    root: str = "left"  # one of SIDES, or CIRCLE
    aligned: bool = True

    def lay_out(self, size: QSizeF, ink: Ink) -> TreeDrawing:
        return (CircleDrawing if self.root == CIRCLE else SideDrawing)(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        needed = geometry.tips(self.parents).sum() * (ink.text.height + 3) + 2 * _MARGIN
        if self.root == CIRCLE:
            side = needed / np.pi + 2 * _NAME_WIDTH * ink.text.height
            return size.expandedTo(QSizeF(side, side)) if needed > 1.5 * size.height() else size
        is_upright = self.root in ("top", "bottom")
        return size.expandedTo(QSizeF(needed, 0) if is_upright else QSizeF(0, needed))


class TreeDrawing(NodeDrawing):
    def __init__(self, tree: Tree, size: QSizeF, ink: Ink) -> None:
        super().__init__(tree.nodes, tree.links, size, ink)
        self._parents = tree.parents
        self._tips = np.flatnonzero(geometry.tips(tree.parents))
        self._forks = np.flatnonzero(~geometry.tips(tree.parents))
        self._importance = np.array([node.importance for node in tree.nodes])
        self._plain_pen = pen(ink.grey(0.38), 1.2 if len(tree.nodes) < 120 else 1)
        self.link_scale = 0.6

    def branch(self, parent: Floats, child: Floats) -> Floats:
        raise NotImplementedError

    def _branches(self, centres: Floats) -> dict[int, Floats]:
        children = np.flatnonzero(self._parents >= 0).tolist()
        return {at: self.branch(centres[self._parents[at]], centres[at]) for at in children}

    def branch_pen(self, at: int) -> QPen:
        """For the branch that leads to this node."""
        return self._plain_pen

    def paint_branches(self, painter: QPainter, centres: Floats, opacity: Floats) -> None:
        for at, points in self._branches(centres).items():
            painter.setPen(self.branch_pen(at))
            painter.setOpacity(opacity[at])
            painter.drawPolyline(QPolygonF([QPointF(*point) for point in points.tolist()]))

    def _row(self, at: int, width: float, reverse: bool = False) -> Label:
        """A tip's name and detail on one line; the name comes nearest to the disc."""
        node, ink = self.nodes[at], self.ink
        detail = node.detail if ink.small.width(node.detail) < 0.45 * width else ""
        name = ink.text.elide(node.name, width - (ink.small.width(detail) + 6) * bool(detail))
        parts = [(name, ink.text), (detail, ink.small)]
        return Label.row(parts[::-1] if reverse else parts, gap=6)

    def _stack(self, at: int, width: float, align: float = 0.5) -> Label:
        node, ink = self.nodes[at], self.ink
        lines = [(line, ink.text) for line in wrap(node.name, ink.text, width)]
        details = [(node.detail, ink.small)] if ink.small.width(node.detail) <= width - 2 else []
        return Label.stack(lines + details, align)

    def _size_discs(self, radius: float) -> None:
        """Tips get `radius`, and forks as much of it as lets none touch another disc."""
        self.radii[:] = radius
        if len(self._forks):
            gaps = cKDTree(self.centres).query(self.centres[self._forks], 2)[0][:, 1]
            self.radii[self._forks] = np.clip(
                gaps.min() / 2 - 0.5, min(2.5, radius), max(0.72 * radius, min(2.5, radius))
            )

    def _name_forks(self) -> None:
        """Give forks their names wherever these touch nothing, the most important first."""
        is_small = len(self._tips) <= _FEW_TIPS
        order = self._forks[np.argsort(-self._importance[self._forks], kind="stable")].tolist()
        order = [at for at in order if is_small or self.nodes[at].essential]
        if not order:
            return
        reach = (0.7 * self.radii + 3)[:, None]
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
            face = self.ink.text if self.nodes[at].essential else self.ink.small
            name = face.elide(self.nodes[at].name, _NAME_WIDTH * face.height, middle=True)
            if name != self.nodes[at].name and not self.nodes[at].essential:
                continue  # scraps of its tips' names
            label = Label.row([(name, face)])
            extent = np.array([label.width, label.height])
            corners = around(extent, self.radii[at] + 5)
            boxes = np.hstack((corners, corners + extent)) + np.tile(self.centres[at], 2)
            size = (self.size.width(), self.size.height())
            free = is_free(boxes, taken, size)
            if not free.any() and self.nodes[at].essential:  # better across a line than left out
                free = is_free(boxes, np.delete(taken, lines, axis=0), size)
            if free.any():
                self.tags[at] = Tag(label, *corners[free.argmax()].tolist())
                taken = np.vstack((taken, boxes[free.argmax()] + (-4, -1, 4, 1)))

    def _fine(self, branch: Floats) -> Floats:
        """The branch in pieces whose bounding boxes hug it."""
        return branch


class SideDrawing(TreeDrawing):
    """From the root's side: forks, tips, their labels, and beyond those the links."""

    def __init__(self, tree: Tree, size: QSizeF, ink: Ink) -> None:
        super().__init__(tree, size, ink)
        self._axis = axis = int(tree.root in ("top", "bottom"))  # from the root to the tips
        self._sign = sign = 1 if tree.root in ("left", "top") else -1
        extent = np.array([size.width(), size.height()]) - 2 * _MARGIN
        pitch = min(extent[1 - axis] / len(self._tips), 170 if axis else 84)
        radius = float(np.clip(pitch * 0.4, 1, _LARGEST))
        self._link_room = min(0.17 * extent[axis], 110) if len(tree.links) else 0
        across, down = geometry.places(tree.parents, tree.ranks, tree.aligned)
        across = (across - 0.5) * pitch * len(self._tips) + extent[1 - axis] / 2
        label_room = self._name_tips(across, down, pitch, radius, 0.42 * extent[axis])
        length = max(extent[axis] - label_room - self._link_room - radius - 4, 10)
        start = _MARGIN + (radius + 4 if sign > 0 else extent[axis] - radius - 4)
        self.centres[:, axis] = start + sign * down * length
        self.centres[:, 1 - axis] = _MARGIN + across
        self._shore = start + sign * (length + label_room + 6)  # where the links begin
        self._size_discs(radius)
        self._name_forks()

    def _name_tips(
        self, across: Floats, down: Floats, pitch: float, radius: float, room: float
    ) -> float:
        """Returns how far the labels reach beyond the tips."""
        ink, tips, gap = self.ink, self._tips.tolist(), radius + 7
        width = min(room, _NAME_WIDTH * ink.text.height)
        self._reach = np.full(len(self.nodes), gap - 4)
        if self._axis:
            stacks = {at: self._stack(at, pitch - 4) for at in tips} if pitch > 16 else {}
            is_stacked = bool(stacks) and not any(
                text.endswith("…") and pitch < 120 for s in stacks.values() for text, *_ in s.runs
            )
        else:
            is_stacked = pitch >= 3 * ink.text.height
            stacks = {at: self._stack(at, width, self._sign < 0) for at in tips if is_stacked}
        clear = self._tips[outermost(across[tips], down[tips], ink.text.height / 2 + radius)]
        for at in clear[thin_out(across[clear], ink.text.height, self._importance[clear])].tolist():
            if is_stacked and self._axis:
                label = stacks[at]
                top = gap if self._sign > 0 else -gap - label.height
                self.tags[at], length = Tag(label, -label.width / 2, top), label.height
            else:  # upright text is read from below, so it runs against a tree that grows down
                runs_on = (self._sign > 0) != bool(self._axis)
                label = stacks[at] if is_stacked else self._row(at, width, not runs_on)
                left = gap if runs_on else -gap - label.width
                self.tags[at], length = (
                    Tag(label, left, -label.height / 2, -90 * self._axis),
                    label.width,
                )
            self._reach[at] = gap + length
        return float(self._reach.max())

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return geometry.elbow(parent, child, self._axis)

    def curves(self, centres: Floats) -> Floats:
        first, second = centres[self.links.first], centres[self.links.second]
        span = np.abs(first - second)[:, 1 - self._axis]
        bulge = np.minimum(
            0.7 * span, (self._link_room - 8) / 0.75 * (span / span.max(initial=1)) ** 0.6
        )
        controls = np.stack((first, first, second, second), axis=1)
        controls[:, :, self._axis] = self._shore + self._sign * np.outer(bulge, [0, 1, 1, 0])
        return controls

    def paint_branches(self, painter: QPainter, centres: Floats, opacity: Floats) -> None:
        super().paint_branches(painter, centres, opacity)
        painter.setPen(QPen(self.ink.grey(0.3), 1, Qt.DotLine))
        for at in np.union1d(self.links.first, self.links.second):  # leads from a tip to its links
            start, end = centres[at].copy(), centres[at].copy()
            start[self._axis] += self._sign * (self._reach[at] + 4)
            end[self._axis] = self._shore
            painter.setOpacity(opacity[at])
            painter.drawLine(QLineF(*start, *end))


class CircleDrawing(TreeDrawing):
    """The root in the middle, the tips on a ring, and the links as chords."""

    def __init__(self, tree: Tree, size: QSizeF, ink: Ink) -> None:
        super().__init__(tree, size, ink)
        self._middle = np.array([size.width(), size.height()]) / 2
        across, down = geometry.places(tree.parents, tree.ranks, aligned=True)
        if len(self._forks) and np.count_nonzero(tree.parents < 0) > 1:  # no root for the middle
            down = 0.3 + 0.7 * down
        elif len(self._forks) > 2:  # the innermost rings would be too small to follow
            down = np.where(down > 0, 0.12 + 0.88 * down, 0)
        angles = 2 * np.pi * across - np.pi / 2
        rays = np.column_stack((np.cos(angles), np.sin(angles)))
        half = self._middle - _MARGIN
        labels, is_level = self._tip_labels(rays[:, 0], half.min())
        radius = float(np.clip(0.4 * 2 * np.pi * 0.6 * half.min() / len(labels), 1, _LARGEST))
        ring = half.min() - radius
        for at, label in labels.items():
            self.tags[at] = tag = _outward(label, angles[at], radius + 7, is_level)
            left, top, right, bottom = tag.frame(np.zeros(2)).mapRect(tag.box).getCoords()
            beyond = np.where(rays[at] > 0, (right, bottom), (-left, -top))
            ring = min(ring, *((half - beyond) / np.maximum(np.abs(rays[at]), 1e-6)))
        ring = max(ring, 10)
        self.centres = self._middle + ring * (down * (len(self.nodes) > 1))[:, None] * rays
        girth = 2 * np.pi * (ring + radius + 7)
        importance = self._importance[self._tips]
        kept = thin_out(across[self._tips] * girth, ink.text.height, importance, girth)
        self.tags = {at: self.tags[at] for at in self._tips[kept].tolist()}
        self._size_discs(radius)
        self._name_forks()

    def _tip_labels(self, rightward: Floats, reach: float) -> tuple[dict[int, Label], bool]:
        """The labels, and whether there is room for them to lie level."""
        tips, line = self._tips.tolist(), self.ink.text.height
        pitch = 2 * np.pi * 0.66 * reach / len(tips)
        width = min(0.36 * reach, _NAME_WIDTH * line)
        level = {at: self._stack(at, width, 0.5 - round(rightward[at]) / 2) for at in tips}
        if all(max(label.width, label.height) + 4 < pitch for label in level.values()):
            return level, True
        if all(label.height < pitch for label in level.values()):
            return {at: label.aligned(rightward[at] < 0) for at, label in level.items()}, False
        width = min(0.45 * reach, _NAME_WIDTH * line)
        return {at: self._row(at, width, rightward[at] < 0) for at in tips}, False

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return geometry.ring_elbow(parent, child, self._middle)

    def _fine(self, branch: Floats) -> Floats:
        return np.vstack((branch[:-2], np.linspace(branch[-2], branch[-1], 16)))

    def curves(self, centres: Floats) -> Floats:
        first, second = centres[self.links.first], centres[self.links.second]
        ring = np.linalg.norm(first - self._middle, axis=1, keepdims=True)
        pull = 0.08 + 0.4 * np.linalg.norm(first - second, axis=1, keepdims=True) / np.maximum(
            ring, 1
        )
        inward = [end + (self._middle - end) * pull for end in (first, second)]
        return np.stack((first, *inward, second), axis=1)


def _outward(label: Label, angle: float, gap: float, is_level: bool) -> Tag:
    """A label outside the ring: level, or along the ray and never upside down."""
    x, y = np.cos(angle), np.sin(angle)
    if is_level:
        lean = max(abs(x), abs(y))
        left = gap * x + label.width * (np.clip(2 * x / lean, -1, 1) - 1) / 2
        return Tag(label, left, gap * y + label.height * (y / lean - 1) / 2)
    if x >= 0:
        return Tag(label, gap, -label.height / 2, np.degrees(angle))
    return Tag(label, -gap - label.width, -label.height / 2, np.degrees(angle) + 180)
