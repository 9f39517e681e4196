"""A hierarchy with its root at one side."""

from __future__ import annotations

import numpy as np
from AnyQt.QtCore import QLineF, QSizeF, Qt
from AnyQt.QtGui import QPainter, QPen

from ...columns.arrays import Floats
from ..labels.placing import outermost, thin_out
from ..nodes.drawing import NodeLabel
from ..style.theme import Theme
from . import layout
from .drawing import LARGEST, MARGIN, NAME_WIDTH, Tree, TreeDrawing


class SideDrawing(TreeDrawing):
    """From the root's side: forks, tips, their labels, and beyond those the links."""

    def __init__(self, tree: Tree, size: QSizeF, theme: Theme) -> None:
        super().__init__(tree, size, theme)
        self._axis = axis = int(tree.root in ("top", "bottom"))  # from the root to the tips
        self._sign = sign = 1 if tree.root in ("left", "top") else -1
        extent = np.array([size.width(), size.height()]) - 2 * MARGIN
        pitch = min(extent[1 - axis] / len(self._tips), 170 if axis else 130)
        radius = float(np.clip(pitch * 0.4, 1, LARGEST))
        self._link_room = min(0.17 * extent[axis], 110) if len(tree.links) else 0
        across, down = layout.places(tree.parents, tree.ranks, tree.aligned)
        across = (across - 0.5) * pitch * len(self._tips) + extent[1 - axis] / 2
        label_room = self._name_tips(across, down, pitch, radius, 0.42 * extent[axis])
        length = max(extent[axis] - label_room - self._link_room - radius - 4, 10)
        lead = min(radius, 10) if len(self._forks) else radius
        length += radius - lead
        start = MARGIN + (lead + 4 if sign > 0 else extent[axis] - lead - 4)
        self.centres[:, axis] = start + sign * down * length
        self.centres[:, 1 - axis] = MARGIN + across
        self._link_start = start + sign * (length + label_room + 6)  # where the links begin
        self._size_discs(radius)
        self._name_forks()

    def _name_tips(
        self, across: Floats, down: Floats, pitch: float, radius: float, room: float
    ) -> float:
        """Returns how far the labels reach beyond the tips."""
        theme, tips, gap = self.theme, self._tips.tolist(), radius + 7
        width = min(room, NAME_WIDTH * theme.text.height)
        self._reach = np.full(len(self.nodes), gap - 4)
        if self._axis:
            stacks = {at: self._stack(at, pitch - 4) for at in tips} if pitch > 16 else {}
            is_stacked = bool(stacks) and not any(
                text.endswith("…") and pitch < 120 for s in stacks.values() for text, *_ in s.runs
            )
        else:
            is_stacked = pitch >= 3 * theme.text.height
            stacks = {
                at: self._stack(at, width, self._sign < 0, pitch) for at in tips if is_stacked
            }
        clear = self._tips[outermost(across[tips], down[tips], theme.text.height / 2 + radius)]
        for at in clear[
            thin_out(across[clear], theme.text.height, self._importance[clear])
        ].tolist():
            if is_stacked and self._axis:
                label = stacks[at]
                top = gap if self._sign > 0 else -gap - label.height
                self.tags[at], length = NodeLabel(label, -label.width / 2, top), label.height
            else:  # upright text is read from below, so it runs against a tree that grows down
                runs_on = (self._sign > 0) != bool(self._axis)
                label = stacks[at] if is_stacked else self._row(at, width, not runs_on)
                left = gap if runs_on else -gap - label.width
                self.tags[at], length = (
                    NodeLabel(label, left, -label.height / 2, -90 * self._axis),
                    label.width,
                )
            self._reach[at] = gap + length
        return float(self._reach.max())

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return layout.elbow(parent, child, self._axis)

    def curves(self, centres: Floats) -> Floats:
        first, second = centres[self.links.first], centres[self.links.second]
        span = np.abs(first - second)[:, 1 - self._axis]
        bulge = np.minimum(
            0.7 * span, (self._link_room - 8) / 0.75 * (span / span.max(initial=1)) ** 0.6
        )
        controls = np.stack((first, first, second, second), axis=1)
        controls[:, :, self._axis] = self._link_start + self._sign * np.outer(bulge, [0, 1, 1, 0])
        return controls

    def paint_branches(self, painter: QPainter, centres: Floats, opacity: Floats) -> None:
        super().paint_branches(painter, centres, opacity)
        painter.setPen(QPen(self.theme.grey(0.3), 1, Qt.DotLine))
        for at in np.union1d(self.links.first, self.links.second):  # leads from a tip to its links
            start, end = centres[at].copy(), centres[at].copy()
            start[self._axis] += self._sign * (self._reach[at] + 4)
            end[self._axis] = self._link_start
            painter.setOpacity(opacity[at])
            painter.drawLine(QLineF(*start, *end))
