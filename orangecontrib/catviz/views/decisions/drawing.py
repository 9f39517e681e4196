"""A decision tree: the tree view, laid out so that every question and answer has a line."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QLineF, QRectF, QSizeF
from AnyQt.QtGui import QColor, QPainter, QPen

from ...categories.unfolding import Unfolding
from ...columns.arrays import Floats
from ...wording import counted, number, percent
from ..hierarchy import layout
from ..hierarchy.drawing import Tree, TreeDrawing
from ..labels.shortening import shortened
from ..labels.text import Label, draw_text
from ..nodes.drawing import NodeLabel
from ..nodes.links import Links
from ..nodes.node import MOST_COLORS, Node, radii, size_item
from ..sheet.caption import MARGIN, LegendItem, swatch
from ..style.theme import Theme, dashed, pen


class DecisionTree(Tree):
    """Of a fork's two children, the first is its yes."""

    @classmethod
    def of(cls, unfolding: Unfolding, shown: list[int], colors: Sequence[QColor]) -> DecisionTree:
        parents = unfolding.parents(shown)
        tips = layout.tips(parents)
        nodes = [
            _node(unfolding, at, is_tip, colors) for at, is_tip in zip(shown, tips, strict=True)
        ]
        return cls(nodes, parents, np.zeros(len(shown)).tolist(), Links.among(np.zeros((0, 0))))

    def lay_out(self, size: QSizeF, theme: Theme) -> DecisionDrawing:
        return DecisionDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(640, 0))

    def legend(self, names: Sequence[str], colors: Sequence[QColor]) -> tuple[LegendItem, ...]:
        def branch(is_yes: bool) -> LegendItem:
            def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
                painter.setPen(_stroke(theme, is_yes))
                painter.drawLine(QLineF(-8, 0, 9, 0).translated(box.center()))

            return LegendItem(glyph, "yes" if is_yes else "no")

        def plus(painter: QPainter, theme: Theme, box: QRectF) -> None:
            draw_text(painter, "+2", theme.small, box.right(), box.center().y(), 1)

        tips = [self.nodes[at] for at in np.flatnonzero(layout.tips(self.parents))]
        keys = [branch(True), branch(False), size_item("rows")] if len(tips) > 1 else []
        if any(len(tip.key) > 1 for tip in tips):
            keys.append(LegendItem(plus, "more splits"))
        if len(names) <= MOST_COLORS and max(map(len, names)) < 40:
            keys += map(swatch, colors, names)
        return tuple(keys)


def _node(unfolding: Unfolding, at: int, is_tip: bool, colors: Sequence[QColor]) -> Node:
    tree = unfolding.tree
    branch, total = tree.branches[at], sum(tree.branches[0].counts)
    size, order = sum(branch.counts), np.argsort(np.negative(branch.counts), kind="stable").tolist()
    shares = [(own, branch.counts[own] / size) for own in order if branch.counts[own] > 1e-9 * size]
    rows = sum(branch.row_counts)
    about = [f"{counted(rows, 'row')}, {percent(size / total)} of all"]
    about += (f"{tree.names[own]}: {percent(share)}" for own, share in shares[:5])
    pie = tuple((colors[own], share) for own, share in shares[:MOST_COLORS])
    if not is_tip:
        question = tree.question(at)
        name, detail = question if "?" in question else f"{question}?", number(rows)
    else:
        name, detail = tree.names[shares[0][0]], f"{percent(shares[0][1])} of {number(rows)}"
        if folded := unfolding.splits_below(at):
            detail += f"  ·  +{folded}"
            about.append(f"{counted(folded, 'more split')} below. Double-click to open the next.")
    return Node(unfolding.key(at), name, detail, tuple(about), pie, size / total, size)


def _stroke(theme: Theme, is_yes: bool) -> QPen:
    return pen(theme.grey(0.55), 1.4) if is_yes else dashed(theme.grey(0.4), 1.2)


class DecisionDrawing(TreeDrawing):
    """A fork stands between its yes and its no, so no branch crosses the line of its question."""

    def __init__(self, tree: Tree, size: QSizeF, theme: Theme) -> None:
        super().__init__(tree, size, theme)
        lines, depths = layout.in_order(tree.parents)
        pitch = float(np.clip((size.height() - 8) / len(lines), theme.text.height + 3, 84))
        radius = min(0.62 * pitch, 20)
        names = [theme.phrasing.text(node.name) for node in tree.nodes]
        width = size.width() - 2 * MARGIN - 2 * radius - 10
        needs = np.array(
            [
                theme.strong.width(name[:80]) + theme.small.width(node.detail) + 8
                for name, node in zip(names, tree.nodes, strict=True)
            ]
        )
        room = (width - np.minimum(needs, 0.7 * width)) / depths.clip(1e-6)
        step = float(
            np.clip(room.min(), min(2 * radius + 4, 0.5 * width / max(depths.max(), 1)), 170)
        )
        self.size = QSizeF(size.width(), max(size.height(), int(pitch * len(lines)) + 8))
        top = 4 + (self.size.height() - 8 - pitch * len(lines)) / 3
        self.centres = np.column_stack(
            (MARGIN + radius + 3 + depths * step, top + (lines + 0.5) * pitch)
        )
        self.radii = radii(tree.nodes, radius, min(0.3 * pitch, 6))
        self.radii[1:] = self.radii[1:].clip(
            max=0.5 * pitch
        )  # only the root has no label beside it
        lefts, details, faces = width - depths * step, [], []
        for at, node in enumerate(tree.nodes):
            has_room = (
                needs[at] <= lefts[at] + 1e-6 or theme.small.width(node.detail) < 0.5 * lefts[at]
            )
            details.append(node.detail if has_room else "")
            faces.append(theme.strong if at in self._forks else theme.text)

        def fit(at: int, text: str) -> list[str]:
            return [
                faces[at].elide(
                    text, lefts[at] - theme.small.width(details[at]) - 8, middle=at in self._forks
                )
            ]

        for at, name in enumerate(shortened(names, fit)):
            label = Label.row([("".join(name), faces[at]), (details[at], theme.small)], gap=7)
            self.tags[at] = NodeLabel(label, self.radii[at] + 6, -label.height / 2)

    def branch(self, parent: Floats, child: Floats) -> Floats:
        return layout.elbow(parent, child, 0)

    def branch_pen(self, at: int) -> QPen:
        return _stroke(self.theme, at == self._parents[at] + 1)

    def curves(self, centres: Floats) -> Floats:
        return np.zeros((0, 4, 2))
