"""A hierarchy with its root in the middle."""

from __future__ import annotations

import numpy as np
from AnyQt.QtCore import QSizeF

from ...columns.arrays import Floats
from ..labels.placing import thin_out
from ..labels.text import Label
from ..nodes.drawing import NodeLabel
from ..style.theme import Theme
from . import layout
from .drawing import LARGEST, MARGIN, NAME_WIDTH, Tree, TreeDrawing


class CircleDrawing(TreeDrawing):
    """The root in the middle, the tips on a ring, and the links as chords."""

    def __init__(self, tree: Tree, size: QSizeF, theme: Theme) -> None:
        super().__init__(tree, size, theme)
        self._middle = np.array([size.width(), size.height()]) / 2
        across, down = layout.places(tree.parents, tree.ranks, aligned=True)
        if len(self._forks) and np.count_nonzero(tree.parents < 0) > 1:  # no root for the middle
            down = 0.3 + 0.7 * down
        elif len(self._forks) > 2:  # the innermost rings would be too small to follow
            down = np.where(down > 0, 0.12 + 0.88 * down, 0)
        angles = 2 * np.pi * across - np.pi / 2
        rays = np.column_stack((np.cos(angles), np.sin(angles)))
        half = self._middle - MARGIN
        labels, is_level = self._tip_labels(rays[:, 0], half.min())
        radius = float(np.clip(0.4 * 2 * np.pi * 0.6 * half.min() / len(labels), 1, 0.7 * LARGEST))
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
        kept = thin_out(across[self._tips] * girth, theme.text.height, importance, girth)
        self.tags = {at: self.tags[at] for at in self._tips[kept].tolist()}
        self._size_discs(radius)
        self._name_forks()

    def _tip_labels(self, rightward: Floats, reach: float) -> tuple[dict[int, Label], bool]:
        """The labels, and whether there is room for them to lie level."""
        tips, line = self._tips.tolist(), self.theme.text.height
        pitch = 2 * np.pi * 0.66 * reach / len(tips)
        width = min(0.36 * reach, NAME_WIDTH * line)
        level = {at: self._stack(at, width, 0.5 - round(rightward[at]) / 2) for at in tips}
        if all(max(label.width, label.height) + 4 < pitch for label in level.values()):
            return level, True
        if all(label.height < pitch for label in level.values()):
            return {at: label.aligned(rightward[at] < 0) for at, label in level.items()}, False
        width = min(0.45 * reach, NAME_WIDTH * line)
        return {at: self._row(at, width, rightward[at] < 0) for at in tips}, False

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return layout.ring_elbow(parent, child, self._middle)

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


def _outward(label: Label, angle: float, gap: float, is_level: bool) -> NodeLabel:
    """A label outside the ring: level, or along the ray and never upside down."""
    x, y = np.cos(angle), np.sin(angle)
    if is_level:
        lean = max(abs(x), abs(y))
        left = gap * x + label.width * (np.clip(2 * x / lean, -1, 1) - 1) / 2
        return NodeLabel(label, left, gap * y + label.height * (y / lean - 1) / 2)
    if x >= 0:
        return NodeLabel(label, gap, -label.height / 2, np.degrees(angle))
    return NodeLabel(label, -gap - label.width, -label.height / 2, np.degrees(angle) + 180)
