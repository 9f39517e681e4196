"""Category Profiles."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import astuple
from functools import partial
from itertools import cycle, islice

import numpy as np
from AnyQt.QtGui import QColor
from AnyQt.QtWidgets import QMenu, QStackedWidget
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Output

from ..categories import CategoryModel
from ..categories.profiles import Cell, Profiles
from ..columns import Rows
from ..progress import Progress
from ..views.profiles.bars3d import MOST_CATEGORIES, MOST_VALUES, Bars3D
from ..views.profiles.grid import ProfileGrid
from ..views.profiles.lines import lines_of
from ..views.profiles.pictures import Bars3DPicture, ProfilePicture
from ..views.profiles.projection import Projection
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..views.style.colors import default_colors, label_colors, label_qcolors
from ..wording import counted, number
from .shared.category import NO_DATA, OWCategoryWidget, Study
from .shared.controls import (
    Choice,
    form,
    named,
    setting_choice,
)
from .shared.opened import Opened
from .shared.selection import Selection

BARS, HEAT, BARS_3D = "bars", "heat", "3-D"
CHARTS = ((BARS, "Stacked bars"), (HEAT, "Heat map"), (BARS_3D, "3-D bars"))
COLORINGS = ((False, "By category"), (True, "By attribute"))
MOST_SHOWN = 500


class OWCategoryProfiles(OWCategoryWidget):
    name = "Category Profiles"
    description = "See how common each value is in each category, the most telling first."
    icon = "icons/CategoryProfiles.svg"
    priority = 40
    keywords = "category profiles, segments, crosstab, heat map, stacked bars, 3d, catviz"

    class Outputs(OWCategoryWidget.Outputs):
        profiles = Output("Profiles", Table)

    chart: str = Setting(BARS)
    top: int = Setting(25)
    by_attribute: bool = Setting(False)
    view: tuple[float, float] = Setting(astuple(Projection()), schema_only=True)
    focus: str | None = Setting(None, schema_only=True)
    picked: list[Cell] = Setting([], schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.profiles: Profiles | None = None
        self._selection: Selection | None = None
        self._n_selected = 0.0
        self.focus_choice = Choice(self._choose_focus)
        self.focus_choice.setToolTip("By mutual information, less what chance would give")
        box = form(self.controlArea, "Attributes")
        box.addRow("Rank for:", self.focus_choice)
        box.addRow("Show top:", gui.spin(None, self, "top", 1, MOST_SHOWN, 5, callback=self._draw))
        self.color_choice = setting_choice(self, "by_attribute", COLORINGS, self._draw)
        box = form(self.controlArea, "Display")
        box.addRow(setting_choice(self, "chart", CHARTS, self._draw))
        box.addRow("Colour:", self.color_choice)
        gui.rubber(self.controlArea)

        self.grid, self.bars3d, self._stack = ProfilePicture(), Bars3DPicture(), QStackedWidget()
        for picture in (self.grid, self.bars3d):
            self._stack.addWidget(picture)
            picture.picked.connect(self._pick)
            self.give_menu(picture)
        self.bars3d.turned.connect(self._turn)
        self.mainArea.layout().addWidget(self._stack)
        self.clear(NO_DATA)

    @property
    def picture(self) -> Picture:
        return self.bars3d if self.chart == BARS_3D else self.grid

    def relabel(self, names: Mapping[str, str]) -> None:
        self.focus = self.focus and names.get(self.focus, self.focus)
        self.picked = [(name and names.get(name, name), a, b) for name, a, b in self.picked]

    def plan(self, opened: Opened) -> Study:
        focus, picked, kept = self.focus, self.picked, self.profiles

        def study(model: CategoryModel, progress: Progress) -> tuple[Profiles, Rows, float]:
            is_kept = kept is not None and (kept.model, kept.focus) == (model, focus)
            profiles = kept if kept and is_kept else Profiles.of(model, focus, progress)
            rows = profiles.select(picked)
            _ = profiles.table, profiles.attributes.by_names  # which the GUI thread will ask for
            return profiles, rows, model.source.count_rows(rows)

        return study

    def present(self, found: tuple[Profiles, Rows, float]) -> None:
        result, rows, self._n_selected = found
        self.profiles = result
        self._selection = Selection(result.model.source, rows, result.in_words(self.picked))
        self.focus_choice.offer(named(result.names, "All categories"), result.focus)
        self._draw()

    def folded(self, model: CategoryModel) -> dict[str, str]:
        return model.restating.reasons

    def clear(self, message: str) -> None:
        super().clear(message)
        self.profiles = self._selection = None
        self.focus_choice.offer([], None)
        for picture in (self.grid, self.bars3d):
            picture.show_message(message)
        self._draw()

    # Showing

    def _draw(self) -> None:
        self._stack.setCurrentWidget(self.picture)
        self.color_choice.setEnabled(self.chart == BARS_3D)
        profiles = self.profiles
        if profiles is None:
            return
        if not len(profiles.ranked):
            self.picture.show_message("There are no attributes to show.")
            return
        colors = label_qcolors(profiles.model.column, profiles.names)
        cells = [cell for cell in self.picked if profiles.find(cell)]
        lost = (cell for cell in self.picked if cell not in cells)
        self.announce_lost(", ".join(filter(None, cell)) for cell in lost)
        notes = self._notes(profiles, cells)
        title = f"Profiles of {self.column}"
        if self.chart == BARS_3D:
            bars3d = self._bars3d(profiles, colors)
            notes.append(f"the top {counted(len(bars3d.values), 'value')}")
            notes += [f"the {MOST_CATEGORIES} largest categories"] * (len(colors) > MOST_CATEGORIES)
            self.bars3d.show_content(bars3d, Caption(title, tuple(notes)))
        else:
            lines = lines_of(
                profiles,
                profiles.shown(self.top, self.show_obvious),
                None if self.chart == HEAT else label_colors,
            )
            grid = ProfileGrid(profiles, list(lines), colors, self.chart == HEAT)
            if (count := np.count_nonzero(~profiles.is_folded)) > self.top:
                notes.append(f"top {self.top} of {count:,}")
            self.grid.show_content(
                grid,
                Caption(
                    title,
                    tuple(notes),
                    grid.legend(),
                    mentions=tuple(own.text for own in grid.lines),
                ),
            )
        self.picture.select(cells)

    def _notes(self, profiles: Profiles, cells: list[Cell]) -> list[str]:
        rows = counted(profiles.n_rows[-1], "row")
        if cells:
            rows = f"{number(self._n_selected)} of {rows} selected"
        apart = "the categories" if profiles.focus is None else profiles.focus
        return [rows, *self.row_notes(), f"attributes by how well they set {apart} apart"]

    def _bars3d(self, profiles: Profiles, colors: list[QColor]) -> Bars3D:
        ranked = (
            value
            for at in profiles.shown(self.top, self.show_obvious)
            for value in profiles.values(at).tolist()
        )
        values = list(islice(ranked, MOST_VALUES))
        places = sorted(np.argsort(-profiles.sizes[:-1], kind="stable")[:MOST_CATEGORIES].tolist())
        fills = [[colors[place]] * len(values) for place in places]
        if self.by_attribute:
            attributes = profiles.attributes.attribute[values].tolist()
            palette = dict(zip(dict.fromkeys(attributes), cycle(default_colors(17))))
            fills = [[palette[attribute] for attribute in attributes]] * len(places)
        return Bars3D(profiles, places, values, fills, Projection(*self.view))

    # Choosing

    def _choose_focus(self, name: str | None) -> None:
        self.focus = name
        self.grid.verticalScrollBar().setValue(0)
        self.refresh()

    def _turn(self, azimuth: float, elevation: float) -> None:
        self.view = azimuth, elevation
        self._draw()

    def _pick(self, cells: list[Cell]) -> None:
        self.picked = cells
        self.refresh()

    def fill_menu(self, menu: QMenu, keys: list[Cell]) -> None:
        for name, *_ in keys[:1]:
            text = "Rank for All Categories" if name is None else "Rank for This Category"
            menu.addAction(text, partial(self._choose_focus, name))
        if self.chart == BARS_3D:
            menu.addAction("Turn Back", partial(self._turn, *astuple(Projection())))

    def column_at(self, keys: list[Cell]) -> str | None:
        _, attribute, label = keys[0]
        return self.column if attribute is None else self.column_of(attribute, label)

    # Outputs

    def send_outputs(self) -> None:
        profiles = self.profiles
        self.selection_sender.send(self._selection)
        self.send_if_new("profiles", profiles and profiles.table)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        return self.profiles and self.profiles.table
