"""Category Tree."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from AnyQt.QtCore import Qt
from AnyQt.QtGui import QColor
from AnyQt.QtWidgets import QMenu
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..categories import CategoryModel, CategoryTreeLearner, CategoryTreeModel
from ..categories.growth import MOST_DEPTH
from ..categories.treelearner import tree_of
from ..categories.treemodel import Branch
from ..categories.unfolding import Path, Unfolding
from ..columns.arrays import Ints
from ..columns.memory.index import BitRows
from ..progress import Progress
from ..views.decisions.breakdown import Breakdown, BreakdownPicture
from ..views.decisions.drawing import DecisionTree
from ..views.nodes.picture import NodePicture
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..views.style.colors import label_qcolors
from ..wording import counted, either, percent
from .shared.category import NO_DATA, OWCategoryWidget, Study
from .shared.controls import beside, form
from .shared.literals import as_tuples
from .shared.opened import Opened
from .shared.selection import LearnerOutputs, Selection

MOST_SHOWN = 200


@dataclass(frozen=True)
class Grown:
    model: CategoryModel
    unfolding: Unfolding
    tips: Ints  # the branch at which each row ends; -1 if it has no category


class OWCategoryTree(OWCategoryWidget):
    name = "Category Tree"
    description = "Find the few yes/no questions that tell the categories apart."
    icon = "icons/CategoryTree.svg"
    priority = 50
    keywords = "category tree, decision tree, bayesian, explain, segments, classifier, catviz"
    needs_rows = True

    class Outputs(LearnerOutputs):
        learner = Output("Learner", CategoryTreeLearner, dynamic=False)
        model = Output("Model", CategoryTreeModel, dynamic=False)

    class Information(OWCategoryWidget.Information):
        no_split = Msg("No question tells the categories apart better than chance.")
        too_deep = Msg(f"The tree was stopped at a depth of {MOST_DEPTH}.")

    uses_smoothing = False

    splits: int = Setting(14)
    toggled: list[Path] = Setting([], schema_only=True)  # opened or closed against `splits`
    picked: list[Path] = Setting([], schema_only=True)

    def __init__(self) -> None:
        self.toggled, self.picked = list(as_tuples(self.toggled)), list(as_tuples(self.picked))
        super().__init__()
        self.grown: Grown | None = None
        self._learner = CategoryTreeLearner()
        box = form(self.controlArea, "Display")
        box.addRow(
            "Splits shown:", gui.spin(None, self, "splits", 1, MOST_SHOWN, callback=self._refold)
        )
        gui.rubber(self.controlArea)

        self.picture, self.table = NodePicture(), BreakdownPicture()
        self.picture.setVerticalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self.picture.picked.connect(self._pick)
        self.picture.activated.connect(self._toggle)
        for picture in self.pictures():
            self.give_menu(picture)
        self.mainArea.layout().addWidget(beside(Qt.Horizontal, self.picture, self.table))
        self.clear(NO_DATA)
        self.commit.now()

    def plan(self, opened: Opened) -> Study:
        kept = self.grown

        def study(model: CategoryModel, progress: Progress) -> Grown:
            if kept is not None and kept.model is model:
                return kept
            tree, tips = tree_of(model, progress), np.full(len(model.source), -1)
            for at, rows in enumerate(tree.walk(model.source.data)):
                if not tree.children[at]:
                    tips[rows] = at
            return Grown(model, Unfolding(tree), np.where(model.rows(model.names), tips, -1))

        return study

    def present(self, result: Grown) -> None:
        self.grown, tree = result, result.unfolding.tree
        self.Information.no_split(shown=len(tree.branches) == 1)
        self.Information.too_deep(shown=tree.height >= MOST_DEPTH)
        self._draw()

    def clear(self, message: str) -> None:
        super().clear(message)
        self.grown = None
        self.picture.show_message(message)
        self.table.show_message("")

    # Showing

    def _draw(self) -> None:
        if self.grown is None:
            return
        unfolding, column = self.grown.unfolding, self.grown.model.column
        assert column is not None
        tree = unfolding.tree
        colors = label_qcolors(column, tree.names)
        shown = unfolding.shown(self.splits, unfolding.find(self.toggled))
        content = DecisionTree.of(unfolding, shown, colors)
        total, count = sum(tree.branches[0].counts), len(unfolding.splits)
        right = sum(max(branch.counts) for branch in tree.branches if branch.question is None)
        splits = f"{len(shown) // 2} of " * (len(shown) // 2 < count) + counted(count, "split")
        fit = f"the whole tree puts {percent(right / total)} of them in their category"
        notes = counted(sum(tree.branches[0].row_counts), "row"), *self.row_notes(), fit, splits
        self.picture.show_content(
            content,
            Caption(
                f"Tree for {column.name}",
                notes,
                content.legend(tree.names, colors),
                mentions=tuple(own.name for own in content.nodes),
            ),
        )
        picked = unfolding.find(self.picked)
        self.announce_lost(" and ".join(own) for own in self.picked if tree.follow(own) is None)
        self.picture.select(map(unfolding.key, picked))
        self._show_table(unfolding, unfolding.outermost(picked), shown, colors)

    def _show_table(
        self, unfolding: Unfolding, picked: list[int], shown: list[int], colors: list[QColor]
    ) -> None:
        tree = unfolding.tree
        totals = np.array(tree.branches[0].counts)
        counts = np.sum([tree.branches[at].counts for at in picked or [0]], axis=0)
        in_rows = np.sum([tree.branches[at].row_counts for at in picked or [0]], axis=0)
        probabilities = Branch(-1, tuple(counts)).probabilities
        paths = [tree.path(at) for at in picked]
        notes = () if picked else unfolding.homes(shown)
        table = Breakdown(paths, tree.names, colors, counts, probabilities, totals, in_rows, notes)
        rows = counted(in_rows.sum(), "row")
        caption = Caption(f"{rows} where", (f"{percent(counts.sum() / totals.sum())} of all",))
        if not any(paths):
            caption = Caption(f"All {rows}" if picked else "Where each category is found")
        self.table.show_content(table, caption)

    # Choosing

    def _pick(self, keys: list[frozenset[int]]) -> None:
        assert self.grown is not None
        self.picked = [self.grown.unfolding.tree.path(min(key)) for key in keys]
        self._draw()
        self.publish()

    def _toggle(self, key: frozenset[int]) -> None:
        if self.grown is not None and len(key) > 1:
            self.toggled = sorted({*self.toggled} ^ {self.grown.unfolding.tree.path(min(key))})
            self._draw()

    def _refold(self) -> None:
        self.toggled = []
        self._draw()

    def fill_menu(self, menu: QMenu, keys: list[frozenset[int]]) -> None:
        for key in keys:
            menu.addAction("Open or Close", partial(self._toggle, key)).setEnabled(len(key) > 1)
        menu.addAction("Undo Opening and Closing", self._refold).setEnabled(bool(self.toggled))

    def column_at(self, keys: list[frozenset[int]]) -> str | None:
        """A fork asks about a column, and a leaf answers its parent's question."""
        assert self.grown is not None
        branches = self.grown.unfolding.tree.branches
        branch = branches[min(keys[0])]
        question = branch.question or (branches[branch.parent].question if min(keys[0]) else None)
        return None if question is None else str(question.variable.name)

    # Outputs

    def send_outputs(self) -> None:
        grown, selection, reading = self.grown, None, self.reading
        wanted = {"soft": self.is_soft, "skip_obvious": self.skips_obvious, "reading": reading}
        if any(getattr(self._learner, name) != value for name, value in wanted.items()):
            self._learner = CategoryTreeLearner(
                soft=self.is_soft, skip_obvious=self.skips_obvious, reading=reading
            )
        self.send_if_new("learner", self._learner)
        self.send_if_new("model", grown and grown.unfolding.tree)
        if grown is not None:
            unfolding = grown.unfolding
            branches = unfolding.outermost(unfolding.find(self.picked))
            rows = np.isin(grown.tips, list(frozenset().union(*map(unfolding.key, branches))))
            condition = either(" and ".join(unfolding.tree.path(at)) for at in branches)
            selection = Selection(grown.model.source, BitRows.of(rows), condition)
        self.selection_sender.send(selection)

    def pictures(self) -> list[Picture]:
        return [self.picture, self.table]

    def as_table(self) -> Table | None:
        return self.grown and self.grown.unfolding.table(self.grown.model.names)
