"""Hierarchical Map."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations

import numpy as np
from AnyQt.QtWidgets import QMenu
from Orange.widgets.settings import Setting

from ..categories import Hierarchy
from ..categories.browsing import Outline, level_reached, relatives
from ..categories.hierarchy import Group
from ..views.hierarchy.content import HierarchyTree
from ..views.hierarchy.drawing import CIRCLE, SIDES
from ..views.nodes.links import Links
from ..views.nodes.node import link_items
from ..views.nodes.picture import NodePicture
from ..views.sheet.caption import Caption
from ..wording import listed
from .shared.browser import Browser
from .shared.controls import (
    action,
    button_row,
    check_box,
    form,
    setting_choice,
)
from .shared.hierarchy import OWHierarchyWidget
from .shared.inspector import Question

LAYOUTS = (*((side, f"Tree, root at {side}") for side in SIDES), (CIRCLE, "Circle"))
DIRECTIONS = ((True, "Top-down"), (False, "Bottom-up"))
QUESTIONS = {
    "summary": "Node Summary",
    "parent": "Compare with Parent",
    "sibling": "Compare with Sibling",
    "rest": "Compare with the Rest",
    "left": "Compare with Left Child",
    "right": "Compare with Right Child",
    "children": "Compare the Children",
}


class OWHierarchicalMap(OWHierarchyWidget):
    name = "Hierarchical Map"
    description = "See how categories nest, from single ones up to the whole table."
    icon = "icons/HierarchicalMap.svg"
    priority = 20
    keywords = "hierarchical map, tree, dendrogram, taxonomy, clusters, classes, merge, catviz"

    root: str = Setting("left")
    align_leaves: bool = Setting(True)
    show_links: bool = Setting(False)
    recentre: bool = Setting(False)
    output_level: bool = Setting(True)
    top_down: bool = Setting(True, schema_only=True)
    comparison: str = Setting("summary", schema_only=True)  # of the one selected node

    def __init__(self) -> None:
        super().__init__(NodePicture())
        self.merge_action = action(
            self, "Merge", self._force, "Make the selected nodes one branch, and rebuild the rest"
        )
        self.similarity_box.addRow(button_row(self.merge_action, self.describe_action))

        box = form(self.controlArea, "Display")
        box.addRow(setting_choice(self, "root", LAYOUTS, self._lay_out))
        box.addRow(check_box(self, "align_leaves", "Align leaves", self._lay_out))
        box.addRow(check_box(self, "show_links", "Link alike leaves", self._lay_out))

        self.browser = Browser()
        self.browser.stepped.connect(self._browse)
        self.browser.slider.sliderReleased.connect(self.publish)
        box = form(self.controlArea, "Browse")
        box.addRow(setting_choice(self, "top_down", DIRECTIONS, self._turn))
        box.addRow(self.browser)
        box.addRow(check_box(self, "recentre", "Centre on each step", self._follow))
        box.addRow(check_box(self, "output_level", "Output the level reached", self.publish))
        self.finish_setup()

    def output_groups(self, hierarchy: Hierarchy) -> list[Group]:
        if not self.output_level:
            return hierarchy.groups(0)
        return level_reached(hierarchy, self.arrangement, self.top_down)

    def redraw(self, hierarchy: Hierarchy) -> None:
        state = self.arrangement
        outline = Outline.of(hierarchy, state, self.top_down)
        if not outline.nodes:
            self.picture.show_message("Every category is hidden. Right-click and choose Show All.")
            return
        tips, above = outline.tips, (outline.nodes[at] for at in outline.parents if at >= 0)
        forks = {node: hierarchy.children(node) for node in above}
        nodes, keys = self.group_nodes.nodes(outline.nodes, set(state.dimmed), forks)
        linked = np.array(tips if self.show_links else [], dtype=int)
        leaves = [outline.nodes[at] for at in linked]
        links = Links.among(hierarchy.distances(leaves), self.are_placed(leaves)).telling(len(tips))
        links = Links(linked[links.first], linked[links.second], links.distances)
        ranks = [hierarchy.step(node) for node in outline.nodes]
        tree = HierarchyTree(
            nodes,
            np.array(outline.parents),
            ranks,
            links,
            self.root,
            self.align_leaves,
            self.group_nodes.words.shared,
        )
        n_hidden = sum(node in hierarchy.nodes for node in state.hidden)
        notes = self.notes(len(level_reached(hierarchy, state, self.top_down)), n_hidden)
        notes.append("the most alike are joined first")
        if forced := [self.group_nodes.name(group) for group in state.forced if len(group) > 1]:
            notes.append(f"merged by hand: {listed(forced, 3)}")
        legend = (*keys, *link_items(links))
        self.picture.show_content(
            tree,
            Caption(
                f"Hierarchy of {self.column}",
                tuple(notes),
                legend,
                mentions=self.group_nodes.columns(nodes),
            ),
        )
        self.picture.select(node for node in state.selected if node in outline.nodes)

    def question(self, hierarchy: Hierarchy) -> Question | None:
        if len(self.selection) == 1:
            pairs = relatives(hierarchy, self.selection[0])
            kind = self.comparison if self.comparison in pairs else "summary"
            return Question(*pairs[kind], is_summary=kind == "summary")
        if self.selection:
            return self.question_of_selection()
        if (node := self._newest(hierarchy)) is None:
            return None
        left, right = hierarchy.children(node)
        if self.top_down and not self.arrangement.level:
            return self._first_split(hierarchy)
        return Question(left, right, heading="This step: ")

    def _first_split(self, hierarchy: Hierarchy) -> Question:
        """Pass over the splits that only set a few rows aside, if there is another."""
        assert self.model is not None
        parts = first = hierarchy.children(hierarchy.root)
        while parts and not all(map(self.is_sizable, parts)):
            parts = hierarchy.children(max(parts, key=self.model.size))
        left, right = parts or first
        return Question(
            left, right, heading="Main split: " if parts and parts != first else "First split: "
        )

    def select(self, groups: Sequence[Group]) -> None:
        self.comparison = "summary"
        super().select(groups)

    def update_controls(self) -> None:
        super().update_controls()
        merges, level = len(self.hierarchy.merges) if self.hierarchy else 0, self.arrangement.level
        self.browser.show_step(merges - level if self.top_down else level, merges)
        self.controls.align_leaves.setEnabled(self.root != CIRCLE)
        apart = all(one.isdisjoint(other) for one, other in combinations(self.selection, 2))
        self.merge_action.setEnabled(len(self.selection) > 1 and apart)

    def add_node_options(self, menu: QMenu, hierarchy: Hierarchy) -> None:
        chosen, state = self.selection, self.arrangement
        if len(chosen) == 1:
            offered = relatives(hierarchy, chosen[0])
            for kind, text in QUESTIONS.items():
                menu.addAction(text, partial(self._compare, kind)).setEnabled(kind in offered)
            menu.addSeparator()
        subtrees = [node for top in chosen for node in hierarchy.subtree(top)]
        below = [node for node in subtrees if node not in chosen]
        is_collapsed = set(chosen) <= set(state.collapsed)
        collapse = partial(
            self._mark, "collapsed", [n for n in chosen if len(n) > 1], not is_collapsed
        )
        menu.addAction("Expand" if is_collapsed else "Collapse", collapse).setEnabled(bool(below))
        for title, mark in (("Dim", "dimmed"), ("Hide", "hidden")):
            submenu = menu.addMenu(title)
            scopes = (
                ("This Node", chosen),
                ("With Its Subtree", subtrees),
                ("Only Its Descendants", below),
            )
            for text, nodes in scopes:
                submenu.addAction(text, partial(self._mark, mark, nodes, True)).setEnabled(
                    bool(nodes)
                )
        if not set(subtrees).isdisjoint(state.dimmed + state.hidden):
            menu.addAction("Restore Its Subtree", partial(self._restore, subtrees))
        menu.addAction(self.merge_action)
        if not set(chosen).isdisjoint(state.forced):
            menu.addAction("Release Forced Merge", partial(self._mark, "forced", chosen, False))

    def _mark(self, mark: str, nodes: Sequence[Group], on: bool) -> None:
        others = _without(getattr(self.arrangement, mark), nodes)
        self.change(True, **{mark: (*others, *nodes) if on else others})

    def _restore(self, nodes: Sequence[Group]) -> None:
        state = self.arrangement
        self.change(dimmed=_without(state.dimmed, nodes), hidden=_without(state.hidden, nodes))

    def _compare(self, kind: str) -> None:
        self.comparison = kind
        self.show_arrangement()

    def _force(self) -> None:
        self.arrange(self.arrangement.forcing(self.selection))

    def _lay_out(self) -> None:
        self.picture.fit()
        self.show_arrangement()

    def _turn(self) -> None:
        """Each direction starts with its first step taken."""
        if self.hierarchy is not None:
            self._browse(min(1, len(self.hierarchy.merges)))

    def _browse(self, step: int) -> None:
        assert self.hierarchy is not None
        level = len(self.hierarchy.merges) - step if self.top_down else step
        self.change(not self.browser.slider.isSliderDown(), level=level)
        if self.recentre:
            self._follow()

    def _newest(self, hierarchy: Hierarchy) -> Group | None:
        """The node that the last step opened or made."""
        at = self.arrangement.level - (not self.top_down)
        return hierarchy.merges[at].members if 0 <= at < len(hierarchy.merges) else None

    def _follow(self) -> None:
        node = self._newest(self.hierarchy) if self.hierarchy and self.recentre else None
        if node and self.picture.content is not None and node in self.picture.drawing.index:
            point, sheet = self.picture.drawing.centre_of(node), self.picture.drawing.size
            if self.picture.zoom == 1 and self.root in ("left", "right"):  # the leaves stay in view
                point.setX(sheet.width() / 2)
            elif self.picture.zoom == 1 and self.root != CIRCLE:
                point.setY(sheet.height() / 2)
            self.picture.centre_on(point)
        else:
            self.picture.fit()


def _without(groups: Iterable[Group], dropped: Iterable[Group]) -> tuple[Group, ...]:
    unwanted = set(dropped)
    return tuple(group for group in groups if group not in unwanted)
