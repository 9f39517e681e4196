"""Discriminator."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from AnyQt.QtCore import QSize
from AnyQt.QtGui import QColor
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import AttributeList, Msg, Output

from ..categories import CategoryModel, Comparison
from ..categories.partition import Color
from ..columns import Rows, open_source
from ..columns.descriptions import name_of
from ..columns.roles import MOST_CATEGORIES
from ..progress import Progress
from ..views.comparison.groups import NamedGroup
from ..views.comparison.panel import DIFFERENCES, ComparisonPanel, Listing
from ..views.sheet.picture import Picture
from ..views.style.colors import default_colors, label_colors
from ..wording import counted, each, either
from .shared.category import NO_DATA, OWCategoryWidget, Study
from .shared.controls import check_box, form, search_field
from .shared.grouplist import GroupList
from .shared.inputs import TableInput
from .shared.inspector import REST
from .shared.opened import Opened
from .shared.picture import WINDOW
from .shared.selection import Selection

SUBSET, THE_REST = "Data Subset", "The rest"
FIRST, SECOND, UNUSED = "first", "second", "unused"
MOST_SHOWN = 500

#: SUBSET, THE_REST or the names of categories.
Side = str | list[str]


@dataclass(frozen=True)
class Contrast:
    comparison: Comparison
    choices: tuple[Side, Side]
    rows: Rows  # of either group
    colors: dict[str, Color]  # of the categories that can be chosen
    n_strangers: int  # rows of the subset that are not in the data


class OWDiscriminator(OWCategoryWidget):
    name = "Discriminator"
    description = "See what sets a group apart from the rest, or from another group."
    icon = "icons/Discriminator.svg"
    priority = 30
    keywords = "discriminator, compare, explain, contrast, difference, cluster, profile, catviz"

    class Inputs(OWCategoryWidget.Inputs):
        subset = TableInput("Data Subset")

    class Outputs(OWCategoryWidget.Outputs):
        scores = Output("Scores", Table)
        features = Output("Features", AttributeList, dynamic=False)

    class Warning(OWCategoryWidget.Warning):
        strangers = Msg("Ignored {} of the Data Subset that Data does not have.")

    class Information(OWCategoryWidget.Information):
        not_shown = Msg("{} not shown. Raise 'Show top', search, or see the Scores output.")

    first: list[str] = Setting([], schema_only=True)  # none: the largest category
    second: list[str] = Setting([], schema_only=True)  # none: the rest
    subset_role: str = Setting(FIRST, schema_only=True)
    picked: list[tuple[str, str]] = Setting([], schema_only=True)  # attributes and values
    search: str = Setting("", schema_only=True)
    tab: int = Setting(DIFFERENCES, schema_only=True)
    hide_absent: bool = Setting(True)
    nonzero: bool = Setting(False)
    grouped: bool = Setting(False)
    top: int = Setting(25)

    def __init__(self) -> None:
        super().__init__()
        self.contrast: Contrast | None = None

        self.lists = {FIRST: GroupList(), SECOND: GroupList()}
        for (role, group_list), title in zip(
            self.lists.items(), ("Explain", "Against"), strict=True
        ):
            gui.vBox(self.controlArea, title).layout().addWidget(group_list)
            group_list.categories_chosen.connect(partial(self._choose, role))
            group_list.special_chosen.connect(partial(self._choose, role))

        box = form(self.controlArea, "Values")
        self.search_edit = search_field(self, self._relist)
        box.addRow(self.search_edit)
        for setting, label, callback in (
            ("hide_absent", "Hide absent values (0, no)", self._relist),
            ("nonzero", "Zero against non-zero", self.refresh),
            ("grouped", "Group by attribute", self._relist),
        ):
            box.addRow(check_box(self, setting, label, callback))
        box.addRow(
            "Show top:", gui.spin(None, self, "top", 5, MOST_SHOWN, 5, callback=self._relist)
        )

        self.panel = ComparisonPanel(width=680, selectable=True)
        self.panel.setCurrentIndex(self.tab)
        self.panel.currentChanged.connect(self._switch_tab)
        self.connect_control("tab", self.panel.setCurrentIndex)
        self.panel.picked.connect(self._pick)
        for picture in self.panel.pictures:
            self.give_menu(picture)
        self.mainArea.layout().addWidget(self.panel)
        self.clear(NO_DATA)

    def sizeHint(self) -> QSize:
        return QSize(1000, WINDOW.height())

    @Inputs.subset
    def set_subset(self, subset: Table | None) -> None:
        self.take_subset(subset)

    def _role(self) -> str:
        """The subset's; without categories it is all there is to explain."""
        if self.subset is None:
            return UNUSED
        return FIRST if self.column is None else self.subset_role

    def relabel(self, names: Mapping[str, str]) -> None:
        self.first = [names.get(name, name) for name in self.first]
        self.second = [names.get(name, name) for name in self.second]

    def lacks(self) -> str:
        lack = super().lacks() if self.subset is None else ""
        return lack and f"{lack} Or connect a Data Subset to explain."

    def model_arguments(self) -> dict[str, Any]:
        arguments = {**super().model_arguments(), "nonzero": self.nonzero, "skip_obvious": False}
        if self._role() == FIRST and not self.second:  # categories play no part, so all rows count
            arguments["category"] = None
        return arguments

    def plan(self, opened: Opened) -> Study:
        source, subset, column, role = opened.source, opened.subset, self.column, self._role()
        first, second = self.first, self.second

        def study(model: CategoryModel, progress: Progress) -> Contrast:
            categories = model.column or (column and source.categories(column))
            colors = {}
            if categories and len(categories.labels) <= MOST_CATEGORIES:
                colors = label_colors(categories)
            names = [[n for n in own if n in colors] for own in (first, second)]
            largest = sorted(model.by_size(model.names), key=lambda name: name in names[1])
            choices = (
                SUBSET if role == FIRST else names[0] or largest[:1],
                SUBSET if role == SECOND else names[1] or THE_REST,
            )
            one, other = (
                {SUBSET: subset, THE_REST: None}[c] if isinstance(c, str) else c for c in choices
            )
            rows = model.select(one) | model.select(model.names if other is None else other)
            n_strangers = 0 if subset is None else len(~open_source(subset).among(source.data))
            return Contrast(
                model.compare(one, other, progress), choices, rows, colors, int(n_strangers)
            )

        return study

    def present(self, result: Contrast) -> None:
        self.contrast = result
        subset = [] if self.subset is None else [SUBSET]
        offers = (subset, [THE_REST, *subset] if result.colors else [THE_REST])
        for group_list, specials, choice in zip(
            self.lists.values(), offers, result.choices, strict=True
        ):
            group_list.offer(specials, result.colors)
            group_list.mark(choice)
        self.Warning.strangers(counted(result.n_strangers, "row"), shown=result.n_strangers > 0)
        self._show()

    def folded(self, model: CategoryModel) -> dict[str, str]:
        return {} if self.contrast is None else self.contrast.comparison.restating.reasons

    def clear(self, message: str) -> None:
        super().clear(message)
        self.contrast = None
        self.panel.show_message(message)
        for group_list in self.lists.values():
            group_list.offer([], {})

    @property
    def listing(self) -> Listing:
        return Listing(self.hide_absent, self.search, self.grouped, self.top, self.show_obvious)

    def _named(self, choice: Side) -> NamedGroup:
        assert self.model is not None and self.contrast is not None
        if choice == SUBSET and self.subset is not None:
            return NamedGroup(self.phrasing.text(name_of(self.subset)), default_colors(1)[0])
        if isinstance(choice, str):
            return REST
        color = self.contrast.colors[self.model.by_size(choice)[0]]
        return NamedGroup(self.model.name(choice), QColor(*color))

    def _show(self) -> None:
        if self.contrast is None or self.model is None:
            return
        comparison = self.contrast.comparison
        first, second = map(self._named, self.contrast.choices)
        notes = [] if self.model.column is None else [f"by {self.model.column.name}"]
        notes += ["zero against non-zero"] * self.nonzero + self.row_notes()
        self.panel.show_comparison(comparison, (first, second), self.listing, notes)
        found = [key for key in self.picked if comparison.attributes.find(*key) is not None]
        self.panel.select(found)
        self.announce_lost(": ".join(key) for key in self.picked if key not in found)
        left = len(self.listing.values(comparison, self.tab)[0]) - self.top
        self.Information.not_shown(counted(left, "lower-ranked value"), shown=left > 0)

    def _choose(self, role: str, choice: Side) -> None:
        if choice == SUBSET:
            self.subset_role = role
        else:
            setattr(self, role, [] if choice == THE_REST else choice)
            if self._role() == role:
                self.subset_role = UNUSED
        self.refresh()

    def _relist(self) -> None:
        self._show()
        self.publish()

    def _switch_tab(self, tab: int) -> None:
        self.tab = tab
        self._show()

    def _pick(self, keys: list[tuple[str, str]]) -> None:
        self.picked = keys
        self.publish()

    def column_at(self, keys: list[tuple[str, str]]) -> str | None:
        return self.column_of(*keys[0])

    def send_outputs(self) -> None:
        selection = features = None
        if self.contrast is not None and self.model is not None:
            comparison = self.contrast.comparison
            found = (comparison.attributes.find(*key) for key in self.picked)
            picked = [value for value in found if value is not None]
            rows = comparison.attributes.select(self.model.source, picked) & self.contrast.rows
            condition = either(map(comparison.attributes.condition, picked))
            selection = Selection(self.model.source, rows, each([self._scope(), condition]))
            if comparison.first.size and comparison.second.size:
                values, _ = self.listing.values(comparison, DIFFERENCES)
                telling = comparison.variables(np.array(picked) if picked else values)
                features = AttributeList(self.model.source.schema.stored_for(telling))
        self.selection_sender.send(selection)
        self.Outputs.scores.send(self.as_table())
        self.Outputs.features.send(features)

    def pictures(self) -> list[Picture]:
        return [self.panel.picture]

    def as_table(self) -> Table | None:
        comparison = self.contrast.comparison if self.contrast else None
        if comparison is None or not (comparison.first.size and comparison.second.size):
            return None
        values, folded = self.listing.values(comparison, DIFFERENCES)
        return comparison.score_table(np.append(values, folded), len(folded) > 0)

    def _scope(self) -> str:
        """Say which rows are in either group, unless all are."""
        assert self.contrast is not None
        if THE_REST in self.contrast.choices:
            return ""
        return either(
            self._named(own).name if isinstance(own, str) else f"{self.column} is {either(own)}"
            for own in self.contrast.choices
        )
