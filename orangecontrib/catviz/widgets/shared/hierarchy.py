"""What the graph and the map share: a hierarchy that the user arranges, and a panel beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import QMenu
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Output

from ...categories import CategoryModel, Hierarchy
from ...categories.arrangement import Arrangement, relabelled
from ...categories.groupwords import GroupWords
from ...categories.hierarchy import Group
from ...categories.linkage import FEWEST_ROWS
from ...categories.partition import Partition
from ...categories.shading import Ratio
from ...columns.arrays import Ints
from ...progress import Progress
from ...views.nodes.picture import NodePicture
from ...views.sheet.picture import Picture
from ...views.style.colors import label_colors, output_colors
from ...wording import counted, either
from .category import NO_DATA, OWCategoryWidget, Study
from .controls import action, ask_text, beside, form, setting_choice
from .fillform import FillForm
from .groupnodes import COLUMN, FEW_NODES, PLAIN, TOTAL, GroupNodes
from .inspector import Inspector, Question
from .opened import Opened
from .selection import Selection
from .tasks import Worker

_AMPLE = 30  # rows
DISTANCES = (
    ("chi-square", "Shares of values", "Chi-square distance, without the bias of a group's size"),
    (
        "divergence",
        "Value frequencies",
        "Symmetric Kullback-Leibler (Jeffreys) divergence, in nats",
    ),
    ("hamming", "Mismatched values", "Expected Hamming distance between a row from each"),
)
LINKAGES = (
    ("pooled", "All rows together", "Pooled rows: a combined category is described as a whole"),
    ("average", "Average pair", "Average linkage, weighted by the members' sizes"),
    ("size-weighted", "Small ones first", "Size-weighted linkage: the average times both sizes"),
    ("minimum", "Closest pair", "Minimum (single) linkage"),
    ("maximum", "Farthest pair", "Maximum (complete) linkage"),
    ("mixture", "Mixed members", "Divergence between the members' mixtures, by sampling"),
)


class Arranged(NamedTuple):
    hierarchy: Hierarchy
    ratio: Ratio | None
    words: GroupWords


class OWHierarchyWidget(OWCategoryWidget, openclass=True):
    """Subclasses draw the arrangement in `redraw`, and change it through `arrange`."""

    class Outputs(OWCategoryWidget.Outputs):
        categories = Output("Categories", Table)

    distance: str = Setting("chi-square")
    linkage: str = Setting("pooled")
    shade: str = Setting(PLAIN, schema_only=True)  # or TOTAL, or COLUMN
    shade_column: str | None = Setting(None, schema_only=True)
    shade_value: str | None = Setting(None, schema_only=True)
    arrangements: dict[str, dict[str, Any]] = Setting({}, schema_only=True)  # by category column

    def __init__(self, picture: NodePicture) -> None:
        super().__init__()
        self.hierarchy: Hierarchy | None = None
        self.arrangement = Arrangement()
        self._group_nodes: GroupNodes | None = None

        self.picture, self.inspector = picture, Inspector()
        picture.picked.connect(self.select)
        picture.activated.connect(self._rename)
        for own in (picture, *self.inspector.pictures):
            self.give_menu(own)
        self.inspector.failed.connect(self.on_exception)
        self._namer = Worker(self)
        self._namer.progressed.connect(self._show_naming)
        self._namer.done.connect(self._accept_names)
        self._namer.failed.connect(self.on_exception)
        self.mainArea.layout().addWidget(beside(Qt.Horizontal, picture, self.inspector))

        self.fill_form = FillForm(self.category_box)
        self.fill_form.chosen.connect(self._choose_fill)
        self.similarity_box = form(self.controlArea, "Similarity")
        for label, setting, options in (
            ("Compare by:", "distance", DISTANCES),
            ("Combine by:", "linkage", LINKAGES),
        ):
            self.similarity_box.addRow(
                label, setting_choice(self, setting, options, self._remeasure)
            )

        self.rename_action = action(self, "Rename…", lambda: self._rename(self.selection[0]))
        self.describe_action = action(
            self,
            "Name by Traits",
            self._describe,
            "Name the selected categories, or all unnamed ones, after what most sets each apart",
        )
        self.show_all_action = action(self, "Show All", self._show_all)
        self.reset_action = action(
            self, "Start Over", self._reset, "Undo all merges, names and hiding"
        )

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        """A workflow of 0.1 keeps its distance, but new widgets do not inherit 0.1's default."""
        super().migrate_settings(settings, version)
        if version == 1 and "former_picks" in settings:
            settings.setdefault("distance", "divergence")
        elif version == 1 and settings.get("distance") == "divergence":
            del settings["distance"]

    def finish_setup(self) -> None:
        gui.rubber(self.controlArea)
        self.clear(NO_DATA)

    # For subclasses

    def redraw(self, hierarchy: Hierarchy) -> None:
        raise NotImplementedError

    def question(self, hierarchy: Hierarchy) -> Question | None:
        """What the panel answers."""
        raise NotImplementedError

    def output_groups(self, hierarchy: Hierarchy) -> list[Group]:
        raise NotImplementedError

    def add_node_options(self, menu: QMenu, hierarchy: Hierarchy) -> None:
        """Add what can be done to the selected nodes."""
        raise NotImplementedError

    def update_controls(self) -> None:
        self.rename_action.setEnabled(len(self.selection) == 1)
        self.describe_action.setEnabled(bool(self._to_describe()))
        state = self.arrangement
        self.show_all_action.setEnabled(bool(state.dimmed or state.hidden or state.collapsed))
        self.reset_action.setEnabled(state != Arrangement(state.categories))

    @property
    def selection(self) -> list[Group]:
        return self.picture.selection

    @property
    def group_nodes(self) -> GroupNodes:
        assert self._group_nodes is not None
        if self._group_nodes.names != self.arrangement.names:
            self._group_nodes = replace(self._group_nodes, names=self.arrangement.names)
        return self._group_nodes

    def notes(self, n_shown: int, n_hidden: int) -> list[str]:
        """The caption's account of rows and categories."""
        assert self.model is not None
        categories = counted(len(self.model.names), "category", "categories")
        if n_shown != len(self.model.names):
            categories += f" in {counted(n_shown, 'group')}"
        notes = [counted(self.model.tally.n_rows.sum(), "row"), categories, *self.row_notes()]
        return [*notes, f"{counted(n_hidden, 'node')} hidden"] if n_hidden else notes

    def are_placed(self, groups: Sequence[Group]) -> Ints:
        """Give the positions of the groups that have enough rows to be linked."""
        small = set(self.model.too_small if self.model else ())
        return np.flatnonzero([not group <= small for group in groups])

    def is_sizable(self, group: Group) -> bool:
        """Tell whether a comparison with it is worth opening on."""
        assert self.model is not None
        rows, total = self.model.n_rows(group), self.model.tally.n_rows.sum()
        return bool(rows >= np.clip(total / 20 - FEWEST_ROWS, FEWEST_ROWS, _AMPLE))

    def question_of_selection(self) -> Question:
        if len(self.selection) == 2:
            return Question(self.selection[0], self.selection[1])
        return Question(frozenset().union(*self.selection), is_summary=len(self.selection) == 1)

    # Computing

    def relabel(self, names: Mapping[str, str]) -> None:
        if stored := self.arrangements.get(str(self.column)):
            self.arrangements = {**self.arrangements, str(self.column): relabelled(stored, names)}

    def plan(self, opened: Opened) -> Study:
        assert self.data is not None
        distance, linkage, value = self.distance, self.linkage, self.shade_value
        stored = self.arrangements.get(self.column or "", {})
        is_shaded = self.shade == COLUMN and (self.shade_column or "") in self.schema
        shade_column = self.shade_column if is_shaded else None

        kept = None if self._group_nodes is None else self._group_nodes.words

        def study(model: CategoryModel, progress: Progress) -> Arranged:
            forced = Arrangement.from_plain(stored, model.names).forced
            ratio = None if shade_column is None else Ratio.of(model, shade_column, value)
            hierarchy = model.hierarchy(distance, linkage, forced, progress)
            words = kept if kept is not None and kept.model is model else GroupWords(model)
            if len(model.names) <= FEW_NODES:  # here, so that the picture does not wait for them
                for node in hierarchy.nodes:
                    words.shared(*parts) if (parts := hierarchy.children(node)) else words.traits(
                        node
                    )
            return Arranged(hierarchy, ratio, words)

        return study

    def present(self, result: Any) -> None:
        assert self.model is not None and self.model.column is not None
        self.hierarchy = result.hierarchy
        shade = result.ratio or (TOTAL if self.shade == TOTAL else PLAIN)
        self._group_nodes = GroupNodes(
            self.model, result.words, label_colors(self.model.column), {}, shade
        )
        stored = self.arrangements.get(self.model.column.name, {})
        self.arrangement = Arrangement.from_plain(stored, self.model.names)
        self.fill_form.offer(self.schema, self.column, shade)
        self.show_arrangement()

    def clear(self, message: str) -> None:
        super().clear(message)
        self._namer.cancel()
        self.hierarchy, self._group_nodes, self.arrangement = None, None, Arrangement()
        self.picture.show_message(message)
        self.inspector.show_message("")
        self.fill_form.offer(None, None, self.shade)
        self.update_controls()

    # Arranging

    def arrange(self, arrangement: Arrangement, affects_outputs: bool = True) -> None:
        if self.hierarchy is None:
            return
        is_rebuilt = arrangement.forced != self.arrangement.forced
        self.arrangement = arrangement
        self.arrangements = {**self.arrangements, str(self.column): arrangement.to_plain()}
        if is_rebuilt:
            self.refresh()
        elif self.task is None:  # otherwise the job under way shows it
            self.show_arrangement()
            if affects_outputs:
                self.publish()

    def change(self, affects_outputs: bool = True, **changes: Any) -> None:
        self.arrange(replace(self.arrangement, **changes), affects_outputs)

    def select(self, groups: Sequence[Group]) -> None:
        """The picture has marked them already, and nothing in it moves."""
        self.arrangement = replace(self.arrangement, selected=tuple(groups))
        self.arrangements = {**self.arrangements, str(self.column): self.arrangement.to_plain()}
        if self.task is None:
            self.show_selection()
            self.publish()

    def show_arrangement(self) -> None:
        if self.hierarchy is not None:
            self.redraw(self.hierarchy)
            self.show_selection()

    def show_selection(self) -> None:
        assert self.hierarchy is not None
        self.update_controls()
        if question := self.question(self.hierarchy):
            self.inspector.ask(
                question, self.group_nodes, self.distance, self.linkage, self.show_obvious
            )
        else:
            self.inspector.show_message("Pick a category to see what is typical of it.")

    def _rename(self, group: Group) -> None:
        prompt = "New name (leave it empty for the original one):"
        name = ask_text(self, "Rename", prompt, self.group_nodes.name(group))
        if name is not None:
            self.arrange(self.arrangement.renamed({group: name}))

    def _to_describe(self) -> list[Group]:
        """A name that the user has given is replaced only in a selected node."""
        groups = self.output_groups(self.hierarchy) if self.hierarchy else []
        return self.selection or [group for group in groups if group not in self.arrangement.names]

    def _describe(self) -> None:
        assert self.model is not None
        model, groups = self.model, self._to_describe()
        self.progressBarInit()
        self._namer.run(
            lambda progress: dict(zip(groups, model.describe(groups, progress), strict=True))
        )

    def _show_naming(self, percent: float) -> None:
        if self.processingState and self.task is None:  # the widget's own job has the bar first
            self.progressBarSet(percent)

    def _accept_names(self, names: dict[Group, str]) -> None:
        if self.task is None:
            self.progressBarFinished()
        self.arrange(self.arrangement.renamed(names))

    def _show_all(self) -> None:
        self.change(dimmed=(), hidden=(), collapsed=())

    def _reset(self) -> None:
        self.picture.fit()
        self.arrange(Arrangement(self.arrangement.categories))

    def _remeasure(self) -> None:
        """A threshold has no meaning on another scale."""
        self.arrangements = {
            c: {**plain, "threshold": None} for c, plain in self.arrangements.items()
        }
        self.refresh()

    def fill_menu(self, menu: QMenu, keys: list[Group]) -> None:
        if self.hierarchy is None:
            return
        if self.selection:
            self.add_node_options(menu, self.hierarchy)
            menu.addSeparator()
            menu.addAction(self.rename_action)
        menu.addActions([self.describe_action, self.show_all_action, self.reset_action])

    def column_at(self, keys: list[Any]) -> str | None:
        """A node is of the category column, and a bar in the panel of an attribute."""
        return self.column if isinstance(keys[0], frozenset) else self.column_of(*keys[0])

    def _choose_fill(self, kind: str, column: str | None, value: str | None) -> None:
        self.shade, self.shade_column, self.shade_value = kind, column, value
        self.refresh()

    # Outputs

    def partition(self) -> Partition | None:
        if self.model is None or self.hierarchy is None:
            return None
        groups, group_nodes = self.output_groups(self.hierarchy), self.group_nodes
        names = [group_nodes.name(group) for group in groups]
        assert self.model.column is not None
        return Partition(
            self.model, self.hierarchy, groups, names, output_colors(self.model.column)
        )

    def send_outputs(self) -> None:
        self.send_partition(self.partition())

    def send_partition(self, partition: Partition | None) -> None:
        if partition is None:
            self.selection_sender.send(None)
        else:
            chosen = frozenset().union(*self.selection)
            model = partition.model
            condition = f"{self.column} is {either(model.by_size(chosen))}" if chosen else ""
            self.selection_sender.send(
                Selection(model.source, model.select(chosen), condition, [partition.variable()])
            )
        self.Outputs.categories.send(partition and partition.table())

    def pictures(self) -> list[Picture]:
        return [self.picture, self.inspector.picture]

    def as_table(self) -> Table | None:
        partition = self.partition()
        return partition and partition.table()
