"""A decision tree: the tree view, laid out so that every question and answer has a line."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QLineF, QRectF, QSizeF
from AnyQt.QtGui import QColor, QPainter, QPen

from ..categories.unfolding import Unfolding
from ..columns.arrays import Floats
from ..wording import counted, number, percent
from .caption import MARGIN, Key
from .geometry import tree as geometry
from .geometry.links import Links
from .ink import Ink, dashed, pen
from .nodes import MOST_RIM_COLORS, Node, Tag, fill_key
from .text import Label, put
from .tree import Tree, TreeDrawing


class DecisionTree(Tree):
    """Of a fork's two children, the first is its yes."""

    @classmethod
    def of(cls, unfolding: Unfolding, shown: list[int], colors: Sequence[QColor]) -> DecisionTree:
        parents = unfolding.parents(shown)
        tips = geometry.tips(parents)
        nodes = [
            _node(unfolding, at, is_tip, colors) for at, is_tip in zip(shown, tips, strict=True)
        ]
        return cls(nodes, parents, np.zeros(len(shown)).tolist(), Links.among(np.zeros((0, 0))))

    def lay_out(self, size: QSizeF, ink: Ink) -> DecisionDrawing:
        return DecisionDrawing(self, size, ink)

    def full_size(self, size: QSizeF, ink: Ink) -> QSizeF:
        return size.expandedTo(QSizeF(640, 0))

    def legend(self) -> tuple[Key, ...]:
        def branch(is_yes: bool) -> Key:
            def glyph(painter: QPainter, ink: Ink, box: QRectF) -> None:
                painter.setPen(_stroke(ink, is_yes))
                painter.drawLine(QLineF(-8, 0, 9, 0).translated(box.center()))

            return Key(glyph, "yes" if is_yes else "no")

        def plus(painter: QPainter, ink: Ink, box: QRectF) -> None:
            put(painter, "+2", ink.small, box.right(), box.center().y(), 1)

        tips = [self.nodes[at] for at in np.flatnonzero(geometry.tips(self.parents))]
        keys = [branch(True), branch(False), fill_key("share of all rows")] * (len(tips) > 1)
        keys.append(fill_key("share of that category", tips[0].colors))
        return *keys, *[Key(plus, "more splits")] * any(len(tip.key) > 1 for tip in tips)


def _node(unfolding: Unfolding, at: int, is_tip: bool, colors: Sequence[QColor]) -> Node:
    tree = unfolding.tree
    branch, total = tree.branches[at], sum(tree.branches[0].counts)
    size, order = sum(branch.counts), np.argsort(np.negative(branch.counts), kind="stable").tolist()
    shares = [(own, branch.counts[own] / size) for own in order if branch.counts[own] > 1e-9 * size]
    rows = sum(branch.row_counts)
    about = [f"{counted(rows, 'row')}, {percent(size / total)} of all"]
    about += (f"{tree.names[own]}: {percent(share)}" for own, share in shares[:5])
    if not is_tip:
        rim = tuple((colors[own], share) for own, share in shares[:MOST_RIM_COLORS])
        name = f"{tree.question(at)}?"
        return Node(
            unfolding.key(at),
            name,
            number(rows),
            tuple(about),
            rim * (len(rim) > 1),
            size / total,
            size,
        )
    best, share = shares[0]
    detail = f"{percent(share)} of {number(rows)}"
    if folded := unfolding.splits_below(at):
        detail += f"  ·  +{folded}"
        about.append(f"{counted(folded, 'more split')} below. Double-click to open the next.")
    return Node(
        unfolding.key(at), tree.names[best], detail, tuple(about), ((colors[best], 1),), share, size
    )


def _stroke(ink: Ink, is_yes: bool) -> QPen:
    return pen(ink.grey(0.55), 1.4) if is_yes else dashed(ink.grey(0.4), 1.2)


class DecisionDrawing(TreeDrawing):
    """A fork stands between its yes and its no, so no branch crosses the line of its question."""

    def __init__(self, tree: Tree, size: QSizeF, ink: Ink) -> None:
        super().__init__(tree, size, ink)
        lines, depths = geometry.in_order(tree.parents)
        pitch = float(np.clip((size.height() - 8) / len(lines), ink.text.height + 3, 44))
        radius = min(0.46 * pitch, 11)
        width = size.width() - 2 * MARGIN - 2 * radius - 10
        needs = np.array(
            [ink.strong.width(n.name[:80]) + ink.small.width(n.detail) + 8 for n in tree.nodes]
        )
        room = (width - np.minimum(needs, 0.6 * width)) / depths.clip(1e-6)
        step = float(
            np.clip(room.min(), min(2 * radius + 4, 0.5 * width / max(depths.max(), 1)), 110)
        )
        self.size = QSizeF(size.width(), max(size.height(), pitch * len(lines) + 8))
        self.centres = np.column_stack(
            (MARGIN + radius + 3 + depths * step, 4 + (lines + 0.5) * pitch)
        )
        self.radii[:] = radius
        for at, node in enumerate(tree.nodes):
            face, left = ink.strong if at in self._forks else ink.text, width - depths[at] * step
            has_room = needs[at] <= left + 1e-6 or ink.small.width(node.detail) < 0.5 * left
            detail = node.detail if has_room else ""
            name = face.elide(
                node.name, left - ink.small.width(detail) - 8, middle=at in self._forks
            )
            label = Label.row([(name, face), (detail, ink.small)], gap=7)
            self.tags[at] = Tag(label, radius + 7, -label.height / 2)

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return geometry.elbow(parent, child, 0)

    def branch_pen(self, at: int) -> QPen:
        return _stroke(self.ink, at == self._parents[at] + 1)

    def curves(self, centres: Floats) -> Floats:
        return np.zeros((0, 4, 2))
