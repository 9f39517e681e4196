"""Category Similarity Graph."""

import numpy as np
from AnyQt.QtCore import QSignalBlocker, Qt
from AnyQt.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QMenu, QSlider
from Orange.misc import DistMatrix
from Orange.widgets.widget import Msg, Output

from ..categories import CategoryModel, Hierarchy
from ..categories.hierarchy import Group
from ..categories.partition import Partition
from ..progress import Progress
from ..views.graph.drawing import Graph
from ..views.graph.embedding import embed, refine, with_row_below
from ..views.graph.picture import GraphPicture
from ..views.nodes.links import MOST_LINKS, Links
from ..views.nodes.node import link_items
from ..views.sheet.caption import Caption
from ..wording import counted
from .shared.category import Study
from .shared.controls import action, button, form
from .shared.hierarchy import Arranged, OWHierarchyWidget
from .shared.inspector import Question
from .shared.opened import Opened

_MOST_REFINED = 60  # nodes; in a larger graph a merge moves too little to be worth the time


class OWSimilarityGraph(OWHierarchyWidget):
    name = "Category Similarity Graph"
    description = "See which categories are alike, and combine them."
    icon = "icons/SimilarityGraph.svg"
    priority = 10
    keywords = "category similarity graph, network, clusters, classes, segments, merge, catviz"

    class Outputs(OWHierarchyWidget.Outputs):
        distances = Output("Distances", DistMatrix, dynamic=False)

    class Information(OWHierarchyWidget.Information):
        link_limit = Msg(f"Only the {MOST_LINKS} closest of {{:,}} pairs can be linked.")

    def __init__(self) -> None:
        super().__init__(GraphPicture())
        self.picture.moved.connect(self._pin)
        self._points = np.zeros((0, 2))
        self._shown: list[Group] = []
        self._pairs = self._links = Links.among(self._points)

        self.link_slider = QSlider(Qt.Horizontal, valueChanged=self._set_links, pageStep=5)
        self.link_slider.setToolTip("Link the pairs whose distance is below a threshold")
        self.link_label = QLabel(alignment=Qt.AlignRight)
        self.similarity_box.addRow(_reading("Show more links", self.link_label))
        self.similarity_box.addRow(self.link_slider)

        self.level_slider = QSlider(Qt.Horizontal, valueChanged=self._set_level, pageStep=1)
        self.level_slider.setToolTip("Each notch combines the most alike pair, or splits it again")
        self.level_slider.sliderReleased.connect(self.publish)
        self.level_label = QLabel(alignment=Qt.AlignRight)
        self.merge_action = action(self, "Merge", self._merge, "Combine the selected nodes")
        self.split_action = action(
            self, "Split", self._split, "Undo the selected node's last merge"
        )
        buttons = QGridLayout(spacing=4)
        edits = (self.merge_action, self.split_action, self.rename_action, self.describe_action)
        for at, edit in enumerate(edits):
            buttons.addWidget(button(edit), *divmod(at, 2))
        box = form(self.controlArea, "Groups")
        box.addRow(_reading("Combine alike", self.level_label))
        box.addRow(self.level_slider)
        box.addRow(buttons)
        self.finish_setup()

    def plan(self, opened: Opened) -> Study:
        build = super().plan(opened)

        def study(model: CategoryModel, progress: Progress) -> tuple[Arranged, np.ndarray]:
            arranged = build(model, progress)
            singles = arranged.hierarchy.groups(0)
            is_placed = np.array([not group <= set(model.too_small) for group in singles])
            distances = arranged.hierarchy.distances(singles)[np.ix_(is_placed, is_placed)]
            return arranged, with_row_below(embed(distances), is_placed)

        return study

    def present(self, result: tuple[Arranged, np.ndarray]) -> None:
        self._points = result[1]
        super().present(result[0])

    def clear(self, message: str) -> None:
        self._shown = []
        self._pairs = self._links = self._pairs.closest(0)
        super().clear(message)

    def output_groups(self, hierarchy: Hierarchy) -> list[Group]:
        return hierarchy.groups(self.arrangement.level)

    def redraw(self, hierarchy: Hierarchy) -> None:
        # Marks are kept on single categories, so that they outlive any merge and split.
        state = self.arrangement
        selected, dimmed, hidden = (
            frozenset().union(*marks) for marks in (state.selected, state.dimmed, state.hidden)
        )
        groups = self.output_groups(hierarchy)
        self._shown = shown = [group for group in groups if not group <= hidden]
        distances = hierarchy.distances(shown)
        self._pairs = pairs = Links.among(distances, self.are_placed(shown))
        threshold = state.threshold
        self._links = (
            pairs.telling(len(self.are_placed(shown)))
            if threshold is None
            else pairs.within(threshold)
        )
        if not shown:
            self.picture.show_message("Every category is hidden. Right-click and choose Show All.")
            return
        nodes, keys = self.group_nodes.nodes(shown, {group for group in shown if group <= dimmed})
        graph = Graph(
            nodes,
            self._places(hierarchy, distances),
            self._links,
            state.positions,
            self.group_nodes.words.shared,
        )
        notes = self.notes(len(groups), len(groups) - len(shown))
        notes.append("the closer, the more alike")
        legend = (*keys, *link_items(self._links))
        caption = Caption(
            f"Similarity by {self.column}",
            tuple(notes),
            legend,
            mentions=self.group_nodes.columns(nodes),
        )
        self.picture.show_content(graph, caption)
        order = {name: at for at, group in enumerate(state.selected) for name in group}
        picked = (group for group in shown if group <= selected)
        self.picture.select(sorted(picked, key=lambda group: min(order[name] for name in group)))

    def _places(self, hierarchy: Hierarchy, distances: np.ndarray) -> np.ndarray:
        """A combined node starts in the middle of its members."""
        place = {name: at for at, group in enumerate(self._shown) for name in group}
        owners = np.array([place.get(name, -1) for name in hierarchy.names])
        members = owners == np.arange(len(self._shown))[:, None]
        points = members @ self._points / members.sum(axis=1, keepdims=True)
        placed = self.are_placed(self._shown)
        if len(points) < len(self._points) and 2 < len(placed) <= _MOST_REFINED:
            refined = refine(points[placed], distances[np.ix_(placed, placed)], 30)
            return with_row_below(refined, np.isin(np.arange(len(points)), placed))
        return points

    def question(self, hierarchy: Hierarchy) -> Question | None:
        if self.selection:
            return self.question_of_selection()
        if not len(self._pairs):
            return None
        is_sizable = np.array([self.is_sizable(group) for group in self._shown])
        at = (is_sizable[self._pairs.first] & is_sizable[self._pairs.second]).argmax()
        first, second = self._shown[self._pairs.first[at]], self._shown[self._pairs.second[at]]
        heading = "Closely alike: " if at else "Most alike: "
        return Question(first, second, heading=heading if len(self._pairs) > 1 else "")

    def update_controls(self) -> None:
        super().update_controls()
        count = len(self.hierarchy.names) if self.hierarchy else 0
        level = self.arrangement.level
        for slider, most, value in (
            (self.link_slider, len(self._pairs), len(self._links)),
            (self.level_slider, max(count - 1, 0), level),
        ):
            with QSignalBlocker(slider):
                slider.setRange(0, most)
                slider.setValue(value)
            slider.setEnabled(most > 0)
        self.link_label.setText(counted(len(self._links), "link") if count else "")
        self.level_label.setText(counted(count - level, "group") if count else "")
        self.merge_action.setEnabled(len(self.selection) > 1)
        self.split_action.setEnabled(any(len(group) > 1 for group in self.selection))
        n_pairs = len(self._shown) * (len(self._shown) - 1) // 2
        self.Information.link_limit(n_pairs, shown=len(self._links) == MOST_LINKS < n_pairs)

    def add_node_options(self, menu: QMenu, hierarchy: Hierarchy) -> None:
        state = self.arrangement
        chosen = tuple(frozenset([name]) for group in self.selection for name in sorted(group))
        others = tuple(group for group in state.dimmed if group not in chosen)
        is_dimmed = set(chosen) <= set(state.dimmed)
        menu.addActions([self.merge_action, self.split_action])
        menu.addAction(
            "Undim" if is_dimmed else "Dim",
            lambda: self.change(dimmed=others if is_dimmed else others + chosen),
        )
        menu.addAction("Hide", lambda: self.change(hidden=state.hidden + chosen, selected=()))
        if state.positions:
            menu.addAction("Put Dragged Nodes Back", lambda: self.change(False, positions={}))

    def _set_links(self, count: int) -> None:
        distances = self._pairs.distances
        if count < len(self._links):  # tied pairs go together, or the slider could not pass them
            count = int(np.searchsorted(distances, distances[count]))
        self.change(False, threshold=float(distances[count - 1]) if count else -1.0)

    def _set_level(self, level: int) -> None:
        self.change(not self.level_slider.isSliderDown(), level=level)

    def _merge(self) -> None:
        if self.hierarchy is not None and self.task is None:
            self.arrange(self.arrangement.merged(self.hierarchy, self.selection))

    def _split(self) -> None:
        if self.hierarchy is not None and self.task is None:
            self.arrange(self.arrangement.split(self.hierarchy, self.selection))

    def _pin(self, group: Group, x: float, y: float) -> None:
        self.change(False, positions={**self.arrangement.positions, group: (x, y)})

    def send_partition(self, partition: Partition | None) -> None:
        super().send_partition(partition)
        self.Outputs.distances.send(partition and partition.distances())


def _reading(name: str, value: QLabel) -> QHBoxLayout:
    """Above a slider. As a row of the form, it would widen the column of all labels."""
    row = QHBoxLayout()
    row.addWidget(QLabel(name))
    row.addWidget(value, stretch=1)
    return row
